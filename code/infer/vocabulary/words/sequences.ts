import { keyOf, same } from '../../../runtime/values/index.js';
import {
  any,
  bool,
  combiner,
  item,
  list,
  listOf,
  num,
  numbers,
  other,
  reducer,
  relation,
  sequence,
} from '../types.js';
import { LONGEST, MISSING, meter, outOfReach, word } from '../word.js';

const { isInteger } = Number;

/** Elements that `===`, `indexOf` and `Set` compare by content. */
export function comparable(xs: readonly unknown[]): readonly unknown[] {
  return xs.some((x) => typeof x === 'object' && x !== null) ? xs.map(keyOf) : xs;
}

export function indexOf(xs: readonly unknown[], x: unknown): number {
  return typeof x === 'object' ? xs.findIndex((e) => same(e, x)) : xs.indexOf(x);
}

/** Several times faster than `flat`. */
function flattened(lists: readonly (readonly unknown[])[]): unknown[] {
  const all: unknown[] = [];
  for (const one of lists) for (const element of one) all.push(element);
  return all;
}

function range(from: number, to: number) {
  if (!isInteger(from) || !isInteger(to)) return MISSING;
  if (to - from > LONGEST) return outOfReach();
  const values: number[] = [];
  for (let i = 0; i <= to - from; i++) values.push(from + i);
  meter.steps += values.length;
  return values;
}

/** A word of `sequence` serves strings too. The others see a string as its `characters`. */
export const SEQUENCES = {
  length: word([sequence], num, (xs) => xs.length, {
    text: '{0}.length',
    logic: '(length {0})',
    cost: 0.5,
  }),
  at: word(
    [sequence, num],
    item,
    (xs, i) => (isInteger(i) && i >= 0 && i < xs.length ? xs[i] : MISSING),
    {
      text: '{0}[{1}]',
      also: ['{0}.charAt({1})'],
      logic: '(nth {0} {1})',
      cost: 1,
    },
  ),
  last: word([sequence], item, (xs) => (xs.length > 0 ? xs.at(-1) : MISSING), {
    text: '{0}.at(-1)',
    logic: '(last-of {0})',
    cost: 2,
  }),
  atEitherEnd: word(
    [list, num],
    any,
    (xs, i) => (isInteger(i) && i >= -xs.length && i < xs.length ? xs.at(i) : MISSING),
    {
      text: '{0}.at({1})',
      logic: '(nth {0} (ite (< {1} 0) (+ (length {0}) {1}) {1}))',
    },
  ),
  take: word([sequence, num], sequence, (xs, n) => xs.slice(0, Math.max(0, n)), {
    text: '{0}[..{1}]',
    js: '{0}.slice(0, Math.max(0, {1}))',
    also: ['{0}.substring(0, {1})'],
    logic: '(take {0} {1})',
    cost: 1,
  }),
  drop: word([sequence, num], sequence, (xs, n) => xs.slice(Math.max(0, n)), {
    text: '{0}[{1}..]',
    js: '{0}.slice(Math.max(0, {1}))',
    also: ['{0}.substring({1})'],
    logic: '(drop {0} {1})',
    cost: 1,
  }),
  sliceFrom: word([sequence, num], sequence, (xs, n) => xs.slice(n), {
    text: '{0}.slice({1})',
    logic: '(drop {0} (position {0} {1}))',
    cost: 2,
  }),
  slice: word([sequence, num, num], sequence, (xs, a, b) => xs.slice(a, b), {
    text: '{0}.slice({1}, {2})',
    logic: '(drop (take {0} (position {0} {2})) (position {0} {1}))',
    cost: 1.5,
  }),
  joined: word([sequence, sequence], sequence, (a, b) => (a as string).concat(b as string), {
    text: '{0} ++ {1}',
    js: '{0}.concat({1})',
    also: ['{0} + {1}', '{0}.concat({1})', '[...{0}, ...{1}]'],
    logic: '(joined {0} {1})',
    cost: 1,
  }),
  filled: word([list, any, num, num], list, (xs, x, from, to) => [...xs].fill(x, from, to), {
    text: '[...{0}].fill({1}, {2}, {3})',
    logic:
      '(map-in (|an item| |its place| {0}) (ite (and (<= (position {0} {2}) |its place|) (< |its place| (position {0} {3}))) {1} |an item|))',
  }),
  only: word([any], list, (x) => [x], { text: '[{0}]', logic: '(only {0})', cost: 1 }),
  reverse: word([list], list, (xs) => xs.toReversed(), {
    text: 'reverse({0})',
    js: '[...{0}].reverse()',
    also: ['{0}.toReversed()', '{0}.reverse()'],
    logic: '(reverse {0})',
    cost: 1,
  }),
  sort: word([numbers], numbers, (xs) => xs.toSorted((a, b) => a - b), {
    text: 'sort({0})',
    js: '[...{0}].sort((a, b) => a - b)',
    logic: '(ascending {0})',
  }),
  distinct: word([list], list, (xs) => xs.filter((x, i) => indexOf(xs, x) === i), {
    text: 'distinct({0})',
    js: '$distinctBy({0}, {*0})',
    also: ['[...new Set({0})]'],
    logic: '(first-occurrences {0})',
    cost: 2,
  }),
  distinctWith: word(
    [list, relation],
    list,
    (xs, isSame) =>
      xs.reduce(
        (kept: unknown[], x) => (kept.some((y) => isSame.apply([y, x])) ? kept : kept.concat([x])),
        [],
      ),
    {
      text: 'distinctWith({0}, {1})',
      js: '$distinctWith({0}, {1})',
    },
  ),
  reduce: word(
    [list, reducer, other],
    other,
    (xs, step, start) => xs.reduce((sum, x, i) => step.apply([sum, x, i, xs]), start),
    { text: '{0}.reduce({1}, {2})' },
  ),
  reduceFromFirst: word(
    [list, combiner],
    any,
    (xs, step) => (xs.length > 0 ? xs.reduce((sum, x, i) => step.apply([sum, x, i, xs])) : MISSING),
    { text: '{0}.reduce({1})' },
  ),
  flat: word([listOf(list)], list, flattened, {
    text: 'flat({0})',
    js: '{0}.flat()',
    also: ['{0}.flat()'],
    logic: '(flattened {0})',
    cost: 1,
  }),
  range: word([num, num], numbers, range, {
    text: '[{0}..{1}]',
    js: '$range({0}, {1})',
    logic: '(from-to {0} {1})',
    cost: 2,
  }),

  count: word([any, list], num, (x, xs) => xs.filter((e) => same(e, x)).length, {
    text: 'count({0}, {1})',
    js: '$count({=0}, {*1})',
    logic: '(count {0} {1})',
    cost: 2,
  }),
  indexOf: word([list, any], num, indexOf, {
    text: '{0}.indexOf({1})',
    longhand: 'indexOfEqual({0}, {1})',
    js: '{*0}.indexOf({=1})',
    logic: '(index-of {0} {1})',
    cost: 2,
  }),
  lastIndexOf: word([list, any], num, (xs, x) => xs.findLastIndex((e) => same(e, x)), {
    text: '{0}.lastIndexOf({1})',
    longhand: 'lastIndexOfEqual({0}, {1})',
    js: '{*0}.lastIndexOf({=1})',
    logic: '(last-index-of {0} {1})',
    cost: 2.5,
  }),

  member: word([any, list], bool, (x, xs) => indexOf(xs, x) >= 0, {
    text: '{0} ∈ {1}',
    js: '{*1}.includes({=0})',
    also: ['{1}.includes({0})', '{1}.has({0})', '{0} in {1}'],
    logic: '(member {0} {1})',
  }),
  absent: word([any, list], bool, (x, xs) => indexOf(xs, x) < 0, {
    text: '{0} ∉ {1}',
    js: '!{*1}.includes({=0})',
    logic: '(not (member {0} {1}))',
  }),
};
