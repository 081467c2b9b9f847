// Preloaded into a Node child where there is no `/proc`. A thread, which runs however busy the
// child is, writes a line with its resident MiB to descriptor 3 whenever that changes.
import { writeSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

const INTERVAL_MS = 50;
const ROLE = 'memory-reporter';

/** A peak may be inherited from the parent, so it tells of this process only once it has risen. */
const FIRST_PEAK_KB = process.resourceUsage().maxRSS;

function residentMb(): number {
  try {
    return Math.ceil(process.memoryUsage.rss() / 2 ** 20);
  } catch {
    // Linux without `/proc` tells only the peak.
    const peakKb = process.resourceUsage().maxRSS;
    return peakKb > workerData.firstPeakKb ? Math.ceil(peakKb / 1024) : 0;
  }
}

if (isMainThread) {
  const data = { role: ROLE, firstPeakKb: FIRST_PEAK_KB };
  new Worker(new URL(import.meta.url), { workerData: data, execArgv: [], env: {} }).unref();
} else if (workerData?.role === ROLE) {
  let told = 0;
  setInterval(() => {
    const megabytes = residentMb();
    if (megabytes !== told) writeSync(3, `${megabytes}\n`);
    told = megabytes;
  }, INTERVAL_MS);
}
