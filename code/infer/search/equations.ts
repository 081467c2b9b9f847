import { type Shape, shapesIn } from '../../frontend/signature/shape.js';
import { type Expression, isUseOf, partsIn } from '../vocabulary/expression.js';
import { ownWords } from '../vocabulary/scope.js';
import { FUNCTIONS, PREDICATES, W } from '../vocabulary/table.js';
import { isNumeric, sameType, typeKey } from '../vocabulary/types.js';
import type { Word } from '../vocabulary/word.js';
import type { RowTable } from './table.js';
import { EquationTarget } from './target.js';
import { ExpressionEnumerator, type Probe } from './terms.js';

const HIGHEST_RANK = 8;
const MOST_EXACT = 24;
/** What a function that returns a boolean may be asking, besides the predicates. */
const QUESTIONS = [
  W.equal,
  W.below,
  W.atMost,
  W.member,
  W.divides,
  W.isPower,
  W.isInteger,
  W.matches,
];

export interface EquationSearch {
  readonly sample: RowTable;
  /** What terms are made of, each with its rank. */
  readonly leaves: ReadonlyMap<Expression, number>;
  /** The search goes on until each of these has an equation that always holds. */
  readonly subjects: readonly Expression[];
  /** These only get the terms that are made anyway. */
  readonly measures: readonly Expression[];
  /** From 0 to 1. */
  readonly effort: number;
  /** Whether the code has bit operators, which keep 32 bits of a number. */
  readonly wraps: boolean;
  alwaysHolds(equation: Expression): boolean;
}

/** Equations that hold in many cases, the small terms, and the subjects that they determine. */
export function findEquations({
  sample,
  leaves,
  subjects,
  measures,
  effort,
  wraps,
  alwaysHolds,
}: EquationSearch) {
  const plain = [...leaves].filter(([, rank]) => rank === 1).map(([leaf]) => leaf);
  const targets = [...subjects, ...measures].map(
    (subject) => new EquationTarget(subject, sample, plain, wraps),
  );
  const main = targets.slice(0, subjects.length);
  const terms = new ExpressionEnumerator(sample, { built: 7000 * effort, probed: 50_000 * effort });
  for (const [leaf, rank] of leaves) terms.add(leaf, rank);
  const isUseful = usefulTypes([...plain, ...subjects]);
  const probe: Probe = (shape) => {
    const open = main.filter(
      ({ isSolved, subject }) => !isSolved && sameType(subject.shape, shape),
    );
    return open.length > 0 ? (valueAt) => open.some((one) => one.isLikely(valueAt)) : undefined;
  };
  const words = [
    ...FUNCTIONS,
    ...(main.some(({ isTruth }) => isTruth) ? [...QUESTIONS, ...PREDICATES] : []),
  ];
  const exact: Expression[] = [];
  let offered = 0;
  // Every word gets its turn on the leaves, however dear it is.
  if (effort > 0) terms.grow(undefined, words, isUseful, probe);
  if (effort === 1)
    terms.grow(
      undefined,
      words.filter(({ takes, cost = 1 }) => takes.length === 1 && cost > 2),
      isUseful,
      probe,
      2,
    );
  for (let rank = 2; rank <= HIGHEST_RANK && (rank === 2 || !terms.isSpent); rank++) {
    terms.grow(rank, words, isUseful, probe);
    for (const meaning of terms.all.slice(offered)) {
      for (const target of targets) {
        if (!sameType(target.subject.shape, meaning.terms[0].shape)) continue;
        if (meaning.terms[0].cost > 5 && !main.includes(target)) continue;
        const isAlways = target.offer(meaning) === sample.rows.length && exact.length < MOST_EXACT;
        if (!isAlways || !main.includes(target) || target.isFixedTruth) continue;
        const holding = meaning.terms
          .flatMap((term) => target.equationsWith(term))
          .filter(alwaysHolds);
        exact.push(...holding);
        // A count over a range is near to restating a loop, so a closed form is still sought.
        target.isSolved ||= holding.some(
          (one) =>
            !partsIn(one).some(
              (part) => isUseOf(part, W.countWhere, W.sumOf) && isUseOf(part.args[0], W.range),
            ),
        );
      }
    }
    offered = terms.all.length;
    // The length of a list that is determined needs no term of its own.
    const determined = main.filter(({ isSolved }) => isSolved).map(({ subject }) => subject);
    for (const target of main)
      target.isSolved ||=
        isDerivedFrom(target.subject, determined) || isMadeOf(target.subject, determined);
    if (rank >= 3 && main.every(({ isSolved }) => isSolved)) break;
  }
  return {
    equations: targets.flatMap((target) => target.equations()),
    exact,
    small: terms.all.filter(({ size }) => size <= 3).map(({ terms }) => terms[0]),
    determined: main.filter(({ isSolved }) => isSolved).map(({ subject }) => subject),
  };
}

export function isDerivedFrom(variable: Expression, wholes: readonly Expression[]): boolean {
  return (
    wholes.includes(variable) ||
    (variable.kind === 'application' &&
      variable.args.length > 0 &&
      isDerivedFrom(variable.args[0], wholes))
  );
}

/** Whether it is a tuple or a record, of which these are all the parts. */
function isMadeOf(whole: Expression, parts: readonly Expression[]): boolean {
  const { shape } = whole;
  const isListed = (word: Word) =>
    parts.some((part) => isUseOf(part, word) && part.args[0] === whole);
  const own = shape.kind === 'tuple' || shape.kind === 'record' ? ownWords(shape).parts : [];
  return own.length > 0 && own.every(isListed);
}

/** The types that occur, and numbers; with strings, lists of strings. */
function usefulTypes(variables: readonly Expression[]): (shape: Shape) => boolean {
  const shapes = [
    ...shapesIn(variables.filter(({ uses }) => uses !== 0).map(({ shape }) => shape)),
  ];
  const keys = new Set(shapes.map(typeKey));
  if (variables.some((variable) => isUseOf(variable, W.characters))) keys.add('(string)[]');
  return (shape) => shape.kind !== 'boolean' && (isNumeric(shape) || keys.has(typeKey(shape)));
}
