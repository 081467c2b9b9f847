import type { RowTable } from '../search/table.js';
import {
  apply,
  constant,
  type Expression,
  hasUseOf,
  isUseOf,
  partsIn,
  priced,
} from '../vocabulary/expression.js';
import { appliedTo, ownWords } from '../vocabulary/scope.js';
import { BOUNDS, PREDICATES, SIZES, W } from '../vocabulary/table.js';
import { CHARACTER, isNumeric } from '../vocabulary/types.js';
import { MISSING } from '../vocabulary/word.js';
import { formatOf } from './formats.js';
import { combined, instances, isCondition, isNumber, type Templates, TWO } from './template.js';

const DEAREST_PEER = 4.5;
const MOST_VALUES = 12;
const MOST_CHARACTERS = 16;
/** A value that is seen less often than this is unlikely to be a limit. */
const LEAST_OCCURRENCES = 5;

/** A bound that is made of other words is seldom more than an accident. */
const PLAIN_WORDS = [
  ...[W.plus, W.minus, W.times, W.min, W.max, W.abs, W.negated, W.sum, W.least, W.greatest],
  ...[W.joined, W.only, W.flat, W.lower, W.upper, W.reverse, W.map, W.filter],
];

export interface RelationTask {
  readonly subjects: readonly Expression[];
  readonly measures: readonly Expression[];
  /** The inputs and the constants. */
  readonly leaves: readonly Expression[];
  /** Terms over those. */
  readonly small: readonly Expression[];
  readonly hasFractions: boolean;
  /** To read constants off: all rows, and those on usual inputs. */
  readonly observed?: { readonly all: RowTable; readonly usual: RowTable };
}

export interface RelationOperands extends RelationTask {
  /** What the fact is about: a subject, or a measure. */
  readonly one: Expression;
  /** It alone, or nothing if it is a size or a total, of which only bounds are stated. */
  readonly own: readonly Expression[];
  /** The other outputs that it may be compared with. */
  readonly others: readonly Expression[];
  /** The leaves, and the small terms in plain words. */
  readonly peers: readonly Expression[];
}

export const RELATIONS: Templates<RelationOperands> = {
  truth: ({ one }) => (isCondition(one) ? [priced(one, 2), priced(apply(W.not, one), 2)] : []),
  option({ one }) {
    const { tests } = ownWords(one.shape);
    return appliedTo(one, [...tests, ...tests.flatMap((test) => test.opposite?.() ?? [])]);
  },
  bound({ one, subjects, leaves, peers, others }) {
    if (!isNumeric(one.shape)) return [];
    const isMain = one.cost < 2 || isUseOf(one, ...ownWords(subjects[0].shape).measures);
    const limits = isMain ? peers : leaves.filter((leaf) => !isTotal(one) || isVariable(leaf));
    return combined(BOUNDS, [one], [...limits, ...others]);
  },
  /** Each word that gives a truth value and has a cost, on one operand. */
  predicate: ({ own }) => combined(PREDICATES, own),
  integer: ({ own, hasFractions }) => (hasFractions ? combined([W.isInteger], own) : []),
  divisibility({ own, leaves }) {
    const named = leaves.filter(isVariable);
    const large = leaves.filter((leaf) => leaf.kind === 'constant' && Number(leaf.value) > 2);
    return [
      ...combined([W.divides], own, named),
      ...combined([W.divides], [...named, TWO, ...large], own),
      ...combined([W.isPower], own, [TWO, ...large]),
    ];
  },
  member({ own, leaves }) {
    const isItem = (leaf: Expression) =>
      (isVariable(leaf) && !isUseOf(leaf, W.length)) || leaf.shape === CHARACTER;
    return [
      ...combined([W.member, W.absent], own, leaves.filter(isVariable)),
      ...combined([W.member, W.absent], leaves.filter(isItem), own),
    ];
  },
  otherCharacter: ({ one, own, leaves }) =>
    one.shape === CHARACTER ? combined([W.unequal], own, leaves) : [],
  pattern: ({ own, leaves }) => combined([W.matches], leaves, own),
  /** Each word that gives a truth value and has a cost, on two operands. */
  binaryPredicate({ own, peers }) {
    const words = PREDICATES.filter(({ takes }) => takes.length === 2);
    const terms = peers.filter((peer) => isVariable(peer) || peer.shape.kind === 'string');
    const receivers = terms.filter((term) => isVariable(term) || term.cost > 1.1);
    return [
      ...combined(words, own, terms),
      ...combined(
        words.filter(({ commutes }) => !commutes),
        receivers,
        own,
      ),
    ];
  },
  equalOutputs: ({ own, others }) => combined([W.equal], own, others),
  fixedPoint: ({ one, own }) =>
    combined([W.equal], own, appliedTo(one, [W.reverse, W.lower, W.upper, W.trim])),
  /** Constant bounds that the calls show, though the code has no such constant. */
  observedLimit({ one, subjects, observed }) {
    const values =
      observed && isNumber(one) && subjects.includes(one) ? valuesOf(one, observed.all) : [];
    const seen = [...new Set(values as number[])].sort((a, b) => a - b);
    const isLimit = (n: number) =>
      Number.isInteger(n) &&
      Math.abs(n) > 2 &&
      values.filter((value) => value === n).length >= LEAST_OCCURRENCES;
    const [least, most] = [seen.slice(0, 1), seen.slice(-1)].map((end) =>
      end.filter(isLimit).map((n) => constant(n)),
    );
    if (seen.length === 1) return combined([W.equal], [one], least);
    if (seen.length > MOST_VALUES || isUseOf(one, W.length)) return [];
    return [...combined([W.atLeast], [one], least), ...combined([W.atMost], [one], most)];
  },
  observedFormat({ one, observed }) {
    const isText = observed && one.shape.kind === 'string' && one.shape !== CHARACTER;
    const format = isText && formatOf(valuesOf(one, observed.all) as string[]);
    return format ? [apply(W.matches, priced(constant(format), 1), one)] : [];
  },
  observedAlphabet({ one, observed }) {
    const all = observed && isUseOf(one, W.characters) ? valuesOf(one, observed.usual).flat() : [];
    const alphabet = [...new Set(all)].sort().join('');
    const isClosed = alphabet.length <= MOST_CHARACTERS && all.length >= 20 * alphabet.length;
    return alphabet && isClosed
      ? [apply(W.subset, one, apply(W.characters, constant(alphabet)))]
      : [];
  },
};

export function relationsOf(task: RelationTask): Expression[] {
  const leaves = new Set(task.leaves);
  const plain = task.small.filter((term) => term.cost <= DEAREST_PEER && isPlain(term, leaves));
  const peers = [...new Set([...leaves, ...plain])];
  return [...task.subjects, ...task.measures].flatMap((one, i, all) => {
    const others = all
      .slice(i + 1)
      .filter((other) => other.cost < 2 && one.cost < 2 && !partsIn(other).includes(one));
    const own = isTotal(one) || isUseOf(one, ...SIZES) ? [] : [one];
    return instances(RELATIONS, { ...task, one, own, others, peers });
  });
}

function isPlain(term: Expression, leaves: ReadonlySet<Expression>): boolean {
  if (leaves.has(term) || isUseOf(term, W.divisors, W.primeFactors, W.range)) return true;
  if (isUseOf(term, W.min, W.max) && !term.args.every(isVariable)) return false;
  if (isUseOf(term, W.negated) && term.args[0].kind !== 'name') return false;
  if (isUseOf(term, W.minus) && !isVariable(term.args[0])) return false;
  return (
    isUseOf(term, ...PLAIN_WORDS) &&
    (term.bound !== undefined || term.args.every((arg) => isPlain(arg, leaves)))
  );
}

function isVariable({ uses }: Expression): boolean {
  return uses !== 0;
}

function isTotal(measure: Expression): boolean {
  return hasUseOf(measure, [W.sum, W.product, W.times]);
}

function valuesOf(subject: Expression, table: RowTable): unknown[] {
  return table.column(subject).filter((value) => value !== MISSING);
}
