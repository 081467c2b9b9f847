import { describe, expect, it } from 'vitest';
import { check } from '../../../server/check.js';
import { solve } from '../../../server/solve.js';
import { checker } from '../../support/children.js';
import { listing } from '../../support/listing.js';

const labels = ({ properties }) => properties.map((p) => `${p.smtlib} ${p.soundness}`);

describe('a limit of effort', () => {
  const CUBES = `(import list) (declare-var l IntList) (declare-var x Int) (declare-var y Int)
    (declare-var z Int) (declare-var o IntList) (query (= o (filter-in (e l) (< e x))))
    (set-option :max-size 4)`;
  /** True of every example, for a reason that no solver finds. */
  const FERMAT =
    '(or (<= x 0) (<= y 0) (<= z 0) (distinct (+ (* x x x) (* y y y)) (* z z z)) (< (len o) 0))';
  const HARD = `(and (<= (len o) (len l)) ${FERMAT})`;
  const source = `${CUBES} ${listing(HARD, '(forall-in (e o) (< e x))', '(= o l)')}`;

  it('keeps the other proofs beside a property that cannot be settled', async () => {
    const result = await solve({ source }, { checker, effort: 0.3 });
    expect(labels(result)).toEqual(['(forall-in (e o) (< e x)) proved']);
    expect(result).toMatchObject({ status: 'partial', reason: 'unknown', exact: false });
  });

  it('is no doubt about an answer that is exact without that property', async () => {
    const exact = '(= o (filter-in (e l) (> x e)))';
    const weak = `(or (<= (len o) (len l)) ${FERMAT.replace('(< (len o) 0)', 'false')})`;
    const result = await solve(
      { source: `${CUBES} ${listing(weak, exact)}` },
      { checker, effort: 1 },
    );
    expect(labels(result)).toEqual([`${exact} proved`]);
    expect(result).toMatchObject({ status: 'best', exact: true });
  });

  it('gives a warm checker the answers of a new one, wherever it runs out', async () => {
    const fresh = async (effort: number, own?: CheckerProcess) => {
      const { stats, ...result } = await solve({ source }, { checker: own, effort });
      return { ...result, calls: Object.values(stats.primitives).map(({ calls }) => calls) };
    };
    for (const effort of [0.004, 0.05])
      expect(await fresh(effort, checker)).toEqual(await fresh(effort));
  });

  it('ends a check as unknown', async () => {
    const { verdict } = await check({ source }, HARD, { checker, effort: 0.1 });
    expect(verdict).toBe('unknown');
  });
});

describe.each([undefined, 1])('a program that may diverge, with the effort %s', (effort) => {
  const HALVING = `(set-option :may-diverge true)
    (define-fun-rec loop ((n Int) (steps Int)) Int
      (ite (= n 0) steps (loop (div n 2) (+ steps 1))))
    (declare-var n Int) (declare-var o Int) (query (= o (loop n 0)))`;
  const run = (...properties: string[]) =>
    solve({ source: `${HALVING} ${listing(...properties)}` }, { checker, effort });

  it('is described on the runs that end', async () => {
    const result = await run('(= (= o 0) (= n 0))', '(< o 5)', '(=> (= n 1) (= o 1))');
    expect(result.properties.map(({ smtlib }) => smtlib).sort()).toEqual([
      '(= (= o 0) (= n 0))',
      '(=> (= n 1) (= o 1))',
    ]);
    expect(result).toMatchObject({ status: 'best', exact: false });
  });

  it('keeps no property that never ends on one of them', async () => {
    const result = await run('(and (>= o 0) (>= (loop (- n 1) 0) 0))');
    expect(result).toMatchObject({ status: 'partial', properties: [] });
  });

  it('is described so by any grammar', async () => {
    const grammar = '(grammar ((B Bool) (I Int)) ((B Bool (true (<= I I))) (I Int (0 n o))))';
    const { properties } = await solve({ source: `${HALVING} ${grammar}` }, { checker, effort });
    expect(properties.map(({ smtlib }) => smtlib).sort()).toEqual(['(<= 0 o)', '(<= o n)']);
  });
});
