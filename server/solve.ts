import { isCode, ProblemError, type ProblemInput, requireForm } from '../language/index.js';
import { TOO_LARGE } from '../sygus-templates/circuit/gate.js';
import { Job } from './code/job.js';
import { emitted, prepare } from './code/prepare.js';
import { Interruption } from './code/process.js';
import { partialResult } from './jobs/partial-result.js';
import type { Result } from './result.js';
import { Search } from './solve/search.js';
import { type SolveOptions, withSession } from './solve/session.js';
import { goalOf, hiddenBoundWarnings, refuseIfSketch } from './solve/statements.js';

export type { SolveOptions };

const PROGRESS_INTERVAL_MS = 100;

/** Finds the strongest specification of a problem. Rejects with `ProblemError` if that is faulty. */
export function solve(input: ProblemInput, options: SolveOptions = {}): Promise<Result> {
  const { emit: form, seed } = options;
  return Job.run(options, async (job) => {
    if (!isCode(input)) requireForm(form);
    const result = isCode(input) ? await studyCode(input, job) : await searchGrammar(input, job);
    if (!form) return result;
    // A form that cannot express the answer is no reason to lose it, and nor is the deadline.
    try {
      return { ...result, emitted: await emitted(form, input, job.unhurried, seed, result) };
    } catch (error) {
      if (!(error instanceof ProblemError || error instanceof Interruption)) throw error;
      return {
        ...result,
        warnings: [...result.warnings, `Nothing was emitted: ${error.message}.`],
      };
    }
  });
}

async function studyCode(input: ProblemInput, job: Job): Promise<Result> {
  return input.when === undefined
    ? (await import('./code/describe.js')).describe(input, job)
    : (await import('./code/when.js')).explain(input, job);
}

async function searchGrammar(given: ProblemInput, job: Job): Promise<Result> {
  const { options } = job;
  const { onEvent = () => {} } = options;
  const prepared = await prepare(given, job, options.seed).catch(job.interrupted);
  if ('why' in prepared)
    return partialResult(
      { input: given, options: { seed: options.seed } },
      job.reasonFor(prepared.why),
      [],
      job.seconds,
    );
  const { problem } = prepared;
  return withSession(prepared, options, async (session): Promise<Result> => {
    const { judge, bounds, seed, consultation } = session;
    let properties = 0;
    let lastProgress = -Infinity;
    consultation.onStep = (step) => {
      if (performance.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
      lastProgress = performance.now();
      const data = { step, calls: consultation.calls, properties, seconds: job.seconds };
      onEvent({ type: 'progress', data });
    };
    const search = new Search(session.problem, judge, bounds, consultation);
    const { stopped, warnings, ...findings } = await search.run((data) => {
      properties++;
      onEvent({ type: 'property', data });
    });
    if (stopped?.reason.includes(TOO_LARGE) && findings.properties.length === 0)
      refuseIfSketch(prepared.input, bounds);
    const cause =
      stopped && stopped.cause !== 'cancelled' ? [`The search stopped: ${stopped.reason}.`] : [];
    // Neither of these answers would stand if a negative example had a witness past the bounds.
    const mayMiss =
      problem.goal === 'implicants' ? findings.exact !== null : findings.exact === false;
    const cut = mayMiss ? hiddenBoundWarnings(problem, bounds) : [];
    return {
      ...goalOf(problem),
      status: stopped ? 'partial' : 'best',
      ...(stopped && { reason: job.reasonFor(stopped) }),
      ...findings,
      bounds,
      warnings: [...warnings, ...cut, ...cause],
      ...(problem.caveats.length > 0 && { assumptions: problem.caveats }),
      seed,
      stats: { ...session.stats(), seconds: job.seconds },
    };
  });
}
