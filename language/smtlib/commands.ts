import { quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import {
  expectForm,
  expectList,
  expectNumber,
  fail,
  headOf,
  isSymbol,
  placeOf,
  type SExpression,
  unexpected,
} from '../reader/expression.js';
import { declareDatatype, declareDatatypes } from './datatypes.js';
import { declareNotation, defineConstant, defineFunction, defineFunctions } from './definitions.js';
import { declareGenerator } from './generators.js';
import { COMMAND_HINTS, didYouMean } from './hints.js';
import type { ProblemBuilder } from './problem-builder.js';
import type { Scope } from './scope.js';
import { defineSort } from './sorts.js';
import { readTargetFunction } from './spyro.js';

type Commands<Target> = Map<string, (command: SExpression, target: Target) => void>;

/** The commands that an importing file sees. */
const DEFINITIONS: Commands<Scope> = new Map([
  ['define-fun', (command, scope) => defineFunction(command, scope, false)],
  ['define-fun-rec', (command, scope) => defineFunction(command, scope, true)],
  ['define-funs-rec', defineFunctions],
  ['define-const', defineConstant],
  ['define-sort', defineSort],
  ['declare-datatype', declareDatatype],
  ['declare-datatypes', declareDatatypes],
  ['declare-generator', declareGenerator],
  ['declare-notation', declareNotation],
  ['set-logic', () => {}],
  ['set-info', () => {}],
  ['check-sat', () => {}],
]);

/** The commands that state a problem. */
const STATEMENTS: Commands<ProblemBuilder> = new Map([
  ['declare-var', declareVariable],
  ['declare-const', declareVariable],
  ['declare-fun', declareConstantFunction],
  ['declare-hidden', declareVariable],
  ['assume', (command, problem) => problem.assume(termOf(command))],
  ['query', (command, problem) => problem.ask(termOf(command))],
  ['assert', (command, problem) => problem.ask(termOf(command))],
  ['known', addKnown],
  ['set-option', setOption],
  ['grammar', keepForLater],
  ['target-fun', readTargetFunction],
  ['declare-language', keepForLater],
  ['declare-semantics', keepForLater],
]);

/** Runs one command. Without `problem`, as in an imported file, statements are passed over. */
export function runCommand(command: SExpression, scope: Scope, problem?: ProblemBuilder): void {
  const name = headOf(command) ?? unexpected(command, 'a command such as (query TERM)');
  const define = DEFINITIONS.get(name);
  const state = STATEMENTS.get(name);
  if (define) define(command, scope);
  else if (!state) unknownCommand(command, name);
  else if (problem) state(command, problem);
}

function unknownCommand(command: SExpression, name: string): never {
  const instead = COMMAND_HINTS.get(name);
  const hint = instead
    ? `; ${instead}`
    : didYouMean(name, [...DEFINITIONS.keys(), ...STATEMENTS.keys(), 'import']);
  const at = command.kind === 'list' ? command.items[0] : command;
  return fail(at, 'name', `unknown command ${quoted(name)}${hint}`);
}

function declareVariable(command: SExpression, problem: ProblemBuilder): void {
  const [, name, sort] = expectForm(command, 3, `(${headOf(command)} NAME SORT)`);
  problem.declare(name, sort, headOf(command) === 'declare-hidden');
}

function declareConstantFunction(command: SExpression, problem: ProblemBuilder): void {
  const [, name, parameters, sort] = expectForm(command, 4, '(declare-fun NAME () SORT)');
  if (expectList(parameters, 'a list of sorts').length > 0) {
    const remedy = 'give it one with define-fun, or declare a variable for each of its results';
    fail(parameters, 'unsupported', `a function with parameters needs a body; ${remedy}`);
  }
  problem.declare(name, sort);
}

function termOf(command: SExpression): SExpression {
  return expectForm(command, 2, `(${headOf(command)} TERM)`)[1];
}

function addKnown(command: SExpression, problem: ProblemBuilder): void {
  problem.known.push({
    term: problem.readFormula(termOf(command), 'a known property'),
    place: placeOf(command),
  });
}

function setOption(command: SExpression, problem: ProblemBuilder): void {
  const [, key, value] = expectForm(command, 3, '(set-option :NAME VALUE)');
  if (key.kind !== 'keyword') unexpected(key, 'an option such as :max-size');
  if (key.text === ':max-size') problem.maxSize = expectNumber(value, 0, LIMITS.maxSize);
  else if (key.text === ':max-depth') problem.maxDepth = expectNumber(value, 1, LIMITS.maxSize);
  else if (key.text === ':goal') {
    problem.goal =
      (['consequences', 'implicants'] as const).find((goal) => isSymbol(value, goal)) ??
      unexpected(value, 'consequences or implicants');
  } else if (key.text === ':may-diverge') {
    problem.mayDiverge = isSymbol(value, 'true');
    if (!problem.mayDiverge && !isSymbol(value, 'false')) unexpected(value, 'true or false');
  } else {
    const known = 'the options are :max-size, :max-depth, :may-diverge, :goal';
    fail(
      key,
      'name',
      `unknown option ${quoted(key.text)}; ${known}, and a solver's can be removed`,
    );
  }
}

function keepForLater(command: SExpression, problem: ProblemBuilder): void {
  const name = headOf(command) as string;
  if (problem.grammarCommands.has(name))
    fail(command, 'syntax', `a problem has one ${quoted(name)}`);
  problem.grammarCommands.set(name, command);
}
