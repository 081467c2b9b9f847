import { same } from '../inputs/data.js';
import { type Shape, shapesIn } from '../signature/shape.js';
import { apply, type Expression, isUseOf, partsIn } from '../vocabulary/expression.js';
import { W, WORDS } from '../vocabulary/table.js';
import { isNumeric, sameType, typeKey } from '../vocabulary/types.js';
import { MISSING } from '../vocabulary/word.js';
import { RELATIONS } from './relations.js';
import { bulkOf, type Column, hashOf, type Table } from './table.js';
import { type Meaning, type Probe, Terms } from './terms.js';
import { combined, ZERO } from './views.js';

const HIGHEST_RANK = 8;
const PROBED_ROWS = 4;
const MOST_EQUATIONS = 50;
const MOST_ALIKE = 3;
const MOST_EXACT = 24;
const SEARCHED = WORDS.filter(
  ({ cost, binds, takes }) => cost !== undefined && !binds && takes.length > 0,
);

/** Something of the outputs for which a term over the inputs is sought. */
class Target {
  readonly column: Column;
  /** With the rows of the sample on which each has the subject's value. */
  private readonly matches: { meaning: Meaning; rows: readonly number[] }[] = [];
  isSolved = false;
  private readonly telling: readonly number[];
  private readonly isFractional: boolean;

  constructor(
    readonly subject: Expression,
    sample: Table,
    leaves: readonly Expression[],
    private readonly wraps: boolean,
  ) {
    const column = sample.column(subject);
    this.column = column;
    this.isFractional = column.some(
      (value) => typeof value === 'number' && value % 1 !== 0 && Number.isFinite(value),
    );
    const others = leaves
      .filter(({ shape }) => sameType(shape, subject.shape))
      .map((leaf) => sample.column(leaf));
    const hashes = column.map(hashOf);
    // A value that is common, or that a leaf has, is matched by chance.
    const luck = column.map(
      (value, row) =>
        hashes.filter((hash) => hash === hashes[row]).length +
        3 * others.filter((other) => same(other[row], value)).length +
        1 / (1 + bulkOf(value)),
    );
    const rows = [...column.keys()]
      .filter((row) => column[row] !== MISSING)
      .sort((a, b) => luck[a] - luck[b]);
    this.telling = this.isTruth ? rows : rows.slice(0, PROBED_ROWS);
  }

  get isTruth(): boolean {
    return this.subject.shape.kind === 'boolean';
  }

  isAt(row: number, value: unknown): boolean {
    const own = this.column[row];
    if (value === MISSING || own === MISSING) return false;
    return same(own, value) || (this.isFractional && W.near.value(own, value) === true);
  }

  isLikely(valueAt: (row: number) => unknown): boolean {
    let allowed = this.isTruth ? 1 : this.telling.length - 2;
    return this.telling.every((row) => this.isAt(row, valueAt(row)) || allowed-- > 0);
  }

  /** Notes a term that has the subject's value often enough to be its value in some case. */
  offer(meaning: Meaning): number {
    const rows = [...meaning.column.keys()].filter((row) => this.isAt(row, meaning.column[row]));
    const variety =
      meaning.rank <= 1 ? 0 : new Set(rows.map((row) => hashOf(this.column[row]))).size;
    const isGood = this.isTruth
      ? variety === 2 &&
        rows.length >= 0.7 * meaning.column.filter((value) => value !== MISSING).length
      : meaning.rank <= 1 ||
        variety >= Math.min(meaning.rank, 5) ||
        rows.length === this.column.length;
    if (isGood) this.matches.push({ meaning, rows });
    return rows.length;
  }

  /** Less those with a term that is right only where a cheaper one is. */
  equations(): Expression[] {
    const kept: { terms: readonly Expression[]; rows: readonly number[] }[] = [];
    for (const { meaning, rows } of this.matches.sort(
      (a, b) => a.meaning.terms[0].cost - b.meaning.terms[0].cost,
    )) {
      const covers = kept.filter(
        (other) =>
          rows.filter((row) => !other.rows.includes(row)).length <=
          (rows.length === this.column.length ? 0 : rows.length / 10),
      ).length;
      const isWide = 2 * rows.length > this.column.length;
      const isLeaf = meaning.rank <= 1;
      if (isLeaf || covers < (rows.length === this.column.length || this.isTruth ? MOST_ALIKE : 1))
        kept.push({ terms: meaning.terms.slice(0, isWide || isLeaf ? undefined : 1), rows });
    }
    const worth = ({ terms: [{ cost }], rows }: (typeof kept)[number]) =>
      cost < 2 ? Infinity : rows.length / cost;
    const best = kept.sort((a, b) => worth(b) - worth(a) || 0).slice(0, MOST_EQUATIONS);
    return best.flatMap(({ terms }) => terms.flatMap((term) => this.equationsWith(term)));
  }

  equationsWith(term: Expression): Expression[] {
    if (this.isTruth) return [apply(W.iff, this.subject, term)];
    return [
      apply(W.equal, this.subject, term),
      ...(this.isFractional ? [apply(W.near, this.subject, term)] : []),
      ...(this.wraps && isUseOf(term, W.plus, W.minus, W.times)
        ? combined([W.equal], [this.subject], combined([W.bitOr], [term], [ZERO]))
        : []),
    ];
  }
}

export interface EquationSearch {
  readonly sample: Table;
  /** What terms are made of, each with its rank. */
  readonly leaves: ReadonlyMap<Expression, number>;
  /** The search goes on until each of these has an equation that always holds. */
  readonly subjects: readonly Expression[];
  /** These only get the terms that are made anyway. */
  readonly asides: readonly Expression[];
  /** From 0 to 1. */
  readonly effort: number;
  /** Whether the code has bit operators, which keep 32 bits of a number. */
  readonly wraps: boolean;
  alwaysHolds(equation: Expression): boolean;
}

/** Equations that hold in many cases, the small terms, and the subjects that are fully told. */
export function findEquations({
  sample,
  leaves,
  subjects,
  asides,
  effort,
  wraps,
  alwaysHolds,
}: EquationSearch) {
  const plain = [...leaves].filter(([, rank]) => rank === 1).map(([leaf]) => leaf);
  const targets = [...subjects, ...asides].map(
    (subject) => new Target(subject, sample, plain, wraps),
  );
  const main = targets.slice(0, subjects.length);
  const terms = new Terms(sample, { built: 7000 * effort, probed: 50_000 * effort });
  for (const [leaf, rank] of leaves) terms.add(leaf, rank);
  const isUseful = usefulTypes([...plain, ...subjects]);
  const open = (shape: Shape) =>
    main.filter(({ isSolved, subject }) => !isSolved && sameType(subject.shape, shape));
  const probe: Probe = {
    wants: (shape) => open(shape).length > 0,
    test: (shape, valueAt) =>
      main.some(
        (target) =>
          !target.isSolved && sameType(target.subject.shape, shape) && target.isLikely(valueAt),
      ),
  };
  const words = [
    ...SEARCHED,
    ...(main.some(({ isTruth }) => isTruth) ? [W.equal, ...RELATIONS] : []),
  ];
  const telling: Expression[] = [];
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
        const isAlways =
          target.offer(meaning) === sample.rows.length && telling.length < MOST_EXACT;
        if (!isAlways || !main.includes(target)) continue;
        const exact = meaning.terms
          .flatMap((term) => target.equationsWith(term))
          .filter(alwaysHolds);
        telling.push(...exact);
        // A count over a range is near to restating a loop, so a closed form is still sought.
        target.isSolved ||= exact.some(
          (one) =>
            !partsIn(one).some(
              (part) => isUseOf(part, W.countWhere, W.sumOf) && isUseOf(part.args[0], W.range),
            ),
        );
      }
    }
    offered = terms.all.length;
    // The length of a list that is told needs no term of its own.
    const told = main.filter(({ isSolved }) => isSolved).map(({ subject }) => subject);
    for (const target of main) target.isSolved ||= isViewOf(target.subject, told);
    if (rank >= 3 && main.every(({ isSolved }) => isSolved)) break;
  }
  return {
    equations: targets.flatMap((target) => target.equations()),
    telling,
    small: terms.all.filter(({ rank }) => rank <= 3).map(({ terms }) => terms[0]),
    told: main.filter(({ isSolved }) => isSolved).map(({ subject }) => subject),
  };
}

export function isViewOf(view: Expression, wholes: readonly Expression[]): boolean {
  return (
    wholes.includes(view) ||
    (view.kind === 'application' && view.args.length > 0 && isViewOf(view.args[0], wholes))
  );
}

/** The types that occur, and numbers; with strings, lists of strings. */
function usefulTypes(views: readonly Expression[]): (shape: Shape) => boolean {
  const shapes = [...shapesIn(views.filter(({ uses }) => uses !== 0).map(({ shape }) => shape))];
  const keys = new Set(shapes.map(typeKey));
  if (views.some((view) => isUseOf(view, W.characters))) keys.add('(string)[]');
  return (shape) => shape.kind !== 'boolean' && (isNumeric(shape) || keys.has(typeKey(shape)));
}
