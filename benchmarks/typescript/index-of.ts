export function indexOf(xs: number[], x: number): number {
  for (let i = 0; i < xs.length; i++) {
    if (xs[i] === x) return i;
  }
  return -1;
}
