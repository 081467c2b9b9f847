import {
  type Application,
  BOOL,
  Evaluator,
  type Problem,
  parseProblem,
  type Term,
  type TermOf,
} from '../../../language/index.js';
import type { TraceableCode } from '../../frontend/model/model.js';
import type { Execution } from '../../infer/oracle.js';
import { attempt } from '../attempt.js';
import type { FormalModel } from './formal.js';

/** Evaluates a model, and notes the branches that it takes. */
export class Tracer {
  private readonly taken = new Set<number>();
  private readonly term: Term;
  private readonly problem: Problem;
  private evaluator = new Evaluator();
  private run?: ReturnType<Evaluator['compile']>;

  /** The code reads the first `arity` variables of the problem. */
  constructor(
    private readonly formal: FormalModel,
    code: TraceableCode,
    private readonly arity: number,
  ) {
    const { text, terms } = code.tracing();
    const problem = parseProblem({ source: formal.problemWith([], text) });
    const [term, probe] = terms.map(problem.parseProperty);
    const { definition } = probe as TermOf<'call'>;
    const note = (branch: number): boolean => !this.taken.add(branch);
    const noting: Application = {
      kind: 'operator',
      operator: {
        name: 'note',
        arity: 'unary',
        takes: 'an Int',
        sortOf: () => BOOL,
        meaning: () => note,
      },
      indices: [],
      sort: BOOL,
      args: definition.parameters,
    };
    definition.body = noting;
    this.term = term;
    this.problem = problem;
  }

  get calls(): number {
    return this.evaluator.calls.made;
  }

  /** The evaluator keeps the results of some calls, and does not take their branches again. */
  forget(): void {
    this.evaluator = new Evaluator();
    this.run = undefined;
  }

  /** As far as so many calls of definitions get. */
  branchesOf({ row }: Execution, budget: number): number[] {
    const { formal, problem } = this;
    const inputs = formal.imageIn(problem, row, this.arity);
    if (inputs.includes(undefined)) return [];
    this.run ??= this.evaluator.compile(this.term, problem.variables.slice(0, inputs.length));
    this.evaluator.calls.budget = budget;
    this.taken.clear();
    attempt(() => this.run?.(inputs));
    return [...this.taken];
  }
}
