import { BOOL, type Datatype, type Sort } from '../core/sort.js';
import {
  call,
  conjunction,
  type Definition,
  disjunction,
  type Term,
  type TermOf,
  TRUE,
  variable,
} from '../core/term.js';
import { freeVariables, substitute, withArgs } from '../core/traverse.js';

/** Replaces `forall-in` and `exists-in` by recursive functions, in terms and in all that they call. */
export class QuantifierLifting {
  private readonly copies = new Map<Definition, Definition>();

  /** Quantifiers over the sorts that `isKept` accepts stay. */
  constructor(private readonly isKept: (sort: Sort) => boolean = () => false) {}

  lift = (root: Term): Term => {
    const term = withArgs(root, root.args.map(this.lift));
    if (term.kind === 'call') return call(this.copyOf(term.definition), term.args);
    const isQuantifier = term.kind === 'forall' || term.kind === 'exists';
    return isQuantifier && !this.isKept(term.args[0].sort) ? asCall(term) : term;
  };

  private copyOf(definition: Definition): Definition {
    let copy = this.copies.get(definition);
    if (!copy) {
      copy = { ...definition };
      this.copies.set(definition, copy);
      copy.body = this.lift(definition.body);
    }
    return copy;
  }
}

function asCall({ kind, binder, args: [collection, body] }: TermOf<'forall' | 'exists'>): Term {
  const sort = collection.sort as Datatype;
  const captured = [...freeVariables(body)].filter((used) => used !== binder);
  const whole = variable('items', sort);
  const definition: Definition = {
    name: kind === 'forall' ? 'every' : 'some',
    parameters: [whole, ...captured],
    sort: BOOL,
    body: TRUE,
  };
  const cases = sort.constructors.map((tag) => ({
    tag,
    binders: tag.fields.map((field) => variable('part', field.sort)),
  }));
  const bodies = cases.map(({ binders }) => {
    const parts = binders.map((part) =>
      part.sort === sort
        ? call(definition, [part, ...captured])
        : substitute(body, new Map([[binder, part]])),
    );
    return kind === 'forall' ? conjunction(parts) : disjunction(parts);
  });
  definition.body = { kind: 'match', cases, sort: BOOL, args: [whole, ...bodies] };
  return call(definition, [collection, ...captured]);
}
