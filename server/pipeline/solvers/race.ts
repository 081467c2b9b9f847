import type { Judge, ParsedProblem, ProblemInput } from '../../../language/index.js';
import { after } from '../../../solvers/abort.js';
import { hasSmallDomain } from '../../../solvers/checker/pool/domain.js';
import { dynamicProgrammesIn } from '../../../solvers/checker/recurrences/candidates.js';
import type { CheckerSettings } from '../../../solvers/checker-child.js';
import { Cvc5 } from '../../../solvers/cvc5/cvc5.js';
import { findCvc5 } from '../../../solvers/cvc5/locate.js';
import { Dump } from '../../../solvers/dump/dump.js';
import { Race } from '../../../solvers/race.js';
import { type Answer, type Solver, unknown } from '../../../solvers/solver.js';
import { TimeLimited } from '../../../solvers/time-limited.js';
import { termsOf } from '../../../sygus-templates/examples/bounds.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { CertificateQuestion, Found } from '../../../sygus-templates/questions.js';
import { requireEngine, UsageError } from '../../options.js';
import type { JobContext } from '../job.js';

/** The checker settles most calls sooner than this, and those then cost no cvc5 process. */
const CVC5_DELAY_MS = 2_000;
/**
 * The checker takes a while to list a small domain, and its candidates are then sound, as cvc5's rarely
 * are. It also takes a while to find the recurrence of a dynamic programme, which cvc5 would get unrolled.
 */
const SLOW_START_DELAY_MS = 20_000;
const CALL_TIMEOUT_SECONDS = 300;
const CERTIFYING_MS = 60_000;

export interface OpenSolvers {
  readonly solver: Solver;
  /** Only the checker has the proofs. */
  certify(
    question: CertificateQuestion,
    signal: AbortSignal,
  ): Promise<Answer<Found<CertificateQuestion>>>;
  /** Frees the checker. */
  close(): void;
}

/** The checker against cvc5, if that is installed. */
export function openSolvers(
  job: JobContext,
  input: ProblemInput,
  settings: CheckerSettings,
  problem: ParsedProblem,
  judge: Judge,
): OpenSolvers {
  const { engine, effort } = settings;
  const { memoryMb, callTimeoutSeconds = CALL_TIMEOUT_SECONDS } = job.options;
  const encoding = new Encoding(problem);
  // Only a clock can stop cvc5.
  const path = effort === undefined ? findCvc5() : undefined;
  requireEngine({ engine }, path !== undefined);
  if (engine === 'paper' && encoding.hidden?.marker)
    throw new UsageError('the engine `paper` takes hidden variables only if they have few values');
  const checker = job.checker.open(input, settings, problem);
  const entrants = [{ solver: checker as Solver, delayMs: 0 }];
  const cvc5 = path && new Cvc5(path, encoding, { memoryMb, isRequired: engine === 'paper' });
  const startsSlowly = hasSmallDomain(problem) || dynamicProgrammesIn(termsOf(problem)).length > 0;
  const delayMs = startsSlowly ? SLOW_START_DELAY_MS : CVC5_DELAY_MS;
  if (cvc5 && engine === 'paper') entrants.push({ solver: cvc5, delayMs: 0 });
  else if (cvc5) entrants.push({ solver: new TimeLimited(cvc5), delayMs });
  const race = new Race({ judge, entrants, callTimeoutMs: callTimeoutSeconds * 1000 });
  job.wins.push(race.wins);
  return {
    solver: job.dumpFolder ? new Dump(race, encoding, job.dumpFolder, engine) : race,
    async certify(question, signal) {
      // Past the deadline it may be deep in a call that nobody waits for, so a new one is sooner.
      const own = job.signal.aborted ? job.checker.open(input, settings, problem) : checker;
      const limit = new AbortController();
      const timer = after(CERTIFYING_MS, () => limit.abort());
      try {
        const answer = await own.ask(question, AbortSignal.any([signal, limit.signal]));
        return limit.signal.aborted ? unknown('writing it took too long', 'timeout') : answer;
      } finally {
        clearTimeout(timer);
        own.end();
      }
    },
    close: () => checker.end(),
  };
}
