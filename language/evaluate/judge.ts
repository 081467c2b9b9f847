import { hidingOf } from '../core/hiding.js';
import type { Problem } from '../core/problem.js';
import type { Term } from '../core/term.js';
import { conjunctsOf } from '../core/traverse.js';
import type { Example, Outcome, Value } from '../core/value.js';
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
    this.queries = (problem.primal ?? problem).queries.flatMap(conjunctsOf);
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

  /** `example` is one, by `isExample`, and holds a witness if it has any. */
  isPositive(example: Example): boolean {
    return this.meetsQueries(example) === !this.problem.primal;
  }

  /** Whether the user's queries hold, with the hidden values that the example has. */
  meetsQueries(example: Example): boolean {
    return this.acceptsAll(this.queries, example);
  }

  /** The example with hidden values that meet the queries, if any of these choices of them does. */
  witnessFor(
    example: Example,
    choices = hidingOf(this.problem).choices ?? [],
  ): Example | undefined {
    const { variables, hidden } = this.problem;
    if (hidden.length === 0) return undefined;
    const { inputs, equations, conditions } = hidingOf(this.problem);
    for (const choice of choices) {
      const values: Outcome[] = variables.map((_, i) => example[i]);
      for (const [i, input] of inputs.entries()) values[variables.indexOf(input)] = choice[i];
      for (const { variable } of equations) values[variables.indexOf(variable)] = undefined;
      // A precondition that is false excuses a call that would not end.
      if (equations.length > 0 && conditions.some((term) => this.isFalse(term, values))) continue;
      for (const { variable, value } of equations)
        values[variables.indexOf(variable)] = this.evaluate(value, values);
      if (this.meetsQueries(values as Value[])) return values as Value[];
    }
    return undefined;
  }

  private isFalse(term: Term, values: readonly Outcome[]): boolean {
    try {
      return this.evaluate(term, values) === false;
    } catch (error) {
      if (error instanceof Divergence) return false;
      throw error;
    }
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
