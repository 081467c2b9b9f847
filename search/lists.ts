/** Every way to take one item from each list, the last list changing fastest. */
export function* product<T>(lists: readonly (readonly T[])[]): Generator<T[]> {
  if (lists.some((list) => list.length === 0)) return;
  const at = lists.map(() => 0);
  for (let position = 0; position >= 0; ) {
    yield at.map((index, i) => lists[i][index]);
    for (
      position = lists.length - 1;
      position >= 0 && ++at[position] === lists[position].length;
      position--
    ) {
      at[position] = 0;
    }
  }
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  for (let i = 0; i < count; i++) items.push(make(i));
  return items;
}

/** At most so many of the items, evenly spaced. */
export function spread<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from(
    { length: most },
    (_, i) => items[Math.floor(((i + 0.5) * items.length) / most)],
  );
}

/** The first result that `attempt` gives. */
export function firstResult<T, U>(
  options: Iterable<T>,
  attempt: (option: T) => U | undefined,
): U | undefined {
  for (const option of options) {
    const result = attempt(option);
    if (result) return result;
  }
  return undefined;
}

/** The first item with the highest score, if that is above `least`. */
export function bestOf<T>(
  items: Iterable<T>,
  scoreOf: (item: T) => number | bigint,
  least = -Infinity,
): T | undefined {
  let [best, highest]: [T | undefined, number | bigint] = [undefined, least];
  for (const item of items) {
    const score = scoreOf(item);
    if (score > highest) [best, highest] = [item, score];
  }
  return best;
}
