import { expect, it } from 'vitest';
import { printSnapshot } from '../../../server/project/format/print.js';
import { readSnapshot } from '../../../server/project/format/read.js';
import { FORMAT_1, projectWith, SOURCES } from './sources.js';

const CODE = `export class Cell {
  #n = 0;
  set(n: number): void { this.#n = n; }
  get value(): number { return this.#n; }
}
export const wrap = (n: number) => ({ n });
export const unwrap = (box: { n: number }) => box.n;
`;

const ORDER = 'export const below = (a: number, b: number) => a < b;';

it('guards a class, a round trip, a precondition and a vocabulary', async () => {
  const project = projectWith({
    'a.ts': CODE,
    'tightspec.config.json':
      '{ "exclude": ["a.ts#Cell.set", "a.ts#Cell.value"], "examples": false }',
    'lib/b.ts': 'export const next = (n: number) => n + 1;',
    'spec/my words.ts': "export { below } from './order';",
    'spec/order.ts': ORDER,
    'tightspec.snap': `tightspec snapshot 1
path a.ts
path lib
a.ts: wrap(n)
  given n > 0
  result.n > 0
lib/b.ts: next(n)
  vocabulary spec/my words.ts`,
  });
  expect(await project.json(['snapshot'])).toMatchObject({ skipped: [], broken: [] });
  const text = project.read();
  expect(text).toMatch(/^tightspec snapshot 2\n/);
  expect(text).toMatch(/a\.ts: class Cell .*\n( .*\n)* {2}proved {3}s\.set\(n\); s\.value = n\n/);
  expect(text).toMatch(/a\.ts: laws .*\n {2}proved {3}unwrap\(wrap\(n\)\) = n\n/);
  expect(text).toContain('  given    n > 0\n  proved   result.n > 0\n');
  expect(text).toContain('  vocabulary "spec/my words.ts"\n');
  expect(text).toContain('  proved   below(n, result)\n');
  expect(printSnapshot(readSnapshot('tightspec.snap', text))).toBe(text);

  project.write('a.ts', CODE.replace('#n = n', '#n = Math.abs(n)').replace('box.n', 'box.n % 50'));
  project.write('spec/order.ts', ORDER.replace('a < b', 'a > b'));
  const { exitCode, broken } = await project.json(['verify']);
  const calls = (subject) =>
    broken.filter((one) => one.subject === subject).map(({ call }) => call);
  expect(exitCode).toBe(4);
  expect(calls('class').join()).toContain('new Cell()');
  expect(calls('laws')).toContain('unwrap(wrap(50))');
  expect(calls(undefined)).toContain('next(0)');
  expect(broken.map((one) => one.function)).not.toContain('wrap');
});

it('takes a class for new in a snapshot of format 1', async () => {
  const project = projectWith({ ...SOURCES, 'src/a.ts': CODE, 'tightspec.snap': FORMAT_1 });
  const report = await project.json(['verify', 'src/a.ts']);
  expect(report.exitCode).toBe(0);
  expect(report.new).toContainEqual({
    file: 'src/a.ts',
    function: 'Cell',
    line: 1,
    subject: 'class',
  });
});
