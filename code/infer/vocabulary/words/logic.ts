import { same } from '../../../runtime/values/index.js';
import { any, bool, isUnordered, num, numeric, ordered } from '../types.js';
import { type LogicTranslation, type Word, word } from '../word.js';

function comparison(sign: string, onBits: string, holds: (a: number, b: number) => boolean): Word {
  const ascii = sign.replace('≤', '<=').replace('≥', '>=');
  return word([ordered, ordered], bool, holds, {
    text: `{0} ${sign} {1}`,
    js: `{0} ${ascii} {1}`,
    logic: ([a, b], theory) =>
      `(${theory.sortOf(a.shape)?.includes('BitVec') ? onBits : ascii} ${a.term} ${b.term})`,
  });
}

function connective(
  sign: string,
  js: string,
  logic: string,
  holds: (a: boolean, b: boolean) => boolean,
): Word {
  return word([bool, bool], bool, holds, {
    text: `{0} ${sign} {1}`,
    js,
    logic: `(${logic} {0} {1})`,
  });
}

const equality: LogicTranslation = ([a, b]) =>
  `(${isUnordered(a.shape) ? 'permutation' : '='} ${a.term} ${b.term})`;

function chain(first: '<' | '≤', second: '<' | '≤'): Word {
  const [p, q] = [first, second].map((sign) => sign.replace('≤', '<='));
  const holds = (sign: string, a: number, b: number) => (sign === '<' ? a < b : a <= b);
  return word([numeric, numeric, numeric], bool, (a, b, c) => holds(p, a, b) && holds(q, b, c), {
    text: `{0} ${first} {1} ${second} {2}`,
    js: `{0} ${p} {1} && {1} ${q} {2}`,
    logic: `(and (${p} {0} {1}) (${q} {1} {2}))`,
  });
}

/** `and`, `or`, `implies` and `choice` need only the operands that decide them, from the left. */
export const LOGIC = {
  not: word([bool], bool, (a) => !a, { text: '¬{0}', js: '!{0}', logic: '(not {0})' }),
  and: connective('∧', '{0} && {1}', 'and', (a, b) => a && b),
  or: connective('∨', '{0} || {1}', 'or', (a, b) => a || b),
  implies: connective('⇒', '!{0} || {1}', '=>', (a, b) => !a || b),
  iff: connective('⇔', '{0} === {1}', '=', (a, b) => a === b),
  choice: word([bool, any, any], any, (c, a, b) => (c ? a : b), {
    text: '{0} ? {1} : {2}',
    logic: '(ite {0} {1} {2})',
  }),
  truthy: word([any], bool, Boolean, {
    text: 'Boolean({0})',
    logic: ([{ term, shape }]) => (shape.kind === 'number' ? `(distinct ${term} 0)` : undefined),
  }),
  /** What throws has no value in words, so a property that needs this to be true is run. */
  throws: word([any], bool, () => false, { text: 'throws({0})', js: '$throws(() => ({0}))' }),

  equal: word([any, any], bool, same, {
    text: '{0} = {1}',
    js: '{=0} === {=1}',
    logic: equality,
  }),
  unequal: word([any, any], bool, (a, b) => !same(a, b), {
    text: '{0} ≠ {1}',
    js: '{=0} !== {=1}',
    logic: ([a, b]) =>
      isUnordered(a.shape)
        ? `(not (permutation ${a.term} ${b.term}))`
        : `(distinct ${a.term} ${b.term})`,
  }),
  near: word(
    [num, num],
    bool,
    (a, b) => a === b || Math.abs(a - b) / Math.max(1, Math.abs(a)) <= 1e-9,
    {
      text: '{0} ≈ {1}',
      js: '{0} === {1} || Math.abs({0} - {1}) / Math.max(1, Math.abs({0})) <= 1e-9',
    },
  ),
  below: comparison('<', 'bvult', (a, b) => a < b),
  atMost: comparison('≤', 'bvule', (a, b) => a <= b),
  above: comparison('>', 'bvugt', (a, b) => a > b),
  atLeast: comparison('≥', 'bvuge', (a, b) => a >= b),
  within: chain('≤', '≤'),
  fromAndBelow: chain('≤', '<'),
  aboveAndUpTo: chain('<', '≤'),
  between: chain('<', '<'),
};
