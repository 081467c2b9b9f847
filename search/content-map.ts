/** A hash map, for keys that are compared by content. */
export class ContentMap<Key, Item> {
  private readonly buckets = new Map<number, { key: Key; item: Item }[]>();

  constructor(
    private readonly hashOf: (key: Key) => number,
    private readonly areSame: (a: Key, b: Key) => boolean,
  ) {}

  /** The item at `key`, after storing `item` there if there was none. */
  intern(key: Key, item: Item): Item {
    const hash = this.hashOf(key);
    const bucket = this.buckets.get(hash);
    const known = bucket?.find((entry) => this.areSame(key, entry.key));
    if (known) return known.item;
    if (bucket) bucket.push({ key, item });
    else this.buckets.set(hash, [{ key, item }]);
    return item;
  }
}
