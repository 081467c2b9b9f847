import type { Bridge } from './bridge.js';

/** `Buffer`. The guest allocates its memory, and the host works on a copy. */
export function guestBuffer(bridge: Bridge): Record<string, unknown> {
  const { host, define, each, coded, charge, lacking } = bridge;
  const BYTES_PER_STEP = 64;
  const wrongType = (what: string) => coded('ERR_INVALID_ARG_TYPE', `The ${what}`);
  const outOfRange = (name: string) =>
    coded('ERR_OUT_OF_RANGE', `The value of "${name}" is out of range.`, RangeError);
  const wrap = (...args: unknown[]): Uint8Array => Reflect.construct(Uint8Array, args, Bytes);

  // Typed arrays make their like by calling this, and old code does so without `new`.
  function Bytes(value: unknown, ...rest: unknown[]) {
    return typeof value === 'number' ? alloc(value) : from(value, ...rest);
  }
  Object.setPrototypeOf(Bytes, Uint8Array);
  Object.setPrototypeOf(Bytes.prototype, Uint8Array.prototype);

  function alloc(size: number, fill?: unknown, encoding?: unknown): Uint8Array {
    if (typeof size !== 'number') throw wrongType('"size" argument must be of type number.');
    if (!(size >= 0 && size <= Number.MAX_SAFE_INTEGER)) throw outOfRange('size');
    charge(size / BYTES_PER_STEP);
    const made = wrap(size) as Buffer;
    const isFilled = fill !== undefined && fill !== 0 && size > 0;
    return isFilled ? made.fill(fill as string, 0, made.length, encoding as 'hex') : made;
  }

  function from(value: unknown, ...rest: unknown[]): Uint8Array {
    if (typeof value === 'string') return wrap(host('Buffer.from', 'bytesOf', value, rest[0]));
    if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer)
      return wrap(value, ...rest);
    if (typeof value === 'object' && value !== null) {
      const { length, type, data, buffer } = value as Record<string, unknown>;
      const inner = value.valueOf?.();
      if (inner && inner !== value && /string|object/.test(typeof inner))
        return from(inner, ...rest);
      if (length !== undefined || buffer instanceof ArrayBuffer)
        return typeof length === 'number' && length > 0 ? wrap(value) : wrap(0);
      if (type === 'Buffer' && Array.isArray(data)) return wrap(data);
      const text = Reflect.get(value, Symbol.toPrimitive)?.call(value, 'string');
      if (typeof text === 'string') return from(text, ...rest);
    }
    throw wrongType('first argument must be a string, a buffer, an array or an array-like object.');
  }

  function concat(list: Uint8Array[], length?: number): Uint8Array {
    if (!Array.isArray(list) || !list.every((one) => one instanceof Uint8Array))
      throw wrongType('"list" argument must be an array of Buffer or Uint8Array.');
    if (list.length === 0) return wrap(0);
    const whole = alloc(length ?? list.reduce((sum, one) => sum + one.length, 0));
    let at = 0;
    for (const one of list) {
      const fitting = one.subarray(0, whole.length - at);
      whole.set(fitting, at);
      at += fitting.length;
    }
    return whole;
  }

  const plain = (arg: unknown) => bridge.bytesIn(arg) ?? arg;
  Object.assign(Bytes, {
    from,
    alloc,
    concat,
    of: (...items: number[]) => wrap(items),
    isBuffer: (value: unknown) => value instanceof Bytes,
    poolSize: 8192,
    copyBytesFrom: lacking('Buffer.copyBytesFrom', 'function'),
    ...each('allocUnsafe allocUnsafeSlow', () => (size: number) => alloc(size)),
    ...each(
      'byteLength compare isEncoding',
      (name) =>
        (...args: unknown[]) =>
          host(`Buffer.${name}`, 'ofBuffers', name, args.map(plain)),
    ),
  });

  const bridged = (name: string) =>
    function (this: Uint8Array, ...args: unknown[]) {
      const request = [plain(this), name, args];
      const [result, changed] = host<[unknown, Uint8Array?]>(
        `Buffer.${name}`,
        'buffer',
        ...request,
      );
      if (changed) this.set(changed);
      return result === null ? this : result;
    };
  /** Only the bytes of the number are sent, so that a loop over a buffer takes linear time. */
  const numeric = (name: string) =>
    function (this: Uint8Array, ...args: unknown[]) {
      const place = name.startsWith('read') ? 0 : 1;
      const at = args[place] as number;
      if (!(Number.isInteger(at) && at > 0 && at + 8 <= this.length))
        return bridged(name).apply(this, args);
      const result = bridged(name).apply(this.subarray(at, at + 8), args.with(place, 0));
      return place === 0 ? result : at + (result as number);
    };
  const ordered = 'Int Int16 Int32 UInt UInt16 UInt32 BigInt64 BigUInt64 Float Double'.split(' ');
  const numbers = ['Int8', 'UInt8', ...ordered.flatMap((type) => [`${type}BE`, `${type}LE`])]
    .flatMap((type) => [type, type.replace('UInt', 'Uint')])
    .map((type) => `read${type} write${type}`);
  const OTHERS = 'write fill toString equals compare includes indexOf lastIndexOf';
  const RAW = 'ascii base64 base64url hex latin1 ucs2 utf8'.replace(/\w+/g, '$&Slice $&Write');
  define(Bytes.prototype, {
    ...each(numbers.join(' '), numeric),
    ...each(`${OTHERS} swap16 swap32 swap64`, bridged),
    ...each(`${RAW} inspect`, (name) => lacking(`Buffer.${name}`, 'function')),
    toLocaleString: bridged('toString'),
    slice: Uint8Array.prototype.subarray,
    toJSON(this: Uint8Array) {
      return { type: 'Buffer', data: [...this] };
    },
    copy(this: Uint8Array, target: Uint8Array, ...places: (number | undefined)[]) {
      if (!(target instanceof Uint8Array)) throw wrongType('"target" argument must be a Buffer.');
      const [at, start, end] = [places[0], places[1], places[2] ?? this.length].map(
        (place) => Math.floor(place as number) || 0,
      );
      if (at < 0 || start < 0 || start > this.length || end < 0) throw outOfRange('offset');
      if (at >= target.length) return 0;
      const fitting = this.subarray(start, Math.min(end, start + target.length - at));
      target.set(fitting, at);
      return fitting.length;
    },
  });

  const members = { Buffer: define(Bytes, { name: 'Buffer' }) };
  return {
    ...members,
    get 'node:buffer'() {
      const { atob, btoa } = bridge.part('text');
      const tests = bridge.pure('buffer', 'isUtf8 isAscii');
      return bridge.module('buffer', { ...members, atob, btoa, ...tests });
    },
  };
}
