import {
  apply,
  BOOL,
  call,
  conjunction,
  constructTerm,
  type Datatype,
  type Definition,
  disjunction,
  type Evaluator,
  elementSort,
  FALSE,
  INT,
  isRecursiveSort,
  isStructural,
  shrinkingParameters,
  type Term,
  TRUE,
} from '../../../language/index.js';
import type { Conjecture } from '../../../sygus-templates/induction/claim.js';
import { Experiment, FEWEST_ROWS } from './experiments.js';
import {
  argumentsFor,
  atMost,
  byCase,
  changedParameters,
  equal,
  implies,
  int,
  isInteger,
  lawOf,
  over,
  ZERO,
} from './terms.js';

type Fact = (result: Term) => Term;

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
  const shrinking = shrinkingParameters(definition);
  const carried = changedParameters(definition).filter((i) => !shrinking.includes(i));
  if (!isStructural(definition) || carried.length === 0) return [];
  const variables = argumentsFor(definition);
  const subject = call(definition, variables);
  const experiment = new Experiment(variables, evaluator);
  const rows = experiment.rowsWhere(subject);
  const holds = (fact: Fact): boolean =>
    experiment.holdsIn(rows, fact(subject)) && rows.length >= FEWEST_ROWS;

  const facts = carried.flatMap((position) => {
    const own = variables[position];
    const restartedAt = (start: Term) =>
      call(definition, (variables as Term[]).with(position, start));
    const equations = neutrals(own)
      .flatMap((start) => combinations(own, restartedAt(start), joiners))
      .map((other) => (result: Term) => equal(result, other));
    if (equations.length === 0) return [];
    const equation = equations.find(holds);
    if (equation)
      return [...(equation === equations[0] ? [] : growth(own, subject).filter(holds)), equation];
    // As in a join, which treats only the first turn differently.
    const isAlikeLater: Fact = (result) =>
      implies([atMost(int(1), own)], equal(result, restartedAt(int(1))));
    if (isInteger(own) && holds(isAlikeLater)) return [isAlikeLater];
    return shrinking.flatMap((i) => {
      const [membership, ...bounds] = extremes(own, variables[i], subject);
      const bound = bounds.find(holds);
      return bound ? [bound, membership].filter(holds) : [];
    });
  });
  return facts.map((fact) => lawOf(subject, fact));
}

function neutrals({ sort }: Term): Term[] {
  if (sort === INT) return [ZERO];
  if (sort === BOOL) return [FALSE, TRUE];
  const empty =
    sort.kind === 'data' &&
    isRecursiveSort(sort) &&
    sort.constructors.find(({ fields }) => fields.length === 0);
  return empty ? [constructTerm(empty, [])] : [];
}

/** What the call may be, given its result when the carried value starts afresh. */
function combinations(carried: Term, restarted: Term, joiners: readonly Definition[]): Term[] {
  const { sort } = restarted;
  const joins = (part: Term): Term[] => {
    if (part.sort !== carried.sort) return [];
    if (part.sort === INT) return [apply('+', [carried, part])];
    if (part.sort === BOOL) return [disjunction([carried, part]), conjunction([carried, part])];
    return joiners
      .filter(
        (joiner) =>
          joiner.parameters.length === 2 &&
          [joiner, ...joiner.parameters].every((end) => end.sort === part.sort),
      )
      .flatMap((joiner) => [call(joiner, [carried, part]), call(joiner, [part, carried])]);
  };
  const whole = [restarted, ...joins(restarted)];
  if (sort.kind !== 'data' || isRecursiveSort(sort)) return whole;
  const joinedAt = (only?: number): Term =>
    byCase(restarted, (tag, fields) =>
      constructTerm(
        tag,
        fields.map((field, i) => ((only ?? i) === i && joins(field)[0]) || field),
      ),
    );
  // A loop with several running results gives them all.
  const [{ fields }, other] = sort.constructors;
  return [
    ...whole,
    joinedAt(),
    ...(other || fields.length < 2 ? [] : [...fields.keys()].map(joinedAt)),
  ];
}

/** Of a running maximum or minimum: that it is one of the values, and that it bounds them. */
function extremes(carried: Term, items: Term, subject: Term): Fact[] {
  if (![subject, carried].every(isInteger) || elementSort(items.sort as Datatype) !== INT)
    return [];
  const bounds = ['<=', '>='].map((order) => (result: Term) => {
    const isBounded = (value: Term): Term => apply(order, [value, result]);
    return conjunction([isBounded(carried), over('forall', items, isBounded)]);
  });
  const isAmong: Fact = (result) =>
    disjunction([equal(result, carried), over('exists', items, (e) => equal(e, result))]);
  return [isAmong, ...bounds];
}

/** That a counter only goes up: the result, or each integer in it, is at least the carried one. */
function growth(carried: Term, { sort }: Term): Fact[] {
  const atLeast = (part: Term): Term => (part.sort === INT ? apply('>=', [part, carried]) : TRUE);
  if (carried.sort !== INT) return [];
  if (sort.kind !== 'data') return [atLeast];
  return [(result) => byCase(result, (_, fields) => conjunction(fields.map(atLeast)))];
}
