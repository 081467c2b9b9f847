import { cached } from '../collections.js';

/** Hands out names that differ from each other and from the reserved ones. */
export class Names {
  private readonly taken: Set<string>;
  private readonly given = new Map<object, string>();

  /** `spell` makes a name fit the language. */
  constructor(
    reserved: Iterable<string> = [],
    private readonly separator = '.',
    private readonly spell = (name: string) => name,
  ) {
    this.taken = new Set(reserved);
  }

  /** The same name each time that it is asked for the same thing. */
  of(thing: { readonly name: string }, wanted = thing.name): string {
    return cached(this.given, thing, () => this.fresh(this.spell(wanted)));
  }

  fresh(wanted: string): string {
    let name = wanted;
    for (let n = 1; this.taken.has(name); n++) name = `${wanted}${this.separator}${n}`;
    this.taken.add(name);
    return name;
  }
}
