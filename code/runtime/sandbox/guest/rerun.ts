import type { ValueCodec } from '../../values/kind.js';

/**
 * For an expression about a call that is made beside it. Start it before the call, with a second
 * copy of the arguments. After the call, `before` gives an argument as it was, and `originalOf`
 * the object that such a value stands for.
 */
export function guestRerun(
  args: unknown[],
  copies: unknown[],
  codecOf: (value: unknown) => ValueCodec | undefined,
) {
  const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
  const textOfBig = (_: string, part: unknown) => (typeof part === 'bigint' ? `${part}` : part);
  const partsOf = (value: object): unknown[] => {
    if (value instanceof Map || value instanceof Set) return [...value.entries()].flat();
    const codec = codecOf(value);
    return codec ? [JSON.stringify(codec.encode(value), textOfBig)] : Object.entries(value).flat();
  };
  const originals = new Map<unknown, unknown>();
  const pair = (copy: unknown, original: unknown): void => {
    if (!isObject(copy) || !isObject(original) || originals.has(copy)) return;
    originals.set(copy, original);
    const parts = partsOf(original);
    for (const [i, part] of partsOf(copy).entries()) pair(part, parts[i]);
  };
  pair(copies, args);

  /** The original where the call has not changed it, and else the copy with such parts in it. */
  const restored = new Map<unknown, unknown>();
  const before = (copy: unknown): unknown => {
    const original = originals.get(copy);
    if (!isObject(copy) || !isObject(original)) return copy;
    if (restored.has(copy)) return restored.get(copy);
    restored.set(copy, original);
    const [old, now] = [partsOf(copy).map(before), partsOf(original)];
    const isSame = (part: unknown, i: number) =>
      Object.is(part, now[i]) || typeof part === 'function';
    const hasPrivateFields = /#\w/.test(`${copy.constructor}`);
    if (old.length === now.length && old.every(isSame) && !hasPrivateFields) return original;
    for (const [key, part] of Object.entries(copy)) Reflect.set(copy, key, before(part));
    restored.set(copy, copy);
    return copy;
  };

  return {
    before: (arg: unknown, i: number) => (isObject(arg) ? before(copies[i]) : arg),
    originalOf: (value: unknown) => originals.get(value) ?? value,
  };
}
