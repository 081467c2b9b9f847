import { any, bool, list, listOf, num, other, type WordType } from '../types.js';
import { MISSING, type MissingValue, type Word, type WordForms, word } from '../word.js';
import { comparable } from './sequences.js';

/** A word that looks at a list, and at what its body gives for each element. */
function over<Body, Value>(
  body: WordType<Body>,
  gives: WordType<Value>,
  value: (xs: readonly unknown[], bodies: readonly Body[]) => NoInfer<Value> | MissingValue,
  forms: WordForms,
): Word {
  return word([list, body], gives, value as never, { ...forms, binds: true });
}

function endOfRun(holds: readonly boolean[]): number {
  return holds.includes(false) ? holds.indexOf(false) : holds.length;
}

function extreme(name: 'min' | 'max'): Word {
  const value = (xs: readonly unknown[], keys: readonly number[]) =>
    xs.length > 0 ? xs[keys.indexOf(keys.reduce((a, b) => Math[name](a, b)))] : MISSING;
  return over(num, any, value, {
    text: `${name}By({0}, {1})`,
    js: `{0}[$placeOf(Math.${name}, {0}.map({1}))]`,
    logic: `(nth {0} (place-of-${name} (map-in ({e} {0}) {1})))`,
    cost: 2,
  });
}

const FIRST_FAILURE = '(index-in ({e} {0}) (not {1}))';

/** `every` and `some` stop at the first element that decides them. */
export const BINDERS = {
  every: over(bool, bool, (_, holds) => !holds.includes(false), {
    text: '∀{e}∈{0}. {1}',
    js: '{0}.every({1})',
    also: ['{0}.every({1})'],
    logic: '(forall-in ({e} {0}) {1})',
    cost: 1.25,
  }),
  some: over(bool, bool, (_, holds) => holds.includes(true), {
    text: '∃{e}∈{0}. {1}',
    js: '{0}.some({1})',
    also: ['{0}.some({1})'],
    logic: '(exists-in ({e} {0}) {1})',
    cost: 1.25,
  }),
  filter: over(bool, list, (xs, holds) => xs.filter((_, i) => holds[i]), {
    text: '{0}.filter({1})',
    logic: '(filter-in ({e} {0}) {1})',
    cost: 1.25,
  }),
  map: over(other, listOf(other), (_, images) => images, {
    text: '{0}.map({1})',
    logic: '(map-in ({e} {0}) {1})',
    cost: 1.25,
  }),
  countWhere: over(bool, num, (_, holds) => holds.filter(Boolean).length, {
    text: 'count({e}∈{0}. {1})',
    js: '{0}.filter({1}).length',
    logic: '(count-in ({e} {0}) {1})',
    cost: 1.25,
  }),
  sumOf: over(num, num, (_, terms) => terms.reduce((a, b) => a + b, 0), {
    text: 'sum({e}∈{0}. {1})',
    js: '{0}.map({1}).reduce((a, b) => a + b, 0)',
    logic: '(sum-in ({e} {0}) {1})',
    cost: 1.25,
  }),
  find: over(bool, any, (xs, holds) => (holds.includes(true) ? xs[holds.indexOf(true)] : MISSING), {
    text: '{0}.find({1})',
    logic: '(nth {0} (index-in ({e} {0}) {1}))',
    cost: 1.75,
  }),
  findLast: over(
    bool,
    any,
    (xs, holds) => (holds.includes(true) ? xs[holds.lastIndexOf(true)] : MISSING),
    { text: '{0}.findLast({1})', logic: '(last-of (filter-in ({e} {0}) {1}))', cost: 2 },
  ),
  findIndex: over(bool, num, (_, holds) => holds.indexOf(true), {
    text: '{0}.findIndex({1})',
    logic: '(index-in ({e} {0}) {1})',
    cost: 1.75,
  }),
  findLastIndex: over(bool, num, (_, holds) => holds.lastIndexOf(true), {
    text: '{0}.findLastIndex({1})',
    logic: '(last-index-of (map-in ({e} {0}) {1}) true)',
    cost: 2,
  }),
  takeWhile: over(bool, list, (xs, holds) => xs.slice(0, endOfRun(holds)), {
    text: 'takeWhile({0}, {1})',
    js: '{0}.slice(0, [...{0}.map({1}), false].indexOf(false))',
    logic: `(take {0} (or-length {0} ${FIRST_FAILURE}))`,
    cost: 2,
  }),
  dropWhile: over(bool, list, (xs, holds) => xs.slice(endOfRun(holds)), {
    text: 'dropWhile({0}, {1})',
    js: '{0}.slice([...{0}.map({1}), false].indexOf(false))',
    logic: `(drop {0} (or-length {0} ${FIRST_FAILURE}))`,
    cost: 2,
  }),
  takeLastWhile: over(bool, list, (xs, holds) => xs.slice(holds.lastIndexOf(false) + 1), {
    text: 'takeLastWhile({0}, {1})',
    js: '{0}.slice({0}.map({1}).lastIndexOf(false) + 1)',
    logic: '(drop {0} (+ (last-index-of (map-in ({e} {0}) {1}) false) 1))',
    cost: 2.5,
  }),
  dropLastWhile: over(bool, list, (xs, holds) => xs.slice(0, holds.lastIndexOf(false) + 1), {
    text: 'dropLastWhile({0}, {1})',
    js: '{0}.slice(0, {0}.map({1}).lastIndexOf(false) + 1)',
    logic: '(take {0} (+ (last-index-of (map-in ({e} {0}) {1}) false) 1))',
    cost: 2.5,
  }),
  distinctBy: over(
    other,
    list,
    (xs, images) => {
      const keys = comparable(images);
      return xs.filter((_, i) => keys.indexOf(keys[i]) === i);
    },
    {
      text: 'distinctBy({0}, {1})',
      js: '$distinctBy({0}, {0}.map({1}).map($key))',
      logic: '(first-of-each {0} (map-in ({e} {0}) {1}))',
      cost: 2,
    },
  ),
  minBy: extreme('min'),
  maxBy: extreme('max'),
};
