import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import type { Sexp } from '../print/sexp.js';
import {
  alternativesOf,
  assumePresent,
  constantValue,
  convert,
  firstOf,
  isSomething,
  withoutNullish,
} from './conversions.js';
import { asArray, borrow, natural, readAs, variableOf } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { isNamed, keyOf, type NodeOf, refuse, writesIn } from './syntax.js';
import { BOOLEAN, isNullish, NUMBER, showType } from './types.js';

type Member = NodeOf<'MemberExpression' | 'OptionalMemberExpression'>;

const NUMBER_CONSTANTS = new Map([
  ['MAX_SAFE_INTEGER', Number.MAX_SAFE_INTEGER],
  ['MIN_SAFE_INTEGER', Number.MIN_SAFE_INTEGER],
]);

export function readMember(node: Member, frame: Frame): Value {
  const key = keyOf(node.property, node.computed);
  if (isNamed(node.object, 'Number') && !frame.around.scope.find('Number')) {
    const constant = NUMBER_CONSTANTS.get(key ?? '') ?? refuse(node, 'this is not an integer');
    return { term: `${constant}`, type: NUMBER };
  }
  checkOrder([node.object], [node.property], frame);
  const isChained = node.type === 'OptionalMemberExpression' && node.object.type === node.type;
  const object = isChained ? readMember(node.object as Member, frame) : borrow(node.object, frame);
  const part = (whole: Value, inner: Frame): Value => {
    if (key !== undefined) return propertyOf(whole, key, inner, node.property);
    return elementOf(whole, readAs(node.property, NUMBER, inner), inner, node);
  };
  if (node.type === 'MemberExpression') return part(object, frame);
  if (writesIn(node.property).changed.size > 0)
    refuse(node.property, 'move this change out of `?.`');

  const held = frame.hold(object);
  const inner = frame.fork();
  const { term, type, present = 'true' } = part({ term: held.term, type: held.type }, inner);
  const goesOn = node.optional ? isSomething(held, frame) : (held.present ?? 'true');
  const isThere = ['ite', goesOn, inner.wrap(present), 'false'];
  return {
    term: inner.wrap(term),
    type,
    present: frame.hold({ term: isThere, type: BOOLEAN }).term,
  };
}

/** JavaScript takes a reference first and looks into it later, after the other operands have run. */
export function checkOrder(early: readonly Node[], late: readonly Node[], frame: Frame): void {
  const { mutated } = writesIn(...late);
  for (const node of early) {
    const name = variableOf(node, frame)?.name;
    if (name === undefined || !mutated.has(name)) continue;
    refuse(
      node,
      `${quoted(name)} is changed while it is in use; change it in a statement of its own`,
    );
  }
}

export function elementOf(whole: Value, index: Value, frame: Frame, at: Node): Value {
  if (withoutNullish(whole.type, frame).kind === 'union') {
    if (/^\d+$/.test(`${index.term}`)) return propertyOf(whole, `${index.term}`, frame, at);
    refuse(at, 'a tuple or a record takes only a constant index; use an array');
  }
  const array = asArray(whole, frame, at);
  const type = array.type.element;
  if (index.indexes?.array === array.term) return { term: index.indexes.element, type };
  const operands = [frame.hold(array, 'array').term, frame.hold(index, 'index').term];
  return { term: ['nth', ...operands], type, present: ['has-index', ...operands] };
}

export function propertyOf(whole: Value, key: string, frame: Frame, at: Node): Value {
  const { types, assumptions } = frame.unit;
  if (key === 'length' && withoutNullish(whole.type, frame).kind === 'array') {
    const { term } = asArray(whole, frame, at);
    return { ...natural(['length', term]), lengthOf: term };
  }
  const there = assumePresent(whole, frame);
  const having = types
    .variantsOf(whole.type)
    .filter(({ tags, fields }) => tags.has(key) || fields.some(({ name }) => name === key));
  if (having.length === 0) {
    refuse(at, `${showType(whole.type)} has no property ${quoted(key)} that is supported`, 'name');
  }
  // A lone selector is itself undefined on the other variants, and shows that a recursion shrinks.
  const isSelector = having.length === 1 && !having[0].tags.has(key);
  const alternatives = alternativesOf(isSelector ? there : frame.hold(there), frame);
  const others = alternatives.filter(({ variant }) => !having.includes(variant));
  for (const { variant } of others) assumptions.add(isNullish(variant) ? 'throws' : 'narrowing');

  const found = alternatives
    .filter((alternative) => !others.includes(alternative))
    .map(({ variant, test, fields }): [Sexp, Value] => {
      const tag = variant.tags.get(key);
      if (typeof tag === 'boolean') return [test, { term: `${tag}`, type: BOOLEAN }];
      if (tag !== undefined) return [test, constantValue(tag, frame)];
      return [test, fields[variant.fields.findIndex(({ name }) => name === key)]];
    });
  if (isSelector) return found[0][1];
  const type = types.either(...found.map(([, value]) => value.type));
  const cases = found.map(([test, value]): [Sexp, Sexp] => {
    const inner = frame.fork();
    return [test, inner.wrap(convert(value, type, inner, at).term)];
  });
  return { term: firstOf(cases, others.length > 0 ? frame.thrown(type) : undefined), type };
}

/** The array without its first `count` elements. */
export function dropping(array: Sexp, count: Sexp): Sexp {
  return count === '0' ? array : ['drop', array, count];
}
