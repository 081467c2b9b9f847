import { Judge, type ProblemInput, parseProblem } from '../language/index.js';
import { after } from '../solvers/abort.js';
import { CheckerProcess } from '../solvers/checker-process.js';
import { Dump } from '../solvers/dump.js';
import type { Engine, Unknown } from '../solvers/solver.js';
import { Encoding } from '../sygus-templates/encoding.js';
import type { PartialReason, Result, SolveEvent } from './result.js';
import { Consultation } from './solve/consultation.js';
import { Search } from './solve/search.js';
import { raceFor } from './solve/solvers.js';

export interface SolveOptions {
  readonly engine?: Engine;
  readonly seed?: number;
  readonly timeoutSeconds?: number;
  readonly callTimeoutSeconds?: number;
  /** A folder for the text of each call. */
  readonly dumpQueries?: string;
  /** Stops the search; what has been found is the result. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: SolveEvent) => void;
  /** A warm checker to use. Without one, the job starts and stops its own. */
  readonly checker?: CheckerProcess;
}

const PROGRESS_INTERVAL_MS = 100;

/** Finds the strongest specification of a problem. Rejects with `ProblemError` if that is faulty. */
export async function solve(input: ProblemInput, options: SolveOptions = {}): Promise<Result> {
  const { engine = 'auto', seed = 0, timeoutSeconds, dumpQueries, onEvent = () => {} } = options;
  const start = performance.now();
  const seconds = (): number => rounded((performance.now() - start) / 1000);
  const problem = parseProblem(input);
  const judge = new Judge(problem);
  const encoding = new Encoding(problem);
  const bounds = Object.keys(encoding.bounds).length > 0 ? encoding.bounds : null;

  const process = options.checker ?? new CheckerProcess();
  const checker = process.open(input, { engine, seed }, problem);
  const deadline = new AbortController();
  const timer =
    timeoutSeconds === undefined ? undefined : after(timeoutSeconds * 1000, () => deadline.abort());
  try {
    const race = raceFor(checker, judge, encoding, { ...options, engine });
    const signal = AbortSignal.any([deadline.signal, ...(options.signal ? [options.signal] : [])]);
    let properties = 0;
    let lastProgress = -Infinity;
    const consultation: Consultation = new Consultation(
      dumpQueries ? new Dump(race, encoding, dumpQueries) : race,
      signal,
      (step) => {
        if (performance.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
        lastProgress = performance.now();
        onEvent({
          type: 'progress',
          data: { step, calls: consultation.calls, properties, seconds: seconds() },
        });
      },
    );
    const { stopped, warnings, ...findings } = await new Search(judge, bounds, consultation).run(
      (data) => {
        properties++;
        onEvent({ type: 'property', data });
      },
    );
    const primitives = Object.entries(consultation.tally).map(([step, spent]) => [
      step,
      { ...spent, seconds: rounded(spent.seconds) },
    ]);
    return {
      status: stopped ? 'partial' : 'best',
      ...(stopped && { reason: reasonFor(stopped, deadline.signal.aborted) }),
      ...findings,
      bounds,
      warnings:
        stopped && stopped.cause !== 'cancelled'
          ? [...warnings, `The search stopped: ${stopped.reason}.`]
          : warnings,
      seed,
      stats: { seconds: seconds(), primitives: Object.fromEntries(primitives), wins: race.wins },
    };
  } finally {
    clearTimeout(timer);
    if (options.checker) checker.end();
    else await process.close();
  }
}

function reasonFor({ cause }: Unknown, isPastDeadline: boolean): PartialReason {
  if (cause === 'cancelled' && isPastDeadline) return 'timeout';
  return cause === 'gave-up' ? 'unknown' : cause;
}

function rounded(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}
