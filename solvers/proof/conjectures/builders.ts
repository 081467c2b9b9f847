import {
  apply,
  call,
  type Definition,
  type Evaluator,
  freeVariables,
  isApplicationOf,
  isLibraryList,
  isStructural,
  type Term,
} from '../../../language/index.js';
import { type Conjecture, onArguments } from '../../../sygus-templates/induction/claim.js';
import type { ListLibrary } from '../../../sygus-templates/induction/lists/lists.js';
import { Experiment } from './experiments.js';
import { argumentsFor, byIndex, equal, isCallOf, isInteger, lawOf, plus, ZERO } from './terms.js';

/** The length and the elements of a list that a function makes in order, as a counter moves. */
export function builderLaws(
  definition: Definition,
  lists: ListLibrary,
  evaluator: Evaluator,
): Conjecture[] {
  const { body, sort } = definition;
  if (!isLibraryList(sort) || isStructural(definition) || !isApplicationOf(body, 'ite')) return [];
  const variables = argumentsFor(definition);
  const [test, ...branches] = body.args;
  const [first, rest] = branches.find(({ args }) => args.length === 2)?.args ?? [];
  if (!rest || !isCallOf(rest, definition) || first.sort === sort) return [];
  const own = (term: Term): Term => onArguments(term, definition, variables);
  const next = rest.args.map(own);
  if (variables.some((now, i) => next[i] !== now && !isInteger(now))) return [];

  const argumentsAt = (index: Term): Term[] =>
    variables.map((now, i) => {
      if (next[i] === now) return now;
      const { args } = next[i];
      const isSum = isApplicationOf(next[i], '+') && args.length === 2 && args[0] === now;
      const stride = isSum ? args[1] : apply('-', [next[i], now]);
      const isOne = stride.kind === 'literal' && stride.value === 1;
      return apply('+', [now, isOne ? index : apply('*', [stride, index])]);
    });
  const elements = (result: Term): Term =>
    byIndex('forall', result, (e, i) => equal(e, onArguments(first, definition, argumentsAt(i))));
  const sides = test.args.length === 2 && isInteger(test.args[0]) ? test.args.map(own) : [];
  const lengths = (sides.length > 0 ? [sides, sides.toReversed()] : [])
    .flatMap((pair) => [0, 1].map((more) => plus(apply('-', pair), more)))
    .map((gap) => apply('ite', [apply('<', [gap, ZERO]), ZERO, gap]))
    .map((length) => (result: Term) => equal(lists.on('len', result), length));

  const subject = call(definition, variables);
  const experiment = new Experiment(variables, evaluator);
  const holds = (fact: (result: Term) => Term): boolean =>
    [...freeVariables(fact(subject))].every((name) => variables.includes(name)) &&
    experiment.holdsIn(experiment.rowsWhere(subject), fact(subject));
  return [lengths, [elements]]
    .flatMap((alternatives) => alternatives.find(holds) ?? [])
    .map((fact) => lawOf(subject, fact));
}
