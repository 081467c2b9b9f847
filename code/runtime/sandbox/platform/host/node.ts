// The pure functions of Node's own modules.
import { createRequire } from 'node:module';
import { posix, win32 } from 'node:path';
import { inspect } from 'node:util';
import { callAllowed, type HostFunction, TooCostly, Unsupported } from './function.js';

/** Some of the modules are slow to load, and most code needs none. */
const load = createRequire(import.meta.url);

/** By module, the functions that are called just as they are. */
const PURE = new Map([
  ['assert', /^(not)?(deep)?(strict)?equal$/i],
  ['buffer', /^(isUtf8|isAscii)$/],
  ['crypto', /^(getHashes|timingSafeEqual)$/],
  ['querystring', /^(parse|decode|stringify|encode|escape|unescape)$/],
  ['url', /^(domainToASCII|domainToUnicode|format|resolve)$/],
  ['util', /^(format|isDeepStrictEqual|stripVTControlCharacters|toUSVString)$/],
]);
const OF_PATHS = /^(basename|dirname|extname|format|isAbsolute|join|normalize|parse)$/;
const OF_BUFFERS =
  /^((read|write)(Big)?(U?Int|Uint|Float|Double)\w*|swap\d+|write|fill|toString|equals|compare|includes|indexOf|lastIndexOf)$/;

/** A search may compare it at every place. */
const LONGEST_SOUGHT = 1000;

export const NODE = {
  pure: (module: string, name: string, args: unknown[]) => {
    const allowed = PURE.get(module);
    if (!allowed) throw new Unsupported();
    return callAllowed(load(`node:${module}`), allowed, name, args);
  },
  /** The name and the `typeof` of each export, so that the guest can refuse those that it lacks. */
  exportsOf(module: string) {
    if (!PURE.has(module) && module !== 'path') throw new Unsupported();
    const members = Object.entries(Object.getOwnPropertyDescriptors(load(`node:${module}`)));
    return members
      .filter(([, { enumerable }]) => enumerable)
      .map(([name, { value }]) => [name, typeof value]);
  },
  path(flavour: 'posix' | 'win32' | 'native', name: string, args: string[]) {
    if (flavour === 'native') this.assume('posix');
    if (flavour === 'win32' || (name !== 'resolve' && name !== 'relative'))
      return callAllowed(flavour === 'win32' ? win32 : posix, OF_PATHS, name, args);
    // There is an answer only if the working directory makes no difference to it.
    const [one, other] = ['/\0', '/\0\0/\0\0'].map((folder) => {
      if (name === 'resolve') return posix.resolve(folder, ...args);
      const [from, to] = [args[0], args[1]].map((path) => posix.resolve(folder, path));
      return posix.relative(from, to);
    });
    if (one !== other) throw new Unsupported();
    return one;
  },
  inspect: (
    value: unknown,
    options?: { depth?: number; breakLength?: number; sorted?: boolean },
  ) => {
    const isPlain = Object.keys(options ?? {}).every((key) =>
      /^(depth|breakLength|sorted|compact|colors|max(Array|String)Length)$/.test(key),
    );
    if (!isPlain || typeof options === 'boolean') throw new Unsupported();
    return inspect(value, options);
  },
  /** Only from a text: a length would be the guest's to choose. */
  bytesOf: (text: string, encoding?: BufferEncoding) =>
    new Uint8Array(Buffer.from(`${text}`, encoding)),
  ofBuffers: (name: string, args: unknown[]) =>
    callAllowed(Buffer, /^(byteLength|compare|isEncoding)$/, name, args),
  /** A method's result, or `null` for the buffer itself, and the bytes if it may have changed them. */
  buffer(bytes: Uint8Array, name: string, args: unknown[]) {
    const buffer = Buffer.from([...bytes]);
    const isSearch = /ndexOf|includes/.test(name);
    if (isSearch && `${args[0]}`.length > LONGEST_SOUGHT) throw new TooCostly();
    const result = callAllowed(buffer, OF_BUFFERS, name, args);
    const changed = /^(write|swap|fill)/.test(name) ? new Uint8Array(buffer) : undefined;
    return [result === buffer ? null : result, changed];
  },
  /** A hash, or with a key an HMAC. */
  digest(algorithm: string, key: [string | Uint8Array] | undefined, chunks: Uint8Array[]) {
    const crypto: typeof import('node:crypto') = load('node:crypto');
    const hash = key ? crypto.createHmac(algorithm, key[0]) : crypto.createHash(algorithm);
    for (const chunk of chunks) hash.update(chunk);
    return new Uint8Array(hash.digest());
  },
} satisfies Record<string, HostFunction>;
