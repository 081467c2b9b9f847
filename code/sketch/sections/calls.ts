import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { type Definition, LET } from '../../model/logic/code.js';
import { word } from '../../model/logic/symbols.js';
import { applied } from '../../model/logic/terms.js';
import type { Value } from '../../model/state/value.js';
import type { Type } from '../../model/types/types.js';
import { omittedBy } from '../lowering/calls.js';
import { type Callback, type Frame, functionNamed } from '../lowering/frame.js';
import { isFunction, outputsIn, type Routine } from '../lowering/routines.js';
import { fail, type Token } from '../syntax/tokens.js';
import { type Declaration, type Expression, freeNames, type TypeName } from '../syntax/tree.js';
import { lifted, quantified } from './lambdas.js';
import { plainType, type Terms } from './terms.js';

/** A function that is applied to terms. */
export interface Application {
  readonly routine: Routine;
  readonly args: readonly Sexp[];
  /** What each of the routine's outputs is. */
  output(index: number): Value;
}

/** A call as a value: what it returns, or else its last `ref` parameter, which is left out. */
export function callTerm(at: Token, args: readonly Expression[], terms: Terms): Value {
  const callee = functionNamed(at, terms.frame);
  omittedBy(callee, at, args.length, true);
  // spyro makes the call on copies of the variables, so only the same alternative could see a change.
  for (const [i, arg] of args.entries()) {
    if (!callee.parameters[i].isRef) continue;
    if (arg.kind !== 'name')
      fail(arg.at, 'syntax', 'expected a name, since the parameter is `ref`');
    const uses = terms.whole.flatMap(freeNames).filter((name) => name === arg.at.text);
    if (uses.length > 1 && !terms.vocabulary.meaningOf(arg.at)?.isChoice)
      fail(
        arg.at,
        'unsupported',
        `this call changes ${quoted(arg.at.text)}, which is used again in the same expression`,
      );
    terms.value(arg);
  }
  const quantifier = quantified(callee, args, terms);
  if (quantifier) return quantifier;
  const { routine, output } = application(at, args, terms);
  return output(routine.outputs.length - 1);
}

/** `given` may lack the last argument, which then starts as zero. */
export function application(at: Token, given: readonly Expression[], terms: Terms): Application {
  const { frame } = terms;
  const callee = functionNamed(at, frame);
  const argumentFor = (parameter: Declaration) => given[callee.parameters.indexOf(parameter)];
  const lambdas = callee.parameters
    .filter(isFunction)
    .map((one) => lifted(argumentFor(one), terms));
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
  const output = (index: number): Value => {
    const parameter = routine.outputs[index];
    const isLast = index === routine.outputs.length - 1;
    const notation = show(isLast ? at.text : `${at.text}.${parameter?.at.text}`);
    const { name, type } = definitionOf(routine, index, frame, notation);
    return { term: applied(name, args), type };
  };
  return { routine, args, output };
}

/** A section sees only what a function gives, so the function must have no other effect. */
export function routineFor(at: Token, callbacks: readonly Callback[], frame: Frame): Routine {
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
  notation?: Definition['notation'],
) {
  const { unit } = frame.types;
  const { callee, outputs, recursion } = routine;
  const types = outputs.map(
    (output): Type => frame.types.of((output?.type ?? callee.result) as TypeName),
  );
  const type = plainType((outputs[index]?.type ?? callee.result) as TypeName, frame);
  const own = unit.definitions.get(recursion.name) as Definition;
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
