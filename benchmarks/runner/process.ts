import { join } from 'node:path';
import { execa } from 'execa';
import type { Result } from '../../server/result.js';
import { type Benchmark, ROOT } from './benchmark.js';
import { watchMemory } from './memory.js';

export const CLI = join(ROOT, 'dist/server/cli/main.js');

/** How long past its own time-out the command may take to end. */
const GRACE_SECONDS = 15;

export interface Run {
  readonly seconds: number;
  readonly megabytes?: number;
  /** Absent if the command failed. */
  readonly result?: Result;
  readonly error?: string;
}

/** Solves a benchmark with the built command, and measures the whole process. */
export async function runProcess(
  { input, width }: Benchmark,
  engine: 'auto' | 'paper',
  timeout: number,
): Promise<Run> {
  const flags = ['--json', '--engine', engine, '--timeout', `${timeout}`];
  if (input.maxSize !== undefined) flags.push('--max-size', `${input.maxSize}`);
  const start = performance.now();
  // A polyhedron's text at another width is in no file.
  const child = execa(process.execPath, [CLI, 'run', width ? '-' : input.file, ...flags], {
    input: width ? input.source : '',
    timeout: (timeout + GRACE_SECONDS) * 1000,
    reject: false,
  });
  const peak = watchMemory(child.pid ?? -1);
  const { exitCode, stdout, stderr, shortMessage, timedOut } = await child;
  const measures = { seconds: (performance.now() - start) / 1000, megabytes: peak() };
  if (timedOut) return { ...measures, error: `still running ${GRACE_SECONDS} s past its time-out` };
  if (exitCode === 0 || exitCode === 3) return { ...measures, result: JSON.parse(stdout) };
  return { ...measures, error: stderr.trim() || shortMessage };
}
