import {
  apply,
  BOOL,
  type Constructor,
  call,
  conjunction,
  constructTerm,
  type Datatype,
  type Definition,
  disjunction,
  type Evaluator,
  elementSort,
  INT,
  isRecursiveSort,
  isStructural,
  literal,
  shrinkingParameters,
  subterms,
  type Term,
  TRUE,
  type Variable,
  variable,
} from '../../language/index.js';
import type { Conjecture } from '../../sygus-templates/induction/claim.js';
import { Experiment } from './experiments.js';

const FEWEST_ROWS = 15;

type Law = (result: Term) => Term;

/**
 * Laws of a loop over data that carries a counter or a running result. Its caller starts that at a
 * constant, so induction on the caller's claim says nothing of the later turns; these laws do.
 * `joiners` are the functions that may join two results, such as `append`.
 */
export function accumulatorLaws(
  definition: Definition,
  joiners: readonly Definition[],
  evaluator: Evaluator,
): Conjecture[] {
  const carried = isStructural(definition) ? carriedPositions(definition) : [];
  if (carried.length === 0) return [];
  const variables = definition.parameters.map(({ name, sort }) => variable(name, sort));
  const subject = call(definition, variables);
  const result = variable('result', subject.sort);
  const experiment = new Experiment(variables, evaluator);
  const rows = experiment.rowsWhere(subject);
  const holds = (law: Law): boolean => {
    const truths = experiment.column(law(subject));
    return rows.length >= FEWEST_ROWS && rows.every((row) => truths[row] === true);
  };

  const laws = carried.flatMap((position) => {
    const start = neutral(variables[position]);
    if (!start) return [];
    const restarted = call(definition, (variables as Term[]).with(position, start));
    const equations = combinations(variables[position], restarted, joiners).map(
      (other) => (own: Term) => apply('=', [own, other]),
    );
    const equation = equations.find(holds);
    const collections = shrinkingParameters(definition).map((shrinking) => variables[shrinking]);
    if (equation)
      return [
        ...(equation === equations[0] ? [] : growth(variables[position], subject).filter(holds)),
        equation,
      ];
    return collections.flatMap((collection) => {
      const [membership, ...bounds] = extremes(variables[position], collection, subject);
      const bound = bounds.find(holds);
      return bound ? [bound, membership].filter(holds) : [];
    });
  });
  return laws.map((law) => ({
    variables,
    equations: [{ variable: result, value: subject }],
    premises: [],
    conclusion: law(result),
    trigger: [subject],
  }));
}

/** The parameters that some recursive call changes, other than by taking them apart. */
function carriedPositions(definition: Definition): number[] {
  const calls = [...subterms(definition.body)].filter(
    (term) => term.kind === 'call' && term.definition === definition,
  );
  const shrinking = shrinkingParameters(definition);
  return definition.parameters.flatMap((parameter, position) =>
    !shrinking.includes(position) && calls.some(({ args }) => args[position] !== parameter)
      ? [position]
      : [],
  );
}

function neutral({ sort }: Variable): Term | undefined {
  if (sort === INT) return literal(0, INT);
  const empty =
    sort.kind === 'data' &&
    isRecursiveSort(sort) &&
    sort.constructors.find(({ fields }) => fields.length === 0);
  return empty ? constructTerm(empty, []) : undefined;
}

/** What the call may be, given its result when the carried value starts afresh. */
function combinations(carried: Variable, restarted: Term, joiners: readonly Definition[]): Term[] {
  const { sort } = restarted;
  const joins = (part: Term): Term[] => {
    if (part.sort !== carried.sort) return [];
    if (part.sort === INT) return [apply('+', [carried, part])];
    return joiners
      .filter(
        (joiner) =>
          joiner.parameters.length === 2 &&
          [joiner, ...joiner.parameters].every((end) => end.sort === part.sort),
      )
      .flatMap((joiner) => [call(joiner, [carried, part]), call(joiner, [part, carried])]);
  };
  const isRecord = sort.kind === 'data' && !isRecursiveSort(sort);
  return [
    restarted,
    ...joins(restarted),
    ...(isRecord
      ? [
          byCase(restarted, sort, (tag, fields) =>
            constructTerm(
              tag,
              fields.map((field) => joins(field)[0] ?? field),
            ),
          ),
        ]
      : []),
  ];
}

function byCase(
  value: Term,
  sort: Datatype,
  body: (tag: Constructor, fields: readonly Term[]) => Term,
): Term {
  const cases = sort.constructors.map((tag) => ({
    tag,
    binders: tag.fields.map((field) => variable(field.name, field.sort)),
  }));
  const bodies = cases.map(({ tag, binders }) => body(tag, binders));
  return { kind: 'match', cases, sort: bodies[0].sort, args: [value, ...bodies] };
}

/** Of a running maximum or minimum: that it is one of the values, and that it bounds them. */
function extremes(carried: Variable, collection: Variable, { sort }: Term): Law[] {
  if (sort !== INT || carried.sort !== INT || elementSort(collection.sort as Datatype) !== INT)
    return [];
  const over = (kind: 'forall' | 'exists', relation: string, result: Term): Term => {
    const binder = variable('element', INT);
    return { kind, binder, sort: BOOL, args: [collection, apply(relation, [binder, result])] };
  };
  return [
    (result) => disjunction([apply('=', [result, carried]), over('exists', '=', result)]),
    ...['<=', '>='].map(
      (order) => (result: Term) =>
        apply('and', [apply(order, [carried, result]), over('forall', order, result)]),
    ),
  ];
}

/** That a counter only goes up: the result, or each integer in it, is at least the carried one. */
function growth(carried: Variable, { sort }: Term): Law[] {
  const atLeast = (part: Term): Term => (part.sort === INT ? apply('>=', [part, carried]) : TRUE);
  if (carried.sort !== INT) return [];
  if (sort.kind !== 'data') return [atLeast];
  return [(result) => byCase(result, sort, (_, fields) => conjunction(fields.map(atLeast)))];
}
