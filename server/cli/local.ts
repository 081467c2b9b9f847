import { accessSync, constants, mkdirSync } from 'node:fs';
import type { ProblemInput } from '../../language/index.js';
import type { CheckerProcess } from '../../solvers/checker-process.js';
import { findCvc5 } from '../../solvers/cvc5/locate.js';
import { requireEngine, solveOptions, UsageError } from '../options.js';
import type { SolveEvent } from '../result.js';
import { type SolveOptions, solve } from '../solve.js';
import type { Backend, ProblemFlags } from './backend.js';
import { noteMissingCvc5 } from './cvc5-note.js';
import { causeOf } from './exit.js';

export class LocalBackend implements Backend {
  constructor(
    private readonly checker: CheckerProcess,
    private readonly flags: ProblemFlags,
  ) {}

  async solve(input: ProblemInput, signal: AbortSignal, onEvent: (event: SolveEvent) => void) {
    return solve(input, { ...this.prepare(), signal, onEvent });
  }

  async check(input: ProblemInput, property: string, signal: AbortSignal) {
    const { check } = await import('../check.js');
    return check(input, property, { ...this.prepare(), signal });
  }

  private prepare(): SolveOptions {
    const { flags, checker } = this;
    const { dumpQueries } = flags;
    const hasCvc5 = findCvc5() !== undefined;
    requireEngine(flags, hasCvc5);
    if (dumpQueries !== undefined) prepareFolder(dumpQueries);
    if (!hasCvc5) noteMissingCvc5();
    return { ...solveOptions(flags), emit: undefined, dumpQueries, checker };
  }
}

function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new UsageError(`cannot write queries to the folder ${folder}: ${causeOf(error)}`);
  }
}
