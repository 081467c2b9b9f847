// The last stage for a class: its lines, and then the contract of each method as a job of its own.
import { ProblemError, type ProblemInput } from '../../../language/index.js';
import type { Law, Result } from '../../../language/result.js';
import { holds, within } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { runPipeline } from '../pipeline.js';
import { resultOf } from '../report.js';
import { withProofs } from './class-proofs.js';
import type { ClassConclusion } from './classes.js';
import { loadContract } from './subjects.js';

export async function classResultOf(
  input: ProblemInput,
  name: string,
  conclusion: ClassConclusion,
  job: JobContext,
): Promise<Result> {
  const lines = linesIn(conclusion);
  const methods = new Map<string, Result>();
  const warnings: string[] = [];
  for (const key of job.options.withoutMethods ? [] : (conclusion.methods ?? [])) {
    if (job.signal.aborted) break;
    try {
      methods.set(
        key,
        await contractOf({ ...input, class: undefined, function: `${name}.${key}` }, job),
      );
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      warnings.push(`\`${key}\` has no contract: ${error.message}.`);
    }
  }
  const isOpen = !job.signal.aborted && conclusion.obstacle?.kind !== 'untranslatable';
  const contracts = isOpen ? await withProofs(job, input, name, methods) : methods;
  const { tested, throws, findings, ...common } = resultOf(
    input,
    { ...conclusion, statuses: new Map() },
    job,
  );
  const reason = common.reason ?? job.abortReason;
  const isProved = lines.some(({ soundness }) => soundness !== 'tested');
  return {
    class: name,
    invariants: lines.filter(({ variables }) => !variables),
    methods: Object.fromEntries(contracts),
    laws: lines.filter(({ variables }) => variables),
    ...common,
    bounds: within(common.bounds, ...[...contracts.values()].map(({ bounds }) => bounds)),
    ...(reason ? { status: 'partial', reason } : { status: isProved ? 'best' : 'tested' }),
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

function contractOf(input: ProblemInput, outer: JobContext) {
  return runPipeline(
    outer.nestedOptions,
    (job) => loadContract(input, job),
    (conclusion, job) => resultOf(input, conclusion, job),
  );
}
