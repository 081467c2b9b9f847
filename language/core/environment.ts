export interface Lookup<Key, Item> {
  get(key: Key): Item | undefined;
  keys(): Iterable<Key>;
}

/** Bindings that hide outer ones. Nothing is copied, so many scopes cost only their own names. */
export class Environment<Key, Item> implements Lookup<Key, Item> {
  private readonly own: ReadonlyMap<Key, Item>;

  constructor(
    entries: Iterable<readonly [Key, Item]>,
    private readonly outer: Lookup<Key, Item>,
  ) {
    this.own = new Map(entries);
  }

  get(key: Key): Item | undefined {
    return this.own.get(key) ?? this.outer.get(key);
  }

  keys(): Iterable<Key> {
    return new Set([...this.outer.keys(), ...this.own.keys()]);
  }
}
