export const allPositive = (xs: number[]): boolean => xs.every((x) => x > 0);
