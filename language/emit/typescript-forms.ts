import { Level } from '../print/phrase.js';

/**
 * The functions of the bundled libraries. `_a` and the like become names that are free, `EQUAL(…)`
 * compares two elements, and `ZERO` is of the elements' type.
 */
export const LIBRARY = new Map<string, readonly [string, number]>([
  ['len', ['$1.length', Level.atom]],
  ['length', ['$1.length', Level.atom]],
  ['nth', ['$1[$2]', Level.atom]],
  ['nth-defined', ['$2 >= 0 && $2 < $1.length', Level.and]],
  ['take', ['$1.slice(0, Math.max(0, $2))', Level.atom]],
  ['drop', ['$1.slice(Math.max(0, $2))', Level.atom]],
  ['only', ['[$1]', Level.atom]],
  ['joined', ['[...$1, ...$2]', Level.atom]],
  ['reverse', ['[...$1].reverse()', Level.atom]],
  ['no-integers', ['[]', Level.atom]],
  ['sum', ['$1.reduce((_a, _b) => _a + _b, ZERO)', Level.atom]],
  ['sorted', ['$1.every((_a, _i, _all) => _i === 0 || _all[_i - 1] <= _a)', Level.atom]],
  ['member', ['$2.some((_a) => EQUAL(_a, $1))', Level.atom]],
  ['count', ['$2.filter((_a) => EQUAL(_a, $1)).length', Level.atom]],
  [
    'unique',
    ['$1.every((_a, _i, _all) => _all.findIndex((_b) => EQUAL(_a, _b)) === _i)', Level.atom],
  ],
  ['subset', ['$1.every((_a) => $2.some((_b) => EQUAL(_a, _b)))', Level.atom]],
  [
    'permutation',
    [
      '$1.length === $2.length && $1.every((_a) => $1.filter((_b) => EQUAL(_a, _b)).length === $2.filter((_b) => EQUAL(_a, _b)).length)',
      Level.and,
    ],
  ],
  [
    'subsequence',
    [
      '$2.reduce((_i, _b) => (_i < $1.length && EQUAL($1[_i], _b) ? _i + 1 : _i), 0) === $1.length',
      Level.relation,
    ],
  ],
  ['remainder', ['$1 % $2', Level.product]],
]);

/** Shorter forms for elements that `===` compares, and for numbers. */
export const PRIMITIVE = new Map<string, readonly [string, number]>([
  ['member', ['$2.includes($1)', Level.atom]],
  ['unique', ['new Set($1).size === $1.length', Level.relation]],
  ['subset', ['$1.every((_a) => $2.includes(_a))', Level.atom]],
]);
export const NUMERIC = new Map<string, readonly [string, number]>([
  ['floor-div', ['Math.floor($1 / $2)', Level.atom]],
  ['trunc-div', ['Math.trunc($1 / $2)', Level.atom]],
  ['abs', ['Math.abs($1)', Level.atom]],
]);
export const OPERATORS = new Map<string, readonly [string, number]>([
  ['abs', ['$1 < 0 ? -$1 : $1', Level.open]],
  ['mod', ['(($1 % $2) + ($2 < 0 ? -$2 : $2)) % $2', Level.product]],
  ['div', ['($1 - ((($1 % $2) + ($2 < 0 ? -$2 : $2)) % $2)) / $2', Level.product]],
]);
