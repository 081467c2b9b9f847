import type { Judge } from '../../language/index.js';
import { hasSmallDomain } from '../../solvers/checker/pool/domain.js';
import { Cvc5 } from '../../solvers/cvc5/cvc5.js';
import { findCvc5 } from '../../solvers/cvc5/locate.js';
import { Race } from '../../solvers/race.js';
import type { Engine, Solver } from '../../solvers/solver.js';
import { TimeLimited } from '../../solvers/time-limited.js';
import type { Encoding } from '../../sygus-templates/examples/encoding.js';
import { requireEngine, UsageError } from '../options.js';

/** The checker settles most calls sooner than this, and those then cost no cvc5 process. */
const CVC5_DELAY_MS = 2_000;
/** The checker's tables take a while, and its candidates are then sound, as cvc5's rarely are. */
const SMALL_DOMAIN_DELAY_MS = 20_000;
const CALL_TIMEOUT_SECONDS = 300;

/** The checker against cvc5, if that is installed. */
export function raceFor(
  checker: Solver,
  judge: Judge,
  encoding: Encoding,
  {
    engine,
    effort,
    memoryMb,
    callTimeoutSeconds = CALL_TIMEOUT_SECONDS,
  }: { engine: Engine; effort?: number; memoryMb?: number; callTimeoutSeconds?: number },
): Race {
  // Only a clock can stop cvc5.
  const path = effort === undefined ? findCvc5() : undefined;
  requireEngine({ engine }, path !== undefined);
  if (engine === 'paper' && encoding.hidden?.marker)
    throw new UsageError('the engine `paper` takes hidden variables only if they have few values');
  const entrants = [{ solver: checker, delayMs: 0 }];
  const cvc5 = path && new Cvc5(path, encoding, { memoryMb, isRequired: engine === 'paper' });
  const delayMs = hasSmallDomain(judge.problem) ? SMALL_DOMAIN_DELAY_MS : CVC5_DELAY_MS;
  if (cvc5 && engine === 'paper') entrants.push({ solver: cvc5, delayMs: 0 });
  else if (cvc5) entrants.push({ solver: new TimeLimited(cvc5), delayMs });
  return new Race({ judge, entrants, callTimeoutMs: callTimeoutSeconds * 1000 });
}
