export function partition(xs: number[], pivot: number): { below: number[]; rest: number[] } {
  const below: number[] = [];
  const rest: number[] = [];
  for (const x of xs) {
    if (x < pivot) below.push(x);
    else rest.push(x);
  }
  return { below, rest };
}
