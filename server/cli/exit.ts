import { getSystemErrorMap } from 'node:util';
import { CommanderError } from 'commander';
import { formatProblemError, ProblemError } from '../../language/errors.js';
import { Cvc5SettingError } from '../../solvers/cvc5/locate.js';
import { Interruption } from '../code/process.js';
import { UsageError } from '../options.js';

export const EXIT = { best: 0, tested: 0, failure: 1, usage: 2, partial: 3, refuted: 4 } as const;

/** A fault of the surroundings, such as a busy port. Its message says all there is to say. */
export class Failure extends Error {}

/** Tells the user of an error, and gives the exit status. Only a bug gets a stack trace. */
export function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.usage;
  if (error instanceof ProblemError && error.place) {
    console.error(formatProblemError(error));
    return EXIT.usage;
  }
  if (
    [ProblemError, UsageError, Cvc5SettingError, Failure, Interruption].some(
      (kind) => error instanceof kind,
    )
  ) {
    console.error(`tightspec: ${(error as Error).message}`);
    return error instanceof Failure || error instanceof Interruption ? EXIT.failure : EXIT.usage;
  }
  console.error('tightspec: internal error:', error);
  return EXIT.failure;
}

/** The system's words for a failed call, such as "no such file or directory". */
export function causeOf(error: unknown): string {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'it is a folder';
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** `npm start` passes on the Ctrl-C that the terminal has already sent, so one may come twice. */
const ECHO_MS = 500;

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
  return controller.signal;
}
