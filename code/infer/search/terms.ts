import { cached } from '../../../language/index.js';
import { type EquivalenceClass, operandsOfSize, TermBank } from '../../../search/enumeration.js';
import { product, times } from '../../../search/lists.js';
import type { Shape } from '../../frontend/signature/shape.js';
import { isCallOfSelf } from '../templates/recurrences.js';
import { operate } from '../vocabulary/evaluate.js';
import {
  applied,
  type Expression,
  hasUseOf,
  isUseOf,
  partsIn,
  Use,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { typeKey } from '../vocabulary/types.js';
import { MISSING, meter, shapeOf, type Word } from '../vocabulary/word.js';
import { type Column, hashOf, type RowTable } from './table.js';

/** Its terms are the cheapest few, the cheapest first. Its size is a rank: a cost, rounded down. */
export type ExpressionClass = EquivalenceClass<Expression, unknown>;

/**
 * For terms that there is no more room for: a test of whether one with these values is worth
 * making, if any of the shape can be.
 */
export type Probe = (shape: Shape) => ((valueAt: (row: number) => unknown) => boolean) | undefined;

interface Group {
  readonly shape: Shape;
  readonly bank: TermBank<Expression, unknown>;
}

const MOST_ALIKE = 3;
const LONGEST_VALUE = 400;

/** Enumerates expressions bottom-up. Every limit is a count, so a run can be repeated. */
export class ExpressionEnumerator {
  readonly all: ExpressionClass[] = [];
  private readonly groups = new Map<string, Group>();

  constructor(
    private readonly sample: RowTable,
    private readonly limits: { built: number; probed: number },
  ) {}

  get isSpent(): boolean {
    return this.limits.probed <= 0;
  }

  add(term: Expression, rank: number): void {
    if (term.shape.kind !== 'function')
      this.store(term.shape, this.sample.column(term), rank, term.cost, () => term);
  }

  /** Makes the terms of one rank, or else one word on leaves. `isUseful` says which types to keep. */
  grow(
    rank: number | undefined,
    words: readonly Word[],
    isUseful: (shape: Shape) => boolean,
    probe: Probe,
    leafRank = 1,
  ): void {
    const groups = [...this.groups.values()];
    const signatures = [0, 1, 2, 3].map((length) =>
      Array.from(product(times(length, () => groups)), (operands) => ({
        banks: operands.map(({ bank }) => bank),
        shapes: operands.map(({ shape }) => shape),
      })),
    );
    for (const word of words) {
      const own = word.cost === undefined ? 1 : Math.max(1, Math.floor(word.cost));
      for (const { banks, shapes } of signatures[word.takes.length]) {
        const shape = shapeOf(word, shapes);
        if (!shape || !(isUseful(shape) || probe(shape))) continue;
        const ways =
          rank === undefined
            ? [banks.map(({ bySize }) => bySize[leafRank] ?? [])]
            : [...operandsOfSize(banks, rank - own)].filter((lists) =>
                lists.some(([{ size }]) => size > 1),
              );
        for (const lists of ways) {
          if (word.commutes && lists[0][0]?.size < lists[1][0]?.size) continue;
          this.combine(
            word,
            shape,
            rank ?? own + banks.length * leafRank,
            lists,
            isUseful(shape),
            probe,
          );
        }
      }
    }
  }

  private combine(
    word: Word,
    shape: Shape,
    rank: number,
    [as, bs = NONE, cs = NONE]: (readonly (ExpressionClass | undefined)[])[],
    isKept: boolean,
    probe: Probe,
  ): void {
    const { limits } = this;
    const size = this.sample.rows.length;
    const isLikely = probe(shape);
    // This is the search's innermost loop, so it allocates as little as it can.
    let [a, b, c]: (ExpressionClass | undefined)[] = [];
    const valueAt = (row: number) => operate(word, a?.values[row], b?.values[row], c?.values[row]);
    for (let i = 0; i < as.length; i++) {
      for (let j = word.commutes && as === bs ? i : 0; j < bs.length; j++) {
        for (let k = 0; k < cs.length; k++) {
          const isBuilt = isKept && limits.built > 0;
          if (!isBuilt && (!isLikely || this.isSpent)) return;
          a = as[i] as ExpressionClass;
          b = bs[j];
          c = cs[k];
          const args = [a.terms[0]];
          if (b) args.push(b.terms[0]);
          if (c) args.push(c.terms[0]);
          if (args.every(isConstant) || isRoundabout(word, args) || isClumsy(word, args)) continue;
          const before = meter.steps;
          const column = (isBuilt || isLikely?.(valueAt)) && columnOf(valueAt, size);
          if (column)
            this.store(shape, column, rank, costOf(word, args), () => termOf(word, args, shape));
          const spent = 1 + (meter.steps - before) / 500;
          if (isBuilt) limits.built -= spent;
          else limits.probed -= spent;
        }
      }
    }
  }

  private store(
    shape: Shape,
    column: Column,
    rank: number,
    cost: number,
    make: () => Expression,
  ): void {
    if (column.every((value) => value === MISSING)) return;
    const { bank } = cached(this.groups, typeKey(shape), () => ({
      shape,
      // To compare whole values would cost more than the rare collision, which only loses a term.
      bank: new TermBank<Expression, unknown>(hashOf, () => true),
    }));
    const own = bank.classOf(column, rank);
    const { terms } = own;
    if (terms.length === 0) this.all.push(own);
    else if (cost > terms[0].cost + 2 || cost >= (terms[MOST_ALIKE - 1]?.cost ?? Infinity)) return;
    const term = make();
    // It does nothing to its operand, as in `s ++ ""` or `-(-n)`.
    if (terms.length > 0 && partsIn(term).some((part) => terms.includes(part))) return;
    terms.push(term);
    terms.sort((a, b) => a.cost - b.cost).splice(MOST_ALIKE);
  }
}

const UNLIKE = [W.product, W.commonDivisor, W.commonMultiple, W.divisors, W.choose, W.range];
const NONE = [undefined];

function isConstant({ uses }: Expression): boolean {
  return uses === 0;
}

function costOf(word: Word, args: readonly Expression[]): number {
  return args.reduce((sum, arg) => sum + arg.cost, word.cost ?? 1);
}

function termOf(word: Word, args: readonly Expression[], shape: Shape): Expression {
  return applied(word, word === W.times && isConstant(args[1]) ? args.toReversed() : args, shape);
}

/** Nothing if the values grow too long. */
function columnOf(valueAt: (row: number) => unknown, size: number): Column | undefined {
  const column: unknown[] = [];
  for (let row = 0; row < size; row++) {
    if (row > 0 && isLong(column[row - 1])) return undefined;
    column.push(valueAt(row));
  }
  return column;
}

function isLong(value: unknown): boolean {
  return (typeof value === 'string' || Array.isArray(value)) && value.length > LONGEST_VALUE;
}

/** A string is cut and measured as itself, not as its characters. */
function isRoundabout(word: Word, [first]: readonly Expression[]): boolean {
  return isUseOf(first, W.characters) && word.takes[0].accepts(first.args[0].shape, {});
}

/** `x + x`, `x + 0` and `x + -1` have plainer twins, and `min` of unlike things hides two cases. */
function isClumsy(word: Word, args: readonly Expression[]): boolean {
  if (word === W.min || word === W.max)
    return (
      (args.some(({ uses }) => uses & Use.self) && !args.every(isChoiceOfCalls)) ||
      args.some((arg) => hasUseOf(arg, UNLIKE))
    );

  if (word === W.power && args[0].kind === 'constant' && Number(args[0].value) === 0) return true;
  if (isUseOf(args[0], W.range) && word.gives === word.takes[0]) return true;

  if (word === W.length && isUseOf(args[0], W.joined, W.sort, W.reverse, W.map)) return true;
  const isSum = word === W.plus || word === W.minus;
  return (
    isSum &&
    (args[0] === args[1] || args.some((arg) => arg.kind === 'constant' && Number(arg.value) <= 0))
  );
}

/** The better of two calls on smaller numbers is just the larger call, in disguise. */
function isChoiceOfCalls(arg: Expression): boolean {
  return isCallOfSelf(arg) && !hasUseOf(arg, [W.floorQuotient]);
}
