import { Shapes } from './shapes.js';
import { BOOL, type Datatype, INT, type List, listConstructors, type Sort } from './sort.js';
import {
  apply,
  type Comprehension,
  call,
  conjunction,
  constructTerm,
  type Definition,
  disjunction,
  isPartial,
  literal,
  quantifierOf,
  type Term,
  type TermOf,
  TRUE,
  type Variable,
  variable,
} from './term.js';
import { freeVariables, substitute, subtermsThroughCalls, withArgs } from './traverse.js';

type Binding = TermOf<'forall' | 'exists' | 'each'>;

const NAMES: Record<Comprehension, string> = {
  forall: 'every',
  exists: 'some',
  map: 'mapped',
  filter: 'filtered',
  count: 'counted',
  sum: 'summed',
  index: 'first-index',
};

/**
 * Replaces comprehensions and quantifiers by recursive functions, in terms and in all that they
 * call. Those that differ only in their variables share a function.
 */
export class Lifting {
  private readonly copies = new Map<Definition, Definition>();
  private readonly lifted = new Map<number, Definition>();
  private readonly shapes = new Shapes();

  /** A quantifier stays if `isKept` accepts the sort that it ranges over, and its having an index. */
  constructor(private readonly isKept: (sort: Sort, hasIndex: boolean) => boolean = () => false) {}

  lift = (term: Term): Term => this.within(term, new Map());

  /** `partial` has the values of a `let` that may be undefined: a call would need them always. */
  private within(root: Term, partial: ReadonlyMap<Term, Term>): Term {
    if (root.kind === 'let') {
      const values = root.args.slice(0, -1).map((value) => this.within(value, partial));
      const added = root.binders
        .map((binder, i): [Term, Term] => [binder, substitute(root.args[i], partial)])
        .filter(([, value]) => subtermsThroughCalls(value).some(isPartial));
      const body = this.within(root.args[values.length], new Map([...partial, ...added]));
      return withArgs(root, [...values, body]);
    }
    if (this.isLifted(root)) {
      const [collection, body] = root.args;
      const args = [this.within(collection, partial), this.lift(substitute(body, partial))];
      return this.asCall({ ...root, args });
    }
    const args = root.args.map((arg) => this.within(arg, partial));
    const copy = root.kind === 'call' && this.copyOf(root.definition);
    return copy && copy !== root.definition ? call(copy, args) : withArgs(root, args);
  }

  private isLifted = (term: Term): term is Binding =>
    quantifierOf(term)
      ? !this.isKept(term.args[0].sort, term.kind === 'each')
      : term.kind === 'each';

  private copyOf(definition: Definition): Definition {
    let copy = this.copies.get(definition);
    if (!copy) {
      copy = subtermsThroughCalls(definition.body).some(this.isLifted)
        ? { ...definition }
        : definition;
      this.copies.set(definition, copy);
      if (copy !== definition) copy.body = this.lift(definition.body);
    }
    return copy;
  }

  private asCall(term: Binding): Term {
    const [collection, body] = term.args;
    const whole = variable('items', collection.sort);
    const captured = [...freeVariables(withArgs(term, [whole, body]))].filter((v) => v !== whole);
    const isCounted = term.kind === 'each' && (term.form === 'index' || term.binders.length > 1);
    const key = this.shapes.of(withArgs(term, [whole, body]), [whole, ...captured]);
    let definition = this.lifted.get(key);
    if (!definition) {
      const position = isCounted ? [variable('position', INT)] : [];
      const own = captured.map(({ name, sort }) => variable(name, sort));
      definition = {
        name: NAMES[term.kind === 'each' ? term.form : term.kind],
        parameters: [whole, ...position, ...own],
        sort: term.sort,
        body: TRUE,
      };
      this.lifted.set(key, definition);
      const renamed = substitute(body, new Map(captured.map((name, i) => [name, own[i]])));
      definition.body =
        term.kind === 'each'
          ? overList(term, renamed, definition, position[0], own)
          : overParts(term, renamed, definition);
    }
    return call(definition, [collection, ...(isCounted ? [literal(0, INT)] : []), ...captured]);
  }
}

function overParts(term: TermOf<'forall' | 'exists'>, body: Term, definition: Definition): Term {
  const [whole, ...captured] = definition.parameters;
  const sort = whole.sort as Datatype;
  const cases = sort.constructors.map((tag) => ({
    tag,
    binders: tag.fields.map((field) => variable('part', field.sort)),
  }));
  const bodies = cases.map(({ binders }) => {
    const parts = binders.map((part) =>
      part.sort === sort
        ? call(definition, [part, ...captured])
        : substitute(body, new Map([[term.binder, part]])),
    );
    return term.kind === 'forall' ? conjunction(parts) : disjunction(parts);
  });
  return { kind: 'match', cases, sort: BOOL, args: [whole, ...bodies] };
}

function overList(
  { form, binders: [element, index], sort }: TermOf<'each'>,
  body: Term,
  definition: Definition,
  position: Variable | undefined,
  captured: readonly Variable[],
): Term {
  const [whole] = definition.parameters;
  const { nil, cons } = listConstructors(whole.sort) as List;
  const [first, others] = [variable('first', element.sort), variable('others', whole.sort)];
  const names = new Map<Term, Term>([[element, first]]);
  if (index && position) names.set(index, position);
  const own = substitute(body, names);
  const next = position ? [apply('+', [position, literal(1, INT)])] : [];
  const rest = call(definition, [others, ...next, ...captured]);
  const number = (value: number) => literal(value, INT);
  const built = listConstructors(sort) as List;
  const cases: Record<Comprehension, () => [Term, Term]> = {
    forall: () => [TRUE, conjunction([own, rest])],
    exists: () => [disjunction([]), disjunction([own, rest])],
    map: () => [constructTerm(built.nil, []), constructTerm(built.cons, [own, rest])],
    filter: () => [
      constructTerm(nil, []),
      apply('ite', [own, constructTerm(cons, [first, rest]), rest]),
    ],
    count: () => [number(0), apply('+', [apply('ite', [own, number(1), number(0)]), rest])],
    sum: () => [number(0), apply('+', [own, rest])],
    index: () => [number(-1), apply('ite', [own, position as Term, rest])],
  };
  const patterns = [
    { tag: nil, binders: [] },
    { tag: cons, binders: [first, others] },
  ];
  return { kind: 'match', cases: patterns, sort, args: [whole, ...cases[form]()] };
}
