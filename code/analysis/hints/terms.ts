import { comparisonOf } from '../../../language/core/comparison.js';
import { BOOL, INT, recursesTo, type Sort } from '../../../language/core/sort.js';
import {
  type Definition,
  type Term,
  type TermOf,
  type Variable,
  variable,
} from '../../../language/core/term.js';
import {
  bindersOf,
  isRecursive,
  recursionGroup,
  subterms,
  termSize,
  withArgs,
} from '../../../language/core/traverse.js';
import { printTerm } from '../../../language/print/smtlib.js';
import type { SourceHints } from '../../infer/oracle.js';
import { fromPrefix } from '../../infer/vocabulary/read/prefix.js';

type Known = ReadonlyMap<Term, Term | undefined>;

const LARGEST_HINT = 16;
/** Calls are followed wherever they are made, so their number can be exponential. */
const MOST_STEPS = 20_000;

/** What a problem's definitions suggest that its contract is about. */
export function hintsInTerms(terms: readonly Term[], inputs: readonly Variable[]): SourceHints {
  const { conditions, quantities, predicates, images, constants } = new TermHints(terms, inputs);
  return {
    texts: [conditions, quantities, predicates, images].flatMap((some) =>
      [...some.keys()].map(fromPrefix),
    ),
    constants: [...constants.values()].flatMap((term) =>
      term.kind === 'literal' ? [term.sort === INT ? Number(term.value) : BigInt(term.value)] : [],
    ),
  };
}

/** Follows the calls, and keeps the terms that can be put in the problem's variables. */
class TermHints {
  /** Comparisons of the inputs. */
  readonly conditions = new Map<string, Term>();
  /** Integers that are computed from the inputs. */
  readonly quantities = new Map<string, Term>();
  /** Conditions on an `element`, and integers that are computed from one. */
  readonly predicates = new Map<string, Term>();
  readonly images = new Map<string, Term>();
  readonly constants = new Map<string, Term>();
  private readonly elements = new Map<Sort, Variable>();
  private readonly open = new Set<Definition>();
  private steps = 0;

  constructor(terms: readonly Term[], inputs: readonly Variable[]) {
    const known = new Map(inputs.map((input) => [input, input]));
    for (const term of terms) this.note(this.resolve(term, known));
  }

  /** Stands for any element of a collection. */
  private element(sort: Sort): Variable {
    if (!this.elements.has(sort)) this.elements.set(sort, variable('$1', sort));
    return this.elements.get(sort) as Variable;
  }

  /** The term over inputs and elements, if it is one. Otherwise its parts that are get noted. */
  private resolve(term: Term, known: Known): Term | undefined {
    if (this.steps++ > MOST_STEPS) return undefined;
    if (term.kind === 'variable') return known.get(term);
    if (bindersOf(term).length > 0 || term.kind === 'match')
      return this.resolveBinding(term, known);
    const args = term.args.map((arg) => this.resolve(arg, known));
    if (term.kind === 'call' && !isNotation(term.definition)) return this.resolveCall(term, args);
    if (term.kind === 'select' && isElementField(term)) return this.element(term.sort);
    const isChoice = term.kind === 'operator' && term.operator.name === 'ite';
    if (isChoice || term.kind === 'construct' || !args.every((arg) => arg !== undefined)) {
      const isArithmetic = term.sort === INT && !isChoice;
      for (const arg of args) if (!isArithmetic || arg?.kind !== 'literal') this.note(arg);
      return undefined;
    }
    const resolved = withArgs(term, args);
    if (termSize(resolved) > LARGEST_HINT) return undefined;
    if (comparisonOf(resolved)) this.note(resolved);
    return resolved;
  }

  private resolveBinding(term: Term, known: Known): Term | undefined {
    const inner = new Map(known);
    if (term.kind === 'let') {
      for (const [i, binder] of term.binders.entries())
        inner.set(binder, this.resolve(term.args[i], known));
      return this.resolve(term.args[term.binders.length], inner);
    }
    const { sort } = term.args[0];
    this.resolve(term.args[0], known);
    if (sort.kind === 'data' && recursesTo(sort, sort)) {
      for (const binder of bindersOf(term))
        if (binder.sort !== sort) inner.set(binder, this.element(binder.sort));
    }
    for (const body of term.args.slice(1)) this.note(this.resolve(body, inner));
    return undefined;
  }

  private resolveCall({ definition, sort }: TermOf<'call'>, args: readonly (Term | undefined)[]) {
    const isUsers = definition.place !== undefined;
    if (!isUsers && definition.name === 'nth') return this.element(sort);
    if (this.open.has(definition) || (!isUsers && isRecursive(definition))) return undefined;
    // The outermost call's first conditions are on the inputs; a loop's are on its first turn only.
    const changing = this.open.size > 0 ? changingParameters(definition) : new Set();
    for (const arg of args) if (arg?.kind === 'literal' && isRecursive(definition)) this.note(arg);
    const known = new Map(
      definition.parameters.map((p, i) => [p, changing.has(i) ? undefined : args[i]]),
    );
    this.open.add(definition);
    const resolved = this.resolve(definition.body, known);
    this.open.delete(definition);
    return resolved;
  }

  private note(term: Term | undefined): void {
    if (!term) return;
    const variables = [...subterms(term)].filter(({ kind }) => kind === 'variable');
    const elements = variables.filter((v) => this.elements.get(v.sort) === v);
    const add = (hints: Map<string, Term>) => hints.set(printTerm(term), term);
    const comparison = comparisonOf(term);
    if (term.kind === 'literal') {
      if (term.sort !== BOOL) add(this.constants);
    } else if (elements.length > 0) {
      // Two elements that are compared need not be the same one.
      const isBetweenTwo = comparison && term.args.every((side) => subterms(side).has(elements[0]));
      if (elements.length > 1 || isBetweenTwo) return;
      if (term.sort === BOOL) add(this.predicates);
      else if (term.sort === INT && term.kind !== 'variable') add(this.images);
    } else if (comparison && variables.length > 0) {
      add(this.conditions);
    } else if (term.sort === INT && term.kind !== 'variable') add(this.quantities);
  }
}

/** A library's function that reads well as it is, such as `a % b`. */
function isNotation({ place, notation, name, sort }: Definition): boolean {
  return (
    !place && name !== 'nth' && sort.kind !== 'data' && (notation !== undefined || name === 'len')
  );
}

function isElementField({ tag, sort }: TermOf<'select'>): boolean {
  return recursesTo(tag.datatype, tag.datatype) && sort !== tag.datatype;
}

function changingParameters(definition: Definition): Set<number> {
  const { parameters, body } = definition;
  if (recursionGroup(definition).size > 1) return new Set(parameters.keys());
  const calls = [...subterms(body)].filter(
    (term) => term.kind === 'call' && term.definition === definition,
  );
  return new Set(
    [...parameters.keys()].filter((i) => calls.some(({ args }) => args[i] !== parameters[i])),
  );
}
