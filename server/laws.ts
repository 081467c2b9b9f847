// The laws among a file's functions. Each goes through the pipeline as a property of its driver.
import type { ScreenedLaw } from '../code/analysis/laws/screening.js';
import { ALL_RETURN, type OperationSpec } from '../code/analysis/proposal.js';
import { Interruption } from '../code/reader/process.js';
import { ProblemError, type ProblemInput } from '../language/index.js';
import type { Finding, Law, Result, Verdict } from '../language/result.js';
import { ModelProver } from './pipeline/code/prover.js';
import { within } from './pipeline/conclusion.js';
import type { JobContext, SolveOptions } from './pipeline/job.js';
import { operationOf, requireLawsFit } from './pipeline/load.js';
import { runPipeline } from './pipeline/pipeline.js';
import { verdictOf } from './pipeline/report.js';

/** A file can have many laws, and a proof that fails takes all the effort that it is given. */
const EFFORT = 0.25;

interface CheckedLaw {
  readonly verdict: Verdict;
  /** There if it holds. */
  readonly law?: Law;
  readonly roundTrip?: ScreenedLaw['roundTrip'];
}

/** Rejects with `ProblemError` if the text is no law of the file. */
export function checkLaw(
  input: ProblemInput,
  text: string,
  options: SolveOptions & Pick<OperationSpec, 'isOnlyTested' | 'isBrief'>,
): Promise<CheckedLaw> {
  let forms: Pick<Law, 'typescript' | 'variables'> | undefined;
  async function load(job: JobContext) {
    const { isOnlyTested, isBrief } = options;
    const operation = { ...operationOf(input, job.seed), law: text, isOnlyTested, isBrief };
    requireLawsFit(input);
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
export async function findLaws(input: ProblemInput, job: JobContext): Promise<Result> {
  requireLawsFit(input);
  const { reader, checker, signal, seed } = job;
  const checked = new Map<string, CheckedLaw>();
  const warnings: string[] = [];
  let reason: Result['reason'];
  try {
    const screening = await job.ask('laws', operationOf(input, seed));
    warnings.push(...screening.warnings);
    for (const { text, roundTrip, followsFrom } of screening.laws) {
      if (followsFrom.some((premises) => premises.every((one) => checked.get(one)?.law))) continue;
      try {
        const one = await job.timed('prove', () =>
          checkLaw(input, text, { reader, checker, signal, seed }),
        );
        checked.set(text, { ...one, roundTrip });
        reason ??= one.verdict.reason;
      } catch (error) {
        if (!(error instanceof ProblemError)) throw error;
        warnings.push(`\`${text}\` could not be checked: ${error.message}.`);
      }
      if (signal.aborted) break;
    }
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    reason = job.reasonFor(error.why);
  }
  reason = job.abortReason ?? reason;
  const held = [...checked.values()].filter(({ law }) => law);
  const bounded = held.filter(({ law }) => law?.soundness === 'bounded');
  const laws = held.flatMap(({ law }) => law ?? []);
  return {
    status: reason ? 'partial' : laws.some((one) => one.soundness !== 'tested') ? 'best' : 'tested',
    ...(reason && { reason }),
    laws,
    findings: findingsAmong([...checked.values()]),
    properties: [],
    exact: null,
    bounds: within(...bounded.map(({ verdict }) => verdict.bounds)),
    warnings,
    assumptions: [...new Set(held.flatMap(({ verdict }) => verdict.assumptions ?? []))],
    seed,
    stats: job.stats,
  };
}

function findingsAmong(checked: readonly CheckedLaw[]): Finding[] {
  return checked.flatMap(({ roundTrip, verdict: { call, outcome } }) => {
    if (!roundTrip || !call) return [];
    const { inner, outer, isThroughText } = roundTrip;
    // Where the other direction holds, this one only brings its input to a normal form.
    const isNormalizing = checked.some(
      (one) => one.law && one.roundTrip?.inner === outer && one.roundTrip.outer === inner,
    );
    const text = `${outer} undoes ${inner} on most inputs, but ${call} ${outcome}`;
    const isLoss = !isNormalizing || isThroughText || outcome?.startsWith('throws');
    return isLoss ? { kind: 'round-trip', text, call } : [];
  });
}

/** Whether a property that names other exports can be proved, or refuted, as the law that it is. */
export async function withLawProof(
  tested: Verdict,
  input: ProblemInput,
  job: JobContext,
): Promise<Verdict> {
  const { reader, checker, signal, seed } = job;
  const { property } = tested;
  try {
    const law = await job.ask(
      'asLaw',
      { ...operationOf(input, seed), claims: [property.text] },
      property.text,
    );
    const { verdict } = law
      ? await checkLaw({ ...input, function: undefined }, law, { reader, checker, signal, seed })
      : {};
    // A property is false where one of its own calls throws, so a proof must rule that out too.
    if (!verdict || verdict.verdict === 'unknown' || verdict.assumptions?.includes(ALL_RETURN))
      return tested;
    return verdict.verdict === 'tested' ? tested : { ...verdict, property };
  } catch (error) {
    if (error instanceof ProblemError || error instanceof Interruption) return tested;
    throw error;
  }
}
