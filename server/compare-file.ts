import { ProblemError, type ProblemInput } from '../language/index.js';
import type { Result } from '../language/result.js';
import { compare } from './compare.js';
import { JobContext, type SolveOptions } from './pipeline/job.js';

/** Compares the input's `function` or `class`, or else each export of either version, within one time limit. */
export async function compareFile(given: ProblemInput, options: SolveOptions): Promise<Result> {
  const input = { ...given, class: undefined, function: given.function ?? given.class };
  if (input.when !== undefined || options.emit)
    throw new ProblemError('unsupported', '`against` goes with neither `when` nor `emit`');
  if (options.certificate) throw new ProblemError('unsupported', 'a comparison has no certificate');
  const job = new JobContext(options);
  try {
    const functions = [];
    for (const name of input.function ? [input.function] : await exportsOfBoth(input, job)) {
      functions.push(await compare({ ...input, function: name }, job.nestedOptions));
    }
    const reason = job.abortReason;
    return {
      ...(reason ? { status: 'partial', reason } : { status: 'tested' }),
      functions,
      ...{ properties: [], exact: null, bounds: null, warnings: [] },
      seed: job.seed,
      stats: job.stats,
    };
  } finally {
    await job.end();
  }
}

/** All the functions of a file that exports none. */
async function exportsOfBoth({ against, ...input }: ProblemInput, job: JobContext) {
  const names = new Set<string>();
  for (const version of [input, { ...input, files: {}, ...against }]) {
    // The comparison will say which version has the fault.
    const all = await job.unhurried.ask('comparable', version).catch((error) => {
      if (names.size > 0 && error instanceof ProblemError) return [];
      throw error;
    });
    const exported = all.filter((one) => one.exported);
    for (const { name } of exported.length > 0 ? exported : all) names.add(name);
  }
  if (names.size === 0)
    throw new ProblemError('name', 'neither version has a function or a class at its top level');
  return names;
}
