// The logic computes exactly, and JavaScript rounds what is beyond 2^53. An interval analysis
// finds the properties for which that could make a difference.
import { type Expression, isUseOf, type Name, Use, type WordApplication } from './expression.js';
import { ORDERS, SIZES, W } from './table.js';
import type { Word } from './word.js';
import { BITWISE } from './words/numbers.js';

const SAFE = Number.MAX_SAFE_INTEGER;
const EXACT = 2 ** 53;
/** Of an array, a string, a set or a map. */
const LONGEST = 2 ** 32;

/** Bounds on results. Rounding keeps order, so a result that is too large stays too large. */
const ARITHMETIC = new Map<Word, (a: number, b: number) => number>([
  [W.plus, (a, b) => a + b],
  [W.minus, (a, b) => a + b],
  [W.times, (a, b) => a * b],
  [W.lcm, (a, b) => a * b],
  [W.power, (a, b) => a ** b],
  [W.choose, (a) => 2 ** a],
]);
const ORDER_KEEPING = [W.negated, W.abs, W.min, W.max, W.choice];
const COMPARISONS = [W.equal, W.unequal, ...ORDERS, W.member, W.absent];
/** All places that are too large are alike. */
const SLICING = [W.at, W.atEitherEnd, W.take, W.drop, W.slice, W.sliceFrom, W.codeAt, W.sign];
const PLACES = [W.indexOf, W.lastIndexOf, W.placeOf, W.findIndex, W.findLastIndex];
const COUNTS = [...SIZES, ...PLACES, ...Object.values(BITWISE), W.count, W.countWhere];
const SMALL = [W.code, W.codeAt, W.bitCount, W.digits, W.log2, W.sign];
const QUOTIENTS = [W.floorQuotient, W.ceilQuotient, W.truncQuotient, W.ratio];
/** These give a part of their first operand, or something smaller. */
const SHRINKING = [...QUOTIENTS, W.floor, W.ceil, W.round, W.trunc, W.filter, W.reverse];
const LISTING = [W.only, W.joined, W.map];

/** Whether the property could be true of exact numbers and false of JavaScript's, on safe inputs. */
export function mayRound(property: Expression): boolean {
  const elements = new Map<Name, number>();
  let isHarmful = false;
  /** A bound on the size of the exact value, or of each of its elements. */
  const sizeOf = (part: Expression): number => {
    if (part.kind === 'constant') return typeof part.value === 'number' ? Math.abs(part.value) : 0;
    if (part.kind === 'name')
      return elements.get(part) ?? (part.uses === Use.index ? LONGEST : SAFE);
    const sizes = part.args.map((arg, i) => {
      const size = sizeOf(arg);
      if (part.bound && i === 0) elements.set(part.bound.element, size);
      return size;
    });
    const size = part.shape.kind === 'bigint' ? 0 : sizeFrom(part, sizes);
    isHarmful ||= !tolerates(part, sizes) || (size > EXACT && roundsOften(part));
    return size;
  };
  sizeOf(property);
  return isHarmful;
}

function tolerates(use: WordApplication, sizes: readonly number[]): boolean {
  if (sizes.every((size) => size <= EXACT)) return true;
  if (isUseOf(use, ...ORDER_KEEPING, ...LISTING)) return true;
  if (isUseOf(use, ...SLICING)) return use.word === W.sign || sizes[0] <= EXACT;
  const isSafeBeside = (size: number, i: number) => i === 0 || Math.min(size, sizes[i - 1]) <= SAFE;
  return isUseOf(use, ...COMPARISONS) && sizes.every(isSafeBeside);
}

function roundsOften(use: WordApplication): boolean {
  return isUseOf(use, W.sum, W.sumOf, W.product, W.lcm, W.commonMultiple);
}

function sizeFrom(use: WordApplication, sizes: readonly number[]): number {
  const { word } = use;
  const [a, b] = sizes;
  const size = ARITHMETIC.get(word)?.(a, b);
  if (size !== undefined) {
    // The sum `SAFE + 2` is itself rounded here, to `EXACT`.
    const isExact =
      size < EXACT || (size === EXACT && Math.min(a, b) <= 1 && Math.max(a, b) <= SAFE);
    return isExact ? size : Infinity;
  }
  if (word === W.sum || word === W.sumOf) return LONGEST * (b ?? a);
  if (word === W.product || word === W.commonMultiple) return Infinity;
  if (word === W.differences) return 2 * a;
  if (word === W.remainder) return Math.min(a, b);
  if (word === W.map) return b;
  if (word === W.choice) return Math.max(b, sizes[2]);
  if (isUseOf(use, ...ORDER_KEEPING, ...LISTING, W.range)) return Math.max(...sizes);
  if (SHRINKING.includes(word)) return a;
  if (SMALL.includes(word)) return 2 ** 16;
  if (COUNTS.includes(word)) return LONGEST;
  return use.shape.kind === 'boolean' ? 0 : SAFE;
}
