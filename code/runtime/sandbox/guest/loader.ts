import type { Dependency, HostCall, Origin, Resolution } from '../protocol.js';
import type { guestGlobals } from './globals.js';

type Module = { exports: unknown };
/** Runs a file's script, which gives a promise if it has to wait. */
type Evaluate = (path: string, module: Module, require: unknown, tools: object) => unknown;

/** CommonJS's `require`, for code of which some files and variables are absent. */
export function guestLoader(
  globals: ReturnType<typeof guestGlobals>,
  ask: (hostCall: HostCall) => unknown,
  builtInNamed: (name: string) => unknown,
) {
  const { state, refuse } = globals;
  const { defineProperty, getOwnPropertyDescriptors, getPrototypeOf, hasOwn, keys } = Object;
  const absentees = new WeakSet<object>();
  const causes = new WeakMap<object, Dependency>();
  /** No mutant changes a package, so all variants share them. */
  const packages = new Map<string, Module>();
  let position: [path: string, statement?: number] = [''];

  /** Stands for a module, and refuses whatever is asked of it. */
  function absent(need: Dependency): object {
    const use = () => refuse(need);
    const get = (_: object, key: unknown) =>
      key === '__esModule' || (key === 'then' ? undefined : use());
    const traps = { get, apply: use, construct: use, has: use, ownKeys: use, set: use };
    const proxy = new Proxy(class {}, traps);
    absentees.add(proxy);
    return proxy;
  }

  function trap(object: object, lost: [name: string, cause: Dependency][]): object {
    for (const [name, cause] of lost) {
      const use = () => refuse(cause);
      defineProperty(object, name, { get: use, set: use, enumerable: true });
    }
    return object;
  }

  /** The value of a field, or else a mark for `trapFields`. */
  function attempt(compute: () => unknown): unknown {
    if (state.need) return compute();
    try {
      const value = compute();
      if (!state.need) return value;
    } catch (error) {
      if (!state.need) throw error;
    }
    const mark = {};
    causes.set(mark, state.need);
    state.need = undefined;
    return mark;
  }

  function trapFields(object: object): object {
    for (const [name, { value }] of Object.entries(getOwnPropertyDescriptors(object))) {
      const cause = causes.get(value);
      if (cause) trap(object, [[name, cause]]);
    }
    return object;
  }

  /** `export * from`. Once a module is absent, any name that is lacking may have been its. */
  function reexport(exports: object, from: Record<string, unknown>): void {
    const rest = [from, getPrototypeOf(from)].find((one) => absentees.has(one));
    if (rest) Object.setPrototypeOf(exports, rest);
    for (const key of rest === from ? [] : keys(from)) {
      if (key !== 'default' && !hasOwn(exports, key))
        defineProperty(exports, key, { get: () => from[key], enumerable: true });
    }
  }

  /** What Node gives an ES module for a CommonJS one, whatever its `__esModule` says. */
  function namespaceOf(exports: unknown): object {
    if (absentees.has(exports as object)) return exports as object;
    const members = Object.entries(getOwnPropertyDescriptors(exports ?? {}));
    return Object.defineProperties(
      {},
      {
        ...Object.fromEntries(members.filter(([, { enumerable }]) => enumerable)),
        default: { value: exports, enumerable: true },
        __esModule: { value: true },
      },
    );
  }

  /** With modules of its own. If `isWatched`, the host hears which statement is running. */
  return function loaderOf(evaluate: Evaluate, isWatched: boolean) {
    const modules = new Map<string, Module>();

    function moveTo(next: typeof position): void {
      position = next;
      // After a need, the position stays that of the code which had it.
      if (isWatched && !state.need) ask(['at', ...next]);
    }

    /** Gives a promise if the file has not ended yet. */
    function start(path: string, cache: typeof modules): Promise<unknown> | undefined {
      if (cache.has(path)) return undefined;
      const require = requireIn(path, cache);
      const module = { exports: {}, require };
      cache.set(path, module);
      const [before, wasInPackage] = [position, state.isInPackage];
      const at = (statement?: number) => moveTo([path, statement]);
      state.isInPackage = cache === packages;
      at();
      try {
        const end = evaluate(path, module, require, { at, trap, attempt, trapFields, reexport });
        if (end instanceof Promise) return end.then(() => moveTo(before));
        moveTo(before);
        return undefined;
      } catch (error) {
        cache.delete(path);
        throw error;
      } finally {
        state.isInPackage = wasInPackage;
      }
    }

    function run(path: string, cache: typeof modules): unknown {
      if (start(path, cache))
        refuse({ name: 'a top-level `await` in a file that is loaded on demand' });
      return cache.get(path)?.exports;
    }

    /** Stands for a barrel, with only the names that are imported from it. */
    function picked(origins: Readonly<Record<string, Origin>>): object {
      const exports = { __esModule: true };
      for (const [key, { path, name }] of Object.entries(origins)) {
        const home = run(path, packages) as Record<string, unknown>;
        const isWhole = name === '*' || (name === 'default' && !home.__esModule);
        defineProperty(exports, key, {
          get: () => (isWhole ? home : home[name]),
          enumerable: true,
        });
      }
      return exports;
    }

    function requireIn(from: string, cache: typeof modules) {
      const resolve = (name: string) => ask(['resolve', name, from]) as Resolution | null;
      const require = (specifier: unknown, isPlain?: boolean) => {
        const name = `${specifier}`;
        const found = resolve(name);
        // A package takes modules apart as it loads, and cannot be run one statement at a time.
        const stub = cache === packages ? globals.stub : absent;
        // Loggers ask this to choose their colours, and what they write goes nowhere.
        if (!found && cache === packages && /^(node:)?tty$/.test(name))
          return { isatty: () => false };
        if (!found) return builtInNamed(name) ?? stub({ name, from });
        if ('absent' in found) {
          if (!found.isOptional || !state.isInPackage) return absent(found.absent);
          const error = new Error(`Cannot find module '${name}'`);
          throw Object.assign(error, { code: 'MODULE_NOT_FOUND' });
        }
        if (found.origins) return picked(found.origins);
        const exports = run(found.path, found.isPackage ? packages : modules);
        return found.isWrapped && isPlain !== true ? namespaceOf(exports) : exports;
      };
      require.resolve = () => refuse({ name: 'require.resolve' });
      /** What `createRequire` gives an ES module. */
      require.created = Object.assign((name: unknown) => require(name, true), require);
      require.inTurn = async (names: string[]) => {
        for (const name of names) {
          const found = resolve(name);
          await (found && 'path' in found && !found.isPackage
            ? start(found.path, modules)
            : require(name));
        }
      };
      return require;
    }

    function startAll([path, ...rest]: readonly string[]): Promise<unknown> | undefined {
      if (path === undefined) return undefined;
      return start(path, modules)?.then(() => startAll(rest)) ?? startAll(rest);
    }

    const exportsOf = (path: string) => (modules.get(path) ?? packages.get(path))?.exports;
    const cacheOf = (path: string) =>
      path.includes('/node_modules/') && !modules.has(path) ? packages : modules;
    return { run: (path: string) => run(path, cacheOf(path)), startAll, exportsOf };
  };
}
