import { byCodeUnits, cached } from '../collections.js';
import { dataflowOf } from '../core/dataflow.js';
import type { Problem } from '../core/problem.js';
import { Shapes } from '../core/shapes.js';
import { isPartial, type Term } from '../core/term.js';
import { bindersOf, freeVariables, subterms, subtermsThroughCalls } from '../core/traverse.js';
import { printTerm } from '../print/smtlib.js';

/** What a term is about. The lowest is the subject of a comparison, and stands on its left. */
export const Role = { bound: 0, output: 1, input: 2, constant: 3 } as const;

/** What the simplifier needs to know about the parts of one property. */
export class Facts {
  private readonly outputs: ReadonlySet<Term>;
  private readonly positions: ReadonlyMap<Term, number>;
  /** The variables of a `let` that may name an undefined value. */
  private readonly partial = new Set<Term>();
  private readonly shapes = new Shapes();
  private readonly totals = new Map<Term, boolean>();
  private readonly sortKeys = new Map<Term, string>();

  constructor(root: Term, problem: Pick<Problem, 'variables' | 'assumptions' | 'queries'>) {
    const computed = dataflowOf(problem).equations.filter(({ assumed }) => !assumed);
    this.outputs = new Set(computed.map(({ variable }) => variable));
    this.positions = new Map(problem.variables.map((variable, i) => [variable, i]));
    const parts = [...subterms(root)];
    if (parts.some(mayFail)) {
      this.partial = new Set(parts.filter(({ kind }) => kind === 'let').flatMap(bindersOf));
    }
  }

  /** Whether the term surely has a value. Only such a term may be dropped from a strict operator. */
  isTotal = (term: Term): boolean =>
    cached(
      this.totals,
      term,
      () => !this.partial.has(term) && !mayFail(term) && term.args.every(this.isTotal),
    );

  roleOf(term: Term): number {
    const roles = [...freeVariables(term)].map((variable) => {
      if (!this.positions.has(variable)) return Role.bound;
      return this.outputs.has(variable) ? Role.output : Role.input;
    });
    return Math.min(Role.constant, ...roles);
  }

  /** A number that two terms share only if they are written alike. */
  shapeOf = (term: Term): number => this.shapes.of(term);

  /** An order that follows the declarations, and not the way in which a term was derived. */
  compare = (a: Term, b: Term): number => byCodeUnits(this.sortKey(a), this.sortKey(b));

  private sortKey(term: Term): string {
    return cached(this.sortKeys, term, () => {
      const positions = [...freeVariables(term)].map((v) => (this.positions.get(v) ?? -1) + 1);
      const key = `${positions.sort((a, b) => a - b)} ${printTerm(term)}`;
      return key.replace(/\d+/g, (digits) => digits.padStart(8, '0'));
    });
  }
}

/** Whether the term can be undefined although its arguments are not. */
function mayFail(term: Term): boolean {
  if (term.kind !== 'call') return isPartial(term);
  return subtermsThroughCalls(term.definition.body).some(isPartial);
}
