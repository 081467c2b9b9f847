// How a child's memory is known, on each system.
import { type ChildProcess, execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { findProgram } from './programs.js';

const PROC_INTERVAL_MS = 100;
/** Each of these readings costs a process. Most calls of cvc5 end before the first. */
const LISTING_INTERVAL_MS = 250;
const LISTING_TIMEOUT_MS = 10_000;
const MOST_FAILED_LISTINGS = 3;

interface Listener {
  onReading(megabytes: number): void;
  /** No more readings will come. */
  onFailure(cause: string): void;
}

interface Watch {
  read(): number;
  stop(): void;
}

export interface MemoryMonitor {
  /** What to start: the child's own command, with anything that the monitor needs. */
  readonly command: readonly string[];
  /** The number of descriptors, from 0, that have to be pipes. */
  readonly pipes: number;
  watch(child: ChildProcess, listener: Listener): Watch;
}

/** The cheapest way that this system has to hold a command to its cap. */
export function monitorFor(command: readonly string[], memoryMb: number): MemoryMonitor {
  if (procMb(process.pid) > 0) return { command, pipes: 3, watch: watchProc };
  const [program, ...args] = command;
  if (program === process.execPath) {
    const reporter = pathToFileURL(createRequire(import.meta.url).resolve('#memory-reporter'));
    return { command: [program, `--import=${reporter}`, ...args], pipes: 4, watch: watchReporter };
  }
  // On Linux `ps` reads `/proc` too, so the kernel is told to refuse the memory instead.
  const prlimit = process.platform === 'linux' && findProgram('prlimit');
  if (!prlimit) return { command, pipes: 3, watch: watchListing };
  const limited = [prlimit, `--data=${Math.ceil(memoryMb * 2 ** 20)}`, '--', ...command];
  return { command: limited, pipes: 3, watch: () => ({ read: () => 0, stop: () => {} }) };
}

function procMb(pid?: number): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'latin1');
    return Number(/^VmRSS:\s*(\d+)/m.exec(status)?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

function watchProc({ pid }: ChildProcess, { onReading }: Listener): Watch {
  const timer = setInterval(() => onReading(procMb(pid)), PROC_INTERVAL_MS).unref();
  return { read: () => procMb(pid), stop: () => clearInterval(timer) };
}

function watchReporter({ stdio }: ChildProcess, { onReading }: Listener): Watch {
  let latest = 0;
  createInterface({ input: stdio[3] as Readable })
    .on('error', () => {})
    .on('line', (line) => {
      latest = Number(line);
      onReading(latest);
    });
  return { read: () => latest, stop: () => {} };
}

function watchListing({ pid }: ChildProcess, { onReading, onFailure }: Listener): Watch {
  const [program, ...args] = listingOf(pid);
  const options = { windowsHide: true, timeout: LISTING_TIMEOUT_MS };
  let [latest, failures, isStopped] = [0, 0, false];
  function read(output: string): void {
    if (isStopped) return;
    // `ps` prints the KiB alone. `tasklist` ends a row with them, as in "12,345 K" or "12.345 Ko".
    const field = /^\s*(\d+)\s*$|,"([^"]*)"\s*$/.exec(output)?.slice(1).join('');
    const kilobytes = field?.replace(/\D/g, '');
    failures = kilobytes ? 0 : failures + 1;
    if (kilobytes) latest = Number(kilobytes) / 1024;
    onReading(latest);
    if (failures < MOST_FAILED_LISTINGS) timer.refresh();
    else onFailure(`neither /proc nor ${program} tells it`);
  }
  const timer = setTimeout(() => {
    try {
      execFile(program, args, options, (_, output) => read(output));
    } catch {
      read('');
    }
  }, LISTING_INTERVAL_MS).unref();
  return {
    read: () => latest,
    stop() {
      isStopped = true;
      clearTimeout(timer);
    },
  };
}

/** By its whole path, since Windows would look in the working directory first. */
function listingOf(pid?: number): string[] {
  if (process.platform !== 'win32') return ['/bin/ps', '-o', 'rss=', '-p', `${pid}`];
  const tasklist = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'tasklist.exe');
  return [tasklist, '/nh', '/fo', 'csv', '/fi', `PID eq ${pid}`];
}
