import { comparisonOf, comparisonTerm, isOrdering } from '../core/comparison.js';
import { dataflowOf } from '../core/dataflow.js';
import { Names } from '../core/names.js';
import type { Problem } from '../core/problem.js';
import { INT, type Sort } from '../core/sort.js';
import { selectTerm, type Term, variable } from '../core/term.js';
import {
  definitionsUsedBy,
  isRecursive,
  substitute,
  subterms,
  termSize,
} from '../core/traverse.js';
import { printTerm } from '../print/smtlib.js';
import { negation } from '../simplify/logic.js';
import { Clues } from './clues.js';
import { Comprehensions } from './comprehensions.js';
import { Kinds } from './kinds.js';
import { Measures, type Scalar, type Sequence, Views } from './views.js';

export type Behaviour = Pick<Problem, 'variables' | 'assumptions' | 'queries'>;

/** A condition on an element, given the element's text. */
export type Predicate = (element: string) => string;

const MOST_CLUES = 6;
const LONGEST_DIVISION = 6;

export function firstFew<Item>(items: Iterable<Item>): Item[] {
  return [...items].slice(0, MOST_CLUES);
}

export function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((a, i) => items.slice(i + 1).map((b): [Item, Item] => [a, b]));
}

export function not(atom: string): string {
  return atom.startsWith('(not ') ? atom.slice(5, -1) : `(not ${atom})`;
}

/** The terms that a derived grammar is made of. */
export class Vocabulary {
  readonly measures: Measures;
  readonly comprehensions: Comprehensions;
  readonly inputs: Views;
  readonly outputs: Views;
  readonly clues: Clues;
  readonly kinds: Kinds;
  /** The variable of quantifiers. */
  readonly y: string;
  readonly hasRecursion: boolean;
  /** Whether a recursion on integers divides by a variable, as Euclid's algorithm does. */
  readonly dividesInTurns: boolean;
  /** Whether a query is more than an equation for an output. */
  readonly isRelation: boolean;

  /** `length` is the function that gives a list's. */
  constructor(
    behaviour: Behaviour,
    names: Names,
    private readonly lengthName: string,
  ) {
    const { variables, queries } = behaviour;
    const flow = dataflowOf({ ...behaviour, assumptions: [] });
    const terms = [...flow.equations.map(({ value }) => value), ...flow.conditions];
    const computed = flow.equations.map((equation) => equation.variable);
    this.isRelation = computed.length === 0;
    this.y = new Names(
      variables.map(({ name }) => name),
      '',
    ).fresh('e');
    this.measures = new Measures(names);
    this.comprehensions = new Comprehensions(names);
    // Where nothing is computed, every variable may be what a property is about.
    this.inputs = new Views(flow.inputs, this.measures);
    this.outputs = this.isRelation
      ? this.inputs
      : new Views(
          variables.filter((v) => computed.includes(v)),
          this.measures,
        );
    this.clues = new Clues(terms, flow.inputs, this.y);
    this.kinds = new Kinds(queries, variables);
    this.hasRecursion = [...definitionsUsedBy(...queries)].some(isRecursive);
    this.dividesInTurns = this.hasRecursion && !this.hasSequences && dividesByVariable(queries);
  }

  get hasSequences(): boolean {
    return this.inputs.sequences.length + this.outputs.sequences.length > 0;
  }

  get divides(): boolean {
    const texts = [...this.clues.quantities.keys(), ...this.clues.conditions.keys()];
    return texts.some((text) => /\((remainder|\S*div|mod) /.test(text));
  }

  /** Whether the outputs are simple terms of the inputs, one for each of a few cases. */
  get isPiecewise(): boolean {
    return !(this.hasSequences || this.hasRecursion || this.isRelation || this.divides);
  }

  length({ text }: Sequence): string {
    return `(${this.lengthName} ${text})`;
  }

  isElement({ term }: Scalar): boolean {
    return this.kinds.isElement(term);
  }

  constants(sort: Sort): string[] {
    const found = [...this.clues.constants]
      .filter(([, term]) => term.sort === sort)
      .map(([text]) => text);
    return [...new Set([...(sort === INT ? ['0'] : []), ...firstFew(found)])];
  }

  /** The inputs that could be elements of the sequence. */
  candidates({ element }: Sequence, views = this.inputs): string[] {
    const all =
      element === INT
        ? views.integers.filter((x) => this.isElement(x))
        : [...views.scalars, ...views.wholes];
    return all.filter(({ sort }) => sort === element).map(({ text }) => text);
  }

  /** The integers that an element is or has. */
  keys({ element }: Sequence): string[] {
    const y = this.clues.element(element);
    if (element.kind !== 'data') return element === INT ? [printTerm(y)] : [];
    const [tag, other] = element.constructors;
    const fields = other ? [] : [...tag.fields.keys()].map((i) => selectTerm(tag, i, y));
    return fields.filter(({ sort }) => sort === INT).map(printTerm);
  }

  /** The program's conditions on an element, and their negations. */
  predicates({ element }: Sequence): Predicate[] {
    const y = this.clues.element(element);
    const terms = firstFew(
      [...this.clues.predicates.values()].filter((term) => subterms(term).has(y)),
    );
    return terms.flatMap((term): Predicate[] => {
      const at: Predicate = (text) => {
        const marker = variable('\0', element);
        return printTerm(substitute(term, new Map([[y, marker]]))).replaceAll('|\0|', () => text);
      };
      return [at, (text) => not(at(text))];
    });
  }

  /** The number of elements that meet each condition of the program, or the sum or the list of each term. */
  comprehend(kind: 'count-where' | 'sum-of' | 'map-of', xs: Sequence): string[] {
    const y = this.clues.element(xs.element);
    const clues = kind === 'count-where' ? this.clues.predicates : this.clues.images;
    const terms = firstFew([...clues.values()].filter((term) => subterms(term).has(y)));
    const both = kind === 'count-where' ? terms.flatMap((term) => [term, negation(term)]) : terms;
    return both.map((term) => this.comprehensions.over(kind, xs, y, term));
  }

  /** The program's own terms. A long division is left out: to restate it would explain nothing. */
  get quantities(): string[] {
    const isPlain = (term: Term): boolean => !this.divides || termSize(term) <= LONGEST_DIVISION;
    return firstFew(
      [...this.clues.quantities].flatMap(([text, term]) => (isPlain(term) ? [text] : [])),
    );
  }

  every({ text }: Pick<Sequence, 'text'>, body: string): string {
    return `(forall-in (${this.y} ${text}) ${body})`;
  }
}

/** The comparison and its negation; for an ordering, those that differ at equality too. */
export function variationsOf(term: Term): string[] {
  const comparison = comparisonOf(term);
  if (!comparison) return [];
  const outcomes = isOrdering(comparison) ? [1, 6, 3, 4] : [2, 5];
  return outcomes.map((holds) => printTerm(comparisonTerm({ ...comparison, holds })));
}

export function compared(a: string, b: string, operators: readonly string[]): string[] {
  return a === b ? [] : operators.map((operator) => `(${operator} ${a} ${b})`);
}

export const ORDERINGS = ['<', '<=', '>', '>='];
export const BOUNDS = ['=', '<=', '>='];
export const COMPARISONS = ['=', ...ORDERINGS];

function dividesByVariable(queries: readonly Term[]): boolean {
  const bodies = [...definitionsUsedBy(...queries)]
    .filter(({ place }) => place)
    .map(({ body }) => body);
  return [...subterms(...queries, ...bodies)].some((term) => {
    const name =
      term.kind === 'call' ? term.definition.name : term.kind === 'operator' && term.operator.name;
    return /^(remainder|mod|(\w+-)?div)$/.test(name || '') && term.args[1]?.kind !== 'literal';
  });
}
