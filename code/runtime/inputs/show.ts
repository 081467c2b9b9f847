import { Callback } from './callback.js';
import { isFields, keyOf } from './data.js';
import { type Construction, classes, constructions } from './special.js';

/** As JavaScript that gives the value. */
export function showValue(value: unknown): string {
  if (typeof value === 'string') return showString(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${showAll(value)}]`;
  if (value instanceof Set || value instanceof Map) {
    const name = value instanceof Set ? 'Set' : 'Map';
    return `new ${name}(${value.size > 0 ? showValue([...value]) : ''})`;
  }
  if (value instanceof Date)
    return `new Date(${value.toJSON() ? showString(value.toJSON()) : 'NaN'})`;
  if (value instanceof Uint8Array) return `new Uint8Array([${value.join(', ')}])`;
  if (value instanceof RegExp) return String(value);
  if (value instanceof Callback) return value.text ?? showTable(value);
  if (!isFields(value)) return '() => {}';
  const made = constructions.get(value);
  if (made) return showConstruction(made);
  const fields = Object.entries(value).map(
    ([key, field]) => `${showKey(key)}: ${showValue(field)}`,
  );
  const text = fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
  const id = classes.get(value);
  return id ? `Object.assign(Object.create(${classNameIn(id)}.prototype), ${text})` : text;
}

export function showAll(values: readonly unknown[]): string {
  return values.map(showValue).join(', ');
}

function classNameIn(id: string): string {
  return id.slice(id.lastIndexOf('#') + 1);
}

function showConstruction({ id, args, steps }: Construction): string {
  const made = `new ${classNameIn(id)}(${showAll(args)})`;
  const calls = steps.map((step) => `it.${step.name}(${showAll(step.args)}), `).join('');
  return steps.length > 0 ? `((it) => (${calls}it))(${made})` : made;
}

function showString(text: string): string {
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/(?! )[\p{C}\p{Z}\p{M}]/gu, (invisible) =>
    invisible.split('').map(escaped).join(''),
  );
}

function showKey(key: string): string {
  if (key === '__proto__') return '["__proto__"]';
  return /^([A-Za-z_$][\w$]*|0|[1-9]\d{0,8})$/.test(key) ? key : showString(key);
}

/** A function that agrees with the callback on all that it has been asked. */
function showTable({ entries }: Callback): string {
  const counts = new Map<string, number>();
  for (const { value } of entries) counts.set(keyOf(value), (counts.get(keyOf(value)) ?? 0) + 1);
  const [usual] = entries.toSorted(
    (a, b) => (counts.get(keyOf(b.value)) ?? 0) - (counts.get(keyOf(a.value)) ?? 0),
  );
  if (!usual) return '() => {}';
  const others = entries.filter(({ value }) => keyOf(value) !== keyOf(usual.value));
  const otherwise = showValue(usual.value);
  if (others.length === 0) return `() => ${isFields(usual.value) ? `(${otherwise})` : otherwise}`;
  // Only as many parameters as it takes to tell the entries apart.
  const longest = Math.max(...entries.map(({ args }) => args.length));
  const tellsApart = (count: number): boolean =>
    new Set(entries.map(({ args }) => keyOf(args.slice(0, count)))).size === entries.length;
  let count = 1;
  while (count < longest && !tellsApart(count)) count++;
  const names = Array.from({ length: count }, (_, i) => 'xyz'[i] ?? `x${i + 1}`);
  const test = (arg: unknown, i: number): string => {
    if (Number.isNaN(arg)) return `Number.isNaN(${names[i]})`;
    if (typeof arg !== 'object' || arg === null) return `${names[i]} === ${showValue(arg)}`;
    const json = JSON.stringify(arg, (_, part) => (typeof part === 'bigint' ? `${part}` : part));
    return `JSON.stringify(${names[i]}) === ${showString(json)}`;
  };
  const cases = others.map(({ args, value }) => {
    const tests = names.map((_, i) => test(args[i], i));
    return `${tests.join(' && ')} ? ${showValue(value)} : `;
  });
  return `(${names.join(', ')}) => (${cases.join('')}${otherwise})`;
}
