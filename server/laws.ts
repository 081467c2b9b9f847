// The laws among a file's functions. Each goes through the pipeline as a property of its driver.
import { Interruption } from '../code/reader/process.js';
import { ProblemError, type ProblemInput } from '../language/index.js';
import type { Finding, Law, Result, Verdict } from '../language/result.js';
import { ModelProver } from './pipeline/code/prover.js';
import { within } from './pipeline/conclusion.js';
import { JobContext, type SolveOptions } from './pipeline/job.js';
import { operationOf } from './pipeline/load.js';
import { runPipeline } from './pipeline/pipeline.js';
import { verdictOf } from './pipeline/report.js';

/** A file can have many laws, and a proof that fails takes all the effort that it is given. */
const EFFORT = 0.25;

interface CheckedLaw {
  readonly verdict: Verdict;
  /** There if it holds. */
  readonly law?: Law;
}

/** Rejects with `ProblemError` if the text is no law of the file. */
export function checkLaw(
  input: ProblemInput,
  text: string,
  options: SolveOptions & { readonly isOnlyTested?: boolean },
): Promise<CheckedLaw> {
  let forms: Pick<Law, 'typescript' | 'variables'> | undefined;
  async function load(job: JobContext) {
    const operation = {
      ...operationOf(input, job.seed),
      law: text,
      isOnlyTested: options.isOnlyTested,
    };
    const proposal = await job.ask('law', operation);
    forms = { typescript: proposal.candidates[0].typescript ?? '', variables: proposal.variables };
    const prover = new ModelProver(job, operation);
    return {
      propose: async () => [proposal],
      prove: () => prover.prove(proposal, { effort: EFFORT }),
    };
  }
  return runPipeline(options, load, (conclusion, job): CheckedLaw => {
    const verdict = verdictOf(input, text, conclusion, job);
    const { verdict: soundness } = verdict;
    if (!forms || soundness === 'false' || soundness === 'unknown') return { verdict };
    return { verdict, law: { text, ...forms, soundness, best: false } };
  });
}

/** A few laws that do not follow from each other, and the round trips that only just fail. */
export async function findLaws(input: ProblemInput, options: SolveOptions): Promise<Result> {
  const job = new JobContext(options);
  const checked = new Map<string, CheckedLaw>();
  const failed = new Map<readonly string[], Finding>();
  const inverses = new Set<string>();
  const warnings: string[] = [];
  let reason: Result['reason'];
  try {
    const screening = await job.ask('laws', operationOf(input, job.seed));
    warnings.push(...screening.warnings);
    const { reader, checker, signal, seed } = job;
    for (const { text, pair, followsFrom } of screening.laws) {
      if (followsFrom.some((premises) => premises.every((one) => checked.get(one)?.law))) continue;
      const one = await checkLaw(input, text, { reader, checker, signal, seed }).catch((error) => {
        if (!(error instanceof ProblemError)) throw error;
        warnings.push(`\`${text}\` could not be checked: ${error.message}.`);
      });
      if (!one) continue;
      const { call, outcome } = one.verdict;
      checked.set(text, one);
      if (pair && one.law) inverses.add(`${pair.toSorted()}`);
      if (pair && call) {
        const text = `${pair[1]} undoes ${pair[0]} on most inputs, but ${call} ${outcome}`;
        failed.set(pair, { kind: 'round-trip', text, call });
      }
      reason ??= one.verdict.reason;
      if (signal.aborted) break;
    }
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    reason = job.reasonFor(error.why);
  } finally {
    await job.end();
  }
  if (job.signal.aborted) reason = options.signal?.aborted ? 'cancelled' : 'timeout';
  const held = [...checked.values()].filter(({ law }) => law);
  const bounded = held.filter(({ law }) => law?.soundness === 'bounded');
  // Where the other direction holds, this one only brings its input to a normal form.
  const findings = [...failed].filter(([pair]) => !inverses.has(`${pair.toSorted()}`));
  return {
    status: reason
      ? 'partial'
      : held.some(({ law }) => law?.soundness !== 'tested')
        ? 'best'
        : 'tested',
    ...(reason && { reason }),
    laws: held.flatMap(({ law }) => law ?? []),
    findings: findings.map(([, finding]) => finding),
    properties: [],
    exact: null,
    bounds: within(...bounded.map(({ verdict }) => verdict.bounds)),
    warnings,
    assumptions: [...new Set(held.flatMap(({ verdict }) => verdict.assumptions ?? []))],
    seed: job.seed,
    stats: job.stats,
  };
}
