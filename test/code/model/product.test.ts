import { describe, expect, it } from 'vitest';
import { productOf } from '../../../code/frontend/model/index.js';
import { parseProblem } from '../../../language/index.js';
import { GRAMMAR } from '../../language/support.js';
import { provedOf } from '../../solvers/proof/support.js';
import { modelOf, projectOf } from './support.js';

const PRELUDE = `
  interface Item { price: number; isSold: boolean }
  const RANKS = { low: 1, high: 3 } as const;
  const CODES: Record<number, number> = { 200: 1, 404: 2 };
  enum Side { Left, Right }
  const WIDTHS: Record<Side, number> = { [Side.Left]: 5, [Side.Right]: 7 };
  class Bad extends Error { constructor(text: string) { super(text); this.name = 'Bad'; } }`;
const OF_LIST = '(xs: number[]): number';
const OF_NUMBER = '(n: number): number';
const SUM = 'let s = 0; for (let i = 0; i < xs.length; i++) s += xs[i]; return s;';

/** A head, the old body, the same in other words, and a slip in those. */
const PAIRS = {
  reduce: [OF_LIST, SUM, 'return xs.reduce((a, b) => b + a, 0);', ['b + a', 'b - a']],
  chain: [
    '(items: Item[]): number',
    'let t = 0; for (const one of items) if (one.isSold) t += one.price; return t;',
    'return items.filter((x) => x.isSold).map(({ price }) => price).reduce((a, b) => a + b, 0);',
    ['=> price', '=> Math.min(price, 9999)'],
  ],
  flag: [
    '(xs: number[]): boolean',
    'let ok = true; for (const x of xs) if (x < 0) ok = false; return ok;',
    'return xs.every((x) => x >= 0);',
    ['>=', '>'],
  ],
  enum: [
    '(side: Side): number',
    'return side === Side.Left ? 5 : 7;',
    'return WIDTHS[side];',
    ['[side]', '[1 - side as Side]'],
  ],
  findIndex: [
    OF_LIST,
    'for (let i = 0; i < xs.length; i++) if (xs[i] > 2) return i; return -1;',
    'return xs.findIndex((x) => x > 2);',
    ['findIndex', 'findLastIndex'],
  ],
  while: [
    OF_NUMBER,
    'let s = 0; for (let i = 1; i <= n; i++) s += i; return s;',
    'let i = 1, s = 0; while (i <= n) { s += i; i++; } return s;',
    ['<=', '<'],
  ],
  table: [
    "(key: 'low' | 'high', n: number): number",
    "switch (n) { case 200: return key === 'low' ? 2 : 4; case 404: return key === 'low' ? 3 : 5; } return 0;",
    'return n in CODES ? CODES[n] + RANKS[key] : 0;',
    ['RANKS[key]', 'RANKS.low'],
  ],
  change: [
    '(xs: number[]): number',
    'return xs.length;',
    'xs.reverse(); xs.reverse(); return xs.length;',
    ['xs.reverse();', ''],
  ],
  'class of error': [
    OF_NUMBER,
    "if (n < 0) throw new Bad('a'); if (n > 9) throw new RangeError('b'); return n;",
    "if (n > 9) throw RangeError(n + ' > 9'); else if (n >= 0) return n; throw new Bad('c');",
    ['new Bad', 'new Error'],
  ],
  'throw in a loop': [
    OF_LIST,
    "let s = 0; for (const x of xs) { if (x < 0) throw new Error('a'); s += x; } return s;",
    `if (xs.some((x) => x < 0)) throw new Error('a'); ${SUM}`,
    ['new Error', 'new TypeError'],
  ],
  'endless loop': [
    OF_NUMBER,
    'return n;',
    'let k = n; while (k > 0) k -= 2; return n;',
    ['k > 0', 'k !== 0'],
  ],
};

const versions = Object.values(PAIRS).flatMap(([head, old, own, [right, wrong]]) =>
  [old, own, `${own}`.replace(right, wrong)].map((body) => `${head} { ${body} }`),
);
const project = projectOf(
  [PRELUDE, ...versions.map((code, i) => `export function f${i}${code}`)].join('\n'),
);

/** Whether the second does what the first does, where that returns and where it throws. */
function isProvedSame(...positions) {
  const [own, other] = positions.map((i) => modelOf(project, `f${i}`, [], true, true).model);
  const { text, same } = productOf(own, other) ?? expect.unreachable();
  const proves = (model, property) => {
    const source = `${model}(set-option :may-diverge true)${GRAMMAR}`;
    return provedOf(parseProblem({ source }), [property], 250_000).length > 0;
  };
  const ending = `(declare-var stops Bool)(query (= stops ${own.stops}))`;
  return (
    proves(text, same.onReturn) &&
    (!own.stops || proves(text.replace(/^\(query.*$/gm, '') + ending, `(=> stops ${same.onStop})`))
  );
}

describe('the product of two models', () => {
  it.each(Object.keys(PAIRS).map((name, i) => [name, 3 * i] as const))(
    'proves a refactoring, and not a slip in it: %s',
    (_, old) => {
      expect([isProvedSame(old, old + 1), isProvedSame(old, old + 2)]).toEqual([true, false]);
    },
  );
});
