import { ContentMap } from './content-map.js';

/**
 * A set of small numbers, 32 to a word. Sets that meet in one operation have one length.
 * The search makes millions of short ones, and a plain array is far cheaper to make than a typed one.
 */
export type Bits = number[];

export function emptyBits(capacity: number): Bits {
  return new Array((capacity + 31) >>> 5).fill(0);
}

export function fullBits(size: number): Bits {
  const bits = emptyBits(size).fill(-1);
  if (size & 31) bits[bits.length - 1] = ~(-1 << (size & 31));
  return bits;
}

/** The numbers below `size` that pass the test. */
export function bitsWhere(size: number, test: (member: number) => boolean): Bits {
  const bits = emptyBits(size);
  for (let member = 0; member < size; member++) if (test(member)) insert(bits, member);
  return bits;
}

export function has(bits: Bits, member: number): boolean {
  return ((bits[member >>> 5] >>> (member & 31)) & 1) === 1;
}

export function insert(bits: Bits, member: number): void {
  bits[member >>> 5] |= 1 << (member & 31);
}

export function remove(bits: Bits, member: number): void {
  bits[member >>> 5] &= ~(1 << (member & 31));
}

export function isEmpty(bits: Bits): boolean {
  for (let i = 0; i < bits.length; i++) if (bits[i] !== 0) return false;
  return true;
}

export function isSubset(part: Bits, whole: Bits): boolean {
  for (let i = 0; i < part.length; i++) if ((part[i] & ~whole[i]) !== 0) return false;
  return true;
}

export function intersects(a: Bits, b: Bits): boolean {
  for (let i = 0; i < a.length; i++) if ((a[i] & b[i]) !== 0) return true;
  return false;
}

export function intersection(a: Bits, b: Bits): Bits {
  const result = a.slice();
  for (let i = 0; i < a.length; i++) result[i] = a[i] & b[i];
  return result;
}

export function difference(a: Bits, b: Bits): Bits {
  const result = a.slice();
  for (let i = 0; i < a.length; i++) result[i] = a[i] & ~b[i];
  return result;
}

export function unite(target: Bits, added: Bits): void {
  for (let i = 0; i < target.length; i++) target[i] |= added[i];
}

export function countWord(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The size of `a`, or of its intersection with `b`. */
export function count(a: Bits, b = a): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += countWord(a[i] & b[i]);
  return total;
}

/** The least member that is at least `from`, or −1. */
export function nextMember(bits: Bits, from: number): number {
  for (let i = from >>> 5, mask = -1 << (from & 31); i < bits.length; i++, mask = -1) {
    const word = bits[i] & mask;
    if (word !== 0) return (i << 5) + 31 - Math.clz32(word & -word);
  }
  return -1;
}

export function members(bits: Bits): number[] {
  const result: number[] = [];
  for (let member = nextMember(bits, 0); member >= 0; member = nextMember(bits, member + 1))
    result.push(member);
  return result;
}

function hashBits(bits: Bits): number {
  let hash = 0;
  for (let i = 0; i < bits.length; i++) {
    hash = Math.imul(hash ^ bits[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >> 1;
}

/** A map whose keys are sets of one length, compared by content. */
export class BitsMap<T> extends ContentMap<Bits, T> {
  constructor() {
    super(hashBits, (a, b) => isSubset(a, b) && isSubset(b, a));
  }
}
