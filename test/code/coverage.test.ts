import { expect, it } from 'vitest';
import { open } from './calls-support.js';

it('counts the branches of a function and its helpers, and names the lines that no call ran', async () => {
  const source = `import { helper } from './helper.js';
    interface Unused { x: number }
    export function other(x: number) { return x > 0 ? 1 : 2 }
    export function f(x: number) {
      if (x !== x) {
        if (x > 0) return 1;
        return helper(x);
      }
      if (x === x) return x > 0 ? 2 : 3;
      return 4;
    }`;
  const files = { 'helper.ts': '// A comment\nexport const helper = (x: number) =>\n  x + 1;' };
  const { branches, reached, unreached } = (await open(source, { files, name: 'f' })).coverage();
  expect([reached, branches]).toEqual([5, 10]);
  expect(unreached.map(({ file, line }) => `${file}:${line}`)).toEqual([
    'main.ts:6',
    'main.ts:10',
    'helper.ts:3',
  ]);
});
