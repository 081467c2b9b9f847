// Small things that JavaScript's collections lack in Node 20.

interface Cache<Key, Item> {
  has(key: Key): boolean;
  get(key: Key): Item | undefined;
  set(key: Key, item: Item): unknown;
}

/** The key's item, which is computed and kept the first time, even if it is `undefined`. */
export function cached<Key, Item>(cache: Cache<Key, Item>, key: Key, compute: () => Item): Item {
  let item = cache.get(key);
  if (item === undefined && !cache.has(key)) {
    item = compute();
    cache.set(key, item);
  }
  return item as Item;
}

/** The same function, which keeps each result for as long as its argument lives. */
export function memoized<Key extends object, Item>(compute: (key: Key) => Item) {
  const cache = new WeakMap<Key, Item>();
  return (key: Key): Item => cache.get(key) ?? cached(cache, key, () => compute(key));
}

/** The integers from `low` to `high`, both included. */
export function between(low: number, high: number): number[] {
  return Array.from({ length: Math.max(0, high - low + 1) }, (_, i) => low + i);
}

/** Every way to take one item from each list. The last list varies fastest. */
export function cartesian<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce<Item[][]>(
    (tuples, items) => tuples.flatMap((tuple) => items.map((item) => [...tuple, item])),
    [[]],
  );
}

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key) {
  const groups = new Map<Key, Item[]>();
  for (const item of items) cached(groups, keyOf(item), (): Item[] => []).push(item);
  return groups;
}

/** The same order in every locale. */
export function byCodeUnits(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
