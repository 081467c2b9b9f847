import type { Random } from '../../solvers/checker/pool/random.js';
import { isFields } from '../inputs/data.js';
import { optionsOf, type Shape, UNKNOWN } from '../signature/shape.js';

/** A value of the same shape that is a little wrong. `numbers` are some that a bug might confuse. */
export function disturb(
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
    disturb(part, partOf(key), numbers, random);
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
        0,
        random.pick([1, ...numbers]),
      ]);
    case 'string': {
      const other = (c: string) => random.pick([c.toUpperCase(), c.toLowerCase(), 'x', ' ']);
      return rearranged(value.split(''), other, random).join('') || (value ? '' : 'x');
    }
  }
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
  ])();
}
