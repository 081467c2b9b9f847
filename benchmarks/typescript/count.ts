export const count = (xs: readonly number[], x: number): number =>
  xs.reduce((n, item) => (item === x ? n + 1 : n), 0);
