import type { Judge, ParsedProblem, ProblemInput } from '../../../language/index.js';
import { hasSmallDomain } from '../../../solvers/checker/pool/domain.js';
import type { CheckerSettings } from '../../../solvers/checker-child.js';
import { Cvc5 } from '../../../solvers/cvc5/cvc5.js';
import { findCvc5 } from '../../../solvers/cvc5/locate.js';
import { Dump } from '../../../solvers/dump/dump.js';
import { Race } from '../../../solvers/race.js';
import type { Solver } from '../../../solvers/solver.js';
import { TimeLimited } from '../../../solvers/time-limited.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { requireEngine, UsageError } from '../../options.js';
import type { JobContext } from '../job.js';

/** The checker settles most calls sooner than this, and those then cost no cvc5 process. */
const CVC5_DELAY_MS = 2_000;
/** The checker's tables take a while, and its candidates are then sound, as cvc5's rarely are. */
const SMALL_DOMAIN_DELAY_MS = 20_000;
const CALL_TIMEOUT_SECONDS = 300;

export interface OpenSolvers {
  readonly solver: Solver;
  /** Frees the checker, and adds the wins to the job's. */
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
  const delayMs = hasSmallDomain(problem) ? SMALL_DOMAIN_DELAY_MS : CVC5_DELAY_MS;
  if (cvc5 && engine === 'paper') entrants.push({ solver: cvc5, delayMs: 0 });
  else if (cvc5) entrants.push({ solver: new TimeLimited(cvc5), delayMs });
  const race = new Race({ judge, entrants, callTimeoutMs: callTimeoutSeconds * 1000 });
  return {
    solver: job.dumpFolder ? new Dump(race, encoding, job.dumpFolder, engine) : race,
    close() {
      checker.end();
      for (const [name, count] of Object.entries(race.wins))
        job.wins[name] = (job.wins[name] ?? 0) + count;
    },
  };
}
