// The last stage for a class: its lines, and then the contract of each method as a job of its own.
import { Interruption } from '../../../code/reader/process.js';
import { ProblemError, type ProblemInput } from '../../../language/index.js';
import type { Law, Result } from '../../../language/result.js';
import { type Conclusion, holds, within } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { operationOf } from '../load.js';
import { runPipeline } from '../pipeline.js';
import { resultOf } from '../report.js';
import { testedLinesIn, withMethodProofs } from './class-proofs.js';
import type { ClassConclusion } from './classes.js';
import { loadContract } from './subjects.js';

export async function classResultOf(
  input: ProblemInput,
  name: string,
  conclusion: ClassConclusion,
  job: JobContext,
): Promise<Result> {
  const lines = linesIn(conclusion);
  const methods = new Map<string, Conclusion & Pick<Result, 'stats'>>();
  const warnings: string[] = [];
  for (const key of job.options.withoutMethods ? [] : (conclusion.methods ?? [])) {
    if (job.signal.aborted) break;
    try {
      const own = { ...input, class: undefined, function: `${name}.${key}` };
      methods.set(key, await contractOf(own, job, conclusion.retested?.includes(key)));
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      warnings.push(`\`${key}\` has no contract: ${error.message}.`);
    }
  }
  const isOpen = !job.signal.aborted && conclusion.obstacle?.kind !== 'untranslatable';
  const proved = isOpen ? await withMethodProofs(job, input, name, methods) : methods;
  const contracts = [...(await withoutRefuted(job, input, proved))].map(
    ([key, one]) => [key, { ...resultOf(input, one, job), stats: one.stats }] as const,
  );
  const { tested, throws, findings, ...common } = resultOf(input, conclusion, job);
  const all = [common, ...contracts.map(([, contract]) => contract)];
  const reason = job.abortReason ?? all.find((one) => one.reason)?.reason;
  return {
    class: name,
    invariants: lines.filter(({ variables }) => !variables),
    methods: Object.fromEntries(contracts),
    laws: lines.filter(({ variables }) => variables),
    ...common,
    properties: [],
    bounds: within(...all.map(({ bounds }) => bounds)),
    ...(reason && { status: 'partial', reason }),
    warnings: [...common.warnings, ...warnings],
  };
}

/** Those that no call has refuted. */
function linesIn({ candidates = [], statuses }: ClassConclusion): Law[] {
  return candidates.flatMap((candidate) => {
    const { text, typescript, variables, member } = candidate;
    const status = statuses.get(candidate);
    const soundness = holds(status) ? status.kind : 'tested';
    const law = { text, typescript, ...(variables && { variables }), ...(member && { member }) };
    return status?.kind === 'refuted' ? [] : { ...law, soundness, best: false };
  });
}

/** The methods' conclusions, without the tested lines that the class's own sequences refute. */
async function withoutRefuted<Concluded extends Conclusion>(
  job: JobContext,
  input: ProblemInput,
  conclusions: ReadonlyMap<string, Concluded>,
): Promise<ReadonlyMap<string, Concluded>> {
  const lines = testedLinesIn(conclusions);
  if (lines.length === 0) return conclusions;
  const claims = lines.map(({ method, typescript }) => ({ method, typescript }));
  const positions = await job
    .ask('refutedLines', operationOf(input, job.seed), claims)
    .catch((error) => {
      if (error instanceof Interruption || error instanceof ProblemError) return [];
      throw error;
    });
  const refuted = new Set(positions.map((i) => lines[i]?.candidate));
  const kept = (one: Concluded): Concluded => {
    const statuses = new Map([...one.statuses].filter(([candidate]) => !refuted.has(candidate)));
    if (statuses.size === one.statuses.size) return one;
    // The strength was that of all the lines.
    return { ...one, statuses, assessment: { ...one.assessment, strength: undefined } };
  };
  return new Map([...conclusions].map(([method, one]) => [method, kept(one)]));
}

function contractOf(input: ProblemInput, outer: JobContext, isInClass?: boolean) {
  return runPipeline(
    outer.nestedOptions,
    (job) => loadContract(input, job, isInClass),
    (conclusion, { stats }) => ({ ...conclusion, stats }),
  );
}
