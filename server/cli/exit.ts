import { CommanderError } from 'commander';
import { Interruption } from '../../code/reader/process.js';
import { formatProblemError, ProblemError } from '../../language/errors.js';
import { Cvc5SettingError } from '../../solvers/cvc5/locate.js';
import { StartError } from '../../solvers/process/ending.js';
import { EnvironmentError, UsageError } from '../options.js';

export const EXIT = { best: 0, tested: 0, failure: 1, usage: 2, partial: 3, refuted: 4 } as const;

/** Tells the user of an error, and gives the exit status. Only a bug gets a stack trace. */
export function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.usage;
  if (error instanceof ProblemError && error.place) {
    console.error(formatProblemError(error));
    return EXIT.usage;
  }
  const isUsage = [ProblemError, UsageError, Cvc5SettingError].some(
    (kind) => error instanceof kind,
  );
  if (
    isUsage ||
    [EnvironmentError, Interruption, StartError].some((kind) => error instanceof kind)
  ) {
    console.error(`tightspec: ${(error as Error).message}`);
    return isUsage ? EXIT.usage : EXIT.failure;
  }
  console.error('tightspec: internal error:', error);
  return EXIT.failure;
}

/** `npm start` passes on the Ctrl-C that the terminal has already sent, so one may come twice. */
const ECHO_MS = 500;
const PARENT_CHECK_MS = 200;

/** npm sends SIGTERM on to its script's shell. Some shells then just die, which has to count too. */
const isUnderNpmStart =
  process.env.npm_package_name === 'tightspec' && process.env.npm_lifecycle_event === 'start';
const FIRST_PARENT = process.ppid;

/** Aborts at Ctrl-C or SIGTERM. A second one ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const interrupt = () => {
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MS) process.exit(EXIT.failure);
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  if (isUnderNpmStart) {
    setInterval(() => process.ppid !== FIRST_PARENT && controller.abort(), PARENT_CHECK_MS).unref();
  }
  return controller.signal;
}
