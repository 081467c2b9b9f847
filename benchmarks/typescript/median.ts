export function median(a: number, b: number, c: number): number {
  const low = Math.min(a, b);
  const high = Math.max(a, b);
  if (c < low) return low;
  if (c > high) return high;
  return c;
}
