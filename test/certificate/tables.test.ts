// @slow
import { expect, it } from 'vitest';
import { LAW, setWith } from '../solvers/support/tables.js';
import { describeWith } from '../support/needs.js';
import { certificateOf, forged, indexOf, replayed, withIndex } from './support.js';

describeWith('z3', 'the certificate of a large table', () => {
  it('is confirmed, and fails without a layout, or with an invariant too few or too many', async () => {
    const files = await certificateOf({ source: setWith({ size: 2, property: LAW }) });
    const { claims, table } = indexOf(files);
    expect(claims.map(({ claim }) => claim)).toEqual(['bounded', 'exact', 'best']);
    expect((await replayed(files)).outcomes).toEqual(['confirmed']);
    for (const change of [
      { layouts: table.layouts.slice(0, 1) },
      { invariants: [] },
      { invariants: ['(not (has s any-key))'] },
    ]) {
      const changed = withIndex(files, (index) => {
        index.claims.length = 1;
        Object.assign(index.table, change);
      });
      const [{ reason }] = (await replayed(forged(changed))).claims;
      expect(reason, JSON.stringify(change)).toMatch(/is satisfiable/);
    }
  });
});
