import {
  apply,
  cached,
  call,
  conjunction,
  disjunction,
  fromComplement,
  hidingOf,
  isApplicationOf,
  isLibraryList,
  Lifting,
  type Problem,
  substitute,
  type Term,
  type TermOf,
  withArgs,
} from '../../../language/index.js';
import type { ListLibrary } from '../../../sygus-templates/induction/lists/lists.js';
import { isOver } from './claims.js';
import type { Soundness } from './kernel.js';

/** A problem and its properties in the form that the proofs take: with functions for comprehensions. */
export class Goals {
  readonly problem: Problem;
  private readonly lifting: Lifting;
  private readonly goals = new Map<Term, Term>();

  constructor(
    written: Problem,
    private readonly lists?: ListLibrary,
  ) {
    this.lifting = new Lifting(
      (sort, hasIndex) => !hasIndex || (lists !== undefined && isLibraryList(sort)),
    );
    const { lift } = this.lifting;
    this.problem = {
      ...written,
      assumptions: written.assumptions.map(lift),
      queries: written.queries.map(lift),
      generated: written.generated.map((value) => {
        const built = lift(call(value.build, [value.recipe])) as TermOf<'call'>;
        return { ...value, build: built.definition };
      }),
    };
  }

  /** A term that is true just where the property is. The same one each time. */
  of(property: Term): Term {
    return cached(this.goals, property, () => this.lifting.lift(this.unsorted(property)));
  }

  /** A list has one sorted permutation, and it is far easier to show that another list is one. */
  private unsorted(term: Term): Term {
    const { lists } = this;
    const isPremise = (i: number): boolean =>
      isApplicationOf(term, '=>') && i < term.args.length - 1;
    if (['and', 'or', '=>'].some((name) => isApplicationOf(term, name)))
      return withArgs(
        term,
        term.args.map((arg, i) => (isPremise(i) ? arg : this.unsorted(arg))),
      );
    if (!lists || !isApplicationOf(term, '=') || term.args.length !== 2) return term;
    for (const [own, other] of [term.args, term.args.toReversed()]) {
      if (
        other.kind !== 'call' ||
        other.definition.name !== 'ascending' ||
        !lists.sortOf(other.definition)
      )
        continue;
      const [, a, b] = lists.variablesOf(own.sort);
      const [both, sorted] = ['(permutation a b)', '(sorted a)'].map((text) =>
        substitute(
          lists.read(text, own.sort) as Term,
          new Map([
            [a, own],
            [b, other.args[0]],
          ]),
        ),
      );
      return apply('and', [both, sorted]);
    }
    return term;
  }
}

/** With the implicant as the query: that the real queries hold for one of the witnesses. */
export function implicantGoal(
  primal: Problem,
  complement: Term,
  witnesses: readonly (readonly Term[])[],
): Soundness | undefined {
  const { inputs, equations } = hidingOf(primal);
  const variables = primal.variables.filter((one) => !primal.hidden.includes(one));
  const isFit = (terms: readonly Term[]): boolean =>
    inputs.every(({ sort }, i) => terms[i] && isOver(variables, sort, terms[i]));
  if (!witnesses.every(isFit)) return undefined;
  const instances = witnesses.map((terms) => {
    const values = new Map<Term, Term>(inputs.map((input, i) => [input, terms[i]]));
    for (const { variable, value } of equations) values.set(variable, substitute(value, values));
    return substitute(conjunction(primal.queries), values);
  });
  const problem = { ...primal, variables, hidden: [], queries: [fromComplement(complement)] };
  return { problem, property: disjunction(instances) };
}
