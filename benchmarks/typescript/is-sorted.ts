export function isSorted(xs: number[]): boolean {
  for (let i = 1; i < xs.length; i++) {
    if (xs[i - 1] > xs[i]) return false;
  }
  return true;
}
