import type { Random } from '../../../search/random.js';
import { optionsOf, type Shape, UNKNOWN } from '../../frontend/signature/shape.js';
import { builtinOf, isFields } from '../../runtime/values/index.js';

/** A value of the same shape that is a little wrong. `numbers` are some that a bug might confuse. */
export function perturb(
  value: unknown,
  shape: Shape,
  numbers: readonly number[],
  random: Random,
): unknown {
  const options = optionsOf(shape);
  const constants = options.flatMap((option) => (option.kind === 'constant' ? [option.value] : []));
  if (constants.includes(value as never) || (constants.length > 0 && random.chance(0.2)))
    return random.pick(constants);
  const partOf = (key: string | number): Shape => {
    for (const option of options) {
      if (option.kind === 'record' && option.fields.some(({ name }) => name === key))
        return option.fields.find(({ name }) => name === key)?.shape ?? UNKNOWN;
      if (option.kind === 'tuple') return option.items[Number(key)] ?? UNKNOWN;
      if ('element' in option) return option.element;
      if ('key' in option) return option.value;
    }
    return UNKNOWN;
  };
  const changed = (part: unknown, key: string | number) =>
    perturb(part, partOf(key), numbers, random);
  switch (typeof value) {
    case 'boolean':
      return !value;
    case 'bigint':
      return random.pick([value + 1n, value - 1n, -value, 2n * value]);
    case 'number':
      return random.pick([
        value + 1,
        value - 1,
        value + 1,
        value - 1,
        value + 2,
        -value,
        2 * value,
        Math.trunc(value / 2),
        0,
        random.pick([1, ...numbers]),
      ]);
    case 'string': {
      const other = (c: string) => random.pick([c.toUpperCase(), c.toLowerCase(), 'x', ' ']);
      return rearranged(value.split(''), other, random).join('') || (value ? '' : 'x');
    }
  }
  const builtin = builtinOf(value);
  if (builtin) return builtin.perturb?.(value, random) ?? value;
  const turned = random.chance(0.4) ? reshaped(value, random) : undefined;
  if (turned) return turned;
  const regrouped = random.chance(0.35)
    ? withElementMoved(
        value,
        options.some(({ kind }) => kind === 'array'),
        random,
      )
    : undefined;
  if (regrouped) return regrouped;
  if (Array.isArray(value) && options.some(({ kind }) => kind === 'array' || kind === 'iterable'))
    return rearranged(value, changed, random);
  if (Array.isArray(value)) {
    const at = random.between(0, value.length - 1);
    return value.map((part, i) => (i === at ? changed(part, i) : part));
  }
  if (value instanceof Set) return new Set(rearranged([...value], changed, random));
  if (!(value instanceof Map || isFields(value))) return value;
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  const at = random.between(0, entries.length - 1);
  const mayShrink = !options.some(({ kind }) => kind === 'record') && random.chance(0.25);
  const next = entries.flatMap(([key, part], i): [unknown, unknown][] =>
    i !== at ? [[key, part]] : mayShrink ? [] : [[key, changed(part, key as string)]],
  );
  const [key, part] = entries[at] ?? [];
  if (mayShrink && key !== undefined && random.chance(0.5)) {
    const other = perturb(key, UNKNOWN, numbers, random);
    next.push(
      [key, part],
      [other, Array.isArray(part) ? [] : random.pick([part, changed(part, key as string)])],
    );
  }
  return value instanceof Map ? new Map(next) : Object.fromEntries(next);
}

/** A binary tree with the same values in the same order and another shape, or with one more leaf. */
function reshaped(node: unknown, random: Random): unknown {
  if (!isFields(node)) return undefined;
  const isLike = (part: unknown) =>
    isFields(part) && `${Object.keys(part)}` === `${Object.keys(node)}`;
  const sides = Object.keys(node).filter((key) => node[key] == null || isLike(node[key]));
  const [near, far] = random.chance(0.5) ? sides : sides.toReversed();
  const child = node[near];
  if (sides.length !== 2) return undefined;
  if (isFields(child)) {
    const below = random.chance(0.4) && reshaped(child, random);
    return below
      ? { ...node, [near]: below }
      : { ...child, [far]: { ...node, [near]: child[far] } };
  }
  const fields = Object.entries(node).map(([key, part]) => [
    key,
    typeof part === 'number' ? part + (near === sides[0] ? -1 : 1) : key === far ? child : part,
  ]);
  return { ...node, [near]: Object.fromEntries(fields) };
}

/** The same elements, shared out differently among the lists that the value holds. */
function withElementMoved(value: unknown, mayGrow: boolean, random: Random): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Set) return undefined;
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  const lists = entries.map(([, part]) => part).filter((part) => Array.isArray(part));
  if (
    lists.length < entries.length ||
    lists.length === 0 ||
    new Set(lists.flat().map((one) => typeof one)).size > 1
  )
    return undefined;
  const at = random.between(0, lists.length - 1);
  const parts = mayGrow && random.chance(0.4) ? lists.toSpliced(at + 1, 0, []) : lists;
  if (at + 1 < parts.length) {
    const both = [...parts[at], ...parts[at + 1]];
    const cut = Math.max(0, parts[at].length + random.pick([-1, 1]));
    parts.splice(at, 2, both.slice(0, cut), both.slice(cut));
  }
  if (Array.isArray(value))
    return mayGrow && random.chance(0.5) ? parts.filter((part) => part.length > 0) : parts;
  const next = entries.map(([key], i) => [key, parts[i]] as const);
  return value instanceof Map ? new Map(next) : Object.fromEntries(next);
}

function rearranged<Item>(
  items: readonly Item[],
  change: (item: Item, at: number) => Item,
  random: Random,
): Item[] {
  if (items.length === 0) return [];
  const [i, j] = [0, 0].map(() => random.between(0, items.length - 1));
  return random.pick([
    () => items.toSpliced(i, 1),
    () => items.slice(0, -1),
    () => items.toSpliced(j, 0, items[i]),
    () => [...items, change(items[i], i)],
    () => items.with(i, items[j]).with(j, items[i]),
    () => items.with(i, change(items[i], i)),
    () => items.with(i, change(items[i], i)),
    () => items.with(i, items[j]),
    // This one keeps a symmetry.
    () => {
      const other = change(items[i], i);
      return items.map((item) => (item === items[i] ? other : item));
    },
  ])();
}
