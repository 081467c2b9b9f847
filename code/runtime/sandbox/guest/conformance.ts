import type { Counters, GuestSetup } from '../protocol.js';
import type { Platform } from './platform.js';

type Method = (this: never, ...args: never[]) => unknown;

/** Makes the language's own built-ins do what V8's do, where QuickJS's would quietly differ. */
export function guestConformance(setup: GuestSetup, meter: Counters, { part }: Platform): void {
  const { defineProperty } = Object;

  function replace(holder: object, name: string, make: (original: Method) => Method): void {
    const original: Method | undefined = Reflect.get(holder, name);
    const value = make(original as Method);
    defineProperty(value, 'name', { value: name });
    if (original) defineProperty(value, 'length', { value: original.length });
    defineProperty(holder, name, { value, writable: true, configurable: true });
  }

  const TypedArray = Object.getPrototypeOf(Int8Array);
  const localised: [{ prototype: object }[], string][] = [
    [[String], 'localeCompare toLocaleLowerCase toLocaleUpperCase'],
    [[Number, BigInt, Array, TypedArray], 'toLocaleString'],
    [[Date], 'toLocaleString toLocaleDateString toLocaleTimeString'],
  ];
  for (const [classes, names] of localised) {
    for (const Class of classes) {
      for (const name of names.split(' ')) {
        replace(
          Class.prototype,
          name,
          () =>
            function (this: object, ...args: unknown[]) {
              const self = Class === String ? `${this}` : Class === Date ? this : this.valueOf();
              return (part('intl').localised as (...all: unknown[]) => unknown)(self, name, args);
            },
        );
      }
    }
  }
}
