/** Hands out names that differ from each other and from the reserved ones. */
export class Names {
  private readonly taken: Set<string>;

  constructor(
    reserved: Iterable<string> = [],
    private readonly separator = '.',
  ) {
    this.taken = new Set(reserved);
  }

  fresh(wanted: string): string {
    let name = wanted;
    for (let n = 1; this.taken.has(name); n++) name = `${wanted}${this.separator}${n}`;
    this.taken.add(name);
    return name;
  }
}
