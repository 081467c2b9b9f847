// check FILE --property 'result === 1' | in Node: f(13034) returns 0
export function f(x: number): number {
  const step = Math.max(0, 1 - Math.abs((x + 977) * 7 - x - 85043));
  const cells = [{ k: 1 }];
  const found = cells.find((_, i) => {
    cells[i] = { k: 1 };
    return true;
  });
  if (found) found.k += step;
  return cells[0].k - step;
}
