import { hashText, Random } from '../../../search/random.js';
import {
  type FunctionShape,
  isUndefined,
  optionsOf,
  type Shape,
  showShape,
} from '../../frontend/signature/shape.js';
import { Callback } from './callback.js';
import { Draw } from './draw.js';
import { fits, generate, keyOf, showValue } from './index.js';
import type { Arbitrary, Representation } from './kind.js';
import { fitted } from './number.js';
import { identityOf, OPAQUE } from './opaque.js';
import { isFields } from './record.js';

/** The kinds of its parameters and result, its JavaScript, and its code. `T` is any one type. */
// biome-ignore lint/suspicious/noExplicitAny: the first column says what the arguments are
type Row = [type: string, text: string, code: (a: any, b: any) => unknown];

const READABLE: readonly Row[] = [
  ['T → T', '(x) => x', (x) => x],
  ['number → number', '(x) => x % 2', (x) => x % 2],
  ['number → number', '(x) => -x', (x) => -x],
  ['number → number', '(x) => x + 1', (x) => x + 1],
  ['number → number', '(x) => Math.abs(x)', Math.abs],
  ['number → number', '(x) => Math.floor(x / 3)', (x) => Math.floor(x / 3)],
  ['number → boolean', '(x) => x % 2 === 0', (x) => x % 2 === 0],
  ['number → boolean', '(x) => x > 0', (x) => x > 0],
  ['number → boolean', '(x) => x < 3', (x) => x < 3],
  ['number → string', '(x) => String(x)', String],
  ['number → string', '(x) => (x % 2 ? "odd" : "even")', (x) => (x % 2 ? 'odd' : 'even')],
  ['number → number[]', '(x) => [x, x]', (x) => [x, x]],
  ['string → number', '(s) => s.length', (s) => s.length],
  ['string → string', '(s) => s.toUpperCase()', (s) => s.toUpperCase()],
  ['string → string', '(s) => s.slice(0, 1)', (s) => s.slice(0, 1)],
  ['string → boolean', '(s) => s.includes("a")', (s) => s.includes('a')],
  ['number number → number', '(a, b) => a - b', (a, b) => a - b],
  ['number number → number', '(a, b) => b - a', (a, b) => b - a],
  ['number number → number', '(a, b) => a + b', (a, b) => a + b],
  ['number number → boolean', '(a, b) => a === b', (a, b) => a === b],
  ['number number → boolean', '(a, b) => a < b', (a, b) => a < b],
  ['number number → boolean', '(a, b) => (a - b) % 2 === 0', (a, b) => (a - b) % 2 === 0],
  ['string string → boolean', '(a, b) => a === b', (a, b) => a === b],
  ['string string → number', '(a, b) => a.length - b.length', (a, b) => a.length - b.length],
  ['→ boolean', '() => true', () => true],
  ['→ boolean', '() => false', () => false],
  ['→ number', '() => 0', () => 0],
  ['→ number', '() => 1', () => 1],
  ['→ string', '() => "a"', () => 'a'],
  ['→ undefined', '() => {}', () => undefined],
];

export const callback: Arbitrary<Callback, FunctionShape> & Representation<Callback> = {
  fits: (value) => value instanceof Callback || value === OPAQUE,
  generate: makeCallback,
  shrink: (_, shape) => readableCallbacks(shape).map((make) => make()),
  fastCheck({ fc, of }, { parameters, rest, result }) {
    const seen = rest ? 'args' : `args.slice(0, ${parameters.length})`;
    return `${fc}.func(${of(result)}).map((f) => (...args) => f(...${seen}))`;
  },
  size: ({ text }) => (text ? text.length / 20 : 4),
  key: identityOf,
  show: (value) => value.text ?? (value.isAsync ? 'async ' : '') + showTable(value),
};

const rowsByShape = new WeakMap<FunctionShape, Row[]>();

function arityOf([type]: Row): number {
  return type.split(' ').indexOf('→');
}

/** The callbacks of this type that have a short text, simplest first. */
function readableCallbacks(shape: FunctionShape): (() => Callback)[] {
  const result = shape.result.kind === 'promise' ? shape.result.value : shape.result;
  const typeAt = (i: number): string | undefined => {
    const parameter = shape.parameters[i] ?? shape.rest;
    return parameter && showShape(parameter);
  };
  const matches = (row: Row): boolean => {
    const types = row[0].split(' ').map((type) => (type === 'T' ? typeAt(0) : type));
    const gives = [result, ...optionsOf(result)].some((one) => showShape(one) === types.at(-1));
    return gives && types.slice(0, arityOf(row)).every((type, i) => type === typeAt(i));
  };
  if (!rowsByShape.has(shape)) rowsByShape.set(shape, READABLE.filter(matches));
  const prefix = result === shape.result ? '' : 'async ';
  return (rowsByShape.get(shape) ?? []).map((row) => () => {
    const compute = ([a, b]: readonly unknown[]): unknown => {
      try {
        const value = row[2](a, b);
        return value === 0 ? 0 : value;
      } catch {
        // The code has passed it something that its type rules out.
        return undefined;
      }
    };
    return new Callback(arityOf(row), compute, prefix + row[1]);
  });
}

/** False of a callback with a short text that is written for arguments of other types. */
export function isMeantFor(value: unknown, shape: Shape): boolean {
  const text = value instanceof Callback ? value.text?.replace(/^async /, '') : undefined;
  if (!READABLE.some((row) => row[1] === text)) return true;
  return optionsOf(shape).some(
    (one) =>
      one.kind === 'function' &&
      readableCallbacks(one).some((make) => make().text?.endsWith(`${text}`)),
  );
}

/** A pure function: one with a short text, or one whose results follow from a hash. */
function makeCallback(draw: Draw, shape: FunctionShape): Callback {
  const { random, space, isInteger } = draw;
  const readable = readableCallbacks(shape);
  const isVoid = isUndefined(shape.result);
  if (readable.length > 0 && (isVoid || random.chance(0.45))) return random.pick(readable)();
  const most = shape.rest ? shape.parameters.length + 8 : shape.parameters.length;
  const arity = random.chance(0.35) ? most : Math.min(most, random.between(1, 2));
  const seed = random.between(0, 2 ** 32);
  const [low, count] = [random.pick([0, 0, -1, -4]), random.pick([2, 3, 3, 5, 9, 50])];
  const bias = random.pick([0.15, 0.5, 0.5, 0.85]);
  // It runs in the middle of a call, when the sandbox cannot construct anything.
  const inner = { literals: space.literals, fractional: isInteger ? [] : [0] };
  const scale = Math.min(draw.scale, 0.3);
  const isTest = fits(true, shape.result) && !fits(0, shape.result);
  const results: unknown[] = [];
  const made = new Callback(arity, (_, key) => {
    // The number of a callback inside a key depends on what the process has done before.
    const own = new Random(hashText(key.replace(/#\d+/g, '#'), seed));
    if (isTest && own.chance(0.9)) return own.chance(bias);
    const choice = own.between(0, count - 1);
    if (shape.result.kind === 'number') {
      return fitted((low + choice) / (isInteger || count < 5 ? 1 : 2), isInteger);
    }
    // Few different results, so that some arguments share one.
    results[choice] ??= generate(
      new Draw(inner, new Random(hashText(`${choice}`, seed)), scale).at(0),
      shape.result,
      1,
    );
    return results[choice];
  });
  return Object.assign(made, { isAsync: shape.result.kind === 'promise' });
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
    return `JSON.stringify(${names[i]}) === ${showValue(json)}`;
  };
  const cases = others.map(({ args, value }) => {
    const tests = names.map((_, i) => test(args[i], i));
    return `${tests.join(' && ')} ? ${showValue(value)} : `;
  });
  return `(${names.join(', ')}) => (${cases.join('')}${otherwise})`;
}
