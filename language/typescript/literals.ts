import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import type { Sexp } from '../print/sexp.js';
import { tagOf } from './annotations.js';
import { admitsUndefined, build, constantValue, convert } from './conversions.js';
import { borrow, borrowArray, read, readAs } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { propertyOf } from './members.js';
import { isNamed, keyOf, type NodeOf, refuse, unsupported } from './syntax.js';
import { type ArrayType, isPrimitive, NUMBER, showType, type Type, type Variant } from './types.js';

/** The array type that a hint has room for. */
export function arrayIn(hint: Type | undefined, { unit }: Frame): ArrayType | undefined {
  const plain = (hint ? unit.types.variantsOf(hint) : []).filter(({ form }) => form === 'plain');
  return plain.map(({ fields }) => fields[0].type).find((type) => type.kind === 'array');
}

export function readArray(node: NodeOf<'ArrayExpression'>, frame: Frame, hint?: Type): Value {
  const items = node.elements.map((item) => item ?? refuse(node, 'an array may have no gaps'));
  const tuple = (hint?.kind === 'union' ? hint.variants : []).find(
    ({ form, fields }) => form === 'tuple' && fields.length === items.length,
  );
  if (!hint || !tuple) return readItems(items, arrayIn(hint, frame)?.element, frame);
  const terms = items.map((item, i) => readAs(item, tuple.fields[i].type, frame).term);
  return build(hint, tuple, terms, frame);
}

/** The new array of these elements and spreads. Without any, it is one of numbers. */
export function readItems(items: readonly Node[], wanted: Type | undefined, frame: Frame) {
  const { types } = frame.unit;
  const parts = items.map((item) => {
    if (item.type !== 'SpreadElement') {
      const value = readAs(item, wanted, frame);
      return { item, value, element: value.type };
    }
    const value = readIterable(item.argument, frame, wanted);
    return { item, value, element: value.type.element };
  });
  const found = parts.length > 0 ? types.either(...parts.map((part) => part.element)) : NUMBER;
  const type = types.arrayOf(wanted ?? found);
  const term = parts.reduceRight<Sexp | undefined>((rest, { item, value }) => {
    if (item.type !== 'SpreadElement') {
      return frame.list(type, [convert(value, type.element, frame, item).term], rest);
    }
    const { term: spread } = convert(value, type, frame, item);
    return rest ? ['append', spread, rest] : spread;
  }, undefined);
  return { term: term ?? frame.list(type, []), type, isOwned: true };
}

/** An array, or `new Set(array)`, as what a loop or a spread goes through. */
export function readIterable(
  node: Node,
  frame: Frame,
  element?: Type,
): Value & { type: ArrayType } {
  if (node.type === 'ArrayExpression' && element) {
    const type = frame.unit.types.arrayOf(element);
    return { ...readAs(node, type, frame), type };
  }
  const isSet = node.type === 'NewExpression' && isNamed(node.callee, 'Set');
  if (!isSet || node.arguments.length !== 1 || frame.around.scope.find('Set')) {
    return borrowArray(node, frame);
  }
  const { term, type } = borrowArray(node.arguments[0], frame);
  if (!isPrimitive(type.element)) refuse(node, 'a Set of arrays or records is not supported');
  return { term: ['first-occurrences', term], type };
}

export function readObject(node: NodeOf<'ObjectExpression'>, frame: Frame, hint?: Type): Value {
  const { types } = frame.unit;
  const entries = node.properties.map((property) => {
    if (property.type === 'SpreadElement') return { value: property.argument };
    if (property.type !== 'ObjectProperty') return unsupported(property);
    return {
      key: keyOf(property.key, property.computed) ?? unsupported(property.key),
      value: property.value,
    };
  });
  const written = new Map(
    entries.flatMap(({ key, value }) => (key === undefined ? [] : [[key, value]])),
  );
  const candidates = (hint?.kind === 'union' ? hint.variants : []).filter((v) => fits(v, written));
  const wanted: Variant | undefined = candidates.sort(
    (a, b) => a.fields.length - b.fields.length,
  )[0];
  if (candidates.length > 1 && written.size < entries.length) {
    refuse(node, 'it is not clear which kind of object this is; write out the property that tells');
  }

  const values = new Map<string, Value>();
  for (const { key, value } of entries) {
    if (key === undefined) spread(value, values, frame);
    else if (!wanted?.tags.has(key)) {
      const type = wanted?.fields.find(({ name }) => name === key)?.type;
      values.set(
        key,
        frame.hold(type ? read(value, frame, type) : readAs(value, type, frame), 'field'),
      );
    }
  }
  const variant =
    wanted ??
    types.variant(
      'object',
      [...values].map(([name, { type }]) => ({ name, type })),
    );
  const terms = variant.fields.map(({ name, type }) => {
    const value = values.get(name);
    if (value) return convert(value, type, frame, written.get(name) ?? node).term;
    if (admitsUndefined(type)) return constantValue(undefined, frame, type).term;
    return refuse(node, `this object has no ${quoted(name)}`, 'sort');
  });
  return build(wanted && hint ? hint : types.unionOf([variant]), variant, terms, frame);
}

function fits({ form, tags, fields }: Variant, written: ReadonlyMap<string, Node>): boolean {
  const isKnown = ([key, value]: [string, Node]): boolean =>
    tags.has(key) ? tags.get(key) === tagOf(value) : fields.some(({ name }) => name === key);
  return form === 'object' && [...written].every(isKnown);
}

function spread(node: Node, values: Map<string, Value>, frame: Frame): void {
  const whole = frame.hold(borrow(node, frame));
  const objects = frame.unit.types.variantsOf(whole.type).filter(({ form }) => form !== 'constant');
  const [variant] = objects;
  if (objects.length !== 1 || variant.form !== 'object') {
    refuse(node, `${showType(whole.type)} cannot be spread here; list the properties`);
  }
  if (whole.type.kind === 'union' && whole.type.variants.length > 1)
    frame.unit.assumptions.add('narrowing');
  for (const { name, type } of variant.fields) {
    // An optional property overrides an earlier one only if it is there, which no type tells.
    if (values.has(name) && admitsUndefined(type)) refuse(node, `use \`??\` for ${quoted(name)}`);
    values.set(name, propertyOf(whole, name, frame, node));
  }
  for (const name of variant.tags.keys()) values.set(name, propertyOf(whole, name, frame, node));
}
