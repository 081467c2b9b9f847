import { onTestFinished } from 'vitest';
import { locate } from '../../code/frontend/program/files.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { Project } from '../../code/frontend/program/project.js';
import type { RealCall } from '../../code/runtime/calls/call.js';
import { Runner } from '../../code/runtime/calls/runner.js';

export interface Given {
  readonly file?: string;
  readonly files?: Record<string, string>;
  readonly name?: string;
  readonly seed?: number;
  readonly numbers?: 'real';
  readonly isBrief?: boolean;
}

export function projectOf(source: string, { file = 'main.ts', files }: Given = {}): Project {
  return new Project(locate({ file, source, files }, false));
}

export async function open(source: string, given: Given = {}): Promise<Runner> {
  const project = projectOf(source, given);
  const { name, seed = 1, numbers, isBrief } = given;
  const runner = await Runner.open(project, chooseFunction(project, name), {
    seed,
    numbers,
    isBrief,
  });
  onTestFinished(() => runner.close());
  return runner;
}

export function returns(calls: Iterable<RealCall>) {
  return [...calls].flatMap(({ args, outcome }) =>
    outcome.kind === 'returned' ? [{ args, value: outcome.value, after: outcome.after }] : [],
  );
}

/** What a call returns, or else its whole outcome. */
export function resultOf(runner: Runner, ...args: unknown[]): unknown {
  const { outcome } = runner.call(args);
  return outcome.kind === 'returned' ? outcome.value : outcome;
}
