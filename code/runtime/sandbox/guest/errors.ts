import type { GuestServices } from '../platform/guest/bridge.js';
import type { V8 } from './v8.js';

/**
 * QuickJS words its errors and their stacks otherwise than V8. The usual messages are translated,
 * and a result that has another one in it is refused.
 */
export function guestErrors({ refuse, worded }: GuestServices, { replace, asV8 }: V8) {
  const { apply, construct, defineProperty, getPrototypeOf } = Reflect;
  const { stringify } = JSON;
  const FRAME = /<input>:\d+:\d/;
  const TRANSLATIONS: [RegExp, string][] = [
    [
      /^TypeError: cannot read property '(\w+)' of (null|undefined)$/,
      "Cannot read properties of $2 (reading '$1')",
    ],
    [/^URIError: .*/, 'URI malformed'],
    [/^RangeError: Date value is NaN$/, 'Invalid time value'],
    [/^RangeError: invalid array length$/, 'Invalid array length'],
    [/^RangeError: (BigInt )?division by zero$/i, 'Division by zero'],
    [/^TypeError: empty array$/, 'Reduce of empty array with no initial value'],
  ];
  /** The messages that the request has caught, and that Node would word otherwise. */
  let foreign: string[] = [];

  const CLASSES = [RangeError, ReferenceError, SyntaxError, TypeError, URIError];
  for (const Class of CLASSES) {
    const made = (args: unknown[], maker: unknown = Class): Error => {
      const error = construct(Class, args, maker as typeof Class);
      worded.set(error, true);
      return error;
    };
    const watched = new Proxy(Class, {
      apply: (_, __, args) => made(args),
      construct: (_, args, maker) => made(args, maker),
    });
    Class.prototype.constructor = watched;
    Reflect.set(globalThis, Class.name, watched);
  }
  Reflect.deleteProperty(globalThis, 'InternalError');
  Error.stackTraceLimit = 10;
  replace(Error, 'captureStackTrace', (_, [target]) => {
    const value = `${Error.prototype.toString.call(target)}\n${new Error().stack}`;
    defineProperty(target as object, 'stack', { value, writable: true, configurable: true });
  });
  replace(JSON, 'parse', (self, args, original) => {
    try {
      return apply(original, self, args);
    } catch (error) {
      const isOwn = error instanceof SyntaxError && !worded.has(error);
      const message = isOwn && asV8('jsonError', [args[0]]);
      throw message ? new SyntaxError(message) : error;
    }
  });

  return {
    forget(): void {
      if (foreign.length > 0) foreign = [];
    },
    caught(error: unknown): void {
      if (!(error instanceof Error)) return;
      if (worded.get(error) ?? !CLASSES.some((Class) => getPrototypeOf(error) === Class.prototype))
        return;
      const known = TRANSLATIONS.find(([pattern]) => pattern.test(`${error}`));
      worded.set(error, !!known);
      if (known) error.message = `${error}`.replace(...known);
      else if (!foreign.includes(error.message)) foreign.push(error.message);
    },
    /** Of an error that has been `caught`: whether Node would word its message otherwise. */
    isForeign: (error: unknown): boolean => error instanceof Error && worded.get(error) === false,
    /** `text` is the JSON of what a call gave. */
    check(text: string): void {
      const isIn = (message: string) => text.includes(stringify(message).slice(1, -1));
      if (
        (foreign.length > 0 && foreign.some(isIn)) ||
        (text.includes('<input>') && FRAME.test(text))
      )
        refuse({ name: "V8's own text of an error or its stack" });
    },
  };
}
