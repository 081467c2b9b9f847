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

  /** What each call gives, as far as the first that does not end. */
  trace(calls: ClassTrial['calls']): string[] {
    const outcomes: string[] = [];
    const hasEnded = endsWithin(HANG_MS, () => {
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
    return hasEnded ? outcomes : [...outcomes, 'hangs'];
  }

  /** The lines that are false of the object. Nothing, if a call does not end. */
  refuted({ calls, values }: ClassTrial, lines: readonly ClassLine[]): ClassLine[] | undefined {
    const [create, ...steps] = calls.map(({ code }) => this.functionOf(`(s) => (${code})`));
    const make = () => {
      const object = create();
      for (const step of steps) step(object);
      return object;
    };
    const isFalse = (line: ClassLine) => {
      const valuesOf = this.functionOf(`() => [${values.get(line)}]`);
      const given = attempt(() => [
        make(),
        valuesOf(),
        ...(line.method ? [make(), valuesOf()] : []),
      ]);
      return given && attempt(() => this.functionOf(line.code).apply(given[0], given)) !== true;
    };
    let found: ClassLine[] | undefined;
    endsWithin(HANG_MS, () => {
      found = lines.filter(isFalse);
    });
    return found;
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
