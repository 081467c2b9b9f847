export function findEven(xs: number[]): number | undefined {
  return xs.find((x) => x % 2 === 0);
}
