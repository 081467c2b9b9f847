export const remove = (xs: number[], x: number): number[] => xs.filter((item) => item !== x);
