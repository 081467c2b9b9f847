import { cached } from '../language/index.js';
import {
  type Bits,
  bitsWhere,
  count,
  countWord,
  difference,
  emptyBits,
  fullBits,
  has,
  insert,
  intersection,
  isEmpty,
  isSubset,
  members,
  nextMember,
  remove,
  unite,
} from './bits.js';

/** Any object that stands for a kind of option. */
type Family = object;

/** Covers with at least one option of each of these families, and at most so many. */
type Shape = ReadonlyMap<Family, number>;

/** A disjunct on offer, with the rows on which it is true. */
export interface Option {
  readonly family: Family;
  readonly positives: Bits;
  readonly negatives: Bits;
  /** The number of those rows. */
  readonly width: number;
}

/** Of the uncovered rows, this many are compared to find one that few options cover. */
const ROWS_COMPARED = 24;
const MANY_OPTIONS = 500;
const STEPS_PER_CHOICE = 10;

/** Whether `a` is true only on rows where `b` is, and could take its place. */
export function implies(a: Option, b: Option): boolean {
  return (
    a.family === b.family &&
    isSubset(a.positives, b.positives) &&
    isSubset(a.negatives, b.negatives)
  );
}

/**
 * Exact set cover by backtracking. It searches for covers: options that fit a shape, with one of them true on each positive row.
 * It visits every *prime* cover: one where no option can be dropped, or give way to a stronger one.
 * Every other cover is implied, on the rows, by a prime one. No two options have the same rows.
 */
export class CoverSearch<T extends Option> {
  private readonly byRow: Bits[];
  private readonly ofFamily = new Map<Family, Bits>();
  private readonly stronger: Bits[] = [];
  private readonly chosen: number[] = [];
  private shape: Shape = new Map();
  private visit: (cover: T[]) => boolean = () => false;
  private steps = 0;

  constructor(
    private readonly options: readonly T[],
    private readonly rowCount: number,
    private readonly fuel?: { spend(steps: number): void },
  ) {
    this.byRow = new Array(rowCount);
    options.forEach(({ family }, i) => {
      insert(
        cached(this.ofFamily, family, () => emptyBits(options.length)),
        i,
      );
    });
  }

  /**
   * Calls `visit` on the prime covers while it returns true. `size` is the most options, not counting
   * the first of any family but one. Returns whether it got through all of them within `steps`.
   */
  run(
    shapes: readonly Shape[],
    size: number,
    steps: number,
    visit: (cover: T[]) => boolean,
  ): boolean {
    this.visit = visit;
    this.steps = steps;
    return shapes.every((shape) => {
      if (![...shape.keys()].every((family) => this.ofFamily.has(family))) return true;
      const allowed = emptyBits(this.options.length);
      const coverable = emptyBits(this.rowCount);
      for (const family of shape.keys()) unite(allowed, this.ofFamily.get(family) as Bits);
      for (const i of members(allowed)) unite(coverable, this.options[i].positives);
      if (count(coverable) < this.rowCount) return true;
      this.shape = shape;
      const capacity = [...shape.values()].reduce((sum, most) => sum + most, 0);
      return this.extend(
        fullBits(this.rowCount),
        [],
        allowed,
        Math.min(size + shape.size - 1, capacity),
      );
    });
  }

  /** `needed[i]` is the rows that only the `i`th chosen option covers. */
  private extend(uncovered: Bits, needed: readonly Bits[], allowed: Bits, room: number): boolean {
    if (--this.steps < 0) return false;
    this.fuel?.spend(STEPS_PER_CHOICE + (this.options.length >>> 6));
    const absent = [...this.shape.keys()].filter((family) => this.used(family) === 0);
    const isCovered = isEmpty(uncovered);
    if (isCovered && absent.length === 0)
      return this.visit(this.chosen.map((i) => this.options[i]));
    if (room < Math.max(1, absent.length)) return true;

    // Each family must supply an option, even one that covers nothing new.
    const choices = absent.map((family) =>
      intersection(allowed, this.ofFamily.get(family) as Bits),
    );
    if (room === 1) return this.finish(needed, this.coveringAll(uncovered, choices[0] ?? allowed));
    const forRow = isCovered ? undefined : this.coveringHardest(uncovered, allowed, room);
    if (!isCovered && !forRow) return true;
    const [branches] = [...(forRow ? [forRow] : []), ...choices].sort(
      (a, b) => count(a) - count(b),
    );
    const rest = allowed.slice();
    for (const next of members(branches)) {
      remove(rest, next);
      const { family, positives } = this.options[next];
      const stillNeeded = [
        ...needed.map((rows) => difference(rows, positives)),
        intersection(uncovered, positives),
      ];
      this.chosen.push(next);
      let goesOn = true;
      // Among many options it is cheaper to learn that no last one fits than that a choice is not prime.
      const left = difference(uncovered, positives);
      const isHopeless =
        room === 2 &&
        this.options.length > MANY_OPTIONS &&
        !isEmpty(left) &&
        !this.coveringAll(left, rest);
      if (!isHopeless && this.isPrime(stillNeeded)) {
        const isFull = this.used(family) === this.shape.get(family);
        const open = isFull ? difference(rest, this.ofFamily.get(family) as Bits) : rest;
        goesOn = this.extend(left, stillNeeded, open, room - 1);
      }
      this.chosen.pop();
      if (!goesOn || this.steps < 0) return false;
    }
    return true;
  }

  /** Visits the covers that end with one of the strongest of `last`. */
  private finish(needed: readonly Bits[], last: Bits | undefined): boolean {
    const { options, chosen } = this;
    const strongest: T[] = [];
    for (const next of last
      ? members(last).sort((a, b) => options[a].width - options[b].width)
      : []) {
      const option = options[next];
      if (strongest.some((other) => implies(other, option))) continue;
      strongest.push(option);
      chosen.push(next);
      const isPrime = this.isPrime(needed.map((rows) => difference(rows, option.positives)));
      const goesOn = !isPrime || this.visit(chosen.map((i) => options[i]));
      chosen.pop();
      if (!goesOn || --this.steps < 0) return false;
    }
    return true;
  }

  /** The options that are true on a positive row. */
  private covering(row: number): Bits {
    if (!this.byRow[row]) this.transpose(row >>> 5);
    return this.byRow[row];
  }

  /** Fills in the 32 rows of one word. Most options are true on nearly all of them, or on nearly none. */
  private transpose(word: number): void {
    const { options } = this;
    const usual = bitsWhere(options.length, (i) => countWord(options[i].positives[word]) > 16);
    const rows = Array.from({ length: 32 }, () => usual.slice());
    for (let i = 0; i < options.length; i++) {
      const own = options[i].positives[word];
      for (let odd = has(usual, i) ? ~own : own; odd !== 0; odd &= odd - 1)
        rows[31 - Math.clz32(odd & -odd)][i >>> 5] ^= 1 << (i & 31);
    }
    for (const [bit, bits] of rows.entries()) this.byRow[(word << 5) + bit] = bits;
  }

  private used(family: Family): number {
    let total = 0;
    for (const i of this.chosen) if (this.options[i].family === family) total++;
    return total;
  }

  /** The rows that need an option only get fewer, so a choice that is not prime never becomes so. */
  private isPrime(needed: readonly Bits[]): boolean {
    for (let i = needed.length - 1; i >= 0; i--) {
      const option = this.chosen[i];
      if (isEmpty(needed[i]) && this.used(this.options[option].family) > 1) return false;
      if (this.coveringAll(needed[i], this.strongerThan(option))) return false;
    }
    return true;
  }

  private strongerThan(option: number): Bits {
    if (!this.stronger[option]) {
      this.steps -= this.options.length >>> 9;
      const { options } = this;
      const isStronger = (i: number) => i !== option && implies(options[i], options[option]);
      this.stronger[option] = bitsWhere(options.length, isStronger);
    }
    return this.stronger[option];
  }

  /** Those of `among` that are true on all of `rows`, unless there are none. */
  private coveringAll(rows: Bits, among: Bits): Bits | undefined {
    if (isEmpty(among)) return undefined;
    const left = among.slice();
    for (let row = nextMember(rows, 0); row >= 0; row = nextMember(rows, row + 1)) {
      const covering = this.covering(row);
      let any = 0;
      for (let i = 0; i < left.length; i++) {
        left[i] &= covering[i];
        any |= left[i];
      }
      if (any === 0) return undefined;
    }
    return left;
  }

  private coveringHardest(rows: Bits, among: Bits, room: number): Bits | undefined {
    let hardest = -1;
    let fewest = Infinity;
    let budget = this.chosen.length < 2 && room > 2 ? Infinity : ROWS_COMPARED;
    for (let row = nextMember(rows, 0); row >= 0 && budget-- > 0; row = nextMember(rows, row + 1)) {
      const size = count(this.covering(row), among);
      if (size === 0) return undefined;
      if (size < fewest) [hardest, fewest] = [row, size];
    }
    return intersection(this.covering(hardest), among);
  }
}
