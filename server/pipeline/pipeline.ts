// The one way from a user's text to an answer: load, propose, falsify, prove, report.
// `run`, `check`, `--when` and a snapshot's recheck differ only in their subject and their report.
import { Interruption } from '../../code/reader/process.js';
import type { Unknown } from '../../solvers/solver.js';
import { type Conclusion, isRefuted } from './conclusion.js';
import { JobContext, type SolveOptions } from './job.js';

/**
 * What has been loaded: a set of operations, and what is asked of them. A function is a set of one,
 * and so is a problem's query. Each proposal is a list of candidates about one operation.
 */
export interface PipelineSubject<Proposed = unknown, Concluded extends Conclusion = Conclusion> {
  /** How often it may propose, each time knowing the counterexamples so far. Once, unless it says. */
  readonly rounds?: number;
  /** Candidates that have passed the quick tests, in the order in which they are to be proved. */
  propose(isFirst: boolean): Promise<readonly Proposed[]>;
  /** The slow tests, if `propose` has put them off. Says whether they refute a candidate. */
  falsify?(): Promise<boolean>;
  prove(proposal: Proposed): Promise<Concluded>;
  /** What stands of the first proposal if the job is stopped before its proofs are over. */
  unproved?(proposal: Proposed, isFalsified: boolean): Concluded;
  /** Makes one conclusion of the last round's. They end at the first that has a refuted candidate. */
  conclude?(conclusions: readonly Concluded[]): Promise<Concluded>;
  close?(): void;
}

/** What was known when the reader was stopped. */
type Unfinished = Conclusion & { readonly stopped: Unknown };

export function isUnfinished(conclusion: Conclusion): conclusion is Unfinished {
  return conclusion.stopped !== undefined;
}

export const NOTHING: Conclusion = { statuses: new Map(), bounds: null, exact: null, warnings: [] };

/** Leaves nothing running that it started. Rejects with `ProblemError` if the input is faulty. */
export async function runPipeline<Proposed, Concluded extends Conclusion, Report>(
  options: SolveOptions,
  load: (job: JobContext) => Promise<PipelineSubject<Proposed, Concluded>>,
  report: (conclusion: Concluded | Unfinished, job: JobContext) => Report | Promise<Report>,
): Promise<Report> {
  const job = new JobContext(options);
  const loading = load(job);
  try {
    return await report(await conclusionOf(loading), job);
  } finally {
    (await loading.catch(() => undefined))?.close?.();
    await job.end();
  }
}

async function conclusionOf<Proposed, Concluded extends Conclusion>(
  loading: Promise<PipelineSubject<Proposed, Concluded>>,
): Promise<Concluded | Unfinished> {
  let subject: PipelineSubject<Proposed, Concluded> | undefined;
  let conclusions: Concluded[] = [];
  let latest: { proposal: Proposed; isFalsified?: Promise<boolean> } | undefined;
  try {
    subject = await loading;
    rounds: for (let round = 0; round < (subject.rounds ?? 1); round++) {
      const proposals = await subject.propose(round === 0);
      // The tests and the proofs run in different processes. A failure of the tests waits its turn.
      const isFalsified = subject.falsify?.();
      latest = { proposal: proposals[0], isFalsified: isFalsified?.catch(() => false) };
      for (const [i, proposal] of proposals.entries()) {
        const conclusion = await subject.prove(proposal);
        if (await isFalsified) continue rounds;
        conclusions = [...conclusions.slice(0, i), conclusion];
        if (isRefuted(conclusion)) continue rounds;
      }
      break;
    }
    return (await subject.conclude?.(conclusions)) ?? conclusions[0];
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    const isStopped = error.why.cause === 'cancelled';
    const known =
      conclusions[0] ??
      (isStopped && latest
        ? subject?.unproved?.(latest.proposal, (await latest.isFalsified) ?? false)
        : undefined);
    return { ...(known ?? NOTHING), stopped: error.why };
  }
}
