// Each comment is the contract that the function's author would write.

// a > 0 ∧ b > 0 ⇒ result divides a and b, and no larger number does.
export function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

// result = xs[1..]
export function rest(xs: number[]): number[] {
  return xs.slice(1);
}

// result.length = 2; result[0] = a + b; result[1] = a
export function step(a: number, b: number): number[] {
  return [a + b, a];
}

// hi = undefined ⇒ result = min(x, lo); hi ≠ undefined ∧ lo ≤ hi ⇒ lo ≤ result ≤ hi, and result = x if x is between them.
export function clamp(x: number, lo: number, hi?: number): number {
  return hi === undefined ? Math.min(x, lo) : Math.min(Math.max(x, lo), hi);
}

// Throws if size ≤ 0. flat(result) = xs; no part is empty; each but the last has `size` elements.
export function chunk<T>(xs: readonly T[], size: number): T[][] {
  if (size <= 0) throw new RangeError('size must be positive');
  const parts: T[][] = [];
  for (let at = 0; at < xs.length; at += size) parts.push(xs.slice(at, at + size));
  return parts;
}

// result.length = max(s.length, width); result ends with s; what comes before s is all "0".
export function zeroPad(s: string, width: number): string {
  while (s.length < width) s = `0${s}`;
  return s;
}

// The keys of result are key(x) for x in xs, and result[k] = xs.filter((x) => key(x) === k).
export function groupBy<T>(xs: T[], key: (x: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const x of xs) groups.set(key(x), [...(groups.get(key(x)) ?? []), x]);
  return groups;
}

// Afterwards xs is sorted, and is a permutation of what it was.
export function sortInPlace(xs: number[]): void {
  for (let i = 1; i < xs.length; i++) {
    for (let j = i; j > 0 && xs[j - 1] > xs[j]; j--) [xs[j - 1], xs[j]] = [xs[j], xs[j - 1]];
  }
}
