// `npm run bench:service`: many small jobs through each layout of the service.
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { flag } from '../../server/cli/flags.js';
import { ROOT } from '../runner/benchmark.js';
import { Deployment, type Layout } from './deployment.js';
import { Crowd, type Measures } from './load.js';

const PROBLEM = 'benchmarks/smt/max2.tight';
const STREAMS_PER_CLIENT = 4;
const STORES = { sqlite: 'SQLite', redis: 'Redis' } as const;

const growth = (sizes: readonly number[]): number => sizes[2] / sizes[0];
const TARGETS: Readonly<Record<string, (measures: Measures) => boolean>> = {
  'no job lost': ({ lost }) => lost === 0,
  '15 jobs a second': ({ jobsPerSecond }) => jobsPerSecond >= 15,
  '200 open streams': ({ streams }) => streams >= 200,
  '/healthz p99 within 50 ms': ({ healthP99Ms }) => healthP99Ms <= 50,
  'memory within 15% of its size at a tenth of the jobs': ({ apiMb, allMb }) =>
    Math.max(growth(apiMb), growth(allMb)) <= 1.15,
};

const amount = (minimum: number) => ({ type: 'integer', minimum, maximum: 1_000_000 }) as const;
const { jobs, clients, store, workers } = new Command('npm run bench:service --')
  .addOption(flag('--jobs <n>', 'jobs for each layout', amount(10)).default(1000))
  .addOption(
    flag('--clients <n>', `clients, with ${STREAMS_PER_CLIENT} streams each`, amount(1)).default(
      50,
    ),
  )
  .addOption(new Option('--store <name>', 'only this store').choices(Object.keys(STORES)))
  .addOption(flag('--workers <n>', 'only this many workers (default: 1, then 2)', amount(1)))
  .parse()
  .opts<{ jobs: number; clients: number; store?: keyof typeof STORES; workers?: number }>();

const layouts: Layout[] = (store ? [STORES[store]] : Object.values(STORES)).flatMap((store) =>
  (workers ? [workers] : [1, 2]).map((workers) => ({ store, workers })),
);
const source = readFileSync(join(ROOT, PROBLEM), 'utf8');
const row = (...cells: readonly unknown[]) => console.log(`| ${cells.join(' | ')} |`);
const sizes = (megabytes: readonly number[]) => megabytes.map(Math.round).join(', ');

console.log(`${jobs} jobs of ${PROBLEM} from ${clients} clients`);
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}`);
console.log('Memory is resident MiB after a tenth of the jobs, half, and all.\n');
const HEADS = [
  'store',
  'workers',
  'lost',
  'jobs/s',
  'open streams',
  '/healthz p99, ms',
  'API memory',
  'all memory',
];
row(...HEADS);
row(...HEADS.map(() => '---'));

const runs: { name: string; measures: Measures }[] = [];
for (const layout of layouts) {
  const deployment = new Deployment();
  try {
    const load = { source, jobs, clients, streamsPerClient: STREAMS_PER_CLIENT };
    const measures = await new Crowd(await deployment.start(layout), load).measure(deployment.pids);
    const { lost, jobsPerSecond, streams, healthP99Ms, apiMb, allMb } = measures;
    row(
      layout.store,
      layout.workers,
      lost,
      jobsPerSecond.toFixed(1),
      streams,
      healthP99Ms.toFixed(1),
      sizes(apiMb),
      sizes(allMb),
    );
    runs.push({ name: `${layout.store} with ${layout.workers}`, measures });
  } finally {
    await deployment.stop();
  }
}

console.log();
for (const [target, isMet] of Object.entries(TARGETS)) {
  const missed = runs.filter(({ measures }) => !isMet(measures)).map(({ name }) => name);
  console.log(missed.length > 0 ? `MISSED  ${target}: ${missed.join(', ')}` : `met     ${target}`);
}
// Only a lost job is a fault. The other figures depend on the machine.
process.exitCode = runs.some(({ measures }) => measures.lost > 0) ? 1 : 0;
