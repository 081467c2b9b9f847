import type { Problem } from '../core/problem.js';
import type { Term } from '../core/term.js';
import { conjunctsOf } from '../core/traverse.js';
import type { Example, Outcome } from '../core/value.js';
import { Divergence } from './divergence.js';
import { Evaluator } from './evaluator.js';

/** Says what a problem's terms make of an example. */
export class Judge {
  readonly evaluator = new Evaluator();
  private readonly compiled = new WeakMap<Term, (values: readonly Outcome[]) => Outcome>();
  private readonly assumptions: readonly Term[];
  private readonly queries: readonly Term[];

  constructor(readonly problem: Problem) {
    this.assumptions = problem.assumptions.flatMap(conjunctsOf);
    this.queries = problem.queries.flatMap(conjunctsOf);
  }

  evaluate(term: Term, values: readonly Outcome[]): Outcome {
    let run = this.compiled.get(term);
    if (!run) {
      run = this.evaluator.compile(term, this.problem.variables);
      this.compiled.set(term, run);
    }
    return run(values);
  }

  /** Undefined is never true. Nor is a property that does not end, if the problem allows one. */
  accepts(property: Term, example: Example): boolean {
    try {
      return this.evaluate(property, example) === true;
    } catch (error) {
      if (error instanceof Divergence && this.problem.mayDiverge) return false;
      throw error;
    }
  }

  /** Whether the assumptions admit this assignment. */
  isExample(example: Example): boolean {
    return this.acceptsAll(this.assumptions, example);
  }

  /** `example` is one, by `isExample`. */
  isPositive(example: Example): boolean {
    return this.acceptsAll(this.queries, example);
  }

  /** A precondition that fails excuses a call that does not end, whichever is written first. */
  acceptsAll(terms: readonly Term[], example: Example): boolean {
    let divergence: Divergence | undefined;
    for (const term of terms) {
      try {
        if (this.evaluate(term, example) !== true) return false;
      } catch (error) {
        if (!(error instanceof Divergence)) throw error;
        divergence ??= error;
      }
    }
    if (divergence) throw divergence;
    return true;
  }
}
