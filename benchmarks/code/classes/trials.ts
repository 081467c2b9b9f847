// Runs one version of a class in Node: what its sequences show, and which lines they refute.
import type { ClassInterface } from '../../../code/analysis/classes/interface.js';
import { endsWithin } from '../../../code/runtime/sandbox/watchdog.js';
import { cached } from '../../../language/collections.js';
import type { ClassLine } from './lines.js';
import { type ChangedFile, loadClasses } from './modules.js';
import type { FreshSequence } from './sequences.js';

/** A sequence, and the JavaScript of the values for each line's variables. */
export interface ClassTrial {
  readonly calls: FreshSequence['calls'];
  readonly values: ReadonlyMap<ClassLine, string>;
}

type Compiled = (this: unknown, ...args: unknown[]) => unknown;

const HANG_MS = 400;
const RENEWAL_MS = 10;
const MOST_HANGS = 5;
/** By their text, for all versions. Each takes the classes first. */
const compiled = new Map<string, Compiled>();

export class NodeClass {
  private readonly classes: Map<string, unknown>;
  private readonly functions = new Map<string, Compiled>();

  /** No caller may read the `hidden` fields. */
  constructor(
    api: ClassInterface,
    private readonly hidden: ReadonlySet<string>,
    change?: ChangedFile,
  ) {
    this.classes = loadClasses(api.classes, change);
  }

  /** For each sequence, what each call gives, as far as the first that does not end. */
  *traces(sequences: readonly ClassTrial['calls'][]): Generator<string[]> {
    const runs = watched(sequences, (calls, outcomes: string[]) => {
      let object: unknown;
      for (const { code } of calls) {
        try {
          const value = this.functionOf(`(s) => (${code})`)(object);
          outcomes.push(object ? this.contentOf(value, object) : 'made');
          object ??= value;
        } catch (error) {
          outcomes.push(`throws ${(error as Error)?.name}`);
          if (!object) break;
        }
      }
    });
    for (const { found, hasEnded } of runs) yield hasEnded ? found : [...found, 'hangs'];
  }

  /** For each line, the first trial that refutes it. One line of each group is enough. */
  refutations(
    trials: readonly ClassTrial[],
    lines: readonly ClassLine[],
    groupOf = (line: ClassLine): unknown => line,
  ): Map<ClassLine, ClassTrial> {
    const refuted = new Map<ClassLine, ClassTrial>();
    let open = lines;
    const runs = watched(trials, (trial) => {
      for (const line of open.filter((one) => this.isFalse(one, trial))) {
        refuted.set(line, trial);
        open = open.filter((other) => groupOf(other) !== groupOf(line));
      }
    });
    Array.from(runs);
    return refuted;
  }

  /** A line says nothing of an object that cannot be made. */
  private isFalse(line: ClassLine, { calls, values }: ClassTrial): boolean {
    const make = () => {
      let object: unknown;
      for (const { code } of calls) {
        const value = this.functionOf(`(s) => (${code})`)(object);
        object ??= value;
      }
      return [object, this.functionOf(`() => [${values.get(line)}]`)()];
    };
    const given = attempt(() => (line.method ? [...make(), ...make()] : make()));
    return !!given && attempt(() => this.functionOf(line.code).apply(given[0], given)) !== true;
  }

  private functionOf(code: string): Compiled {
    const { classes } = this;
    const source = `'use strict'; return ({ ${[...classes.keys()]} }) => ${code}`;
    return cached(this.functions, code, () => {
      const given = cached(compiled, source, () => new Function(source)());
      return given(Object.fromEntries(classes)) as Compiled;
    });
  }

  /** A method that returns its own object shows no more than that. */
  private contentOf(value: unknown, object: unknown): string {
    const seen = new Map([[object, 0]]);
    return `${JSON.stringify(value, (key, part) => {
      if (this.hidden.has(key)) return undefined;
      if (typeof part !== 'object' || part === null)
        return typeof part === 'function' ? 'function' : `${typeof part} ${String(part)}`;
      if (seen.has(part)) return `#${seen.get(part)}`;
      seen.set(part, seen.size);
      return Symbol.iterator in part ? [...part] : part;
    })}`;
  }
}

function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Starting the watchdog is slow, so it is shared by a few items. It stops once several have hung. */
function* watched<Item, Found>(items: readonly Item[], work: (item: Item, found: Found[]) => void) {
  for (let [next, hangs] = [0, 0]; next < items.length && hangs < MOST_HANGS; ) {
    const runs: { found: Found[]; hasEnded: boolean }[] = [];
    const hasEnded = endsWithin(HANG_MS, () => {
      const renewal = performance.now() + RENEWAL_MS;
      do {
        const run = { found: [], hasEnded: false };
        runs.push(run);
        work(items[next + runs.length - 1], run.found);
        run.hasEnded = true;
      } while (next + runs.length < items.length && performance.now() < renewal);
    });
    if (!hasEnded) hangs++;
    next += runs.length;
    yield* runs;
  }
}
