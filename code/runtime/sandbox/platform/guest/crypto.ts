import type { Bridge } from './bridge.js';

/** Hashes and HMACs, and random bytes that follow the seed. */
export function guestCrypto(bridge: Bridge): Record<string, unknown> {
  const { host, each, coded, bytesIn, lacking, random, charge, refuse } = bridge;
  type Key = [secret: unknown] | undefined;
  const digestOf = (algorithm: unknown, key: Key, chunks: unknown[]) =>
    host<Uint8Array<ArrayBuffer>>('crypto.createHash', 'digest', algorithm, key, chunks);

  function copyOf(data: unknown): Uint8Array {
    const bytes = bytesIn(data);
    if (!bytes) throw coded('ERR_INVALID_ARG_TYPE', 'The data must be a buffer or a view of one.');
    return bytes.slice();
  }

  class Hash {
    readonly #algorithm: unknown;
    readonly #key: Key;
    #chunks: unknown[] | undefined;

    constructor(algorithm: unknown, key: Key, chunks: unknown[] = []) {
      digestOf(algorithm, key, []);
      [this.#algorithm, this.#key, this.#chunks] = [algorithm, key, chunks];
    }
    get #open() {
      if (this.#chunks) return this.#chunks;
      throw coded('ERR_CRYPTO_HASH_FINALIZED', 'Digest already called', Error);
    }
    update(data: unknown, encoding?: BufferEncoding) {
      const text = typeof data === 'string' && encoding ? Buffer.from(data, encoding) : data;
      this.#open.push(typeof text === 'string' ? text : copyOf(text));
      return this;
    }
    copy() {
      return new Hash(this.#algorithm, this.#key, [...this.#open]);
    }
    digest(encoding?: BufferEncoding) {
      const isSpent = this.#key && !this.#chunks;
      const bytes = Buffer.from(isSpent ? [] : digestOf(this.#algorithm, this.#key, this.#open));
      this.#chunks = undefined;
      return encoding && Buffer.isEncoding(encoding) ? bytes.toString(encoding) : bytes;
    }
  }
  const STREAM = 'write end read pipe on once setEncoding';
  bridge.define(
    Hash.prototype,
    each(STREAM, (name) => lacking(`crypto.Hash.${name}`, 'function')),
  );

  function filled<View>(view: View): View {
    const bytes = bytesIn(view) ?? copyOf(view);
    charge(bytes.length / 2);
    for (let i = 0; i < bytes.length; i++) bytes[i] = random() * 256;
    return view;
  }

  function getRandomValues(view: Uint8Array) {
    if (!/(Int|Uint)\d+(Clamped)?Array]$/.test(Object.prototype.toString.call(view)))
      throw new DOMException(
        'The data argument must be an integer-type TypedArray',
        'TypeMismatchError',
      );
    if (view.byteLength > 65_536)
      throw new DOMException('The requested length exceeds 65,536 bytes', 'QuotaExceededError');
    return filled(view);
  }

  const randomUUID = () =>
    'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (place) =>
      Math.floor(place === 'x' ? random() * 16 : 8 + random() * 4).toString(16),
    );

  function randomInt(...args: number[]) {
    const [low, high] = args.length > 1 ? args : [0, args[0]];
    if (args.some((arg) => typeof arg === 'function')) refuse({ name: 'crypto.randomInt' });
    if (!Number.isSafeInteger(low) || !Number.isSafeInteger(high))
      throw coded('ERR_INVALID_ARG_TYPE', 'The bounds must be safe integers.');
    if (high <= low || high - low >= 2 ** 48)
      throw coded('ERR_OUT_OF_RANGE', 'The value of "max" is out of range.', RangeError);
    return low + Math.floor(Math.random() * (high - low));
  }

  type Algorithm = string | { name: string; hash?: Algorithm; length?: number };
  const nameOf = (one?: Algorithm) => `${typeof one === 'object' ? one.name : one}`.toUpperCase();

  function webDigest(hash: Algorithm | undefined, key: Key, data: unknown): ArrayBuffer {
    const bytes = copyOf(data);
    if (!/^SHA-(1|256|384|512)$/.test(nameOf(hash)))
      throw new DOMException('Unrecognized algorithm name', 'NotSupportedError');
    return digestOf(nameOf(hash).replace('-', ''), key, [bytes]).buffer;
  }

  class WebKey {
    declare algorithm: { hash: Algorithm };
    declare usages: string[];
  }
  const secrets = new WeakMap<object, Uint8Array>();

  /** Anything but a sound use of a raw key for HMAC is refused. */
  function sign(use: string, algorithm: Algorithm, key: WebKey, data: unknown): ArrayBuffer {
    if (nameOf(algorithm) !== 'HMAC' || !secrets.has(key) || !key.usages.includes(use))
      refuse({ name: `\`crypto.subtle.${use}\` of these arguments` });
    return webDigest(key.algorithm.hash, [secrets.get(key)], data);
  }

  const UNBRIDGED = 'decrypt deriveBits deriveKey encrypt exportKey generateKey unwrapKey wrapKey';
  const subtle = {
    ...each(UNBRIDGED, (name) => lacking(`crypto.subtle.${name}`, 'function')),
    digest: async (hash: Algorithm, data: unknown) => webDigest(hash, undefined, data),
    async importKey(
      format: string,
      data: unknown,
      how: Algorithm,
      extractable: boolean,
      usages: string[],
    ) {
      const { hash, length } = Object(how);
      const isHmac = format === 'raw' && nameOf(how) === 'HMAC' && hash && length === undefined;
      if (!isHmac || !/^(sign|verify|sign,verify|verify,sign)$/.test(`${usages}`))
        refuse({ name: '`crypto.subtle.importKey` of these arguments' });
      webDigest(hash, undefined, data);
      const secret = copyOf(data);
      if (secret.length === 0)
        throw new DOMException('Zero-length key is not supported', 'DataError');
      const algorithm = { name: 'HMAC', hash: { name: nameOf(hash) }, length: 8 * secret.length };
      const key = bridge.define(new WebKey(), { type: 'secret', extractable, algorithm, usages });
      secrets.set(key, secret);
      return key;
    },
    sign: async (how: Algorithm, key: WebKey, data: unknown) => sign('sign', how, key, data),
    verify: async (how: Algorithm, key: WebKey, signature: unknown, data: unknown) =>
      `${new Uint8Array(sign('verify', how, key, data))}` === `${copyOf(signature)}`,
  };
  const webcrypto = { subtle, getRandomValues, randomUUID, [Symbol.toStringTag]: 'Crypto' };

  /** A function whose further arguments, such as a callback, are not provided for. */
  const upTo =
    <Args extends unknown[]>(count: number, name: string, run: (...args: Args) => unknown) =>
    (...args: Args) =>
      args[count] === undefined
        ? run(...args)
        : refuse({ name: `\`crypto.${name}\` of these arguments` });
  const createHash = (algorithm: unknown) => new Hash(algorithm, undefined);
  const createHmac = (algorithm: unknown, key: unknown) =>
    new Hash(algorithm, [bytesIn(key)?.slice() ?? key]);

  return {
    crypto: webcrypto,
    CryptoKey: bridge.named(WebKey, 'CryptoKey'),
    get 'node:crypto'() {
      return bridge.module('crypto', {
        ...bridge.pure('crypto', 'getHashes timingSafeEqual'),
        createHash: upTo(1, 'createHash', createHash),
        createHmac: upTo(2, 'createHmac', createHmac),
        hash: (algorithm: string, data: unknown, encoding: BufferEncoding = 'hex') =>
          createHash(algorithm).update(data).digest(encoding),
        randomBytes: upTo(1, 'randomBytes', (size: number) => filled(Buffer.alloc(size))),
        randomFillSync: upTo(1, 'randomFillSync', filled),
        randomInt,
        randomUUID,
        getRandomValues,
        subtle,
        webcrypto,
      });
    },
  };
}
