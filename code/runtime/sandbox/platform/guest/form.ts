import type { Bridge } from './bridge.js';

/** `FormData`. The sandbox has no files, so all its values are texts. */
export function guestForm({ refuse, define, named, each }: Bridge): Record<string, unknown> {
  const lists = new WeakMap<object, URLSearchParams>();
  const listOf = (form: object) => lists.get(form) as URLSearchParams;
  const unsupported = () => refuse({ name: '`FormData` of these arguments' });
  const withArguments = (count: number) => (name: string) =>
    function (this: object, ...args: unknown[]) {
      if (args.length !== count) unsupported();
      return Reflect.apply(Reflect.get(listOf(this), name), listOf(this), args);
    };

  class TextForm {
    constructor(element?: unknown) {
      if (element !== undefined) unsupported();
      lists.set(this, new URLSearchParams());
    }
    forEach(visit: (...args: unknown[]) => void, self?: unknown) {
      for (const [name, value] of listOf(this)) visit.call(self, value, name, this);
    }
    [Symbol.iterator]() {
      return listOf(this).entries();
    }
    get [Symbol.for('tightspec.fields')]() {
      return [...listOf(this)];
    }
  }
  define(TextForm.prototype, {
    ...each('entries keys values', withArguments(0)),
    ...each('delete get getAll has', withArguments(1)),
    ...each('append set', withArguments(2)),
  });
  return { FormData: named(TextForm, 'FormData') };
}
