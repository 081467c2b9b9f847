import type { Asker } from '../../code/reader/process.js';
import type { ProblemInput } from '../../language/index.js';
import type { Result, SolveEvent, Verdict } from '../../language/result.js';
import type { JobOptions } from '../options.js';

export interface ProblemFlags extends JobOptions {
  /** The files after the first. */
  readonly libraries?: readonly string[];
  readonly json?: boolean;
  /** Where the `certificate` goes. */
  readonly certificateFolder?: string;
  readonly dumpQueries?: string;
  readonly server?: string;
}

/** Where a command's work is done: in this process's children, or by a service. */
export interface Backend {
  /** Reads code on this machine. */
  readonly asker: Asker;

  solve(
    input: ProblemInput,
    signal: AbortSignal,
    onEvent: (event: SolveEvent) => void,
  ): Promise<Result>;
  check(input: ProblemInput, property: string, signal: AbortSignal): Promise<Verdict>;
}
