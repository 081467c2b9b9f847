import {
  type EmitForm,
  isRecursiveSort,
  isSketch,
  Judge,
  type ParsedProblem,
  type ProblemInput,
  posed,
  type Term,
  visiblePart,
} from '../../language/index.js';
import { CheckerProcess } from '../../solvers/checker-process.js';
import { Dump } from '../../solvers/dump.js';
import type { Engine } from '../../solvers/solver.js';
import { boundsOf } from '../../sygus-templates/examples/bounds.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import type { CodeProcess } from '../code/process.js';
import type { Bounds, SolveEvent, Stats } from '../result.js';
import { Consultation } from './consultation.js';
import { cutsHiddenValues, hasLargeWitness } from './past-bounds.js';
import { raceFor } from './solvers.js';

export interface SolveOptions {
  readonly engine?: Engine;
  readonly seed?: number;
  readonly timeoutSeconds?: number;
  readonly callTimeoutSeconds?: number;
  /**
   * Limits the work by counting it, so that the answer is the same on any machine under any load.
   * 1 is about a second for a question and four for the job. Only the bundled checker then runs.
   */
  readonly effort?: number;
  /** The cap on each cvc5 process, and on a checker that the job starts itself. */
  readonly memoryMb?: number;
  /** A folder for the text of each call. */
  readonly dumpQueries?: string;
  /** A form to give the problem or its answer in, as the result's `emitted`. */
  readonly emit?: EmitForm;
  /** Stops the search; what has been found is the result. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: SolveEvent) => void;
  /** A warm checker to use. Without one, the job starts and stops its own. */
  readonly checker?: CheckerProcess;
  /** The same for the process that reads code. */
  readonly reader?: CodeProcess;
}

/** The solvers for one problem. */
export interface Session {
  /** As `posed` gives it: for implicants, the dual of the one that was read. */
  readonly problem: ParsedProblem;
  readonly judge: Judge;
  readonly bounds: Bounds | null;
  readonly seed: number;
  /** Whether counted effort limits it. */
  readonly isMetered: boolean;
  readonly consultation: Consultation;
  stats(): Stats;
}

/** Does the work, and then leaves no solver running. `asked` is any term besides the problem's. */
export async function withSession<T>(
  {
    input,
    problem: written,
    asked = [],
  }: { input: ProblemInput; problem: ParsedProblem; asked?: readonly Term[] },
  options: SolveOptions,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { engine = 'auto', seed = 0, dumpQueries } = options;
  const effort = engine === 'auto' ? options.effort : undefined;
  const start = performance.now();
  const seconds = (): number => rounded((performance.now() - start) / 1000);
  const problem = posed(written);
  const judge = new Judge(problem);
  const encoding = new Encoding(problem);
  const needed = boundsOf(problem, asked);
  const bounds = Object.keys(needed).length > 0 ? needed : null;

  const process = options.checker ?? new CheckerProcess({ memoryMb: options.memoryMb });
  const refusesHopeless = isSketch(input.source);
  const checker = process.open(input, { engine, seed, effort, refusesHopeless }, problem);
  try {
    const race = raceFor(checker, judge, encoding, { ...options, engine, effort });
    const solver = dumpQueries ? new Dump(race, encoding, dumpQueries) : race;
    const signal = options.signal ?? new AbortController().signal;
    const isDual = problem !== written;
    // A witness within the bounds is a witness, so bounds on hidden values take nothing from an implicant.
    const isOutright =
      isDual &&
      needed.maxDepth === undefined &&
      !visiblePart(problem, problem.variables).some(({ sort }) => isRecursiveSort(sort));
    const consultation = new Consultation(solver, bounds !== null, signal, isDual, isOutright);
    consultation.cutsHiddenValues = cutsHiddenValues(written, bounds);
    if (consultation.cutsHiddenValues)
      consultation.hasLargeWitness = (example) => hasLargeWitness(written, example, seed);
    const stats = (): Stats => {
      const spent = Object.entries(consultation.tally).map(([step, { calls, seconds }]) => [
        step,
        { calls, seconds: rounded(seconds) },
      ]);
      return { seconds: seconds(), primitives: Object.fromEntries(spent), wins: race.wins };
    };
    return await work({
      problem,
      judge,
      bounds,
      seed,
      isMetered: effort !== undefined,
      consultation,
      stats,
    });
  } finally {
    if (options.checker) checker.end();
    else await process.close();
  }
}

export function rounded(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}
