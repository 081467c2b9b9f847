// Words that are made for one type: its parts, and calls of it.

import {
  type FunctionShape,
  optionsOf,
  type Shape,
  showShape,
  unionOf,
} from '../../../frontend/signature/shape.js';
import { type Callable, exactly, type WordType } from '../types.js';
import { MISSING, type Word, word } from '../word.js';
import { fits, literally } from './options.js';

export function accessOf(key: string | number): string {
  if (typeof key === 'string' && /^[A-Za-z_]\w*$/.test(key)) return `.${key}`;
  return `[${literally(JSON.stringify(key))}]`;
}

/** The fields or items that a value of this shape may have. */
export function partWords(whole: Shape): Map<string | number, Word> {
  const found = new Map<string | number, Shape[]>();
  for (const option of optionsOf(whole)) {
    const parts =
      option.kind === 'tuple'
        ? [...option.items.entries()]
        : option.kind === 'record'
          ? option.fields.map(({ name, shape }) => [name, shape] as const)
          : [];
    for (const [key, shape] of parts) found.set(key, [...(found.get(key) ?? []), shape]);
  }
  return new Map([...found].map(([key, shapes]) => [key, partWord(whole, key, shapes)]));
}

function partWord(whole: Shape, key: string | number, shapes: readonly Shape[]): Word {
  const shape = shapes.length > 1 ? unionOf(shapes) : shapes[0];
  const holders = optionsOf(whole).filter((option) =>
    option.kind === 'tuple'
      ? Number(key) < option.items.length
      : option.kind === 'record' && option.fields.some(({ name }) => name === key),
  );
  const isSure = holders.length === optionsOf(whole).length;
  const value = (holder: unknown): unknown => {
    if (typeof holder !== 'object' || holder === null) return MISSING;
    const part = Object.hasOwn(holder, key) ? (holder as Record<string, unknown>)[key] : undefined;
    return fits(part, shape) && (isSure || holders.some((one) => fits(holder, one)))
      ? part
      : MISSING;
  };
  const isObserver = holders.some(
    (one) => one.kind === 'record' && one.fields.some((f) => f.name === key && f.isObserver),
  );
  // A type that only calls have shown has the observers' names, and not their marks.
  const access = isObserver || /^\w+\(\)$/.test(`${key}`) ? `.${key}` : accessOf(key);
  return word([exactly(whole)], exactly(shape), value, {
    text: `{0}${access}`,
    js: isSure ? undefined : `{0}?.${access.replace(/^\./, '')}`,
    cost: 0.25,
    logic([handle], theory) {
      const holder = isSure ? handle : theory.narrow(handle, unionOf(holders));
      return holder && theory.part(holder, key);
    },
  });
}

/** A call with as many operands as `parameters` has. */
export function callWord(
  callee: FunctionShape,
  parameters: readonly Shape[],
  isSelf: boolean,
): Word {
  const takes: WordType<unknown>[] = [
    { accepts: (shape) => shape === callee, shape: () => callee },
    ...parameters.map(exactly),
  ];
  return word(takes, exactly(callee.result), (f, ...args) => (f as Callable).apply(args), {
    text: `{0}(${parameters.map((_, i) => `{${i + 1}}`).join(', ')})`,
    cost: 0,
    logic([handle, ...args], theory) {
      const terms = args.map(({ term }) => term);
      return isSelf ? theory.call(terms) : theory.apply(handle, terms);
    },
  });
}

export function tupleWord(items: readonly Shape[]): Word {
  const text = `[${items.map((_, i) => `{${i}}`).join(', ')}]`;
  const isList = new Set(items.map((item) => showShape(item))).size === 1;
  const shape: Shape = isList ? { kind: 'array', element: items[0] } : { kind: 'tuple', items };
  const logic = items.reduceRight(
    (rest, _, i) => (rest ? `(joined (only {${i}}) ${rest})` : `(only {${i}})`),
    '',
  );
  return word(items.map(exactly), exactly(shape), (...values) => values, {
    text,
    logic: isList ? logic : undefined,
  });
}
