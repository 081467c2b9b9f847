import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import { initialise } from './assignments.js';
import { readTest } from './choices.js';
import { build } from './conversions.js';
import { type Counting, countingOf, splitStep } from './counting.js';
import { borrowArray, natural } from './expressions.js';
import {
  andThen,
  branch,
  capture,
  type Exit,
  type Flow,
  fill,
  land,
  leave,
  within,
} from './flow.js';
import type { Frame, Label, Value } from './frame.js';
import { Lifted, matchList } from './lifting.js';
import { readIterable } from './literals.js';
import { checkOrder, dropping } from './members.js';
import { declareAll, Scope } from './scope.js';
import { readBlock, readEffect, readStatement, withJumps } from './statements.js';
import { isFunction, keyOf, type NodeOf, refuse, writesIn } from './syntax.js';
import { type ArrayType, NUMBER } from './types.js';

type Loop = NodeOf<'ForStatement' | 'ForOfStatement' | 'WhileStatement' | 'DoWhileStatement'>;

/** What all loops come down to. */
interface Plan {
  readonly node: Node;
  /** The array that is gone through, one element a turn. Recursion on it needs no bound on depth. */
  readonly over?: Value & { readonly type: ArrayType };
  readonly counting?: Counting;
  /** Whether `turn` needs the index. */
  readonly isIndexed?: boolean;
  /** One turn: it goes on to the next, or jumps to `end`. */
  turn(frame: Frame, end: Label, element: Value, index: Value): Flow;
}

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

/** A function with one recursive call, and its first call. `outside` has the scope after the loop. */
function repeat(
  { node, over, counting, isIndexed, turn }: Plan,
  frame: Frame,
  outside: Frame,
): Flow {
  const lifted = new Lifted('loop', frame, node);
  const { changed, mutated } = writesIn(node);
  const before = [...frame.slots].filter(
    ([v]) => changed.has(v.name) && frame.around.scope.find(v.name) === v,
  );
  const rest = over && lifted.parameter('rest', over.type);
  const index = isIndexed ? natural(lifted.parameter('index', NUMBER).term) : natural('0');
  const [head, tail] = over
    ? [frame.unknown('element', over.type.element), frame.unknown('others', over.type)]
    : [];
  const start = frame.fork();
  for (const [variable, { type, isOwned }] of before) {
    const isCounter = variable === counting?.counter && head;
    const facts = isCounter && {
      isNatural: true,
      indexes: { array: counting.array.term, element: head.term },
    };
    start.slots.set(variable, { ...lifted.parameter(variable.name, type), isOwned, ...facts });
  }

  const [end, again] = [{ name: 'next' }, { name: 'again' }];
  const flow = andThen(turn(start.fork(), end, head ?? index, index), start, (after) =>
    leave(after, again),
  );
  const back = flow.exits.find(({ to }) => to === again);
  const shared = [...start.slots]
    .filter(([v, { isOwned }]) => isOwned && back && !back.slots.get(v)?.isOwned)
    .map(([v]) => v);
  const clash = shared.find(({ name }) => mutated.has(name));
  if (clash) refuse(node, `this loop both shares and changes ${quoted(clash.name)}; share a copy`);
  const steps = [...(tail ? [tail.term] : []), ...(isIndexed ? [['+', index.term, '1']] : [])];
  if (back)
    fill(back, lifted.again([...steps, ...before.map(([v]) => (back.slots.get(v) as Value).term)]));

  const finished = leave(start.fork(), end);
  const exits = [...flow.exits, ...(over ? finished.exits : [])]
    .filter((exit) => exit !== back)
    .map((exit): Exit => {
      const after = frame.fork({}, exit.slots);
      for (const variable of shared) after.share(variable);
      const value = exit.value && {
        ...exit.value,
        isOwned: exit.value.isOwned && shared.length === 0,
      };
      return { ...exit, value, slots: after.slots };
    });
  const { sort, resume } = capture(exits, outside);
  const body =
    rest && head && tail
      ? matchList(rest.term, finished.code, head.term, tail.term, flow.code)
      : flow.code;
  const firsts = [...(over ? [over.term] : []), ...(isIndexed ? ['0'] : [])];
  return land(
    resume(lifted.define(sort, body, [...firsts, ...before.map(([, { term }]) => term)])),
    end,
  );
}
