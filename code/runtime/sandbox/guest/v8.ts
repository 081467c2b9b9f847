import type { HostMath } from '../engine.js';
import type { GuestServices } from '../platform/guest/bridge.js';
import type { GuestSetup } from '../protocol.js';

export type V8 = ReturnType<typeof guestV8>;
type Method = (...args: unknown[]) => unknown;

/** Makes the language's own built-ins do what V8's do, where QuickJS's would quietly differ. */
export function guestV8(setup: GuestSetup, { meter, part, ask }: GuestServices, math: HostMath) {
  const { defineProperty } = Object;
  const { apply } = Reflect;
  const { isInteger, isSafeInteger } = Number;
  const TypedArray = Object.getPrototypeOf(Int8Array);
  const STEPS_PER_QUESTION = 10;

  /** `run` gets the receiver, the arguments and the built-in that it replaces. */
  function replace<Self>(
    holder: object,
    names: string,
    run: (self: Self, args: unknown[], original: Method, name: string) => unknown,
  ): void {
    for (const name of names.split(' ')) {
      const original = (holder as Record<string, Method>)[name];
      const { [name]: value } = {
        [name](this: Self, ...args: unknown[]) {
          return run(this, args, original, name);
        },
      };
      defineProperty(value, 'length', { value: original?.length ?? 1 });
      defineProperty(holder, name, { value, writable: true, configurable: true });
    }
  }

  function asV8(name: string, args: unknown[]): string {
    meter[0] -= STEPS_PER_QUESTION;
    return ask(['v8', name, args.map((arg) => `${arg}`)]) as string;
  }

  const POW = setup.inexactMath.indexOf('pow');
  function raise(base: number, exponent: number): number {
    const result = base ** exponent;
    const isExact =
      exponent === 2 ||
      (isSafeInteger(result) && isInteger(base) && isInteger(exponent) && exponent >= 0);
    return isExact || typeof result === 'bigint' ? result : math(POW, +base, +exponent);
  }
  for (const [index, name] of setup.inexactMath.entries()) {
    replace(Math, name, (_, args, { length }) => {
      if (name === 'hypot' && args.length !== 2) return +asV8(name, args.map(Number));
      const x = +(args[0] as number);
      const y = length === 2 ? +(args[1] as number) : 0;
      return index === POW ? raise(x, y) : math(index, x, y);
    });
  }
  replace<number>(Number.prototype, 'toString', (self, args, original) => {
    const text = apply(original, self, args);
    return args[0] === undefined || isSafeInteger(self) ? text : asV8('toRadix', [+self, args[0]]);
  });
  replace(globalThis, 'parseInt', (_, args, original) => {
    const value = original(args[0], args[1]) as number;
    const isRounded = value > 2 ** 53 || value < -(2 ** 53);
    return isRounded ? +asV8('parseInt', [args[0], args[1]]) : value;
  });
  Number.parseInt = Reflect.get(globalThis, 'parseInt');

  const localised = (self: unknown, args: unknown[], _: Method, name: string) =>
    (part('intl').localised as Method)(self, name, args);
  replace(String.prototype, 'localeCompare toLocaleLowerCase toLocaleUpperCase', (self, ...rest) =>
    localised(`${self}`, ...rest),
  );
  for (const { prototype } of [Number, BigInt, Array, TypedArray])
    replace<object>(prototype, 'toLocaleString', (self, ...rest) =>
      localised(self.valueOf(), ...rest),
    );
  replace(Date.prototype, 'toLocaleString toLocaleDateString toLocaleTimeString', localised);

  const sortOf =
    (name: string, copy: (list: never) => unknown) =>
    (self: never, args: unknown[], original: Method, method: string) =>
      typeof args[0] === 'function'
        ? (part('sort')[name] as Method)(method === 'sort' ? self : copy(self), args[0])
        : apply(original, self, args);
  const { toReversed } = Array.prototype;
  const copyOf = (list: never) => apply(toReversed, list, []).reverse();
  replace(Array.prototype, 'sort toSorted', sortOf('sort', copyOf));
  replace(
    TypedArray.prototype,
    'sort toSorted',
    sortOf('sortTyped', (list: Int8Array) => list.toReversed().reverse()),
  );

  replace(Array, 'fromAsync', async (_, [source, map, self]) => {
    const isIterable = Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source);
    const items: unknown[] = [];
    for await (const item of isIterable ? (source as unknown[]) : Array.from(source as unknown[]))
      items.push(map === undefined ? item : await apply(map as Method, self, [item, items.length]));
    return items;
  });
  for (const name of ['dispose', 'asyncDispose'])
    if (!(name in Symbol)) defineProperty(Symbol, name, { value: Symbol.for(`nodejs.${name}`) });

  return { raise, replace, asV8 };
}
