import { readFileSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { execa } from 'execa';
import { type Unknown, unknown } from './solver.js';

export const DEFAULT_MEMORY_MB = 2048;
const MEMORY_CHECK_MS = 100;
const KEPT_STDERR = 4000;
const OUT_OF_MEMORY = /out of memory|bad_alloc|cannot enlarge memory|allocation failed|\(OOM\)/i;

/**
 * Runs its arguments until they end or descriptor 3, the lifeline, is closed. The kernel closes it
 * when the parent dies, however it dies, and the watcher needs nothing of a child that is busy.
 * The shell reaps both itself, since a container's first process may not.
 */
const SUPERVISOR = `
ulimit -c 0
exec 4<&0
"$@" <&4 3<&- 4<&- &
child=$!
exec <&- 4<&- >&- 2>&-
{ trap '' PIPE; echo $child >&3; read -r _ <&3; kill -KILL $child; } &
wait $child
status=$?
trap '' TERM
kill 0
wait
exit $status`;

export interface ProcessOptions {
  /** The child is killed when its resident memory passes this. Needs Linux's `/proc`. */
  readonly memoryMb?: number;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

export interface Ending {
  /** As in a shell: 128 plus its number for a signal. Absent if nothing could be run. */
  readonly status?: number;
  /** The end of what it wrote there. */
  readonly stderr: string;
  readonly outOfMemory: boolean;
}

export interface Child {
  readonly stdin: Writable;
  /** To be read, or the child blocks once the pipe is full. */
  readonly stdout: Readable;
  /** Never rejects. */
  readonly ended: Promise<Ending>;
  /** Zero where the system does not tell. */
  residentMb(): number;
  /** Kills the child, and ends whatever it started. */
  stop(): void;
}

/** Starts a child that cannot outlive this process, and that Ctrl-C at a terminal does not reach. */
export function startProcess(
  command: string,
  args: readonly string[],
  { memoryMb = DEFAULT_MEMORY_MB, env }: ProcessOptions = {},
): Child {
  const shell = execa('/bin/sh', ['-c', SUPERVISOR, 'tightspec', command, ...args], {
    detached: true,
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    buffer: false,
    reject: false,
    env,
  });
  const lifeline = shell.stdio[3];
  const stop = (): void => void lifeline.destroy();
  shell.once('exit', stop);
  // A child that has ended is reported by `ended`, not by a write that fails.
  shell.stdin.on('error', () => {});

  let pid: number | undefined;
  lifeline.once('data', (line) => {
    pid = Number(String(line));
  });
  let stderr = '';
  shell.stderr.on('data', (chunk) => {
    stderr = (stderr + chunk).slice(-KEPT_STDERR);
  });

  let overLimit = false;
  const residentMb = (): number => (pid ? residentMbOf(pid) : 0);
  const memoryCheck = setInterval(() => {
    overLimit ||= residentMb() > memoryMb;
    if (overLimit) stop();
  }, MEMORY_CHECK_MS).unref();

  const ended = shell.then(({ exitCode, originalMessage = '' }) => {
    clearInterval(memoryCheck);
    pid = undefined;
    return {
      status: exitCode,
      stderr: stderr || originalMessage,
      outOfMemory: overLimit || OUT_OF_MEMORY.test(stderr),
    };
  });
  return { stdin: shell.stdin, stdout: shell.stdout, ended, residentMb, stop };
}

function residentMbOf(pid: number): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'latin1');
    return Number(/^VmRSS:\s*(\d+)/m.exec(status)?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

/** The answer of a solver that ended without giving one. */
export function unknownFromEnding(name: string, { status, stderr, outOfMemory }: Ending): Unknown {
  if (outOfMemory) return unknown(`${name} ran out of memory`, 'memory');
  const lines = stderr.trim().split('\n');
  const said = (lines.find((line) => /^\w*Error\b/.test(line)) ?? lines[0]).slice(0, 200);
  const how = status === undefined ? 'was killed' : `ended with status ${status}`;
  return unknown(`${name} ${how}${said && `: ${said}`}`);
}
