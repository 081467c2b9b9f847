import { accessSync, constants, mkdirSync } from 'node:fs';
import type { CheckerProcess } from '../../solvers/checker-process.js';
import { findCvc5 } from '../../solvers/cvc5/locate.js';
import { type JobOptions, requireEngine, solveOptions, UsageError } from '../options.js';
import type { SolveEvent } from '../result.js';
import { solve } from '../solve.js';
import { noteMissingCvc5 } from './cvc5-note.js';
import { causeOf, EXIT, interruption } from './exit.js';
import { loadProblem } from './input.js';
import { ProgressDisplay } from './progress.js';
import { closingLines, propertyLine } from './summary.js';

export interface RunFlags extends JobOptions {
  readonly json?: boolean;
  readonly dumpQueries?: string;
}

/** Solves one file, and gives the exit status. */
export async function run(file: string, flags: RunFlags, checker: CheckerProcess): Promise<number> {
  const { json, dumpQueries } = flags;
  const hasCvc5 = findCvc5() !== undefined;
  requireEngine(flags, hasCvc5);
  const input = await loadProblem(file, flags.maxSize);
  if (dumpQueries !== undefined) prepareFolder(dumpQueries);
  if (!hasCvc5) noteMissingCvc5();

  const progress = new ProgressDisplay(process.stderr);
  const printed: string[] = [];
  function onEvent(event: SolveEvent): void {
    if (event.type === 'progress') {
      progress.update(event.data);
      return;
    }
    const line = propertyLine(event.data);
    progress.clear();
    (json ? process.stderr : process.stdout).write(`${line}\n`);
    printed.push(line);
  }

  const options = { ...solveOptions(flags), dumpQueries, checker, onEvent, signal: interruption() };
  const result = await solve(input, options).finally(() => progress.stop());
  const text = json ? JSON.stringify(result, null, 2) : closingLines(result, printed).join('\n');
  process.stdout.write(`${text}\n`);
  return EXIT[result.status];
}

function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new UsageError(`cannot write queries to the folder ${folder}: ${causeOf(error)}`);
  }
}
