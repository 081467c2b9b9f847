import type { ClassSetup } from '../protocol.js';

type Members = Record<string, unknown>;
type Factory = (origin: unknown, args: unknown[]) => object;

/** Makes instances by their factories, and looks at them through their observers. */
export function guestInstances(classes: readonly ClassSetup[], exportOf: (id: string) => unknown) {
  const compile = Function;
  const { stringify } = JSON;
  const { apply } = Reflect;
  const MOST_REMEMBERED = 2000;
  const DEEPEST = 4;
  /** An array of this length may be sparse. */
  const LONG = 1000;
  /** It leaves the sandbox as `OPAQUE`. */
  const NO_VALUE = Symbol();
  const observed = classes.filter(({ observers, isSubject }) => isSubject || observers.length > 0);
  const compiled = new Map<string, Factory>();
  const remakes = new Map<string, [callee: string, argument: string | number] | undefined>();

  /** What runs is the very text that a call is printed with. */
  function make(id: string, callee: string, args: unknown[]): object {
    const factories = classes.flatMap((one) => (one.id === id ? one.factories : []));
    const factory = factories.find((one) => one.callee === callee);
    if (!factory) throw new TypeError(`${callee} is no factory`);
    const { origin } = factory;
    if (!compiled.has(callee)) {
      const code = compile(origin?.name ?? '_', '__args', `return ${callee}(...__args);`);
      compiled.set(callee, code as Factory);
    }
    return (compiled.get(callee) as Factory)(origin && exportOf(origin.id), args);
  }

  /** A step whose name ends in `=` sets a property. */
  function perform(object: object, name: string, args: unknown[]): void {
    if (name[name.length - 1] === '=') (object as Members)[name.slice(0, -1)] = args[0];
    else apply((object as Record<string, () => unknown>)[name], object, args);
  }

  function classOf(value: object): ClassSetup | undefined {
    return observed.find(({ id, marks, isSubject }) =>
      marks
        ? marks.length > 0 && marks.every((name) => typeof (value as Members)[name] === 'function')
        : isSubject
          ? Object.getPrototypeOf(value) === (exportOf(id) as typeof Object).prototype
          : value instanceof (exportOf(id) as typeof Object),
    );
  }

  function look(value: object, observer: string, failure: unknown = Number.NaN): unknown {
    const members = value as Record<string, () => unknown>;
    try {
      return observer.endsWith('()') ? members[observer.slice(0, -2)]() : members[observer];
    } catch {
      return failure;
    }
  }

  function observe(value: object, { observers, isSubject }: ClassSetup): [string, unknown][] {
    const all: [string, unknown][] = [];
    for (let i = 0; i < observers.length; i++) {
      const seen = look(value, observers[i], isSubject ? NO_VALUE : undefined);
      const isLost = isSubject && typeof seen === 'object' && isDeep(seen, DEEPEST);
      all[i] = [observers[i], isLost ? NO_VALUE : seen];
    }
    return all;
  }

  /** Where types are missing, an observer may turn out to give a whole linked structure. */
  function isDeep(value: object | null, depth: number): boolean {
    if (value === null || depth === 0) return value !== null;
    const parts = Array.isArray(value) && value.length < LONG ? value : Object.values(value);
    for (let i = 0; i < parts.length; i++)
      if (typeof parts[i] === 'object' && isDeep(parts[i], depth - 1)) return true;
    return false;
  }

  /** A factory and an argument that give an instance which looks the same, if there are any. */
  function remake(value: object, of: ClassSetup, seen: [string, unknown][]) {
    const textOf = (entries: [string, unknown][]) => stringify(entries.map(String));
    const key = of.id + textOf(seen);
    if (remakes.size > MOST_REMEMBERED) remakes.clear();
    if (remakes.has(key)) return remakes.get(key);
    remakes.set(key, undefined);
    for (const conversion of ['toJSON()', 'valueOf()', 'toString()']) {
      const argument = look(value, conversion);
      if (typeof argument !== 'string' && !Number.isFinite(argument)) continue;
      for (const { callee } of of.factories.filter(({ origin }) => origin)) {
        try {
          if (textOf(observe(make(of.id, callee, [argument]), of)) !== textOf(seen)) continue;
          return remakes.set(key, [callee, argument as string | number]).get(key);
        } catch {}
      }
    }
    return undefined;
  }

  /** A package takes more steps to load than a call has. */
  function load(): void {
    for (const { origin } of classes.flatMap(({ factories }) => factories))
      if (origin) exportOf(origin.id);
  }

  return {
    make,
    perform,
    classOf: observed.length > 0 ? classOf : () => undefined,
    observe,
    remake,
    load,
  };
}
