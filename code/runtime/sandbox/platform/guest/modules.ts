import type { Bridge } from './bridge.js';

/** The pure functions of `node:path`, `node:url`, `node:util` and `node:querystring`. */
export function guestNodeModules(bridge: Bridge): Record<string, unknown> {
  const { host, each, module, part, lacking } = bridge;
  type Callable = (...args: unknown[]) => unknown;

  function pathOf(flavour: string) {
    const bridged =
      (name: string) =>
      (...args: unknown[]) =>
        host(`path.${name}`, 'path', flavour, name, args);
    const names =
      'basename dirname extname format isAbsolute join normalize parse relative resolve';
    const [sep, delimiter] = flavour === 'win32' ? '\\;' : '/:';
    return { ...each(names, bridged), sep, delimiter };
  }
  const [native, posix, win32] = ['native', 'posix', 'win32'].map(pathOf);
  for (const path of [native, posix, win32]) module('path', Object.assign(path, { posix, win32 }));

  const TAGGED = `ArrayBuffer BigInt64Array BigUint64Array DataView Date Float32Array Float64Array
    Int8Array Int16Array Int32Array Map Promise RegExp Set SharedArrayBuffer Uint8Array
    Uint8ClampedArray Uint16Array Uint32Array WeakMap WeakSet`;
  const OTHER_TESTS = `isArgumentsObject isAsyncFunction isBigIntObject isBooleanObject
    isBoxedPrimitive isCryptoKey isExternal isGeneratorFunction isGeneratorObject isKeyObject
    isMapIterator isModuleNamespaceObject isNumberObject isProxy isSetIterator isStringObject
    isSymbolObject`;
  const types = {
    ...each(OTHER_TESTS, (name) => lacking(`util.types.${name}`, 'function')),
    ...each(
      TAGGED.replace(/\w+/g, 'is$&'),
      (name) => (value: unknown) => value instanceof Reflect.get(globalThis, name.slice(2)),
    ),
    isNativeError: (value: unknown) => value instanceof Error,
    isArrayBufferView: ArrayBuffer.isView,
    isAnyArrayBuffer: (value: unknown) => !ArrayBuffer.isView(value) && !!bridge.bytesIn(value),
    isTypedArray: (value: unknown) => ArrayBuffer.isView(value) && !(value instanceof DataView),
  };

  const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');
  const promisify = (run: Callable) =>
    (Object.hasOwn(run, PROMISIFIED) && Reflect.get(run, PROMISIFIED)) ||
    function (this: unknown, ...args: unknown[]) {
      return new Promise((resolve, reject) => {
        const done = (error: unknown, value: unknown) => (error ? reject(error) : resolve(value));
        run.call(this, ...args, done);
      });
    };
  const inspect = (...args: unknown[]) => host('util.inspect', 'inspect', ...args);

  return {
    'node:path': native,
    'node:path/posix': posix,
    'node:path/win32': win32,
    'node:util/types': types,
    get 'node:querystring'() {
      const names = 'parse decode stringify encode escape unescape';
      return module('querystring', bridge.pure('querystring', names));
    },
    get 'node:url'() {
      const { URL, URLSearchParams } = part('url');
      const names = 'domainToASCII domainToUnicode format resolve';
      const { format, ...others } = bridge.pure('url', names);
      return module('url', {
        ...others,
        URL,
        URLSearchParams,
        format: (...args: unknown[]) =>
          args.length === 1 && args[0] instanceof (URL as Callable)
            ? `${args[0]}`
            : format(...args),
      });
    },
    get 'node:util'() {
      const { TextEncoder, TextDecoder } = part('text');
      return module('util', {
        ...bridge.pure('util', 'format isDeepStrictEqual stripVTControlCharacters toUSVString'),
        TextEncoder,
        TextDecoder,
        types,
        inspect: Object.assign(inspect, { custom: Symbol.for('nodejs.util.inspect.custom') }),
        promisify: Object.assign(promisify, { custom: PROMISIFIED }),
        deprecate: (run: Callable) => run,
        debuglog: () => Object.assign(() => {}, { enabled: false }),
        inherits(Class: Callable, Base: Callable) {
          Object.setPrototypeOf(bridge.define(Class, { super_: Base }).prototype, Base.prototype);
        },
      });
    },
  };
}
