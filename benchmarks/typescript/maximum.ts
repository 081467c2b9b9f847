export function maximum(xs: number[]): number {
  if (xs.length === 0) throw new Error('there is no element');
  let best = xs[0];
  for (let i = 1; i < xs.length; i++) {
    if (xs[i] > best) best = xs[i];
  }
  return best;
}
