import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import type { Result } from '../../language/result.js';
import { type Benchmark, ROOT } from './benchmark.js';
import { watchMemory } from './memory.js';

export const commandIn = (root: string): string => join(root, 'dist/server/cli/main.js');
export const CLI = commandIn(ROOT);

/** How long past its own time-out the command may take to end. */
const GRACE_SECONDS = 15;

export interface Run {
  readonly seconds: number;
  /** Of the command and the children that it waited for. Absent where there is no `/proc`. */
  readonly cpuSeconds?: number;
  readonly megabytes?: number;
  /** Absent if the command failed. */
  readonly result?: Result;
  readonly error?: string;
}

/** The seconds that this process's ended children have used, or 0 where there is no `/proc`. */
function cpuOfChildren(): number {
  if (!existsSync('/proc/self/stat')) return 0;
  // The fields after the command's name, which may hold spaces. Times are in hundredths.
  const fields = readFileSync('/proc/self/stat', 'utf8')
    .replace(/^.*\) /s, '')
    .split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

/** Solves a benchmark with the built command, and measures the whole process. */
export async function runProcess(
  { input, width }: Benchmark,
  engine: 'auto' | 'paper',
  timeout: number,
  cli = CLI,
  extraFlags: readonly string[] = [],
): Promise<Run> {
  const flags = ['--json', '--engine', engine, '--timeout', `${timeout}`, ...extraFlags];
  if (input.maxSize !== undefined) flags.push('--max-size', `${input.maxSize}`);
  const cpuBefore = cpuOfChildren();
  const start = performance.now();
  // A polyhedron's text at another width is in no file.
  const child = execa(process.execPath, [cli, 'run', width ? '-' : input.file, ...flags], {
    input: width ? input.source : '',
    timeout: (timeout + GRACE_SECONDS) * 1000,
    reject: false,
  });
  const peak = watchMemory(child.pid ?? -1);
  const { exitCode, stdout, stderr, shortMessage, timedOut } = await child;
  const measures = {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: cpuOfChildren() - cpuBefore || undefined,
    megabytes: peak(),
  };
  if (timedOut) return { ...measures, error: `still running ${GRACE_SECONDS} s past its time-out` };
  if (exitCode === 0 || exitCode === 3) return { ...measures, result: JSON.parse(stdout) };
  return { ...measures, error: stderr.trim() || shortMessage };
}
