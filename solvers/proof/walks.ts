import {
  apply,
  BOOL,
  call,
  constructTerm,
  type Datatype,
  type Definition,
  type Evaluator,
  INT,
  isLibraryList,
  isStructural,
  type List,
  listConstructors,
  literal,
  not,
  recursionGroup,
  rewrite,
  shrinkingParameters,
  substitute,
  subterms,
  type Term,
  type Variable,
  variable,
} from '../../language/index.js';
import type { Conjecture } from '../../sygus-templates/induction/claim.js';
import type { Lists } from '../../sygus-templates/induction/lists/lists.js';
import { integersIn } from '../checker/pool/constants.js';
import { Experiment, randomTrials } from './experiments.js';

/** The trials need the function's constants between these. */
const [SMALL, LARGE] = [6, 200];

/**
 * Laws of a function that walks down one list, as a comprehension does: how it splits over
 * `append`, and what it makes of each element. They let a proof go from the other end, or by index.
 */
export function walkLaws(definition: Definition, lists: Lists, evaluator: Evaluator): Conjecture[] {
  const [position, second] = shrinkingParameters(definition);
  const isWalk = isStructural(definition) && recursionGroup(definition).size === 1;
  if (!isWalk || second !== undefined || !isLibraryList(definition.parameters[position].sort))
    return [];
  const steps = [...subterms(definition.body)].filter(
    (term) => term.kind === 'call' && term.definition === definition,
  );
  const counters = [...definition.parameters.keys()].filter(
    (i) => i !== position && steps.some(({ args }) => args[i] !== definition.parameters[i]),
  );
  if (counters.length > 1 || counters.some((i) => definition.parameters[i].sort !== INT)) return [];
  const walk = new Walk(definition, position, counters[0], lists);
  const variables = [...walk.variables, walk.more, walk.value];
  // Small numbers are no letters or spaces, so a walk over text would seem to change nothing.
  const notable = integersIn([walk.whole]).filter((n) => n > SMALL && n < LARGE);
  const experiment = new Experiment(variables, evaluator, randomTrials(variables, notable));
  const holds = ({ equations, premises, conclusion }: Conjecture): boolean => {
    const values = new Map(equations.map(({ variable, value }) => [variable as Term, value]));
    const given = [...equations.map(({ value }) => apply('=', [value, value])), ...premises];
    const truths = experiment.column(substitute(conclusion, values));
    const rows = experiment.rowsWhere(walk.whole, apply('and', given));
    return rows.length > 0 && rows.every((row) => truths[row] === true);
  };
  return walk.guesses().flatMap((alternatives) => alternatives.find(holds) ?? []);
}

class Walk {
  readonly variables: readonly Variable[];
  readonly more: Variable;
  readonly value: Variable;
  readonly whole: Term;
  private readonly list: Variable;
  private readonly start: Term;
  private readonly result: Variable;

  constructor(
    private readonly definition: Definition,
    private readonly position: number,
    /** The parameter that may count the elements passed. */
    private readonly counter: number | undefined,
    private readonly lists: Lists,
  ) {
    this.variables = definition.parameters.map(({ name, sort }) => variable(name, sort));
    this.list = this.variables[position];
    this.start = counter === undefined ? literal(0, INT) : this.variables[counter];
    this.more = variable('more', this.list.sort);
    this.value = variable('value', (this.list.sort as Datatype).parameters[0]);
    this.whole = call(definition, this.variables);
    this.result = variable('result', definition.sort);
  }

  /** Of each group, the first that is true is the one to prove. */
  guesses(): Conjecture[][] {
    const { result, list, whole } = this;
    const { sort } = result;
    const length = this.on('len', list);
    const zero = literal(0, INT);
    const about = (...facts: Term[]) => facts.map((fact) => this.law(fact));
    if (sort === BOOL) {
      const each = (form: 'forall' | 'exists') =>
        this.each(form, (e, i) => this.onOne(e, i, literal(form === 'forall', BOOL)));
      return [about(apply('=', [result, each('forall')]), apply('=', [result, each('exists')]))];
    }
    if (sort === INT) {
      const none = literal(-1, INT);
      const found = (e: Term, i: Term) => apply('distinct', [this.onOne(e, i, none), none]);
      const offset = apply('-', [result, this.start]);
      const isFirst = apply('and', [
        apply('or', [
          apply('=', [result, none]),
          apply('and', [
            apply('<=', [zero, offset]),
            apply('<', [offset, length]),
            found(this.on('nth', list, offset), offset),
          ]),
        ]),
        this.each('forall', (e, i) => apply('=>', [found(e, i), apply('<=', [zero, offset, i])])),
      ]);
      const first = { ...this.law(isFirst), premises: [apply('>=', [this.start, zero])] };
      return [
        [...this.splits(), first],
        about(apply('<=', [zero, result, length]), apply('<=', [zero, result])),
      ];
    }
    if (!isLibraryList(sort)) return [];
    const { nil, cons } = listConstructors(sort) as List;
    const own = (e: Term, i: Term) => this.onOne(e, i, constructTerm(nil, []));
    const isKept = (e: Term, i: Term): Term => ({
      kind: 'test',
      tag: cons,
      sort: BOOL,
      args: [own(e, i)],
    });
    const image = (e: Term, i: Term): Term => ({
      kind: 'select',
      tag: cons,
      field: 0,
      sort: cons.fields[0].sort,
      args: [own(e, i)],
    });
    const index = variable('index', INT);
    const byIndex = {
      ...this.law(
        this.each('forall', (e, i) => apply('=', [this.on('nth', result, i), image(e, i)]), true),
      ),
      trigger: [whole],
    };
    const isSame = sort === list.sort && this.counter === undefined;
    const binder = variable('element', cons.fields[0].sort);
    const over = (kind: 'forall' | 'exists', items: Term, body: Term, own = binder): Term => ({
      kind,
      binder: own,
      sort: BOOL,
      args: [items, body],
    });
    const other = variable('other', binder.sort);
    const isIn = (items: Term) => over('exists', items, apply('=', [other, binder]), other);
    const members = () =>
      apply('and', [
        over('forall', result, apply('and', [isIn(list), isKept(binder, index)])),
        over('forall', list, apply('or', [not(isKept(binder, index)), isIn(result)])),
      ]);
    const counts = (): Conjecture => {
      const count = (items: Term) => call(this.lists.function('count', sort), [this.value, items]);
      const kept = apply('ite', [isKept(this.value, index), count(list), zero]);
      const law = this.law(apply('=', [count(result), kept]));
      return { ...law, variables: [...law.variables, this.value], trigger: [count(whole)] };
    };
    return [
      this.splits(),
      about(
        apply('=', [this.on('len', result), length]),
        apply('<=', [this.on('len', result), length]),
      ),
      [byIndex, ...(isSame ? about(members()) : [])],
      isSame ? [counts()] : [],
    ];
  }

  private splits(): Conjecture[] {
    const { result, list, more, whole, definition } = this;
    const later = variable('later', result.sort);
    const joined = call(definition, this.argsFor(this.on('append', list, more), literal(0, INT)));
    const joins = isLibraryList(result.sort)
      ? [this.on('append', result, later), this.on('append', later, result)]
      : ['+', '*'].map((operator) => apply(operator, [result, later]));
    return joins.map((join) => ({
      variables: [...this.variables, more],
      equations: [
        { variable: result, value: whole },
        { variable: later, value: call(definition, this.argsFor(more, this.on('len', list))) },
      ],
      premises: [],
      conclusion: apply('=', [joined, join]),
      trigger: [joined],
    }));
  }

  private law(conclusion: Term): Conjecture {
    const { variables, result, whole } = this;
    return {
      variables,
      equations: [{ variable: result, value: whole }],
      premises: [],
      conclusion,
      trigger: [whole],
    };
  }

  private argsFor(list: Term, offset: Term): Term[] {
    const isNone = offset.kind === 'literal';
    return this.variables.map((given, i) =>
      i === this.position
        ? list
        : i === this.counter && !isNone
          ? apply('+', [given, offset])
          : given,
    );
  }

  /** The function's body on a list of one element, with `rest` for its call on the others. */
  private onOne(element: Term, index: Term, rest: Term): Term {
    const { definition } = this;
    const { nil, cons } = listConstructors(this.list.sort) as List;
    const args = this.argsFor(constructTerm(cons, [element, constructTerm(nil, [])]), index);
    const step = rewrite(definition.body, (part) =>
      part.kind === 'call' && part.definition === definition ? rest : undefined,
    );
    return substitute(step, new Map(definition.parameters.map((name, i) => [name, args[i]])));
  }

  /** `ofResult` takes the indices from the result, so that its elements set the quantifier off. */
  private each(
    form: 'forall' | 'exists',
    body: (element: Term, index: Term) => Term,
    ofResult = false,
  ): Term {
    const items = ofResult ? this.result : this.list;
    const [element, index] = [
      variable('element', (listConstructors(items.sort) as List).cons.fields[0].sort),
      variable('index', INT),
    ];
    const args = [items, body(ofResult ? this.on('nth', this.list, index) : element, index)];
    if (this.counter === undefined && this.result.sort === BOOL)
      return { kind: form, binder: element, sort: BOOL, args };
    return { kind: 'each', form, binders: [element, index], sort: BOOL, args };
  }

  private on(name: Parameters<Lists['function']>[0], list: Term, ...others: readonly Term[]): Term {
    return call(this.lists.function(name, list.sort), [list, ...others]);
  }
}
