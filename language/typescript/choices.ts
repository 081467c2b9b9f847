import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import type { Sexp } from '../print/sexp.js';
import { convert, isSomething, negated, truthOf, withoutNullish } from './conversions.js';
import { borrow, read } from './expressions.js';
import type { Frame, Slots, Value } from './frame.js';
import { AND_THEN, OR_ELSE } from './strictness.js';
import { type NodeOf, refuse } from './syntax.js';
import { BOOLEAN, type Type } from './types.js';

/** Whether the expression is truthy. */
export function readTest(node: Node, frame: Frame): Sexp {
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    return negated(readTest(node.argument, frame));
  }
  if (node.type !== 'LogicalExpression' || node.operator === '??') {
    return truthOf(borrow(node, frame), frame);
  }
  const left = readTest(node.left, frame);
  const inner = frame.fork();
  const right = inner.wrap(readTest(node.right, inner));
  rejoin(frame, inner.slots, node.right);
  return [node.operator === '&&' ? AND_THEN : OR_ELSE, left, right];
}

/** Ends a part of an expression that may run never or often, and so must change no variable. */
export function rejoin(frame: Frame, after: Slots, at: Node): void {
  for (const [variable, { term }] of frame.slots) {
    if (after.get(variable)?.term !== term) {
      refuse(
        at,
        `this changes ${quoted(variable.name)} inside an expression; use \`if\` or a loop`,
      );
    }
    if (!after.get(variable)?.isOwned) frame.share(variable);
  }
}

type Arm = (frame: Frame) => Value;

function choose(test: Sexp, arms: readonly Arm[], frame: Frame, at: Node, hint?: Type): Value {
  const frames = arms.map(() => frame.fork());
  const values = arms.map((arm, i) => arm(frames[i]));
  const type = hint ?? frame.unit.types.either(...values.map((value) => value.type));
  const terms = values.map((value, i) => frames[i].wrap(convert(value, type, frames[i], at).term));
  for (const { slots } of frames) rejoin(frame, slots, at);
  return { term: ['ite', test, ...terms], type, isOwned: values.every(({ isOwned }) => isOwned) };
}

export function readChoice(node: NodeOf<'ConditionalExpression'>, frame: Frame, hint?: Type) {
  const test = readTest(node.test, frame);
  const arms = [node.consequent, node.alternate].map(
    (arm): Arm =>
      (inner) =>
        read(arm, inner, hint),
  );
  return choose(test, arms, frame, node, hint);
}

export function readLogical(node: NodeOf<'LogicalExpression'>, frame: Frame, hint?: Type): Value {
  const { operator } = node;
  const first = read(node.left, frame);
  if (first.type === BOOLEAN && !first.present && operator !== '??') {
    const inner = frame.fork();
    const second = read(node.right, inner, hint);
    if (second.type !== BOOLEAN) {
      refuse(node, `\`${operator}\` on a boolean and another type is not supported; use \`?:\``);
    }
    const right = inner.wrap(convert(second, BOOLEAN, inner, node.right).term);
    rejoin(frame, inner.slots, node.right);
    return { term: [operator === '&&' ? AND_THEN : OR_ELSE, first.term, right], type: BOOLEAN };
  }
  const left = frame.hold(first);
  const right: Arm = (inner) => read(node.right, inner, hint);
  if (operator === '&&')
    return choose(truthOf(left, frame), [right, () => left], frame, node, hint);
  const test = operator === '??' ? isSomething(left, frame) : truthOf(left, frame);
  return choose(test, [(inner) => something(left, inner, node), right], frame, node, hint);
}

/** The value where a test has shown that it is there, so that nothing is assumed. */
export function something({ term, type }: Value, frame: Frame, at: Node): Value {
  const { assumptions } = frame.unit;
  const wasAssumed = assumptions.has('narrowing');
  const value = convert({ term, type }, withoutNullish(type, frame), frame, at);
  if (!wasAssumed) assumptions.delete('narrowing');
  return value;
}
