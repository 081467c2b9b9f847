import type { ValueCodec } from '../../values/kind.js';
import type { Encoded, Reduced, Tagged } from '../protocol.js';

/**
 * What the host and the guest encode and decode alike: primitives, arrays, and what has a `ValueCodec`.
 * Objects and functions differ between the two, and `decodeOther` gets those.
 */
export function sharedWire(codecs: readonly ValueCodec[], decodeOther: (wire: Tagged) => unknown) {
  const { isArray } = Array;
  const byName = { __proto__: null } as unknown as Record<string, ValueCodec | undefined>;
  for (const codec of codecs) byName[codec.name] = codec;

  function codecOf(value: unknown): ValueCodec | undefined {
    for (let i = 0; i < codecs.length; i++) if (codecs[i].is(value)) return codecs[i];
    return undefined;
  }

  /** Nothing, unless it is `undefined` or JSON has it as it is. */
  function encodePlain(value: unknown): Encoded | undefined {
    if (typeof value === 'number') return value - value === 0 ? value : undefined;
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    return value === undefined ? { $: 'undefined' } : undefined;
  }

  function decode(wire: Encoded): unknown {
    if (typeof wire !== 'object' || wire === null) return wire;
    if (isArray(wire)) return wire.map(decode);
    const codec = byName[wire.$];
    if (codec) return codec.decode(decode((wire as Reduced).v));
    return wire.$ === 'undefined' ? undefined : decodeOther(wire as Tagged);
  }

  return { codecOf, encodePlain, decode };
}
