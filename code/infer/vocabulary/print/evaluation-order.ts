// In the logic, `p ∨ q` is true if `q` is, even where `p` has no value. JavaScript looks at `p` first,
// and agrees only if it does not throw there.
import { type Expression, isUseOf, Use, type WordApplication } from '../expression.js';
import { BOUNDS, W } from '../table.js';
import type { Word } from '../word.js';

/** Whether the property gains from a part being true (1), from its being false (-1), or from either. */
export type Polarity = 1 | -1 | 0;

const MONOTONE = [W.and, W.or, W.implies, W.every, W.some];
const THROWING = [W.repeat, W.numeralIn, W.toBig, W.bigQuotient];
const LOOKUPS = [W.at, W.last, W.atEitherEnd, W.get, W.mapGet];
const PARTIAL = [...LOOKUPS, W.find, W.findLast, W.minBy, W.maxBy];
const COMPARISONS = [W.equal, W.unequal, ...BOUNDS];

/** For each connective, the polarity in which a later operand can decide it, and its form in order. */
const ORDERED = new Map<Word, readonly [Polarity, string]>([
  [W.and, [-1, '(ite {0} {1} false)']],
  [W.or, [1, '(ite {0} true {1})']],
  [W.implies, [1, '(ite {0} {1} true)']],
  [W.every, [-1, '(< (index-in ({e} {0}) (not {1})) 0)']],
  [W.some, [1, '(>= (index-in ({e} {0}) {1}) 0)']],
]);

export function polarityOf(word: Word, operand: number, outer: Polarity): Polarity {
  if (word === W.not || (word === W.implies && operand === 0)) return -outer as Polarity;
  return MONOTONE.includes(word) && (operand > 0 || !word.binds) ? outer : 0;
}

/** The word's logic, in a form that skips no operand on which JavaScript would throw. */
export function inOrder({ word, args }: WordApplication, polarity: Polarity): Word['logic'] {
  // Of an empty list, its term looks at no other operand.
  if (word === W.filled && args.slice(1).some(mayThrow)) return undefined;
  const [deciding, ordered] = ORDERED.get(word) ?? [];
  if (!deciding || polarity === -deciding) return word.logic;
  // `undefined && false` is not `false`, which a comparison would notice.
  const isAtRisk =
    mayThrow(args[word.binds ? 1 : 0]) ||
    (word === W.and && polarity === 0 && mayBeUndefined(args[0]));
  return isAtRisk ? ordered : word.logic;
}

function mayThrow(part: Expression): boolean {
  if (part.kind !== 'application') return part.uses === Use.self;
  const { word, args, shape } = part;
  const isNeeded = (arg: Expression) =>
    word === W.numeral || !/^(number|boolean)$/.test(arg.shape.kind);
  return (
    THROWING.includes(word) ||
    (word === W.remainder && shape.kind === 'bigint') ||
    word.js?.startsWith('{0}?.') ||
    (!COMPARISONS.includes(word) && args.some((arg) => mayBeUndefined(arg) && isNeeded(arg))) ||
    args.some(mayThrow)
  );
}

function mayBeUndefined(part: Expression): boolean {
  if (part.kind !== 'application') return false;
  const isNarrowing = part.word.text === '{0}' && !isUseOf(part, W.characters, W.string);
  return (
    isNarrowing ||
    PARTIAL.includes(part.word) ||
    (isUseOf(part, W.choice, W.and, W.or) && part.args.some(mayBeUndefined))
  );
}
