import {
  apply,
  BOOL,
  call,
  type Definition,
  type Evaluator,
  freeVariables,
  INT,
  isApplicationOf,
  isLibraryList,
  isStructural,
  literal,
  substitute,
  type Term,
  variable,
} from '../../language/index.js';
import type { Conjecture } from '../../sygus-templates/induction/claim.js';
import type { Lists } from '../../sygus-templates/induction/lists/lists.js';
import { Experiment } from './experiments.js';

const [ZERO, ONE] = [0, 1].map((n) => literal(n, INT));

/** The length and the elements of a list that a function makes in order, as a counter moves. */
export function builderLaws(
  definition: Definition,
  lists: Lists,
  evaluator: Evaluator,
): Conjecture[] {
  const { body, parameters, sort } = definition;
  if (!isLibraryList(sort) || isStructural(definition) || !isApplicationOf(body, 'ite')) return [];
  const [test, ...branches] = body.args;
  const [first, rest] = branches.find(({ args }) => args.length === 2)?.args ?? [];
  if (rest?.kind !== 'call' || rest.definition !== definition) return [];
  const moved = [...parameters.keys()].filter((i) => rest.args[i] !== parameters[i]);
  if (moved.some((i) => parameters[i].sort !== INT)) return [];

  const variables = parameters.map(({ name, sort }) => variable(name, sort));
  const own = (term: Term) =>
    substitute(term, new Map(parameters.map((p, i) => [p, variables[i]])));
  const subject = call(definition, variables);
  const result = variable('result', sort);
  const [element, index] = [variable('element', first.sort), variable('index', INT)];
  const later = moved.map((i): [Term, Term] => {
    const { args } = rest.args[i];
    const isSum =
      isApplicationOf(rest.args[i], '+') && args.length === 2 && args[0] === parameters[i];
    const stride = isSum ? args[1] : apply('-', [rest.args[i], parameters[i]]);
    const isOne = stride.kind === 'literal' && stride.value === 1;
    return [
      parameters[i],
      apply('+', [parameters[i], isOne ? index : apply('*', [stride, index])]),
    ];
  });
  const elements: Term = {
    kind: 'each',
    form: 'forall',
    binders: [element, index],
    sort: BOOL,
    args: [result, apply('=', [element, own(substitute(first, new Map(later)))])],
  };
  const sides = test.args.length === 2 && test.args[0].sort === INT ? test.args.map(own) : [];
  const lengths = (sides.length > 0 ? [sides, sides.toReversed()] : [])
    .flatMap((pair) => [apply('-', pair), apply('+', [apply('-', pair), ONE])])
    .map((gap) => apply('ite', [apply('<', [gap, ZERO]), ZERO, gap]))
    .map((length) => apply('=', [call(lists.function('len', sort), [result]), length]));

  const experiment = new Experiment(variables, evaluator);
  const holds = (fact: Term): boolean => {
    if (![...freeVariables(fact)].every((name) => [...variables, result].includes(name)))
      return false;
    const truths = experiment.column(substitute(fact, new Map([[result, subject]])));
    return experiment.rowsWhere(subject).every((row) => truths[row] === true);
  };
  return [lengths, [elements]]
    .flatMap((alternatives) => alternatives.find(holds) ?? [])
    .map((conclusion) => ({
      variables,
      equations: [{ variable: result, value: subject }],
      premises: [],
      conclusion,
      trigger: [subject],
    }));
}
