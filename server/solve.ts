import {
  type EmitForm,
  emit,
  ProblemError,
  type ProblemInput,
  parseProblem,
  requireForm,
} from '../language/index.js';
import type { Result } from './result.js';
import { Search } from './solve/search.js';
import { type SolveOptions, withSession } from './solve/session.js';

export type { SolveOptions };

const PROGRESS_INTERVAL_MS = 100;

/** Finds the strongest specification of a problem. Rejects with `ProblemError` if that is faulty. */
export async function solve(input: ProblemInput, options: SolveOptions = {}): Promise<Result> {
  const { onEvent = () => {}, emit: form } = options;
  const problem = parseProblem(input);
  requireForm(form, problem);
  const result = await withSession(
    { input, problem },
    options,
    async (session): Promise<Result> => {
      const { judge, bounds, seed, consultation } = session;
      let properties = 0;
      let lastProgress = -Infinity;
      consultation.onStep = (step) => {
        if (performance.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
        lastProgress = performance.now();
        const data = { step, calls: consultation.calls, properties, seconds: session.seconds() };
        onEvent({ type: 'progress', data });
      };
      const search = new Search(problem, judge, bounds, consultation);
      const { stopped, warnings, ...findings } = await search.run((data) => {
        properties++;
        onEvent({ type: 'property', data });
      });
      const cause =
        stopped && stopped.cause !== 'cancelled' ? [`The search stopped: ${stopped.reason}.`] : [];
      return {
        status: stopped ? 'partial' : 'best',
        ...(stopped && { reason: session.reasonFor(stopped) }),
        ...findings,
        bounds,
        warnings: [...warnings, ...cause],
        ...(problem.caveats.length > 0 && { assumptions: problem.caveats }),
        seed,
        stats: session.stats(),
      };
    },
  );
  return form ? withEmitted(result, form, input) : result;
}

/** A form that cannot express the answer is no reason to lose it. */
function withEmitted(result: Result, form: EmitForm, input: ProblemInput): Result {
  try {
    return { ...result, emitted: emit(form, input, result) };
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return { ...result, warnings: [...result.warnings, `Nothing was emitted: ${error.message}.`] };
  }
}
