import { execa } from 'execa';
import { watchMemory } from '../runner/memory.js';
import { CLI } from '../runner/process.js';

/** One run of `snapshot`, `verify` or `diff`, with all the processes that it started. */
export interface Measure<Report> {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes?: number;
  readonly exitCode?: number;
  readonly report: Report;
}

/** `times` ends with the user and the system time of all that the shell has waited for. */
const TIMED = '"$@"; status=$?; echo >&2; times >&2; exit $status';

export async function measure<Report>(
  args: readonly string[],
  cwd: string,
): Promise<Measure<Report>> {
  const start = performance.now();
  const command = [process.execPath, CLI, args[0], '--json', ...args.slice(1)];
  const child = execa('/bin/sh', ['-c', TIMED, 'bench', ...command], { cwd, reject: false });
  const peak = watchMemory(child.pid ?? -1);
  const { stdout, stderr, exitCode } = await child;
  const [seconds, megabytes] = [(performance.now() - start) / 1000, peak()];
  if (stdout === '') throw new Error(`${args[0]} failed: ${stderr}`);
  const cpuSeconds = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)]
    .slice(-2)
    .reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
  return { seconds, cpuSeconds, megabytes, exitCode, report: JSON.parse(stdout) };
}
