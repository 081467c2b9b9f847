import { type Unknown, unknown } from '../solver.js';

/** SIGHUP, SIGINT, SIGKILL and SIGTERM: somebody wanted it gone, and another may well live. */
const KILLED = [129, 130, 137, 143];

/** A child process cannot be started. That is a fault of the machine or the installation. */
export class StartError extends Error {
  override readonly name = 'StartError';

  constructor(
    readonly child: string,
    readonly reason: string,
  ) {
    super(`cannot start ${child}: ${reason}`);
  }
}

export interface Ending {
  /** As in a shell: 128 plus its number for a signal. Absent if nothing could be run. */
  readonly status?: number;
  /** The end of what it wrote there. */
  readonly stderr: string;
  readonly outOfMemory: boolean;
  /** Why the system could not run it. */
  readonly fault?: StartError;
}

/** The answer of a solver that ended without giving one. */
export function unknownFromEnding(name: string, ending: Ending): Unknown {
  if (ending.outOfMemory) return unknown(`${name} ran out of memory`, 'memory');
  return unknown(ending.fault?.message ?? `${name} ${howItEnded(ending)}`);
}

/** For a child that ended before it was ready. Nothing if it was killed, or passed its cap. */
export function startErrorOf(name: string, ending: Ending): StartError | undefined {
  const { fault, status = 0, outOfMemory } = ending;
  if (fault) return new StartError(name, `${fault.child}: ${fault.reason}`);
  if (outOfMemory || KILLED.includes(status)) return undefined;
  return new StartError(name, `it ${howItEnded(ending)}`);
}

/** Whether a message tells of a child that died, which says nothing of what it was asked. */
export function tellsOfCrash(message: string): boolean {
  return / ended with status \d+/.test(message);
}

function howItEnded({ status, stderr }: Ending): string {
  const lines = stderr.trim().split(/\r?\n/);
  const said = (lines.find((line) => /^\w*Error\b/.test(line)) ?? lines[0]).slice(0, 300);
  return `ended with status ${status}${said && `: ${said}`}`;
}
