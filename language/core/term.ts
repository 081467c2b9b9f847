import type { Place } from '../errors.js';
import type { Integer } from './integer.js';
import type { Operator } from './operator.js';
import { findOperator } from './operators.js';
import { BOOL, type Constructor, type Sort } from './sort.js';
import type { Value } from './value.js';

/** Every term has a sort and its subterms in `args`, so that one traversal serves all kinds. */
interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly sort: Sort;
  readonly args: readonly Term[];
}

/** Variables are told apart by identity, never by name, so substitution cannot capture. */
export interface Variable extends Node<'variable'> {
  readonly name: string;
}

export interface Literal extends Node<'literal'> {
  readonly value: boolean | Integer;
  /** How the user wrote a bit-vector. */
  readonly spelling?: string;
}

export interface Application extends Node<'operator'> {
  readonly operator: Operator;
  readonly indices: readonly number[];
}

/** `tag` is absent in a catch-all case, whose one binder is the whole subject. */
export interface Case {
  readonly tag?: Constructor;
  readonly binders: readonly Variable[];
}

/** `map` for `map-in`, and so on. */
export type Comprehension = 'forall' | 'exists' | 'map' | 'filter' | 'count' | 'sum' | 'index';

export type Term =
  | Variable
  | Literal
  | Application
  | (Node<'call'> & { readonly definition: Definition })
  /** `ascribed` if the user wrote `(as nil SORT)`. */
  | (Node<'construct'> & { readonly tag: Constructor; readonly ascribed?: boolean })
  | (Node<'select'> & { readonly tag: Constructor; readonly field: number })
  | (Node<'test'> & { readonly tag: Constructor })
  /** `args` is the bound values, then the body. */
  | (Node<'let'> & { readonly binders: readonly Variable[] })
  /** `args` is the subject, then one body per case. */
  | (Node<'match'> & { readonly cases: readonly Case[] })
  /** `forall-in` and `exists-in`. `args` is a list or a tree, then the body. */
  | (Node<'forall' | 'exists'> & { readonly binder: Variable })
  /** Any other `…-in`. `binders` is the element, then its index if named. `args` is as above. */
  | (Node<'each'> & { readonly form: Comprehension; readonly binders: readonly Variable[] })
  /** In a grammar rule, where the rule's `index`th nonterminal stands. */
  | (Node<'hole'> & { readonly index: number });

export type TermOf<Kind extends Term['kind']> = Term & { readonly kind: Kind };

/** A function. Its body mentions no variable but its parameters. */
export interface Definition {
  readonly name: string;
  readonly parameters: readonly Variable[];
  readonly sort: Sort;
  /** Set once, after the definition exists, so that it can call itself. */
  body: Term;
  /** Equal to `body` on all arguments, and cheaper to evaluate. Proofs and printing never read it. */
  shortcut?: Term;
  readonly place?: Place;
  /** How a call reads in text, with `{name}` for each parameter: `{x} ∈ {l}`. */
  notation?: string;
}

export function variable(name: string, sort: Sort): Variable {
  return { kind: 'variable', name, sort, args: [] };
}

export function literal(value: boolean | Integer, sort: Sort): Literal {
  return { kind: 'literal', value, sort, args: [] };
}

/** In a grammar rule, where its `index`th nonterminal stands. */
export function holeTerm(index: number, sort: Sort): Term {
  return { kind: 'hole', index, sort, args: [] };
}

export const TRUE = literal(true, BOOL);
export const FALSE = literal(false, BOOL);

export function call(definition: Definition, args: readonly Term[]): Term {
  return { kind: 'call', definition, sort: definition.sort, args };
}

export function constructTerm(tag: Constructor, args: readonly Term[]): Term {
  return { kind: 'construct', tag, sort: tag.datatype, args };
}

export function selectTerm(tag: Constructor, field: number, subject: Term): Term {
  return { kind: 'select', tag, field, sort: tag.fields[field].sort, args: [subject] };
}

export function testTerm(tag: Constructor, subject: Term): Term {
  return { kind: 'test', tag, sort: BOOL, args: [subject] };
}

/** An application that is known to be well-sorted. */
export function apply(name: string, args: readonly Term[], indices: readonly number[] = []): Term {
  const operator = findOperator(name, args.length);
  const sort = operator?.sortOf(
    args.map((arg) => arg.sort),
    indices,
  );
  if (!operator || !sort) throw new Error(`ill-sorted application of ${name}`);
  return { kind: 'operator', operator, indices, sort, args };
}

export function not(term: Term): Term {
  return apply('not', [term]);
}

/** Of integers, or of unsigned bit-vectors. */
export function atMost(a: Term, b: Term): Term {
  return apply(a.sort.kind === 'int' ? '<=' : 'bvule', [a, b]);
}

export function conjunction(terms: readonly Term[]): Term {
  return terms.length > 1 ? apply('and', terms) : (terms[0] ?? TRUE);
}

export function disjunction(terms: readonly Term[]): Term {
  return terms.length > 1 ? apply('or', terms) : (terms[0] ?? FALSE);
}

/** Which quantifier the term is, with an index or without, if it is one. */
export function quantifierOf(term: Term): 'forall' | 'exists' | undefined {
  const form = term.kind === 'each' ? term.form : term.kind;
  return form === 'forall' || form === 'exists' ? form : undefined;
}

/** A quantifier over what `like` ranges over, with the same binders. */
export function quantified(form: 'forall' | 'exists', like: Term, body: Term): Term {
  const args = [like.args[0], body];
  if (like.kind === 'each') return { ...like, form, sort: BOOL, args };
  return { ...(like as TermOf<'forall' | 'exists'>), kind: form, args };
}

export function isApplicationOf(term: Term, name: string): boolean {
  return term.kind === 'operator' && term.operator.name === name;
}

/** The term that denotes a value. */
export function valueTerm(value: Value, sort: Sort): Term {
  if (typeof value !== 'object') return literal(value, sort);
  const { tag, fields } = value;
  return constructTerm(
    tag,
    fields.map((field, i) => valueTerm(field, tag.fields[i].sort)),
  );
}

/** Whether the term's own operation can be undefined on defined arguments. */
export function isPartial(term: Term): boolean {
  if (term.kind === 'select') return term.tag.datatype.constructors.length > 1;
  if (!isApplicationOf(term, 'div') && !isApplicationOf(term, 'mod')) return false;
  return term.args.slice(1).some((divisor) => divisor.kind !== 'literal' || divisor.value === 0);
}
