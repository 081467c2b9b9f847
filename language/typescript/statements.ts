import type { Node } from '@babel/types';
import { readAssignment } from './assignments.js';
import { readTest } from './choices.js';
import { admitsUndefined, constantValue, convert } from './conversions.js';
import { read, readAs, variableOf } from './expressions.js';
import { andThen, branch, type Flow, land, leave, within } from './flow.js';
import type { Frame, Label } from './frame.js';
import { forEachLoop, readLoop } from './loops.js';
import { equal } from './operators.js';
import { initialise, isParallel } from './patterns.js';
import { declareAll, type Variable } from './scope.js';
import { isFunction, isNamed, type NodeOf, nodesIn, refuse, unsupported } from './syntax.js';
import type { Type } from './types.js';

export function readBlock(statements: readonly Node[], frame: Frame): Flow {
  return readSequence(
    statements,
    frame.fork({ scope: declareAll(statements, frame.around.scope) }),
  );
}

function readSequence([first, ...rest]: readonly Node[], frame: Frame): Flow {
  if (!first) return leave(frame.fork(), 'next');
  const flow = readStatement(first, frame);
  return rest.length > 0 ? andThen(flow, frame, (after) => readSequence(rest, after)) : flow;
}

/** `start` is left as it is. `labels` are those written before the statement. */
export function readStatement(node: Node, start: Frame, labels: readonly string[] = []): Flow {
  const frame = start.fork();
  switch (node.type) {
    case 'EmptyStatement':
    case 'FunctionDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSInterfaceDeclaration':
      return leave(frame, 'next');
    case 'BlockStatement':
      return readBlock(node.body, frame);
    case 'VariableDeclaration':
      if (node.kind === 'var') refuse(node, '`var` is not supported; use `let`');
      for (const declarator of node.declarations) declare(declarator, frame);
      return leave(frame, 'next');
    case 'ExpressionStatement':
      return readEffect(node.expression, frame);
    case 'IfStatement': {
      const test = readTest(node.test, frame);
      const [yes, no] = [node.consequent, node.alternate].map((arm) =>
        readSequence(arm ? [arm] : [], frame),
      );
      return branch(frame, test, yes, no);
    }
    case 'SwitchStatement':
      return readSwitch(node, frame);
    case 'ForStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return readLoop(node, frame, labels);
    case 'LabeledStatement': {
      const { name } = node.label;
      const end = { name: 'break' };
      const inner = withJumps(frame, [[`break ${name}`, end]]);
      return land(readStatement(node.body, inner, [...labels, name]), end);
    }
    case 'BreakStatement':
    case 'ContinueStatement': {
      const keyword = node.type === 'BreakStatement' ? 'break' : 'continue';
      const label = frame.around.jumps.get(node.label ? `${keyword} ${node.label.name}` : keyword);
      return leave(frame, label ?? unsupported(node));
    }
    case 'ReturnStatement':
      return readReturn(node.argument, frame);
    case 'ThrowStatement':
      frame.unit.assumptions.add('throws');
      return leave(frame, 'throw');
    default:
      return unsupported(node);
  }
}

export function withJumps(frame: Frame, added: readonly (readonly [string, Label])[]): Frame {
  return frame.fork({ jumps: new Map([...frame.around.jumps, ...added]) });
}

/** An expression whose value is not used. */
export function readEffect(node: Node, frame: Frame): Flow {
  const loop = forEachLoop(node, frame);
  if (loop) return loop;
  for (const part of node.type === 'SequenceExpression' ? node.expressions : [node]) {
    frame.hold(
      part.type === 'AssignmentExpression' ? readAssignment(part, frame, false) : read(part, frame),
    );
  }
  return leave(frame, 'next');
}

export function readReturn(argument: Node | null | undefined, frame: Frame): Flow {
  const { returns, jumps } = frame.around;
  const ignored = jumps.get('return');
  if (ignored) {
    const effect = argument ? readEffect(argument, frame.fork()) : leave(frame.fork(), 'next');
    return andThen(effect, frame, (after) => leave(after, ignored));
  }
  const variable = argument ? variableOf(argument, frame) : undefined;
  const wasOwned = variable && frame.slots.get(variable)?.isOwned;
  const value = argument
    ? readAs(argument, returns.type, frame)
    : convert(
        constantValue(undefined, frame),
        returns.type ?? nothingReturned(frame),
        frame,
        returns.node,
      );
  returns.type ??= value.type;
  return leave(frame, 'return', { ...value, isOwned: wasOwned ?? value.isOwned });
}

function nothingReturned({ around }: Frame): never {
  return refuse(
    around.returns.node,
    'this returns nothing; return a value, or declare the return type',
  );
}

function declare({ id, init }: NodeOf<'VariableDeclarator'>, frame: Frame): void {
  const binding = id.type === 'Identifier' ? frame.around.scope.find(id.name) : undefined;
  if (binding?.kind === 'function') return;
  const type = frame.unit.annotations.on(id) ?? typeOfEmpty(id, init, frame);
  if (binding) (binding as Variable).type = type;
  if (!init) {
    if (admitsUndefined(type)) initialise(id, constantValue(undefined, frame, type), frame);
  } else if (!type && id.type === 'ArrayPattern' && isParallel(id, init)) {
    const values = (init.elements as Node[]).map((item) => frame.hold(readAs(item, type, frame)));
    for (const [i, value] of values.entries()) initialise(id.elements[i] as Node, value, frame);
  } else initialise(id, readAs(init, type, frame), frame);
}

/** `const out = []` has the function's type, if the function returns it. */
function typeOfEmpty(id: Node, init: Node | null | undefined, { around }: Frame): Type | undefined {
  if (id.type !== 'Identifier' || init?.type !== 'ArrayExpression' || init.elements.length > 0)
    return undefined;
  const { node, type } = around.returns;
  const isReturned =
    isFunction(node) &&
    nodesIn(node.body).some(
      (part) => part.type === 'ReturnStatement' && isNamed(part.argument, id.name),
    );
  return isReturned && type?.kind === 'array' ? type : undefined;
}

/** The tests jump to the cases, and each case falls into the next. */
function readSwitch(node: NodeOf<'SwitchStatement'>, outer: Frame): Flow {
  const subject = outer.hold(read(node.discriminant, outer), 'subject');
  const end = { name: 'break' };
  const scope = declareAll(
    node.cases.flatMap(({ consequent }) => consequent),
    outer.around.scope,
  );
  const start = withJumps(outer.fork({ scope }), [['break', end]]);
  const labels = node.cases.map(() => ({ name: 'case' }));
  const fallback = labels[node.cases.findIndex(({ test }) => !test)] ?? end;
  const dispatch = (i: number, before: Frame): Flow => {
    const frame = before.fork();
    if (i === node.cases.length) return leave(frame, fallback);
    const { test } = node.cases[i];
    if (!test) return dispatch(i + 1, frame);
    const matches = equal(subject, read(test, frame), frame, test);
    return branch(frame, matches, leave(frame.fork(), labels[i]), dispatch(i + 1, frame));
  };
  const flow = node.cases.reduce(
    (before, { consequent }, i) =>
      consequent.length > 0
        ? andThen(land(before, labels[i]), start, (frame) => readSequence(consequent, frame))
        : land(before, labels[i]),
    dispatch(0, start),
  );
  return within(outer, land(flow, end));
}
