import {
  apply,
  BOOL,
  call,
  conjunction,
  type Definition,
  type Evaluator,
  FALSE,
  freeVariables,
  isRecursiveSort,
  not,
  type Term,
  TRUE,
  type Variable,
} from '../../../language/index.js';
import { product } from '../../../search/lists.js';
import type { Conjecture } from '../../../sygus-templates/induction/claim.js';
import { crowdedTrials, Experiment } from './experiments.js';
import { argumentsFor, atMost, equal, isInteger, lawOf, pairsOf, ZERO } from './terms.js';
import { sizeAmong } from './vocabulary.js';

const FEWEST_ROWS = 8;
const MOST_LAWS = 3;

/**
 * What one operation gives after another, case by case: an argument, or what it gave before, or the
 * two in the other order. So a slot that was just set holds the new value, and any other the old one.
 * `outer` has the result of `inner` as its argument at `position`.
 */
export function nestingLaws(
  outer: Definition,
  position: number,
  inner: Definition,
  functions: readonly Definition[],
  evaluator: Evaluator,
): Conjecture[] {
  const [innerArgs, outerArgs]: Term[][] = [argumentsFor(inner), argumentsFor(outer)];
  const subject = call(outer, outerArgs.with(position, call(inner, innerArgs)));
  const variables = [...freeVariables(subject)];
  const values: Term[] = [TRUE, FALSE, ...variables];
  for (const [i, arg] of innerArgs.entries()) {
    if (arg.sort !== inner.sort) continue;
    const before = call(outer, outerArgs.with(position, arg));
    values.push(
      before,
      ...(before.sort === arg.sort ? [call(inner, innerArgs.with(i, before))] : []),
    );
  }

  const experiment = new Experiment(variables, evaluator, crowdedTrials(variables));
  const defined = experiment.rowsWhere(subject);
  const uncovered = new Set(defined);
  const laws: Conjecture[] = [];
  for (const guard of guardsOver(variables, functions)) {
    if (laws.length === MOST_LAWS || uncovered.size === 0) break;
    const rows = defined.filter((row) => guard.every((test) => experiment.column(test)[row]));
    if (rows.length < FEWEST_ROWS || !rows.some((row) => uncovered.has(row))) continue;
    const value = values.find((other) => experiment.agreeIn(rows, other, subject));
    if (!value) continue;
    for (const row of rows) uncovered.delete(row);
    laws.push(lawOf(subject, (result) => equal(result, value), guard));
  }
  return laws;
}

/** That a function has a value only where an integer is an index into another argument. */
export function rangeLaws(
  definition: Definition,
  functions: readonly Definition[],
  evaluator: Evaluator,
): Conjecture[] {
  const variables = argumentsFor(definition);
  const subject = call(definition, variables);
  const experiment = new Experiment(variables, evaluator, crowdedTrials(variables));
  const rows = experiment.rowsWhere(subject);
  const signs = variables.filter(isInteger).map((index) => atMost(ZERO, index));
  const tests = [...signs, ...indexTests(variables, functions)];
  const limits = tests.filter((test) => experiment.holdsIn(rows, test));
  const isWorthwhile = rows.length >= FEWEST_ROWS && limits.length > 0;
  return isWorthwhile ? [lawOf(subject, () => conjunction(limits))] : [];
}

/** Conjunctions of at most two tests, the shortest first. */
function guardsOver(variables: readonly Variable[], functions: readonly Definition[]): Term[][] {
  const scalars = variables.filter(({ sort }) => !isRecursiveSort(sort));
  const equalities = pairsOf(scalars, equal);
  const predicates = functions
    .filter(({ sort, parameters }) => sort === BOOL && parameters.length <= 2)
    .flatMap((predicate) =>
      [...product(predicate.parameters.map((p) => variables.filter((v) => v.sort === p.sort)))].map(
        (args) => call(predicate, args),
      ),
    );
  const [plain, other] = [equalities, [...predicates, ...indexTests(variables, functions)]].map(
    (tests) => tests.flatMap((test) => [test, not(test)]),
  );
  return [[], ...[...plain, ...other].map((test) => [test]), ...product([plain, other])];
}

function indexTests(variables: readonly Variable[], functions: readonly Definition[]): Term[] {
  return variables.flatMap((collection) => {
    const size = sizeAmong(functions, collection.sort);
    const indices = variables.filter(isInteger);
    return size ? indices.map((index) => apply('<', [index, call(size, [collection])])) : [];
  });
}
