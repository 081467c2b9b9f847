import type { Sexp } from '../../../../language/print/sexp.js';
import { isCall, lengthOf, offsetOf } from '../logic/terms.js';
import type { Bound } from './facts.js';

/** The most that `a - b` can be. */
type Most = (a: Sexp, b: Sexp) => number;
type Rule = (term: Sexp, operands: readonly Sexp[], most: Most) => (Bound | false)[];

const isAtLeast = (a: Sexp, least: number, most: Most): boolean => most('0', a) <= -least;

const sum: Rule = (t, [a, b], most) => [
  [t, a, most(b, '0')],
  [a, t, most('0', b)],
  [t, b, most(a, '0')],
  [b, t, most('0', a)],
];

const quotient: Rule = (t, [a, b], most) => {
  if (!isAtLeast(b, 1, most)) return [];
  const isNatural = isAtLeast(a, 0, most);
  const [base, offset] = offsetOf(a);
  const isMiddle = b === '2' && isCall(base, '+') && offset === 0n && most(base[1], base[2]) <= 0;
  const isFloor = isNatural || !isCall(t, 'trunc-div');
  return [
    isNatural && ['0', t, 0],
    isNatural && [t, a, isAtLeast(a, 1, most) && isAtLeast(b, 2, most) ? -1 : 0],
    isMiddle && [base[1], t, 0],
    isMiddle && [t, base[2], isFloor && most(base[1], base[2]) < 0 ? -1 : 0],
  ];
};

const same: Rule = (t, [a]) => [
  [t, a, 0],
  [a, t, 0],
];

const INTEGER_RULES: Readonly<Record<string, Rule>> = {
  '+': sum,
  '-': (t, [a, b], most) =>
    b === undefined
      ? [
          [t, '0', most('0', a)],
          ['0', t, most(a, '0')],
        ]
      : [
          [t, a, most('0', b)],
          [a, t, most(b, '0')],
          [t, '0', most(a, b)],
          ['0', t, most(b, a)],
        ],
  '*': (t, [a, b, more], most) =>
    !more && isAtLeast(a, 0, most) && isAtLeast(b, 0, most)
      ? [['0', t, 0], isAtLeast(a, 1, most) && [b, t, 0], isAtLeast(b, 1, most) && [a, t, 0]]
      : [],
  div: quotient,
  'floor-div': quotient,
  'trunc-div': quotient,
  mod: (t, [, b], most) => [['0', t, 0], isAtLeast(b, 1, most) && [t, b, -1]],
  remainder: (t, [a, b], most) => [
    isAtLeast(a, 0, most) && ['0', t, 0],
    isAtLeast(b, 1, most) && [t, b, -1],
  ],
  abs: (t) => [['0', t, 0]],
  min: (t, [a, b], most) => [
    [t, a, 0],
    [t, b, 0],
    ['0', t, Math.max(most('0', a), most('0', b))],
  ],
  max: (t, [a, b], most) => [
    [a, t, 0],
    [b, t, 0],
    [t, '0', Math.max(most(a, '0'), most(b, '0'))],
    [t, a, Math.max(0, most(b, a))],
    [t, b, Math.max(0, most(a, b))],
  ],
};

/** For the length of what these give. The operands are the lengths of the leading lists. */
const LENGTH_RULES: Readonly<Record<string, readonly [lists: number, rule: Rule]>> = {
  append: [2, sum],
  reverse: [1, same],
  ascending: [1, same],
  take: [1, (t, [a]) => [[t, a, 0]]],
  drop: [1, (t, [a]) => [[t, a, 0]]],
  put: [
    1,
    (t, [a]) => [
      [a, t, 0],
      [t, a, 1],
    ],
  ],
  'put-far': [1, (t, [a]) => [[a, t, 0]]],
};

/** What the form of an integer term says about it, given what is known of its operands. */
export function boundsOf(term: readonly Sexp[]): {
  operands: readonly Sexp[];
  bounds(most: Most): Bound[];
} {
  const whole = term as Sexp;
  const [head, ...args] = term;
  const using = (rule: Rule | undefined, operands: readonly Sexp[], ...always: Bound[]) => ({
    operands: rule ? operands : [],
    bounds: (most: Most) =>
      [...always, ...(rule?.(whole, operands, most) ?? [])].filter((bound) => bound !== false),
  });
  if (head !== 'length') return using(INTEGER_RULES[`${head}`], args);
  const [list] = args;
  const [count, rule] = (typeof list !== 'string' && LENGTH_RULES[`${list[0]}`]) || [0, undefined];
  const lists = typeof list === 'string' ? [] : list.slice(1, 1 + count);
  return using(rule, lists.map(lengthOf), ['0', whole, 0]);
}
