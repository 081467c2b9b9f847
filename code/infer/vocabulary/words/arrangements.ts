import { keyOf, same } from '../../../runtime/values/index.js';
import { bool, list, listOf, ordered, type Sequence, sequence } from '../types.js';
import { type Word, word } from '../word.js';

import { comparable, indexOf } from './sequences.js';

function isPermutation(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  const [left, right] = [a, b].map((xs) => xs.map(keyOf).sort());
  return left.every((key, i) => key === right[i]);
}

function isSubsequence(a: readonly unknown[], b: readonly unknown[]): boolean {
  return b.reduce((n: number, e) => (n < a.length && same(e, a[n]) ? n + 1 : n), 0) === a.length;
}

function occursAt(whole: Sequence, part: Sequence, at: number): boolean {
  return at >= 0 && same(whole.slice(at, at + part.length), part);
}

function order(
  name: string,
  sign: string,
  holds: (a: number, b: number) => boolean,
  logic: string,
): Word {
  return word([listOf(ordered)], bool, (xs) => xs.every((x, i) => i === 0 || holds(xs[i - 1], x)), {
    text: `${name}({0})`,
    js: `{0}.every((e, i, all) => i === 0 || all[i - 1] ${sign} e)`,
    logic: `(${logic} {0})`,
    cost: 1,
  });
}

/** How a sequence is arranged, alone or beside another. */
export const ARRANGEMENTS = {
  sorted: order('sorted', '<=', (a, b) => a <= b, 'sorted'),
  descending: order('descending', '>=', (a, b) => a >= b, 'is-descending'),
  allEqual: word([list], bool, (xs) => xs.every((x) => same(x, xs[0])), {
    text: 'allEqual({0})',
    js: 'new Set({*0}).size <= 1',
    logic: '(all-equal {0})',
    cost: 1,
  }),
  unique: word([list], bool, (xs) => new Set(comparable(xs)).size === xs.length, {
    text: 'unique({0})',
    js: 'new Set({*0}).size === {0}.length',
    logic: '(unique {0})',
    cost: 1,
  }),
  subset: word([list, list], bool, (a, b) => a.every((x) => indexOf(b, x) >= 0), {
    text: '{0} ⊆ {1}',
    js: '$isSubset({*0}, {*1})',
    logic: '(subset {0} {1})',
    cost: 1,
  }),
  permutation: word([list, list], bool, isPermutation, {
    text: '{0} is a permutation of {1}',
    js: '$isPermutation({*0}, {*1})',
    logic: '(permutation {0} {1})',
    commutes: true,
    cost: 1,
  }),
  subsequence: word([list, list], bool, isSubsequence, {
    text: '{0} is a subsequence of {1}',
    js: '$isSubsequence({*0}, {*1})',
    logic: '(subsequence {0} {1})',
    cost: 1,
  }),
  startsWith: word([sequence, sequence], bool, (a, b) => occursAt(a, b, 0), {
    text: '{0}.startsWith({1})',
    js: '$occursAt({*0}, {*1}, 0)',
    logic: '(starts-with {0} {1})',
    cost: 1,
  }),
  endsWith: word([sequence, sequence], bool, (a, b) => occursAt(a, b, a.length - b.length), {
    text: '{0}.endsWith({1})',
    js: '$occursAt({*0}, {*1}, {0}.length - {1}.length)',
    logic: '(ends-with {0} {1})',
    cost: 1,
  }),
  isRunOf: word(
    [list, list],
    bool,
    (a, b) => a.length === 0 || b.some((_, at) => occursAt(b, a, at)),
    {
      text: '{0} is a slice of {1}',
      js: '$isSlice({*0}, {*1})',
      logic: '(>= (place-of {1} {0}) 0)',
      cost: 1,
    },
  ),
};
