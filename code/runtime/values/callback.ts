import { keyOf } from './index.js';

/** The parameter whose default this callback is. */
export const defaultCallbacks = new WeakMap<Callback, number>();

export interface CallbackEntry {
  readonly args: readonly unknown[];
  readonly value: unknown;
}

/** A pure function that is passed as an argument. It remembers what it has been asked. */
export class Callback {
  /** Whether its type says that it gives a promise. */
  isAsync = false;
  private readonly answers = new Map<string, CallbackEntry>();

  constructor(
    /** How many of its arguments it looks at. */
    readonly arity: number,
    private readonly compute: (args: readonly unknown[], key: string) => unknown,
    /** Its JavaScript, if that is short. */
    readonly text?: string,
  ) {}

  /** The function that gives the first value listed for its arguments, and else `otherwise`. */
  static ofTable(arity: number, entries: readonly CallbackEntry[], otherwise: unknown): Callback {
    const table = new Map(entries.toReversed().map(({ args, value }) => [keyOf(args), value]));
    return new Callback(arity, (_, key) => (table.has(key) ? table.get(key) : otherwise));
  }

  /** Each has just the arguments that the function looks at. */
  get entries(): CallbackEntry[] {
    return [...this.answers.values()];
  }

  apply(given: readonly unknown[]): unknown {
    const args = given.length > this.arity ? given.slice(0, this.arity) : given;
    const key = keyOf(args);
    let entry = this.answers.get(key);
    if (!entry) {
      entry = { args, value: this.compute(args, key) };
      this.answers.set(key, entry);
    }
    return entry.value;
  }
}
