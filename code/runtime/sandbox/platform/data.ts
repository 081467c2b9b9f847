/** An array is a tag, and then the parts. */
export type Packed = null | boolean | number | string | Packed[];

/**
 * Plain data as JSON, for both ends of the bridge. Unlike the arguments and results of calls, it
 * keeps `-0`. It is sent into the sandbox as text. `other` stands for whatever is no plain data.
 */
export function sharedData(other: () => unknown) {
  const DEEPEST = 40;
  const MOST_PARTS = 50_000;
  let partsLeft = 0;

  function packed(value: unknown, depth: number): Packed {
    if (--partsLeft < 0 || depth > DEEPEST) return ['other'];
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (value === undefined) return ['undefined'];
    if (typeof value === 'bigint') return ['bigint', `${value}`];
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return ['number', '-0'];
      return Number.isFinite(value) ? value : ['number', `${value}`];
    }
    if (typeof value !== 'object') return ['other'];
    if (Array.isArray(value)) return tagged('array', value, depth);
    if (value instanceof Uint8Array)
      return [value.constructor === Uint8Array ? 'bytes' : 'buffer', value.join()];
    switch (Object.getPrototypeOf(value)) {
      case Object.prototype:
        return tagged('object', Object.entries(value), depth);
      case null:
        return tagged('dictionary', Object.entries(value), depth);
      case Date.prototype:
        return ['date', `${+value}`];
      case RegExp.prototype:
        return ['regexp', (value as RegExp).source, (value as RegExp).flags];
      case Map.prototype:
        return tagged('map', [...(value as Map<unknown, unknown>)], depth);
      case Set.prototype:
        return tagged('set', [...(value as Set<unknown>)], depth);
      default:
        return ['other'];
    }
  }

  function tagged(tag: string, parts: unknown[], depth: number): Packed {
    if (parts.length > partsLeft) return ['other'];
    const wire: Packed[] = [tag];
    for (let i = 0; i < parts.length; i++) wire[i + 1] = packed(parts[i], depth + 1);
    return wire;
  }

  function unpack(wire: Packed): unknown {
    if (!Array.isArray(wire)) return wire;
    const parts = wire.slice(1).map(unpack);
    const first = parts[0] as string;
    const pairs = parts as [string, unknown][];
    switch (wire[0]) {
      case 'undefined':
        return undefined;
      case 'bigint':
        return BigInt(first);
      case 'number':
        return Number(first);
      case 'array':
        return parts;
      case 'bytes':
        return new Uint8Array(JSON.parse(`[${first}]`));
      case 'buffer':
        return Buffer.from(unpack(['bytes', first]) as Uint8Array);
      case 'object':
        return Object.fromEntries(pairs);
      case 'dictionary':
        return Object.setPrototypeOf(Object.fromEntries(pairs), null);
      case 'date':
        return new Date(+first);
      case 'regexp':
        return new RegExp(first, parts[1] as string);
      case 'map':
        return new Map(pairs);
      case 'set':
        return new Set(parts);
      default:
        return other();
    }
  }

  function pack(value: unknown): Packed {
    partsLeft = MOST_PARTS;
    return packed(value, 0);
  }

  return { pack, unpack };
}
