import type { Node } from '@babel/types';
import { placeOf, store } from './assignments.js';
import { assumePresent } from './conversions.js';
import { asArray, natural, read, readAs } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { checkOrder, dropping, elementOf, propertyOf } from './members.js';
import type { Variable } from './scope.js';
import { bare, keyOf, type NodeOf, refuse, unsupported, writesIn } from './syntax.js';

/** In `[a[i], a[j]] = [a[j], a[i]]`, no array is built, and each element is known to exist. */
export function assignAll(pattern: Node, source: Node, frame: Frame): Value {
  const done = natural('0');
  if (pattern.type !== 'ArrayPattern' || !isParallel(pattern, source)) {
    const assign = (target: Node, value: Value) => placeOf(target, frame).set(value);
    checkOrder([source], [pattern], frame);
    destructure(pattern, read(source, frame), frame, assign);
    return done;
  }
  const targets = pattern.elements as Node[];
  const sources = source.elements as Node[];
  const values = sources.map((item) => frame.hold(readAs(item, undefined, frame)));
  const spelling = (node: Node) =>
    JSON.stringify(node, (key, v) => (POSITIONS.test(key) ? undefined : v));
  const isSteady =
    writesIn(pattern, source).changed.size === 0 &&
    targets.every((t) => bare(t).type === 'MemberExpression');
  for (const [i, target] of targets.entries()) {
    // An index that reads an element may have been changed by an earlier write.
    const isPlain = !/"MemberExpression".*"MemberExpression"/.test(spelling(target));
    const exists =
      isSteady && isPlain && sources.some((s) => spelling(bare(s)) === spelling(bare(target)));
    placeOf(target, frame, exists).set(values[i]);
  }
  return done;
}

const POSITIONS = /^(start|end|loc|extra)$/;

/** Whether each part of the pattern has its own expression in the source. */
export function isParallel(
  pattern: NodeOf<'ArrayPattern'>,
  source: Node,
): source is NodeOf<'ArrayExpression'> {
  if (source.type !== 'ArrayExpression' || source.elements.length !== pattern.elements.length)
    return false;
  const isSingle = (node: Node | null) =>
    node !== null && !/^(Spread|Rest)Element$/.test(node.type);
  return [...pattern.elements, ...source.elements].every(isSingle);
}

/** Gives the variables of a declared pattern their values. */
export function initialise(pattern: Node, value: Value, frame: Frame): void {
  destructure(pattern, value, frame, (target, part) => {
    if (target.type !== 'Identifier') unsupported(target);
    store(frame.around.scope.find(target.name) as Variable, part, frame, target);
  });
}

function destructure(
  pattern: Node,
  value: Value,
  frame: Frame,
  set: (target: Node, value: Value) => void,
): void {
  if (pattern.type === 'AssignmentPattern') {
    refuse(pattern, 'a default is not supported in a pattern; use `??`');
  }
  if (pattern.type !== 'ArrayPattern' && pattern.type !== 'ObjectPattern') {
    set(pattern, value);
    return;
  }
  const whole = frame.hold(assumePresent(value, frame));
  if (pattern.type === 'ObjectPattern') {
    for (const property of pattern.properties) {
      if (property.type !== 'ObjectProperty') unsupported(property);
      const key = keyOf(property.key, property.computed) ?? unsupported(property.key);
      destructure(property.value, propertyOf(whole, key, frame, property), frame, set);
    }
    return;
  }
  for (const [i, item] of pattern.elements.entries()) {
    if (item?.type === 'RestElement') {
      const { term, type } = asArray(whole, frame, item);
      destructure(item.argument, { term: dropping(term, `${i}`), type, isOwned: true }, frame, set);
    } else if (item) destructure(item, elementOf(whole, natural(`${i}`), frame, item), frame, set);
  }
}
