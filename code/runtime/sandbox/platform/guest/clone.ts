import type { Bridge } from './bridge.js';

/** `structuredClone`, and the class of the errors that it and other web functions throw. */
export function guestClone({ named, refuse, charge, coded }: Bridge): Record<string, unknown> {
  const CODES: Record<string, number> = {
    InvalidCharacterError: 5,
    NotFoundError: 8,
    NotSupportedError: 9,
    InvalidStateError: 11,
    SyntaxError: 12,
    InvalidAccessError: 15,
    TypeMismatchError: 17,
    SecurityError: 18,
    NetworkError: 19,
    AbortError: 20,
    QuotaExceededError: 22,
    TimeoutError: 23,
    DataCloneError: 25,
  };
  class Exception extends Error {
    readonly #name: string;
    constructor(message = '', name: string | { name?: string } = 'Error') {
      super(message);
      this.#name = `${typeof name === 'object' ? name.name : name}`;
    }
    override get name() {
      return this.#name;
    }
    get code() {
      return CODES[this.#name] ?? 0;
    }
  }

  const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
  const tagOf = (value: unknown) => Object.prototype.toString.call(value).slice(8, -1);
  const uncloneable = (text: string) =>
    new Exception(`${text} could not be cloned.`, 'DataCloneError');

  /** A copy without the parts that may lead back to it. */
  function shellOf(value: object, clone: (part: unknown) => unknown): object {
    const tag = tagOf(value);
    if (Array.isArray(value)) return Array(value.length);
    if (value instanceof Set) return new Set();
    if (value instanceof Map) return new Map();
    if (value instanceof Date) return new Date(value.getTime());
    if (value instanceof RegExp) return new RegExp(value.source, value.flags);
    if (value instanceof ArrayBuffer) return value.slice(0);
    if (ArrayBuffer.isView(value)) {
      const { buffer, byteOffset, byteLength, length = byteLength } = value as Uint8Array;
      return new (Reflect.get(globalThis, tag))(clone(buffer), byteOffset, length);
    }
    if (/^(Boolean|Number|String|BigInt)$/.test(tag)) return Object(value.valueOf());
    if (/^(Promise|Weak(Map|Set|Ref)|Symbol|Generator)$/.test(tag)) throw uncloneable(`#<${tag}>`);
    if (tag === 'Error') {
      const { name, message, cause } = value as Error;
      const Class = ERRORS.find((one) => one.name === name) ?? Error;
      return new Class(message, 'cause' in value ? { cause: clone(cause) } : undefined);
    }
    // Releases of Node differ on the platform's own objects.
    return tag === 'Object' ? {} : refuse({ name: `\`structuredClone\` of a ${tag}` });
  }

  function cloneOf(...args: [unknown, { transfer?: unknown[] }?]): unknown {
    if (!(0 in args)) throw coded('ERR_MISSING_ARGS', 'The "value" argument must be specified');
    if (args[1]?.transfer?.length) refuse({ name: '`structuredClone` with a transfer' });
    const copies = new Map<unknown, unknown>();
    const clone = (value: unknown): unknown => {
      if (typeof value === 'function' || typeof value === 'symbol')
        throw uncloneable(String(value));
      if (typeof value !== 'object' || value === null) return value;
      if (copies.has(value)) return copies.get(value);
      charge(1);
      const copy = shellOf(value, clone);
      copies.set(value, copy);
      if (copy instanceof Set) for (const item of value as Set<unknown>) copy.add(clone(item));
      else if (copy instanceof Map)
        for (const [key, item] of value as typeof copy) copy.set(clone(key), clone(item));
      else if (Array.isArray(copy) || tagOf(copy) === 'Object') {
        const field = { writable: true, enumerable: true, configurable: true };
        for (const [key, item] of Object.entries(value))
          Object.defineProperty(copy, key, { ...field, value: clone(item) });
      }
      return copy;
    };
    return clone(args[0]);
  }

  return { structuredClone: cloneOf, DOMException: named(Exception, 'DOMException') };
}
