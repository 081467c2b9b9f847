export const abs = (x: number): number => (x < 0 ? -x : x);
