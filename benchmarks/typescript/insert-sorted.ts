export function insertSorted(xs: number[], x: number): number[] {
  let i = 0;
  while (i < xs.length && xs[i] < x) i++;
  return [...xs.slice(0, i), x, ...xs.slice(i)];
}
