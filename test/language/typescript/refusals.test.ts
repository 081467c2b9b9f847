import { expect, it } from 'vitest';
import { parseProblem } from '../../../language/index.js';
import { errorOf } from '../support.js';

const inBody = (body) => `function f(xs: number[], n: number): number {\n  ${body}\n  return 0;\n}`;

// The caret stands before the place that the error must name.
it.each([
  [inBody('return ‸n / 2;'), 'put it directly inside Math.floor'],
  [inBody('return ‸0.5;'), 'must be an integer'],
  [inBody('let least = ‸Infinity;'), 'start from an element'],
  [inBody('return ‸Math.sqrt(n);'), 'the built-in functions are Math.abs'],
  [inBody('xs.‸join();'), 'the array methods are at, concat'],
  [inBody('return ‸n ^ 3;'), '`^` is not supported'],
  [inBody('‸try { n++; } finally {}'), '`try` is not supported'],
  [inBody('‸var a = 1;'), 'use `let`'],
  [inBody('const s = ‸new Map();'), '`new` is supported only'],
  [inBody('return ‸missing;'), 'is not defined in this file'],
  [inBody('let a: number; if (n) a = 1; return ‸a;'), 'may have no value yet'],
  [inBody('for (const n of xs.slice(‸n)) {}'), 'may have no value yet'],
  [inBody('return ‸xs;'), 'expected number, but this is number[]'],
  [inBody('return ‸n + 1n;'), 'mixes a number and a bigint'],
  [inBody('‸[...xs].sort();'), '(a, b) => a - b'],
  [inBody('if (‸xs === xs) n++;'), 'compare their numbers or elements'],
  [inBody('if (n > 0 && ‸n++ > 1) return 1;'), 'changes `n` inside an expression'],
  [inBody('xs.map(‸(x) => (n += x));'), 'changes `n` inside an expression'],
  [inBody('const bump = ‸() => n++; bump();'), 'changes `n`, which is outside it'],
  [inBody('‸xs.push(1);'), 'change a copy, such as `[...xs]`'],
  [inBody('‸xs[0] = 1;'), 'is a parameter or is shared'],
  [inBody('const a = [1]; const b = a; ‸a.push(2);'), 'is a parameter or is shared'],
  [inBody('const a = [1]; const b = a; ‸b.push(2);'), 'is a parameter or is shared'],
  [inBody('const a = [1]; const b = n ? a : xs; ‸a.pop();'), 'is a parameter or is shared'],
  [inBody('const a = [1]; const b = xs.map(() => a); ‸a.pop();'), 'is a parameter or is shared'],
  [inBody('const a = [1]; const id = (x: number[]) => x; const b = id(a); ‸a.pop();'), 'is shared'],
  [inBody('const a = [[1]]; ‸a[0].push(2);'), 'only an array or a record in a local variable'],
  [
    inBody('const a = [1]; let b = xs; ‸while (n--) { a.push(1); b = a; }'),
    'both shares and changes `a`',
  ],
  [inBody('const a = [1]; for (const x of ‸a) a.push(x);'), 'is changed while it is in use'],
  [inBody('const a = [1]; return ‸a[a.pop()!];'), 'is changed while it is in use'],
  ['let calls = 0;\nconst f = (n: number) => n + ‸calls;', 'is state outside the function'],
  [
    "import { g } from './g';\nconst f = (n: number) => ‸g(n);",
    'only a function that this file declares',
  ],
  ['const f = (s: ‸string) => s;', 'use a union of literals'],
  ['const f = (‸n) => n;', 'needs a type'],
  ['const f = (n: number, ‸result: number) => n;', 'stands for the return value'],
  ['const f = ‸async (n: number) => n;', 'async functions'],
  ['const f = ‸(n: number) => (n ? f(n - 1) : 0);', 'declare its return type'],
  ['function f(n: number): ‸void {}', 'no result to describe'],
  ['function f(n: number) { return n +‸; }', 'unexpected token'],
  ['‸function f() {}\nfunction g() {}', 'choose a function with --function; this file has f, g'],
  ['‸const a = 1;', 'no function'],
])('%s is refused', (marked, hint) => {
  const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
  const error = errorOf(() => parseProblem({ source: marked.replace('‸', ''), file: 'f.ts' }));
  expect(error.message).toContain(hint);
  expect(error.place).toMatchObject({
    file: 'f.ts',
    line: lines.length,
    column: lines.at(-1).length + 1,
  });
});
