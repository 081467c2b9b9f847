// The sections that are about more than one function: a class's, and the laws of a file.
import { Interruption } from '../../code/reader/process.js';
import { ProblemError, type ProblemInput } from '../../language/index.js';
import type { Law, Result, Verdict } from '../../language/result.js';
import { unknown } from '../../solvers/solver.js';
import { checkLaws } from '../check.js';
import { checkLaw } from '../laws.js';
import { JobContext } from '../pipeline/job.js';
import { operationOf } from '../pipeline/load.js';
import { inputFor, type ProjectContext } from './context.js';
import { showStatement } from './format/print.js';
import type { Line } from './format/snapshot.js';
import type { ProjectFunction } from './inventory.js';
import type { LineOutcome, Recheck } from './outcomes.js';

/** Holds the code to the lines of such a section. Rejects as `failureOf` expects. */
export function recheckLaws(
  context: ProjectContext,
  target: ProjectFunction,
  lines: readonly Line[],
): Promise<Recheck> {
  const { workers, settings, timeoutSeconds } = context;
  const { seed, numbers } = settings;
  const input = { ...inputFor(context, target), numbers };
  const texts = lines.map(showStatement);
  return workers.use(async ({ reader, checker }) => {
    const options = { reader, checker, seed, timeoutSeconds, signal: workers.signal };
    const outcomes: LineOutcome[] = [];
    if (target.subject === 'class' && texts.length > 0)
      outcomes.push(
        ...(await checkLaws(input, texts, options)).map((one, i) => outcomeOf(texts[i], one)),
      );
    for (const [i, { mark, isOwn }] of target.subject === 'laws' ? lines.entries() : []) {
      try {
        const isOnlyTested = mark === 'tested' && !isOwn;
        const { verdict } = await checkLaw(input, texts[i], { ...options, isOnlyTested });
        outcomes.push(outcomeOf(texts[i], verdict));
      } catch (error) {
        if (!(error instanceof ProblemError) || error.place?.file !== 'property') throw error;
        outcomes.push(unread(texts[i], error.message));
      }
    }
    return { outcomes, findings: [], parameters: [], fractional: [], alsoFractional: [] };
  });
}

/** A class's answer, with examples after its laws. */
export async function withExamples(
  result: Result,
  input: ProblemInput,
  { workers, settings: { seed }, timeoutSeconds, config }: ProjectContext,
): Promise<Result> {
  if (!result.class || config?.wantsExamples === false) return result;
  const texts = await workers.use(({ reader, checker }) => {
    const job = new JobContext({ reader, checker, timeoutSeconds, signal: workers.signal });
    return job.ask('classExamples', operationOf(input, seed)).finally(() => job.end());
  });
  const examples = texts.map(
    (text): Law => ({ text, typescript: '', soundness: 'tested', best: false }),
  );
  return { ...result, laws: [...(result.laws ?? []), ...examples] };
}

function outcomeOf(text: string, answer: Verdict): LineOutcome {
  const {
    verdict,
    call = '',
    outcome = '',
    counterexample = {},
    reason,
    obstacle,
    warnings,
  } = answer;
  if (verdict === 'false')
    return { text, mark: 'tested', refutation: { call, outcome, counterexample } };
  if (verdict !== 'unknown') return { text, mark: verdict, obstacle: obstacle?.text };
  if (!reason || (reason === 'unknown' && warnings.length > 0)) return unread(text, warnings[0]);
  const isLate = reason === 'timeout' || reason === 'cancelled';
  throw new Interruption(
    isLate ? unknown(reason, 'cancelled') : unknown(`the check stopped: ${reason}`),
  );
}

function unread(text: string, message: string): LineOutcome {
  return { text, mark: 'tested', fault: { message, column: 1 } };
}
