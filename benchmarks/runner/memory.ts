import { readdirSync, readFileSync } from 'node:fs';

const SAMPLE_MS = 40;
const TICKS_A_SECOND = 100;

/**
 * Samples the resident memory of a process and all its descendants. The function that it returns
 * stops the sampling and gives the peak in MB, or `undefined` where there is no `/proc`.
 * Pages that the processes share count once for each, so the figure errs upwards.
 */
export function watchMemory(root: number): () => number | undefined {
  const stop = watchUsage(root);
  return () => stop().megabytes;
}

/** The same, with the processor time that they had used when each was last seen. */
export function watchUsage(root: number): () => { megabytes?: number; cpuSeconds: number } {
  const ticks = new Map<number, number>();
  // Solvers leave their parent's process group, so the tree is followed by parent.
  const family = new Set([root]);
  const strangers = new Set<number>();
  let peakKb = 0;
  const timer = setInterval(() => {
    for (const pid of processIds().filter((id) => !family.has(id) && !strangers.has(id))) {
      (family.has(statusField(pid, 'PPid')) ? family : strangers).add(pid);
    }
    const kb = [...family].reduce((sum, pid) => sum + statusField(pid, 'VmRSS'), 0);
    peakKb = Math.max(peakKb, kb);
    for (const pid of family) ticks.set(pid, ticksOf(pid) ?? ticks.get(pid) ?? 0);
  }, SAMPLE_MS);
  return () => {
    clearInterval(timer);
    const cpuSeconds = [...ticks.values()].reduce((sum, one) => sum + one, 0) / TICKS_A_SECOND;
    return { megabytes: peakKb > 0 ? peakKb / 1024 : undefined, cpuSeconds };
  };
}

/** The resident MB, now, of a process alone and together with all its descendants. */
export function residentMb(root: number): { own: number; family: number } {
  const parents = processIds().map((pid) => [pid, statusField(pid, 'PPid')]);
  const family = new Set([root]);
  for (const member of family) {
    for (const [pid, parent] of parents) if (parent === member) family.add(pid);
  }
  const sizes = [...family].map((pid) => statusField(pid, 'VmRSS') / 1024);
  return { own: sizes[0], family: sizes.reduce((sum, size) => sum + size) };
}

function processIds(): number[] {
  try {
    // In order of number, so that a parent nearly always comes before its child.
    return readdirSync('/proc')
      .map(Number)
      .filter(Number.isInteger)
      .sort((a, b) => a - b);
  } catch {
    return [];
  }
}

function ticksOf(pid: number): number | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return Number(fields[11]) + Number(fields[12]);
  } catch {
    return undefined;
  }
}

/** 0 for a process that has ended. */
function statusField(pid: number, name: string): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    return Number(new RegExp(String.raw`^${name}:\s*(\d+)`, 'm').exec(status)?.[1] ?? 0);
  } catch {
    return 0;
  }
}
