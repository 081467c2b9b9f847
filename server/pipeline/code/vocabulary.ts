// The strongest clauses in the user's own words. The paper's loop finds them in the function's model,
// and they are then proved of the function like any candidates. Failing that, real calls propose them.
import type { Proposal } from '../../../code/analysis/proposal.js';
import { ProblemError, type ProblemInput } from '../../../language/index.js';
import { unknown } from '../../../solvers/solver.js';
import { type Conclusion, heldIn, holds, within } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { operationOf } from '../load.js';
import { NOTHING, type PipelineSubject } from '../pipeline.js';
import { GrammarSearch } from '../problem/search.js';
import { discharge } from './obligations.js';
import { type CodeConclusion, ModelProver, USUAL_EFFORT, unproved } from './prover.js';

/** Each round learns a solver's counterexamples to the one before. */
const ROUNDS = 6;
const LOOP_EFFORT = 2.5;
const EFFORT_EACH = 0.2;

export async function loadVocabulary(input: ProblemInput, job: JobContext): Promise<ClauseSearch> {
  job.checker.warmUp();
  const operation = operationOf(input, job.seed);
  await job.ask('open', operation);
  return new ClauseSearch(new ModelProver(job, operation));
}

class ClauseSearch implements PipelineSubject<Proposal, CodeConclusion> {
  readonly rounds = ROUNDS;
  readonly unproved = unproved;
  /** What the loop has shown of the model, while the candidates are the loop's. */
  private loop?: Conclusion & { readonly gap: string };
  /** Why they are not. */
  private reason = 'the model leaves out some calls';

  constructor(private readonly prover: ModelProver) {}

  async propose(isFirst: boolean): Promise<Proposal[]> {
    const { job, operation } = this.prover;
    const derived = isFirst && (await this.derive());
    if (derived) return [derived];
    this.loop = undefined;
    return [await job.ask('testedClauses', operation)];
  }

  prove(proposal: Proposal): Promise<CodeConclusion> {
    const effort = USUAL_EFFORT + EFFORT_EACH * proposal.candidates.length;
    return this.prover.prove(proposal, { effort });
  }

  async conclude([first]: readonly CodeConclusion[]): Promise<CodeConclusion> {
    const { conclusion, incompleteness } = await this.settled(first);
    const ranks = [...(this.loop?.statuses.keys() ?? [])];
    const statuses = new Map(
      [...conclusion.statuses]
        .map(
          ([one, status], i) =>
            [{ ...one, best: !incompleteness && ranks[i]?.best }, status] as const,
        )
        .filter(([{ text }]) => text !== 'true'),
    );
    if (!incompleteness)
      return { ...conclusion, statuses, isComplete: true, stopped: this.loop?.stopped };
    const stopped = heldIn(statuses).length > 0 ? unknown(incompleteness) : undefined;
    return { ...conclusion, statuses, stopped };
  }

  private async derive(): Promise<Proposal | null> {
    const { job, operation } = this.prover;
    const grammar = await job.ask('clauseGrammar', operation);
    if (grammar.problem === undefined) {
      this.reason = grammar.reason;
      return null;
    }
    // The text is ours, so a limit that it runs into is no fault of the user's.
    const input = { source: grammar.problem, eachBest: operation.input.eachBest };
    const found = await GrammarSearch.quietly(input, job, LOOP_EFFORT).catch((error) => {
      if (error instanceof ProblemError) return { ...NOTHING, stopped: unknown(error.message) };
      throw error;
    });
    // An exact answer is worth keeping, even if a clause of it was not proved best.
    if (found.stopped && !found.exact) {
      this.reason = found.stopped.reason;
      return null;
    }
    this.loop = { ...found, gap: grammar.gap };
    const terms = [...found.statuses.keys()].map(({ smtlib }) => smtlib as string);
    return job.ask('derivedClauses', operation, terms);
  }

  /**
   * What is best of the model is best of the function only if both have the same examples: each
   * call is modelled, each branch is confirmed, and each atom's term is what JavaScript gives.
   */
  private async settled(
    proved: CodeConclusion,
  ): Promise<{ conclusion: CodeConclusion; incompleteness?: string }> {
    const { loop, prover } = this;
    const incomplete = (incompleteness: string) => ({ conclusion: proved, incompleteness });
    if (!loop || !proved.model) return incomplete(this.reason);
    if (!proved.isCovered) return incomplete('the model may leave out some calls');
    const context = { job: prover.job, operation: prover.operation, model: proved.model };
    const gaps =
      loop.gap === 'false'
        ? undefined
        : await discharge(
            proved.model.declarations,
            [{ condition: loop.gap }],
            { deepeningShare: 1, hasInduction: false },
            context,
          );
    if (gaps && !holds(gaps.statuses[0]))
      return incomplete(
        'a word or `given` may compute a value that the logic lacks, such as a fraction',
      );
    const conclusion = await prover.narrowed(proved, within(loop.bounds, gaps?.bounds));
    return [...conclusion.statuses.values()].every(holds)
      ? { conclusion: { ...conclusion, exact: loop.exact } }
      : { conclusion, incompleteness: 'not every clause was proved' };
  }
}
