import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { LET, type ModelFunction } from '../../frontend/model/logic/code.js';
import { word } from '../../frontend/model/logic/symbols.js';
import { applied } from '../../frontend/model/logic/terms.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import type { Type } from '../../frontend/model/types/types.js';
import { omittedBy } from '../lowering/calls.js';
import { type Frame, type FunValue, functionNamed } from '../lowering/frame.js';
import { isFunction, outputsIn, type Routine } from '../lowering/routines.js';
import { fail, type Token } from '../syntax/tokens.js';
import {
  type Expr,
  expressionsOf,
  type FunctionDeclaration,
  freeNames,
  partsOf,
  type Stmt,
  statementsOf,
  type TypedName,
  type TypeName,
} from '../syntax/tree.js';
import { lifted, quantified } from './lambdas.js';
import { plainType, type SectionNames, type TermTranslator } from './terms.js';

/** A function that is applied to terms. */
export interface SectionCall {
  readonly routine: Routine;
  /** The arguments as they are written. One that is absent starts as zero. */
  readonly given: readonly (Expr | undefined)[];
  readonly args: readonly Sexp[];
  /** What each of the routine's outputs is. */
  output(index: number): SymValue;
}

/** A call as a value: what it returns, or else its last `ref` parameter, which is left out. */
export function callTerm(at: Token, written: readonly Expr[], terms: TermTranslator): SymValue {
  const callee = functionNamed(at, terms.frame);
  omittedBy(callee, at, written.length, true);
  const args = [...callee.holes, ...written];
  const { assign } = terms.vocabulary;
  const changed = callee.parameters.slice(0, args.length).filter((one) => mayChange(callee, one));
  for (const [i, arg] of args.entries()) {
    if (!callee.parameters[i].isRef) continue;
    if (arg.kind !== 'name')
      fail(arg.at, 'syntax', 'expected a name, since the parameter is `ref`');
    if (!changed.includes(callee.parameters[i])) continue;
    const uses = terms.whole.flatMap(freeNames).filter((name) => name === arg.at.text);
    if (uses.length > 1 && !terms.vocabulary.meaningOf(arg.at)?.isChoice)
      fail(
        arg.at,
        'unsupported',
        `this call changes ${quoted(arg.at.text)}, which is used again in the same expression`,
      );
    // spyro makes a rule's call on copies of the variables, so no other alternative sees a change.
    if (!assign) terms.value(arg);
    else if (terms.isConditional)
      fail(
        arg.at,
        'unsupported',
        `this call changes ${quoted(arg.at.text)}, and may not be made; give it a line of its own`,
      );
  }
  const quantifier = changed.length === 0 && quantified(callee, args, terms);
  if (quantifier) return quantifier;
  const made = application(at, args, terms);
  if (assign) assignOutputs(made, changed, args, assign);
  return made.output(made.routine.outputs.length - 1);
}

/** Gives the argument of each of these `ref` parameters what the call leaves in it. */
export function assignOutputs(
  { routine, given, output }: SectionCall,
  parameters: readonly TypedName[],
  args: readonly Expr[],
  assign: NonNullable<SectionNames['assign']>,
): void {
  const { callee, inputs, outputs } = routine;
  for (const parameter of parameters) {
    const target = args[callee.parameters.indexOf(parameter)];
    if (inputs.includes(parameter) && given.includes(target)) {
      const cause = `${quoted(callee.at.text)} may read ${quoted(parameter.at.text)} before it sets it, or leave it as it is`;
      fail(target.at, 'unsupported', `${cause}; an output must be set on every path`);
    }
    assign(target, output(outputs.indexOf(parameter)));
  }
}

/** Whether it is a `ref` parameter that the function assigns to, or passes on as it is. */
function mayChange({ body }: FunctionDeclaration, { at, isRef }: TypedName): boolean {
  const isIt = (node: Expr): boolean => node.kind === 'name' && node.at.text === at.text;
  const isPassedIn = (node: Expr): boolean =>
    ((node.kind === 'call' || node.kind === 'step') && node.parts.some(isIt)) ||
    partsOf(node).some(isPassedIn);
  const isChangedBy = (node: Stmt): boolean =>
    (node.kind === 'assign' && isIt(node.target)) ||
    (node.kind === 'call' && node.args.some(isIt)) ||
    expressionsOf(node).some(isPassedIn) ||
    statementsOf(node).some(isChangedBy);
  return isRef === true && isChangedBy(body);
}

export function application(
  at: Token,
  given: SectionCall['given'],
  terms: TermTranslator,
): SectionCall {
  const { frame } = terms;
  const callee = functionNamed(at, frame);
  const argumentFor = (parameter: TypedName) => given[callee.parameters.indexOf(parameter)];
  const lambdas = callee.parameters
    .filter(isFunction)
    .map((one) => lifted(argumentFor(one) as Expr, terms));
  const routine = routineFor(
    at,
    lambdas.map(({ callback }) => callback),
    frame,
  );
  const own = routine.inputs.map((parameter) => {
    const [type, arg] = [plainType(parameter.type, frame), argumentFor(parameter)];
    return arg ? terms.as(arg, type) : frame.types.zero(type).term;
  });
  const args = [...own, ...lambdas.flatMap((lambda) => lambda.args)];
  const show = (name: string) => (texts: readonly string[]) => {
    const [plain, captured] = [texts.slice(0, own.length), texts.slice(own.length)];
    const shown = callee.parameters.flatMap((parameter) => {
      if (!isFunction(parameter)) return plain[routine.inputs.indexOf(parameter)] ?? [];
      const lambda = lambdas[callee.parameters.filter(isFunction).indexOf(parameter)];
      return lambda.show(captured.splice(0, lambda.args.length));
    });
    return `${name}(${shown.join(', ')})`;
  };
  const output = (index: number): SymValue => {
    const parameter = routine.outputs[index];
    const isLast = index === routine.outputs.length - 1;
    const notation = show(isLast ? at.text : `${at.text}.${parameter?.at.text}`);
    const { name, type } = definitionOf(routine, index, frame, notation);
    return { term: applied(name, args), type };
  };
  return { routine, given, args, output };
}

/** A section sees only what a function gives, so the function must have no other effect. */
export function routineFor(at: Token, callbacks: readonly FunValue[], frame: Frame): Routine {
  const routine = frame.routines.of(functionNamed(at, frame), callbacks, frame, at);
  const name = quoted(at.text);
  if (!routine.recursion.canReturn)
    fail(at, 'unsupported', `no call of ${name} returns: each fails an assertion or never ends`);
  if (!routine.recursion.isPure)
    fail(
      at,
      'unsupported',
      `${name} changes a struct that it is given, which a function in a section must not; build a new one`,
    );
  return routine;
}

/** The routine itself, or a definition that takes one output from its tuple. */
export function definitionOf(
  routine: Routine,
  index: number,
  frame: Frame,
  notation?: ModelFunction['notation'],
) {
  const { unit } = frame.types;
  const { callee, outputs, recursion } = routine;
  const types = outputs.map(
    (output): Type => frame.types.of((output?.type ?? callee.result) as TypeName),
  );
  const type = plainType((outputs[index]?.type ?? callee.result) as TypeName, frame);
  const own = unit.definitions.get(recursion.name) as ModelFunction;
  if (outputs.length === 1) {
    unit.define({ ...own, notation });
    return { name: own.name, type };
  }
  const wanted = `${word(callee.at.text)}.${word(outputs[index]?.at.text ?? 'result')}`;
  const name = unit.helper(wanted, [routine], () => {
    const tuple = unit.types.tupleOf(types);
    const whole = { term: unit.local('outputs', tuple), type: tuple };
    const body = [
      LET,
      whole.term,
      applied(own.name, own.parameters),
      outputsIn(whole, routine, unit)[index].term,
    ];
    return { parameters: own.parameters, sort: unit.sortOf(type), body, notation };
  });
  return { name, type };
}
