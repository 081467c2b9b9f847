import type { ChildProcess } from 'node:child_process';
import { constants } from 'node:os';
import { PassThrough, Readable, type Writable } from 'node:stream';
import { execa } from 'execa';
import { causeOf } from './process/cause.js';
import { type Ending, StartError } from './process/ending.js';
import { type MemoryMonitor, monitorFor } from './process/memory.js';
import { REAPER } from './process/reaper.js';

export const DEFAULT_MEMORY_MB = 2048;
const KEPT_STDERR = 4000;
const OUT_OF_MEMORY =
  /out of memory|bad_alloc|cannot (enlarge|(re)?allocate) memory|allocation failed|\(OOM\)/i;
/** How a system's loader ends a program that it cannot run, as for want of a library. */
const UNLOADABLE = [126, 127, 0xc0000135];

export interface ProcessOptions {
  /** The child is killed when its resident memory passes this. */
  readonly memoryMb?: number;
  /** Added to this process's environment. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

export interface Child {
  readonly stdin: Writable;
  /** To be read, or the child blocks once the pipe is full. */
  readonly stdout: Readable;
  /** Never rejects. */
  readonly ended: Promise<Ending>;
  /** As last measured. Zero before that, and after its end. */
  residentMb(): number;
  /** Kills the child, and ends whatever it started. */
  stop(): void;
}

/**
 * Starts a child that cannot outlive this process, and that Ctrl-C at a terminal does not reach.
 * The child has to end by itself if its input closes before it has been asked anything.
 */
export function startProcess(
  command: string,
  args: readonly string[],
  { memoryMb = DEFAULT_MEMORY_MB, env }: ProcessOptions = {},
): Child {
  const monitor = monitorFor([command, ...args], memoryMb);
  const [program, ...words] = monitor.command;
  // On Windows, Node keeps every child that is not detached in a job, which ends when it does.
  // Elsewhere the child leads a process group, which the reaper kills.
  const hasGroup = process.platform !== 'win32';
  const child = execa(program, words, {
    detached: hasGroup,
    stdio: ['pipe', 'pipe', 'pipe', ...Array<'pipe'>(monitor.pipes - 3).fill('pipe')],
    buffer: false,
    reject: false,
    cleanup: false,
    env,
  });
  if (child.pid !== undefined) return supervise(child, { command, memoryMb, monitor, hasGroup });
  return unstarted(
    command,
    child.then(({ cause }) => cause),
  );
}

interface Supervision {
  readonly command: string;
  readonly memoryMb: number;
  readonly monitor: MemoryMonitor;
  readonly hasGroup: boolean;
}

function supervise(
  child: ChildProcess,
  { command, memoryMb, monitor, hasGroup }: Supervision,
): Child {
  const pid = child.pid as number;
  const [stdin, stdout] = [child.stdin as Writable, child.stdout as Readable];
  if (hasGroup) REAPER.add(pid);
  let hasExited = false;
  function stop(): void {
    // The number may be another process's by now.
    if (hasExited) return;
    try {
      process.kill(hasGroup ? -pid : pid, 'SIGKILL');
    } catch {
      // Nothing was left of it.
    }
  }
  // A child that has ended is reported by `ended`, not by a write that fails.
  stdin.on('error', () => {});
  let stderr = '';
  child.stderr?.setEncoding('utf8').on('data', (chunk) => {
    stderr = (stderr + chunk).slice(-KEPT_STDERR);
  });

  let overLimit = false;
  let fault: StartError | undefined;
  const watch = monitor.watch(child, {
    onReading(megabytes) {
      overLimit ||= megabytes > memoryMb;
      if (overLimit) stop();
    },
    onFailure(cause) {
      fault = new StartError(command, `its memory cannot be limited, as ${cause}`);
      stop();
    },
  });
  child.once('exit', () => {
    stop();
    hasExited = true;
    watch.stop();
    if (hasGroup) REAPER.remove(pid);
  });

  const ended = new Promise<Ending>((resolve) => {
    child.once('close', (code, signal) => {
      const status = code ?? 128 + constants.signals[signal ?? 'SIGKILL'];
      if (UNLOADABLE.includes(status)) {
        fault = new StartError(command, stderr.trim().split('\n')[0] || 'a library is missing');
      }
      resolve({ status, stderr, outOfMemory: overLimit || OUT_OF_MEMORY.test(stderr), fault });
    });
  });
  return { stdin, stdout, ended, residentMb: () => (hasExited ? 0 : watch.read()), stop };
}

/** A child that the system refused to start. */
function unstarted(command: string, refusal: Promise<unknown>): Child {
  return {
    stdin: new PassThrough().resume(),
    stdout: Readable.from([]),
    ended: refusal.then((error) => ({
      stderr: '',
      outOfMemory: false,
      fault: new StartError(command, causeOf(error)),
    })),
    residentMb: () => 0,
    stop: () => {},
  };
}
