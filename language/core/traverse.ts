import {
  type Application,
  apply,
  conjunction,
  type Definition,
  isApplicationOf,
  type Term,
  type Variable,
} from './term.js';

/** The term with other subterms; the same object if none differs, so that sharing survives. */
export function withArgs(term: Term, args: readonly Term[]): Term {
  return args.every((arg, i) => arg === term.args[i]) ? term : { ...term, args };
}

/** Replaces the outermost subterms for which `replace` gives a term. */
export function rewrite(term: Term, replace: (subterm: Term) => Term | undefined): Term {
  return (
    replace(term) ??
    withArgs(
      term,
      term.args.map((arg) => rewrite(arg, replace)),
    )
  );
}

export function substitute(term: Term, values: ReadonlyMap<Term, Term>): Term {
  return rewrite(term, (subterm) => values.get(subterm));
}

/** Each distinct subterm once, outermost first. */
export function subterms(...roots: readonly Term[]): Set<Term> {
  const found = new Set(roots);
  for (const term of found) for (const arg of term.args) found.add(arg);
  return found;
}

export function bindersOf(term: Term): readonly Variable[] {
  if (term.kind === 'let' || term.kind === 'each') return term.binders;
  if (term.kind === 'match') return term.cases.flatMap(({ binders }) => binders);
  return term.kind === 'forall' || term.kind === 'exists' ? [term.binder] : [];
}

export function freeVariables(term: Term): Set<Variable> {
  const all = [...subterms(term)];
  const free = new Set(all.filter((subterm) => subterm.kind === 'variable'));
  for (const binder of all.flatMap(bindersOf)) free.delete(binder);
  return free;
}

export function termSize(term: Term): number {
  return term.args.reduce((size, arg) => size + termSize(arg), 1);
}

/** The operands of nested `and`s. */
export function conjunctsOf(term: Term): Term[] {
  return isApplicationOf(term, 'and') ? term.args.flatMap(conjunctsOf) : [term];
}

/** Every function that the terms call, directly or not. */
export function definitionsUsedBy(...terms: readonly Term[]): Set<Definition> {
  const found = new Set<Definition>();
  const collect = (root: Term): void => {
    for (const term of subterms(root)) if (term.kind === 'call') found.add(term.definition);
  };
  terms.forEach(collect);
  for (const definition of found) collect(definition.body);
  return found;
}

/** The subterms of the terms, and of every function that they call. */
export function subtermsThroughCalls(...terms: readonly Term[]): Term[] {
  return [...subterms(...terms, ...[...definitionsUsedBy(...terms)].map(({ body }) => body))];
}

const cycles = new WeakMap<Definition, ReadonlySet<Definition>>();

/** The functions that this one calls and that call it back. Empty unless it is recursive. */
export function recursionGroup(definition: Definition): ReadonlySet<Definition> {
  if (!cycles.has(definition)) findCycles(definition, [], new Map());
  return cycles.get(definition) as ReadonlySet<Definition>;
}

/** Tarjan's algorithm. Gives the lowest position in `open` that the function reaches. */
function findCycles(
  caller: Definition,
  open: Definition[],
  positions: Map<Definition, number>,
): number {
  const position = open.push(caller) - 1;
  positions.set(caller, position);
  let lowest = Number.POSITIVE_INFINITY;
  for (const term of subterms(caller.body)) {
    if (term.kind !== 'call' || cycles.has(term.definition)) continue;
    const callee = term.definition;
    lowest = Math.min(lowest, positions.get(callee) ?? findCycles(callee, open, positions));
  }
  if (lowest < position) return lowest;
  const members = open.splice(position);
  const group = new Set(lowest === position ? members : []);
  for (const member of members) cycles.set(member, group);
  return Number.POSITIVE_INFINITY;
}

export function isRecursive(definition: Definition): boolean {
  return recursionGroup(definition).size > 0;
}

/**
 * An application of a strict operator, as applications to at most two arguments. It is undefined
 * whenever the original is, but for a chain that another link makes false: check operands first.
 */
export function binaryForm(term: Application): Term {
  const { operator, args } = term;
  const pair = (a: Term, b: Term): Term => apply(operator.name, [a, b]);
  switch (operator.arity) {
    case 'left':
      return args.reduce(pair);
    case 'right':
      return args.reduceRight((b, a) => pair(a, b));
    case 'chain':
      return conjunction(args.slice(1).map((b, i) => pair(args[i], b)));
    case 'pairwise':
      return conjunction(args.flatMap((a, i) => args.slice(i + 1).map((b) => pair(a, b))));
    default:
      return term;
  }
}
