import {
  apply,
  BOOL,
  type Datatype,
  type Definition,
  elementSort,
  freeVariables,
  INT,
  literal,
  rewrite,
  type Sort,
  subterms,
  type Term,
  type Variable,
  variable,
} from '../../../language/index.js';
import { type Conjecture, onArguments } from '../../../sygus-templates/induction/claim.js';

export const int = (value: number): Term => literal(value, INT);
export const ZERO = int(0);
export const equal = (a: Term, b: Term): Term => apply('=', [a, b]);
export const atMost = (...chain: Term[]): Term => apply('<=', chain);
export const isInteger = ({ sort }: Term): boolean => sort === INT;

export function plus(term: Term, offset: number): Term {
  return offset === 0 ? term : apply('+', [term, int(offset)]);
}

export function implies(premises: readonly Term[], conclusion: Term): Term {
  return premises.length > 0 ? apply('=>', [...premises, conclusion]) : conclusion;
}

/** `combine` of each two of the terms that have one sort. */
export function pairsOf(terms: readonly Term[], combine: (a: Term, b: Term) => Term): Term[] {
  return terms.flatMap((a, i) =>
    terms.slice(i + 1).flatMap((b) => (a.sort === b.sort ? [combine(a, b)] : [])),
  );
}

/** The monomials of degree two. */
export function productsOf(factors: readonly Term[]): Term[] {
  return factors.flatMap((a, i) => factors.slice(i).map((b) => apply('*', [a, b])));
}

type Form = 'forall' | 'exists';

/** A quantifier over the members of a list or a tree. */
export function over(kind: Form, items: Term, body: (element: Term) => Term): Term {
  const binder = variable('element', elementSort(items.sort as Datatype) as Sort);
  return { kind, binder, sort: BOOL, args: [items, body(binder)] };
}

/** A quantifier over the elements of a list, with their indices. */
export function byIndex(form: Form, list: Term, body: (element: Term, index: Term) => Term): Term {
  const [element] = (list.sort as Datatype).parameters;
  const binders = [variable('element', element), variable('index', INT)];
  return { kind: 'each', form, binders, sort: BOOL, args: [list, body(binders[0], binders[1])] };
}

/** A `match` with a case for each constructor. */
export function byCase(
  value: Term,
  body: (tag: Datatype['constructors'][number], fields: readonly Term[]) => Term,
): Term {
  const cases = (value.sort as Datatype).constructors.map((tag) => ({
    tag,
    binders: tag.fields.map((field) => variable(field.name, field.sort)),
  }));
  const bodies = cases.map(({ tag, binders }) => body(tag, binders));
  return { kind: 'match', cases, sort: bodies[0].sort, args: [value, ...bodies] };
}

export function argumentsFor({ parameters }: Definition): Variable[] {
  return parameters.map(({ name, sort }) => variable(name, sort));
}

/** The function's body on these arguments, with `rest` for each call of itself. */
export function stepOf(definition: Definition, args: readonly Term[], rest: Term): Term {
  const step = rewrite(definition.body, (part) => (isCallOf(part, definition) ? rest : undefined));
  return onArguments(step, definition, args);
}

/** The positions of the parameters for which some call of the function by itself passes another value. */
export function changedParameters(definition: Definition): number[] {
  const { parameters, body } = definition;
  const calls = [...subterms(body)].filter((term) => isCallOf(term, definition));
  return [...parameters.keys()].filter((i) => calls.some(({ args }) => args[i] !== parameters[i]));
}

export function isCallOf(term: Term, definition: Definition): boolean {
  return term.kind === 'call' && term.definition === definition;
}

/** A fact about the value of a term, wherever that is defined. The term sets it off. */
export function lawOf(
  subject: Term,
  fact: (result: Term) => Term,
  premises: readonly Term[] = [],
): Conjecture {
  const result = variable('result', subject.sort);
  return {
    variables: [...freeVariables(subject)],
    equations: [{ variable: result, value: subject }],
    premises,
    conclusion: fact(result),
    trigger: [subject],
  };
}
