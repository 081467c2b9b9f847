import { accessSync, constants, mkdirSync } from 'node:fs';
import type { CodeProcess } from '../../code/reader/process.js';
import { isCode, type ProblemInput } from '../../language/index.js';
import type { SolveEvent } from '../../language/result.js';
import type { CheckerProcess } from '../../solvers/checker-process.js';
import { findCvc5 } from '../../solvers/cvc5/locate.js';
import { causeOf } from '../../solvers/process/cause.js';
import { requireEngine, solveOptions, UsageError } from '../options.js';
import type { SolveOptions } from '../pipeline/job.js';
import { solve } from '../solve.js';
import type { Backend, ProblemFlags } from './backend.js';
import { noteMissingCvc5 } from './cvc5-note.js';

export class LocalBackend implements Backend {
  constructor(
    private readonly checker: CheckerProcess,
    private readonly reader: CodeProcess,
    private readonly flags: ProblemFlags,
  ) {}

  get asker() {
    return this.reader.asker;
  }

  async solve(input: ProblemInput, signal: AbortSignal, onEvent: (event: SolveEvent) => void) {
    return solve(input, { ...this.prepare(input), signal, onEvent });
  }

  async check(input: ProblemInput, property: string, signal: AbortSignal) {
    const { check } = await import('../check.js');
    return check(input, property, { ...this.prepare(input), signal });
  }

  private prepare(input: ProblemInput): SolveOptions {
    const { flags, checker, reader } = this;
    const { dumpQueries } = flags;
    const hasCvc5 = findCvc5() !== undefined;
    requireEngine(flags, hasCvc5);
    if (dumpQueries !== undefined) prepareFolder(dumpQueries);
    if (!hasCvc5 && !isCode(input)) noteMissingCvc5();
    return { ...solveOptions(flags), emit: undefined, dumpQueries, checker, reader };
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
