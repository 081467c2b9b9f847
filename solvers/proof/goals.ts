import {
  apply,
  call,
  isApplicationOf,
  isLibraryList,
  Lifting,
  type Problem,
  substitute,
  type Term,
  type TermOf,
  withArgs,
} from '../../language/index.js';
import type { Lists } from '../../sygus-templates/induction/lists/lists.js';

/** A problem and its properties in the form that the proofs take: with functions for comprehensions. */
export class Goals {
  readonly problem: Problem;
  private readonly lifting: Lifting;
  private readonly goals = new Map<Term, Term>();

  constructor(
    written: Problem,
    private readonly lists?: Lists,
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
  of = (property: Term): Term => {
    if (!this.goals.has(property))
      this.goals.set(property, this.lifting.lift(this.unsorted(property)));
    return this.goals.get(property) as Term;
  };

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
