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
  INT,
  isLibraryList,
  isStructural,
  type List,
  listConstructors,
  literal,
  not,
  recursionGroup,
  selectTerm,
  shrinkingParameters,
  substitute,
  type Term,
  testTerm,
  type Variable,
  variable,
} from '../../../language/index.js';
import type { Conjecture } from '../../../sygus-templates/induction/claim.js';
import type { ListLibrary } from '../../../sygus-templates/induction/lists/lists.js';
import { integersIn } from '../../checker/pool/constants.js';
import { Experiment, randomTrials } from './experiments.js';
import {
  argumentsFor,
  atMost,
  byIndex,
  changedParameters,
  equal,
  implies,
  int,
  lawOf,
  over,
  stepOf,
  ZERO,
} from './terms.js';

/** The trials need the function's constants between these. */
const [SMALL, LARGE] = [6, 200];

/**
 * Laws of a fold over one list, such as a comprehension: how it splits over `append`, and what it
 * makes of each element. They let a proof go from the other end, or by index.
 */
export function foldLaws(
  definition: Definition,
  lists: ListLibrary,
  evaluator: Evaluator,
): Conjecture[] {
  const { parameters } = definition;
  const [position, second] = shrinkingParameters(definition);
  const isFold = isStructural(definition) && recursionGroup(definition).size === 1;
  if (!isFold || second !== undefined || !isLibraryList(parameters[position].sort)) return [];
  const counters = changedParameters(definition).filter((i) => i !== position);
  if (counters.length > 1 || counters.some((i) => parameters[i].sort !== INT)) return [];
  const fold = new Fold(definition, position, counters[0], lists);
  const variables = [...fold.variables, fold.more, fold.value];
  // Small numbers are no letters or spaces, so a fold over text would seem to change nothing.
  const notable = integersIn([fold.whole]).filter((n) => n > SMALL && n < LARGE);
  const experiment = new Experiment(variables, evaluator, randomTrials(variables, notable));
  const holds = ({ equations, premises, conclusion }: Conjecture): boolean => {
    const values = new Map(equations.map(({ variable, value }) => [variable as Term, value]));
    const given = [...equations.map(({ value }) => equal(value, value)), ...premises];
    const rows = experiment.rowsWhere(fold.whole, apply('and', given));
    return experiment.holdsIn(rows, substitute(conclusion, values)) && rows.length > 0;
  };
  return fold.guesses().flatMap((alternatives) => alternatives.find(holds) ?? []);
}

class Fold {
  readonly variables: readonly Variable[];
  readonly more: Variable;
  readonly value: Variable;
  readonly whole: Term;
  private readonly list: Variable;
  private readonly length: Term;

  constructor(
    private readonly definition: Definition,
    private readonly position: number,
    /** The parameter that may count the elements passed. */
    private readonly counter: number | undefined,
    private readonly lists: ListLibrary,
  ) {
    this.variables = argumentsFor(definition);
    this.list = this.variables[position];
    this.length = lists.on('len', this.list);
    this.more = variable('more', this.list.sort);
    this.value = variable('value', (this.list.sort as Datatype).parameters[0]);
    this.whole = call(definition, this.variables);
  }

  /** Of each group, the first that is true is the one to prove. */
  guesses(): Conjecture[][] {
    const { sort } = this.whole;
    if (sort === BOOL) return [[this.asQuantifier('forall'), this.asQuantifier('exists')]];
    if (sort !== INT) return isLibraryList(sort) ? this.ofList() : [];
    const bounds = [[this.length], []].map((limits) =>
      lawOf(this.whole, (result) => atMost(ZERO, result, ...limits)),
    );
    return [[...this.splits(), this.asSearch()], bounds];
  }

  private asQuantifier(form: 'forall' | 'exists'): Conjecture {
    const body = (e: Term, i = ZERO) => this.onOne(e, i, literal(form === 'forall', BOOL));
    const quantifier = (this.counter === undefined ? over : byIndex)(form, this.list, body);
    return lawOf(this.whole, (result) => equal(result, quantifier));
  }

  /** That the result is the first index at which an element passes some test, or else -1. */
  private asSearch(): Conjecture {
    const { list, counter } = this;
    const start = counter === undefined ? ZERO : this.variables[counter];
    const none = int(-1);
    const found = (e: Term, i: Term) => apply('distinct', [this.onOne(e, i, none), none]);
    const isFirst = (result: Term): Term => {
      const offset = apply('-', [result, start]);
      const isThere = conjunction([
        atMost(ZERO, offset),
        apply('<', [offset, this.length]),
        found(this.lists.on('nth', list, offset), offset),
      ]);
      return conjunction([
        disjunction([equal(result, none), isThere]),
        byIndex('forall', list, (e, i) => implies([found(e, i)], atMost(ZERO, offset, i))),
      ]);
    };
    return lawOf(this.whole, isFirst, [apply('>=', [start, ZERO])]);
  }

  /** Of a map, and of a filter. */
  private ofList(): Conjecture[][] {
    const { list, whole, lists, value } = this;
    const { nil, cons } = listConstructors(whole.sort) as List;
    const own = (e: Term, i = ZERO) => this.onOne(e, i, constructTerm(nil, []));
    const lengths = [equal, atMost].map((relation) =>
      lawOf(whole, (result) => relation(lists.on('len', result), this.length)),
    );
    // The indices are the result's, so that its elements set the quantifier off.
    const images = lawOf(whole, (result) =>
      byIndex('forall', result, (_, i) =>
        equal(lists.on('nth', result, i), selectTerm(cons, 0, own(lists.on('nth', list, i), i))),
      ),
    );
    if (whole.sort !== list.sort || this.counter !== undefined)
      return [this.splits(), lengths, [images]];

    const isKept = (e: Term): Term => testTerm(cons, own(e));
    const isIn = (e: Term, items: Term) => over('exists', items, (other) => equal(other, e));
    const members = lawOf(whole, (result) =>
      conjunction([
        over('forall', result, (e) => conjunction([isIn(e, list), isKept(e)])),
        over('forall', list, (e) => disjunction([not(isKept(e)), isIn(e, result)])),
      ]),
    );
    const count = (items: Term) => call(lists.function('count', list.sort), [value, items]);
    const kept = apply('ite', [isKept(value), count(list), ZERO]);
    const counts = {
      ...lawOf(whole, (result) => equal(count(result), kept)),
      variables: [...this.variables, value],
      trigger: [count(whole)],
    };
    return [this.splits(), lengths, [images, members], [counts]];
  }

  private splits(): Conjecture[] {
    const { list, more, whole, definition, lists } = this;
    const [result, later] = ['result', 'later'].map((name) => variable(name, whole.sort));
    const joined = call(definition, this.argsFor(lists.on('append', list, more), ZERO));
    const joins = isLibraryList(whole.sort)
      ? [lists.on('append', result, later), lists.on('append', later, result)]
      : ['+', '*'].map((operator) => apply(operator, [result, later]));
    return joins.map((join) => ({
      variables: [...this.variables, more],
      equations: [
        { variable: result, value: whole },
        { variable: later, value: call(definition, this.argsFor(more, this.length)) },
      ],
      premises: [],
      conclusion: equal(joined, join),
      trigger: [joined],
    }));
  }

  private argsFor(list: Term, offset: Term): Term[] {
    const args = this.variables.map((given, i) =>
      i === this.counter && offset !== ZERO ? apply('+', [given, offset]) : given,
    );
    return args.with(this.position, list);
  }

  /** The function's body on a list of one element, with `rest` for its call on the others. */
  private onOne(element: Term, index: Term, rest: Term): Term {
    const { nil, cons } = listConstructors(this.list.sort) as List;
    const only = constructTerm(cons, [element, constructTerm(nil, [])]);
    return stepOf(this.definition, this.argsFor(only, index), rest);
  }
}
