import type { Node } from '@babel/types';
import type { Sexp } from '../print/sexp.js';
import { variableOf } from './expressions.js';
import type { Frame, Value } from './frame.js';
import type { Variable } from './scope.js';
import { keyOf, type NodeOf, nodesIn, writesIn } from './syntax.js';
import type { ArrayType } from './types.js';

/** A loop whose counter goes up by one until it reaches the length of an array. */
export interface Counting {
  readonly counter: Variable;
  readonly array: Value & { readonly type: ArrayType };
  /** The counter's first value, which is not negative. */
  readonly first: Sexp;
  /** What is left of the loop's test. */
  readonly otherTests: readonly Node[];
}

/** The body, and what ends each turn. A `while` loop may have that as its last statement. */
export function splitStep(loop: NodeOf<'ForStatement' | 'WhileStatement'>): {
  body: readonly Node[];
  step?: Node | null;
} {
  if (loop.type === 'ForStatement') return { body: [loop.body], step: loop.update };
  const body = loop.body.type === 'BlockStatement' ? loop.body.body : [loop.body];
  const last = body.at(-1);
  const counter = last?.type === 'ExpressionStatement' ? incremented(last.expression) : undefined;
  const interferes = (node: Node): boolean =>
    node.type === 'ContinueStatement' ||
    (node.type === 'VariableDeclarator' &&
      nodesIn(node.id).some((id) => keyOf(id) === keyOf(counter as Node)));
  if (last?.type !== 'ExpressionStatement' || !counter || nodesIn(...body).some(interferes))
    return { body };
  return { body: body.slice(0, -1), step: last.expression };
}

function incremented(step: Node): Node | undefined {
  if (step.type === 'UpdateExpression') {
    return step.operator === '++' && step.argument.type === 'Identifier'
      ? step.argument
      : undefined;
  }
  if (step.type !== 'AssignmentExpression' || step.operator !== '+=') return undefined;
  const isByOne = step.right.type === 'NumericLiteral' && step.right.value === 1;
  return isByOne && step.left.type === 'Identifier' ? step.left : undefined;
}

function conjuncts(test: Node): Node[] {
  const isAnd = test.type === 'LogicalExpression' && test.operator === '&&';
  return isAnd ? [...conjuncts(test.left), ...conjuncts(test.right)] : [test];
}

export function countingOf(
  test: Node | null | undefined,
  body: readonly Node[],
  step: Node | null | undefined,
  frame: Frame,
): Counting | undefined {
  const name = step ? incremented(step) : undefined;
  const counter = name && variableOf(name, frame);
  const start = counter && frame.slots.get(counter);
  if (!test || !counter || !start?.isNatural) return undefined;
  const [limit, ...otherTests] = conjuncts(test);
  if (limit.type !== 'BinaryExpression' || limit.operator !== '<') return undefined;
  const { changed } = writesIn(test, ...body);
  if (variableOf(limit.left, frame) !== counter || changed.has(counter.name)) return undefined;

  const steady = (node: Node): Value | undefined => {
    const variable = variableOf(node, frame);
    return variable && !changed.has(variable.name) ? frame.slots.get(variable) : undefined;
  };
  /** The array whose length the bound is, or is below by subtracting what is not negative. */
  const arrayOf = (bound: Node): Sexp | undefined => {
    if (bound.type === 'MemberExpression' && keyOf(bound.property, bound.computed) === 'length') {
      return steady(bound.object)?.term;
    }
    if (bound.type !== 'BinaryExpression') return steady(bound)?.lengthOf;
    const isNatural = bound.right.type === 'NumericLiteral' || steady(bound.right)?.isNatural;
    return bound.operator === '-' && isNatural ? arrayOf(bound.left) : undefined;
  };
  const term = arrayOf(limit.right);
  const type = typeof term === 'string' ? frame.around.locals.types.get(term) : undefined;
  if (!term || type?.kind !== 'array') return undefined;
  const isExact = limit.right.type !== 'BinaryExpression';
  return {
    counter,
    array: { term, type },
    first: start.term,
    otherTests: isExact ? otherTests : [test],
  };
}
