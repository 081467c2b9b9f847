import type TS from 'typescript';
import { quoted } from '../../../../language/errors.js';
import { ts } from '../../program/compiler.js';
import { callGlobal } from '../builtins/globals.js';
import { word } from '../logic/symbols.js';
import { patternIn } from '../patterns/pattern.js';
import { scriptOf } from '../script.js';
import { byAlternative } from '../state/choose.js';
import { type Activation, type CodeContext, end, follow } from '../state/flow.js';
import type { Path } from '../state/path.js';
import { Recursion } from '../state/recursion.js';
import { region } from '../state/regions.js';
import {
  CallFrame,
  type Closure,
  isSameCallee,
  type SymValue,
  type VariableCell,
} from '../state/value.js';
import { admitsUndefined, plainIn } from '../types/types.js';
import { applyCallback } from '../values/callbacks.js';
import { explicit } from '../values/conversions.js';
import { constantValue, demand, hasForm } from '../values/variants.js';
import { sameElements } from './driver.js';
import { evaluate } from './expressions.js';
import { cellOf } from './names.js';
import { misreadName } from './scopes.js';
import { readAll } from './statements.js';
import { bindParameters, hoistedIn } from './variables.js';

type Leave = NonNullable<CodeContext['leave']>;

const DEEPEST_CALL = 40;

/** Thrown when a function whose body is being written out turns out to call itself. */
class Recurs {
  constructor(readonly activation: Activation) {}
}

/** The value where JavaScript throws unless it is a function, even if it never calls it. */
export function demandFunction(given: SymValue, path: Path): SymValue {
  const value = demand(given, path);
  const isFunction = hasForm(value, path, (one) => /^(code|callback)$/.test(one.value.type.kind));
  path.need(patternIn(value) ? 'false' : isFunction, 'throw');
  return value;
}

export function invoke(given: SymValue, args: readonly SymValue[], path: Path): SymValue {
  const value = demand(given, path);
  const { callee, type } = value;
  if (type.kind === 'union' && type.variants.some((one) => plainIn(one)?.kind === 'callback'))
    return byAlternative(value, path, (one, inner) =>
      one.value.type.kind === 'callback'
        ? applyCallback(one.value, args, inner)
        : inner.stop('throw'),
    );
  if (type.kind === 'callback') return applyCallback(value, args, path);
  if (patternIn(value)) return path.stop('throw');
  if (typeof callee === 'string') return callGlobal(callee, args, path);
  if (callee?.node.name?.getText() === '$same' && callee.node.parent.parent === path.unit.driver)
    return sameElements(args, path);
  return callee
    ? callClosure(callee, args, path)
    : path.refuse('this calls what may be no function');
}

interface Manner {
  /** What `this` is. */
  readonly self?: SymValue;
  /** Runs between the parameters and the body. */
  prepare?(path: Path): void;
  /** Is applied to what is returned. */
  finish?(value: SymValue, path: Path): SymValue;
}

/** Writes the body out, unless it is recursive. */
export function callClosure(
  closure: Closure,
  args: readonly SymValue[],
  outer: Path,
  { self, prepare, finish }: Manner = {},
): SymValue {
  const { node } = closure;
  const { unit, around } = outer;
  const isAsync = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async;
  if (isAsync || node.asteriskToken)
    throw scriptOf(unit).project.fault(
      'unsupported',
      'async functions and generators are not translated',
      node,
    );
  if (around.calls.length > DEEPEST_CALL)
    outer.refuse('these calls nest too deeply to follow', 'limit');
  const misread = misreadName(node);
  if (misread)
    throw scriptOf(unit).project.fault(
      'unsupported',
      `${quoted(misread.text)} is declared or hoisted in two ways, which is not translated`,
      misread,
    );
  scriptOf(unit).called.add(node);
  const label = { name: 'return' };
  const leave: Leave = (path, value) => path.jump(label, finish ? finish(value, path) : value);
  return region(outer, label, (path) => {
    const scope = new CallFrame(node, closure.scope);
    path.around = { ...around, scope, owner: nameOf(node) ?? around.owner, jumps: new Map() };
    const own = self ? [scope.cellOf(node, 'this')] : [];
    if (self) path.slots.set(own[0], self);
    const cells = [...own, ...bindParameters(node, args, path)];
    prepare?.(path);
    const inputs = cells.map((cell) => path.read(cell));
    const earlier = around.calls.findLast(
      (call) =>
        isSameCallee(call.closure, closure) &&
        call.inputs.every(({ callee }, i) => isSameCallee(callee, inputs[i].callee)),
    );
    if (earlier && !earlier.again) throw new Recurs(earlier);
    if (earlier?.again) leave(path, earlier.again(path, inputs));
    if (!scriptOf(unit).recursive.has(node)) writeOut({ closure, inputs }, path, leave);
    const recursion = new Recursion(path, cells);
    const again = (at: Path, values: readonly SymValue[]): SymValue => recursion.call(at, values);
    recursion.define((body, returning) => readBody({ closure, inputs, again }, body, returning));
    leave(path, again(path, inputs));
  }) as SymValue;
}

/** Comes back only if the function is recursive, and then has written nothing. */
function writeOut(activation: Activation, path: Path, leave: Leave): void {
  const trial = path.fork([]);
  const code = trial.hole;
  try {
    follow(() => readBody(activation, trial, leave));
  } catch (thrown) {
    if (!(thrown instanceof Recurs && thrown.activation === activation)) throw thrown;
    scriptOf(path.unit).recursive.add(activation.closure.node);
    return;
  }
  path.write(code);
  path.exits.push(...trial.exits);
  end();
}

function readBody(activation: Activation, path: Path, returning: Leave): never {
  const { node } = activation.closure;
  const { unit } = path;
  const leave: Leave = (at, value) => {
    const declared =
      value.present &&
      scriptOf(unit).hint(node, (checker) =>
        checker.getSignatureFromDeclaration(node)?.getReturnType(),
      );
    return returning(at, declared && admitsUndefined(declared) ? explicit(value, at) : value);
  };
  path.around = { ...path.around, leave, calls: [...path.around.calls, activation] };
  const body = node.body as TS.ConciseBody;
  if (!ts.isBlock(body)) return leave(path, evaluate(body, path));
  for (const name of hoistedIn(node)) {
    const cell = cellOf(name, path) as VariableCell;
    if (!path.slots.has(cell)) path.slots.set(cell, constantValue(undefined, unit));
  }
  readAll(body.statements, path);
  return leave(path, constantValue(undefined, unit));
}

function nameOf(node: TS.FunctionLikeDeclaration): string | undefined {
  const { name } = node.name || !ts.isVariableDeclaration(node.parent) ? node : node.parent;
  return name && ts.isIdentifier(name) ? word(name.text) : undefined;
}
