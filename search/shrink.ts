/**
 * Greedy shrinking: moves to the first smaller candidate that `keeps` accepts, until there is none
 * or the work `isSpent`.
 */
export function shrinkGreedily<T>(
  start: T,
  smaller: (value: T) => Iterable<T>,
  keeps: (candidate: T) => boolean,
  isSpent: () => boolean,
): T {
  let smallest = start;
  for (let from: T | undefined; from !== smallest; ) {
    from = smallest;
    for (const candidate of smaller(from)) {
      if (isSpent()) return smallest;
      if (!keeps(candidate)) continue;
      smallest = candidate;
      break;
    }
  }
  return smallest;
}

/** Integers between half the value and the value, the boldest first. */
export function* nearerZero(value: bigint): Generator<bigint> {
  for (let step = value / 2n; step !== 0n; step /= 2n) yield value - step;
}
