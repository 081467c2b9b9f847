// Words that are made for one union: which of its options a value is, and the value as that option.

import type { Handle } from '../../../frontend/model/model.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  isNullish,
  NUMBER,
  optionsOf,
  type Shape,
  STRING,
  showShape,
  unionOf,
  without,
} from '../../../frontend/signature/shape.js';
import { Callback } from '../../../runtime/values/callback.js';
import { fits as fitsShape, isFields } from '../../../runtime/values/index.js';
import { bool, exactly, typeKey } from '../types.js';
import { type ContractTheory, MISSING, type Word, word } from '../word.js';

const PRIMITIVES: Readonly<Record<string, Shape>> = {
  number: NUMBER,
  string: STRING,
  boolean: BOOLEAN,
  bigint: BIGINT,
};

/** A user's text inside a template, where braces and `$` have meanings of their own. */
export function literally(json: string): string {
  return json.replace(/[{}$]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
}

/** Whether a value is of a shape, as far as its outside and its tags tell. */
export function fits(value: unknown, shape: Shape): boolean {
  switch (shape.kind) {
    case 'constant':
      return value === shape.value;
    case 'union':
      return shape.options.some((option) => fits(value, option));
    case 'array':
    case 'tuple':
      return Array.isArray(value);
    case 'set':
      return value instanceof Set;
    case 'map':
      return value instanceof Map;
    case 'function':
      return value instanceof Callback;
    case 'builtin':
      return fitsShape(value, shape);
    case 'dictionary':
      return isFields(value);
    case 'record':
      return (
        isFields(value) &&
        shape.fields.every(
          ({ name, shape: tag }) => tag.kind !== 'constant' || value[name] === tag.value,
        )
      );
    default:
      return !(shape.kind in PRIMITIVES) || typeof value === shape.kind;
  }
}

/** For each constant of a union, and for each other option that can be told from the rest. */
export function testWords(union: Shape): Word[] {
  const options = withArraysJoined(optionsOf(union));
  const isVaried = options.filter(({ kind }) => kind !== 'constant').length > 1;
  return options.flatMap((option) => {
    const logic = ([handle]: readonly Handle[], theory: ContractTheory) =>
      theory.is(handle, option);
    if (option.kind === 'constant') {
      const text = literally(showShape(option));
      return test(
        union,
        (x) => x === option.value,
        logic,
        [`{0} = ${text}`, `{0} ≠ ${text}`],
        [`{0} === ${text}`, `{0} !== ${text}`],
      );
    }
    if (!isVaried || options.filter(({ kind }) => kind === option.kind).length > 1) return [];
    const holds = (x: unknown) => fits(x, option);
    if (option.kind === 'array')
      return test(
        union,
        holds,
        logic,
        ['Array.isArray({0})', '¬Array.isArray({0})'],
        ['Array.isArray({0})', '!Array.isArray({0})'],
      );
    if (!(option.kind in PRIMITIVES)) return [];
    const spelled = (sign: string) => `typeof {0} ${sign} "${option.kind}"`;
    return test(union, holds, logic, ['=', '≠'].map(spelled), ['===', '!=='].map(spelled));
  });
}

function test(
  union: Shape,
  holds: (value: unknown) => boolean,
  logic: (args: readonly Handle[], theory: ContractTheory) => string | undefined,
  texts: readonly string[],
  js: readonly string[],
): Word {
  const takes = [exactly(union)] as const;
  const yes = word(takes, bool, holds, {
    text: texts[0],
    js: js[0],
    logic,
    cost: 1.5,
    opposite: () => no,
  });
  const no: Word = word(takes, bool, (x) => !holds(x), {
    text: texts[1],
    js: js[1],
    cost: 1.5,
    opposite: () => yes,
    logic(args, theory) {
      const term = logic(args, theory);
      return term && `(not ${term})`;
    },
  });
  return yes;
}

/** `A[] | B[]` is seen as `(A | B)[]`, since a glance does not tell which of the two a value is. */
function withArraysJoined(options: readonly Shape[], depth = 0): readonly Shape[] {
  const elements = options.flatMap((one) => (one.kind === 'array' ? optionsOf(one.element) : []));
  if (options.filter(({ kind }) => kind === 'array').length < 2 || depth > 3) return options;
  const joined = arrayOf(unionOf(withArraysJoined(elements, depth + 1)));
  return [...options.filter(({ kind }) => kind !== 'array'), joined];
}

/** Overloads make a union of callbacks, which is one callback with any of their results. */
function withCallbacksJoined(options: readonly Shape[]): readonly Shape[] {
  const callbacks = options.filter((one) => one.kind === 'function');
  const lists = new Set(callbacks.map(({ parameters }) => parameters.map(typeKey).join()));
  if (callbacks.length < 2 || lists.size > 1) return options;
  const joined = { ...callbacks[0], result: unionOf(callbacks.map(({ result }) => result)) };
  return [...options.filter(({ kind }) => kind !== 'function'), joined];
}

/** A record whose fields are named by arguments is a table too, and a list of names one of strings. */
function widerThan(shape: Shape): Shape | undefined {
  if (shape.kind === 'record' && shape.isIndexed)
    return { kind: 'dictionary', key: STRING, value: shape.fields[0].shape };
  return shape.kind === 'array' && isNames(shape.element) ? arrayOf(STRING) : undefined;
}

/** A list with `null` or `undefined` among its elements. */
export function isPatchy(shape: Shape): shape is Shape & { readonly element: Shape } {
  return shape.kind === 'array' && without(shape.element, isNullish) !== shape.element;
}

function withoutGaps(list: Shape & { readonly element: Shape }): Word {
  const present = without(list.element, isNullish);
  const value = (xs: readonly unknown[]) => (xs.some((x) => x == null) ? MISSING : xs);
  return word([exactly<readonly unknown[]>(list)], exactly(arrayOf(present)), value, {
    text: '{0}',
    logic([{ term }], theory) {
      const element = theory.narrow({ term: '|an element|', shape: list.element }, present);
      return element && `(map-in (|an element| ${term}) ${element.term})`;
    },
  });
}

export function isNames(shape: Shape): boolean {
  return optionsOf(shape).every((one) => one.kind === 'constant' && typeof one.value === 'string');
}

/** A union as each thing that it can be. These are not written, and are `MISSING` on the rest. */
export function narrowingWords(union: Shape): Word[] {
  const wider = widerThan(union);
  if (wider) return [word([exactly(union)], exactly(wider), (x) => x, { text: '{0}' })];
  if (isPatchy(union)) return [withoutGaps(union)];
  const options = union.kind === 'union' ? union.options : [];
  const widened = withCallbacksJoined(withArraysJoined(options)).flatMap((option) =>
    option.kind === 'constant' ? (PRIMITIVES[typeof option.value] ?? []) : option,
  );
  const isOwn = (shape: Shape) =>
    !['record', 'tuple'].includes(shape.kind) &&
    widened.filter((one) => one !== shape && one.kind === shape.kind).length === 0;
  const whole = widened.filter(({ kind }) => kind === 'record' || kind === 'tuple');
  return [...new Set([...widened.filter(isOwn), ...(whole.length === 1 ? whole : [])])].map(
    (shape) =>
      word([exactly(union)], exactly(shape), (x) => (x != null && fits(x, shape) ? x : MISSING), {
        text: '{0}',
        logic([handle], theory) {
          if (options.includes(shape)) return theory.narrow(handle, shape);
          return theory.sortOf(union) === 'Int' ? handle.term : undefined;
        },
      }),
  );
}
