// This runs inside the sandbox. It is sent there as its own text, so it may use nothing from outside
// its body but types and the language's globals.
import type { Origin, VisitorTools } from '../sandbox/protocol.js';
import type { guestRunner } from './guest-runner.js';
import type { guestSequenceSpy } from './guest-sequences.js';

type Callable = (...args: unknown[]) => unknown;
type Exports = Record<string, unknown>;

/** An argument as the wire has it. A callback has an `arity`, and its text lists arguments and results. */
export interface RecordedArgument {
  readonly text: string;
  readonly arity?: number;
}

export type RecorderQuestion =
  /** Answers with the path, and whether the file is an ES module. */
  | [op: 'resolve', specifier: string, importer: string]
  | [op: 'origin', path: string, name: string]
  | [op: 'script', path: string]
  | [op: 'called', args: RecordedArgument[], hasThrown: boolean]
  | [op: 'planned', tests: number]
  | [op: 'failed'];

/** Loads code that uses the function, no more of it than it touches, and reports the calls. */
export function guestRecorder(
  tools: VisitorTools,
  makeRunner: typeof guestRunner,
  spyOn: typeof guestSequenceSpy,
) {
  const { own, meter, write } = tools;
  const ask = tools.ask as (question: RecorderQuestion) => unknown;
  /** A longer call is cut short, since its arguments are all that is wanted of it. */
  const CALL_STEPS = 60_000;
  const MOST_ENTRIES = 300;
  const UNKNOWN = Symbol();
  const runner = makeRunner(() => ask(['failed']));
  const modules = new Map<string, { exports: unknown }>();

  function orUnknown(make: () => unknown): unknown {
    try {
      return make();
    } catch {
      return UNKNOWN;
    }
  }

  function textOf(value: unknown): string {
    const text = orUnknown(() => write(value));
    return typeof text === 'string' ? text : write(UNKNOWN);
  }

  /** A callback cannot leave the sandbox, but what it answered can. */
  function watched(callback: Callable, entries: string[]): Callable {
    return new Proxy(callback, {
      apply(_, self, args) {
        const before = textOf(args.slice(0, callback.length));
        const result = Reflect.apply(callback, self, args);
        if (entries.length < MOST_ENTRIES) entries.push(`[${before},${textOf(result)}]`);
        return result;
      },
    });
  }

  function call(self: unknown, given: unknown[]): unknown {
    const texts = given.map(textOf);
    const tables = given.map((): string[] => []);
    const isCallback = (arg: unknown): arg is Callable =>
      typeof arg === 'function' && typeof arg.length === 'number';
    const args = given.map((arg, i) => (isCallback(arg) ? watched(arg, tables[i]) : arg));
    let hasThrown = false;
    const report = () => {
      const recorded = given.map((arg, i) =>
        isCallback(arg) ? { text: `[${tables[i]}]`, arity: arg.length } : { text: texts[i] },
      );
      ask(['called', recorded, hasThrown]);
    };
    const steps = meter[0];
    meter[0] = CALL_STEPS;
    try {
      return Reflect.apply(own, self, args);
    } catch (error) {
      hasThrown = meter[0] >= 0;
      if (hasThrown) throw error;
      return UNKNOWN;
    } finally {
      meter[0] = steps - (CALL_STEPS - meter[0]) / 8;
      report();
    }
  }

  const { sequences } = own as { sequences?: { owner: Callable; forms: string[][] } };
  const reportSequence = (texts: string[]) =>
    ask(['called', texts.map((text) => ({ text })), false]);
  const spy: Callable = sequences
    ? spyOn(sequences.owner, sequences.forms, textOf, reportSequence)
    : new Proxy(own, { apply: (_, self, args) => call(self, args) });
  const spied = (value: unknown): unknown => (value === (sequences?.owner ?? own) ? spy : value);

  function evaluate(path: string, script: string, module = { exports: {} }): unknown {
    const names = ['exports', 'require', 'module', '__try', '__unknown', '__note'];
    const note = (args: () => unknown[]) => orUnknown(() => call(undefined, args()));
    const require = (specifier: string) => imported(specifier, path);
    return Function(...names, script)(module.exports, require, module, orUnknown, UNKNOWN, note);
  }

  /** A file that fails halfway still has its functions, and what it had got to. */
  function copyOf(path: string): Exports {
    if (!modules.has(path)) {
      const script = ask(['script', path]);
      if (script === null) throw new RangeError('too much to load');
      const module = { exports: {} };
      modules.set(path, module);
      orUnknown(() => evaluate(path, `${script}`, module));
    }
    return modules.get(path)?.exports as Exports;
  }

  /** What the function has loaded comes first, so that a class is the same to it and to its tests. */
  function exportOf({ path, name }: Origin): unknown {
    const pick = (whole?: Exports) =>
      name === 'default' && !whole?.__esModule ? whole : whole?.[name];
    const shared = orUnknown(() => pick(tools.exportsOf(path) as Exports));
    return spied(shared === undefined || shared === UNKNOWN ? pick(copyOf(path)) : shared);
  }

  function imported(specifier: string, importer: string): unknown {
    const found = ask(['resolve', specifier, importer]) as [string, boolean] | null;
    if (found) return namespaceOf(...found);
    // An assertion that failed would keep the calls after it from being made.
    return (
      (!/assert/.test(specifier) && tools.moduleNamed(specifier)) || runner.moduleFor(specifier)
    );
  }

  function namespaceOf(path: string, isModule: boolean): unknown {
    const shared = tools.exportsOf(path);
    if (!isModule && typeof shared !== 'object') return spied(shared ?? copyOf(path));
    const origins = new Map<string, Origin>();
    const get = (_: object, name: string | symbol): unknown => {
      if (typeof name !== 'string' || name === 'then') return undefined;
      if (name === '__esModule') return true;
      if (!origins.has(name)) origins.set(name, ask(['origin', path, name]) as Origin);
      const origin = origins.get(name) as Origin;
      return origin.name === '*' ? namespaceOf(origin.path, true) : exportOf(origin);
    };
    return new Proxy(isModule ? {} : Object.create(shared as object), { get });
  }

  /** Does the work, and says how many tests there are by then. */
  async function planning(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch {
      ask(['failed']);
    }
    ask(['planned', runner.tests.length]);
  }

  return {
    load: (path: string, script: string) =>
      planning(() => evaluate(path, `return (async () => {${script}\n})();`)),
    run: (index: number) => planning(() => runner.run(index)),
  };
}
