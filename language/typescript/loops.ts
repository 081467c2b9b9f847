import type { Node } from '@babel/types';
import { readTest } from './choices.js';
import { build } from './conversions.js';
import { countingOf, splitStep } from './counting.js';
import { borrowArray } from './expressions.js';
import { andThen, branch, type Flow, land, leave, within } from './flow.js';
import type { Frame, Label } from './frame.js';
import { readIterable } from './literals.js';
import { checkOrder, dropping } from './members.js';
import { initialise } from './patterns.js';
import { type Plan, repeat } from './repeat.js';
import { declareAll, Scope } from './scope.js';
import { readBlock, readEffect, readStatement, withJumps } from './statements.js';
import { isFunction, keyOf, type NodeOf, refuse } from './syntax.js';
import { NUMBER } from './types.js';

type Loop = NodeOf<'ForStatement' | 'ForOfStatement' | 'WhileStatement' | 'DoWhileStatement'>;

export function readLoop(node: Loop, frame: Frame, labels: readonly string[]): Flow {
  if (node.type === 'ForOfStatement') return readForOf(node, frame, labels);
  const init = node.type === 'ForStatement' ? node.init : undefined;
  if (!init) return readRepetition(node, frame, frame, labels);
  const start = frame.fork({ scope: declareAll([init], frame.around.scope) });
  const first =
    init.type === 'VariableDeclaration'
      ? readStatement(init, start)
      : readEffect(init, start.fork());
  return andThen(first, start, (after) =>
    readRepetition(node, after, after.fork({ scope: frame.around.scope }), labels),
  );
}

/** The body, with `break` going to `end` and `continue` to what follows the body. */
function readBody(
  body: readonly Node[],
  frame: Frame,
  end: Label,
  labels: readonly string[],
): Flow {
  const next = { name: 'continue' };
  const named = labels.map((label) => [`continue ${label}`, next] as const);
  return land(
    readBlock(body, withJumps(frame, [['break', end], ['continue', next], ...named])),
    next,
  );
}

function readRepetition(
  node: Exclude<Loop, { type: 'ForOfStatement' }>,
  frame: Frame,
  outside: Frame,
  labels: readonly string[],
): Flow {
  const guarded = (
    tests: readonly Node[],
    start: Frame,
    end: Label,
    rest: (frame: Frame) => Flow,
  ): Flow => {
    if (tests.length === 0) return rest(start);
    const inner = start.fork();
    const test = readTest(tests[0], inner);
    return branch(
      inner,
      test,
      guarded(tests.slice(1), inner.fork(), end, rest),
      leave(inner.fork(), end),
    );
  };
  const isEndless = !node.test || (node.test.type === 'BooleanLiteral' && node.test.value);
  const tests = node.test && !isEndless ? [node.test] : [];
  if (node.type === 'DoWhileStatement') {
    const turn: Plan['turn'] = (start, end) =>
      andThen(readBody([node.body], start, end, labels), start, (after) =>
        guarded(tests, after, end, (last) => leave(last, 'next')),
      );
    return repeat({ node, turn }, frame, outside);
  }
  const { body, step } = splitStep(node);
  const counting = countingOf(node.test, body, step, frame);
  const turn: Plan['turn'] = (start, end) =>
    guarded(counting?.otherTests ?? tests, start, end, (inner) => {
      const flow = readBody(body, inner, end, labels);
      return step ? andThen(flow, inner, (after) => readEffect(step, after)) : flow;
    });
  const over = counting && {
    ...counting.array,
    term: dropping(counting.array.term, counting.first),
  };
  return repeat({ node, over, counting, turn }, frame, outside);
}

function readForOf(node: NodeOf<'ForOfStatement'>, frame: Frame, labels: readonly string[]): Flow {
  const { left, right } = node;
  if (left.type !== 'VariableDeclaration' || left.kind === 'var' || node.await) {
    refuse(left, 'declare the variable of `for…of` with `const` or `let`');
  }
  const entries = receiverOf(right, 'entries');
  checkOrder([entries ?? right], [node.body], frame);
  // The loop's variable hides any other of its name here already.
  const header = frame.fork({ scope: declareAll([left], frame.around.scope) });
  const over = entries ? borrowArray(entries, header) : readIterable(right, header);
  const turn: Plan['turn'] = (start, end, element, index) => {
    const inner = start.fork({ scope: declareAll([left], start.around.scope) });
    const { types } = frame.unit;
    const pair = types.tupleOf([NUMBER, element.type]);
    const value = entries
      ? build(pair, types.variantsOf(pair)[0], [index.term, element.term], inner)
      : element;
    initialise(left.declarations[0].id, value, inner);
    return within(inner, readBody([node.body], inner, end, labels));
  };
  const start = header.fork({ scope: frame.around.scope });
  return within(
    header,
    repeat({ node, over, isIndexed: entries !== undefined, turn }, start, start),
  );
}

function receiverOf(node: Node, method: string): Node | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const { object, property, computed } = node.callee;
  return keyOf(property, computed) === method ? object : undefined;
}

/** `array.forEach((element, index) => …)` as a statement, if that is what the node is. */
export function forEachLoop(node: Node, frame: Frame): Flow | undefined {
  const array = receiverOf(node, 'forEach');
  if (!array || node.type !== 'CallExpression') return undefined;
  const [callback] = node.arguments;
  if (!isFunction(callback) || callback.async || callback.generator || callback.params.length > 2) {
    return refuse(
      node,
      '`forEach` takes a function of the element and the index, written in place',
    );
  }
  checkOrder([array], [callback], frame);
  const turn: Plan['turn'] = (start, _, ...args) => {
    const next = { name: 'continue' };
    const scope = new Scope(start.around.scope);
    for (const parameter of callback.params) scope.addVariables(parameter);
    const inner = start.fork({ scope, jumps: new Map([['return', next]]) });
    for (const [i, parameter] of callback.params.entries()) initialise(parameter, args[i], inner);
    const { body } = callback;
    const flow =
      body.type === 'BlockStatement' ? readBlock(body.body, inner) : readEffect(body, inner.fork());
    return within(inner, land(flow, next));
  };
  const plan = {
    node,
    over: borrowArray(array, frame),
    isIndexed: callback.params.length > 1,
    turn,
  };
  return within(frame, repeat(plan, frame, frame));
}
