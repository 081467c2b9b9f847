import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { append, not, numeral } from '../logic/terms.js';
import { scriptOf } from '../script.js';
import { change } from '../state/changes.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import { contentOf, copyOf } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { inheritedIn } from '../types/join.js';
import { admitsUndefined, isNullish, NEVER, NUMBER, plainIn, type Type } from '../types/types.js';
import { equal } from '../values/comparisons.js';
import { gathered, itemsOf, spread } from '../values/lists.js';
import { classOf, compose, keysOf, propertyOf } from '../values/records.js';
import { emptyTable, setEntry, type TableValue } from '../values/tables.js';
import { grownText, textOfValue } from '../values/texts.js';
import { alternativesOf, constantOf, constantValue, refined } from '../values/variants.js';
import { publicKey } from './classes.js';
import { evaluate } from './expressions.js';

const FINEST_FRACTION = 1024;

export function literalValue(number: number, path: Path): SymValue {
  if (Number.isSafeInteger(number) || !Number.isFinite(number))
    return constantValue(number, path.unit);
  for (let divisor = 2; divisor <= FINEST_FRACTION; divisor *= 2) {
    if (Number.isSafeInteger(number * divisor))
      return { term: numeral(number * divisor), type: NUMBER, divisor: `${divisor}` };
  }
  return path.refuse(`${number} is not ${Number.isInteger(number) ? 'a safe' : 'an'} integer`);
}

export function readTemplate({ head, templateSpans }: TS.TemplateExpression, path: Path): SymValue {
  const written = (text: string) => textOfValue(constantValue(text, path.unit), path);
  const parts = templateSpans.flatMap(({ expression, literal }) => [
    textOfValue(evaluate(expression, path), path),
    written(literal.text),
  ]);
  return grownText(
    [written(head.text), ...parts].reduceRight((rest, part) => append(part, rest)),
    path,
  );
}

/** Arguments or elements. One that is spread becomes an array. */
export function stepsFor(nodes: readonly TS.Expression[], path: Path): (() => SymValue)[] {
  return nodes.map((node) => () => {
    if (!ts.isSpreadElement(node)) return evaluate(node, path);
    // Its elements are taken now, whatever happens to it later.
    const items = itemsOf(evaluate(node.expression, path), path);
    return spread(gathered([spread(items)], path, items.type.element));
  });
}

function expectedAt(node: TS.Expression, { unit }: Path): Type | undefined {
  return scriptOf(unit).hint(node, (checker) => checker.getContextualType(node));
}

export function readArray(node: TS.ArrayLiteralExpression, path: Path): SymValue {
  const items = path.inOrder(stepsFor(node.elements, path));
  const expected = expectedAt(node, path);
  const variants = expected ? path.unit.types.variantsOf(expected) : [];
  const isTuple = variants.some(
    ({ form, fields }) => form === 'tuple' && fields.length === items.length,
  );
  if (isTuple && items.length > 0 && !items.some(({ isSpread }) => isSpread))
    return compose('tuple', new Map(items.map((item, i) => [`${i}`, item])), path, expected);
  const [array] = variants
    .flatMap((variant) => plainIn(variant) ?? [])
    .filter(({ kind }) => kind === 'array');
  const element = array && 'element' in array ? array.element : NEVER;
  // A generic type is read as if it had numbers, so only a list of constants is taken at its word.
  const isListed =
    element.kind === 'union' && element.variants.every(({ form }) => form === 'constant');
  const { types } = path.unit;
  const held = isListed ? element : admitsUndefined(element) ? types.optional(NEVER) : NEVER;
  return gathered(items, path, held);
}

/** The name of a property, which may have to be computed. */
export function keyOf(name: TS.PropertyName, path: Path): SymValue {
  if (ts.isComputedPropertyName(name)) return publicKey(evaluate(name.expression, path), path);
  const text = ts.isBigIntLiteral(name) ? `${BigInt(name.text.slice(0, -1))}` : name.text;
  const key = constantValue(text, path.unit);
  return ts.isPrivateIdentifier(name) ? key : publicKey(key, path);
}

export function readObject(node: TS.ObjectLiteralExpression, path: Path): SymValue {
  const steps = node.properties.flatMap((property): (() => SymValue)[] => {
    if (ts.isSpreadAssignment(property))
      return [
        () => constantValue(undefined, path.unit),
        () => spread(snapshotOf(evaluate(property.expression, path))),
      ];
    if (ts.isShorthandPropertyAssignment(property))
      return [() => keyOf(property.name, path), () => evaluate(property.name, path)];
    if (!ts.isPropertyAssignment(property))
      return path.refuse('an object with methods or accessors is not translated');
    return [() => keyOf(property.name, path), () => evaluate(property.initializer, path)];
  });
  const values = path.inOrder(steps);
  const entries = node.properties.map((_, i) => [values[2 * i], values[2 * i + 1]] as const);
  const expected = expectedAt(node, path);
  const variants = expected ? path.unit.types.variantsOf(expected) : [];
  const isRecord = variants.some(
    ({ form, fields, tags }) => form === 'object' && fields.length + tags.size > 0,
  );
  const isOpen =
    entries.length === 0 || variants.some((variant) => plainIn(variant)?.kind === 'dictionary');
  const isComputed = entries.some(
    ([key, value]) =>
      !constantOf(key, path) || (value.isSpread && value.type.kind === 'dictionary'),
  );
  if (isComputed || (isOpen && !isRecord))
    return dictionaryOf(
      hasNumberKeys(node, expected)
        ? entries.map(([key, value]) => [
            literalValue(Number(constantOf(key, path)?.is), path),
            value,
          ])
        : entries,
      path,
    );
  const properties = new Map<string, SymValue>();
  for (const [key, value] of entries) {
    if (value.isSpread)
      path.holding(values, () => spreadInto(properties, { ...value, isSpread: false }, path));
    else properties.set(String(constantOf(key, path)?.is), value);
  }
  if (properties.has('__proto__')) path.refuse('setting `__proto__` is not translated');
  return compose('object', properties, path, expected);
}

/** Such a table is read by numbers, which then need not be turned into text. */
function hasNumberKeys({ properties }: TS.ObjectLiteralExpression, expected?: Type): boolean {
  return (
    expected?.kind === 'dictionary' &&
    expected.key === NUMBER &&
    properties.every(({ name }) => name && ts.isNumericLiteral(name) && /^\d{1,9}$/.test(name.text))
  );
}

/** The properties are taken now, whatever happens to the object later. */
function snapshotOf(value: SymValue): SymValue {
  return value.reference ? { ...value, reference: copyOf(value) } : value;
}

function dictionaryOf(entries: readonly (readonly [SymValue, SymValue])[], path: Path): SymValue {
  return entries.reduce<SymValue>(
    (table, [key, value], i) => {
      if (!value.isSpread) return setEntry(table as TableValue, key, value, path);
      if (i > 0 || value.type.kind !== 'dictionary' || value.present)
        path.refuse('this spread is not translated');
      return change(path, table, value, [contentOf(value)]);
    },
    emptyTable('dictionary', path),
  );
}

function spreadInto(properties: Map<string, SymValue>, value: SymValue, path: Path): void {
  const missing = constantValue(undefined, path.unit);
  const all = alternativesOf(path.share(refined(value, path)), path);
  const [only, other] = all.filter(({ variant }) => !isNullish(variant));
  if (!only) return;
  if (other || only.variant.form !== 'object')
    path.refuse('spreading a value that may be of several forms is not translated');
  if (classOf(only.variant, path) || inheritedIn(only.variant).length > 0)
    path.refuse('spreading an instance is not translated');
  for (const key of keysOf(only.variant)) {
    const earlier = properties.get(key);
    const own = (inner: Path): SymValue => {
      const part = propertyOf(only, key, inner);
      // A property that is missing leaves the earlier one, but one that is `undefined` does not.
      if (earlier && admitsUndefined(part.type))
        inner.need(not(equal(part, missing, inner)), 'gap');
      return part;
    };
    properties.set(
      key,
      choose(path, only.test, own, () => earlier ?? missing),
    );
  }
}
