export function clamp(x: number, lo: number, hi: number): number {
  if (lo > hi) throw new RangeError('the range is empty');
  return Math.min(Math.max(x, lo), hi);
}
