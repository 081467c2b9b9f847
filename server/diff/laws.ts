// The laws that a change breaks. They are only tested, since proofs would take longer than the comparison.
import { renamed } from '../../code/analysis/claims/rename.js';
import { Interruption } from '../../code/reader/process.js';
import type { BrokenLaw } from '../../language/comparison.js';
import { ProblemError, type ProblemInput } from '../../language/index.js';
import type { Verdict } from '../../language/result.js';
import { checkLaw } from '../laws.js';
import type { JobContext } from '../pipeline/job.js';
import { operationOf } from '../pipeline/load.js';

/** Of the laws that the old version's file has about the function. One that cannot be checked is left out. */
export async function lawsBrokenBy(
  { against, ...input }: ProblemInput,
  name: string,
  job: JobContext,
): Promise<BrokenLaw[]> {
  // A law has calls of its own, which need not meet the condition.
  if (input.given !== undefined) return [];
  const after = { ...input, function: undefined };
  const before = { ...after, files: {}, absent: [], ...against, function: undefined };
  const verdictOn = (version: ProblemInput, text: string): Promise<Partial<Verdict>> =>
    checkLaw(version, text, { ...job.nestedOptions, isOnlyTested: true, isBrief: true }).then(
      ({ verdict }) => verdict,
      unlessInternal,
    );
  const broken: BrokenLaw[] = [];
  const { laws = [] } = await job
    .ask('laws', operationOf(before, job.seed), against?.function ?? name)
    .catch(unlessInternal);
  // A law that follows from others breaks only with one of them.
  for (const { text } of laws.filter(({ followsFrom }) => followsFrom.length === 0)) {
    if (job.signal.aborted) break;
    const { verdict, call = '', outcome = '', counterexample } = await verdictOn(after, text);
    if (verdict !== 'false' || (await verdictOn(before, text)).verdict !== 'tested') continue;
    // The old version was tested on other values.
    const instance = renamed(text, new Map(Object.entries(counterexample ?? {})), new Set());
    if ((await verdictOn(before, instance)).verdict !== 'false')
      broken.push({ text, call, outcome });
  }
  return broken;
}

function unlessInternal(error: unknown): Record<string, undefined> {
  if (error instanceof ProblemError || error instanceof Interruption) return {};
  throw error;
}
