// Measures `snapshot` and `verify` on any code. The snapshots go to a folder of their own.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { readSnapshot } from '../../server/project/format/read.js';
import type { Update } from '../../server/project/update.js';
import type { Verification } from '../../server/project/verification.js';
import { type Measure, measure } from './measure.js';

const program = new Command('npm run bench:project --')
  .description('Times snapshot and verify, and compares two snapshots of the same code.')
  .argument('<paths...>', 'the files and folders of one project')
  .option('--once', 'make no second snapshot, and none of a tenth of the files')
  .option('--keep <folder>', 'leave the snapshots in this folder')
  .parse();
const { once, keep } = program.opts<{ once?: boolean; keep?: string }>();

// npm runs a script in the package's folder, wherever it was started.
const fromCaller = (path: string) => resolve(process.env.INIT_CWD ?? '.', path);
const paths = program.args.map(fromCaller);
const folder = keep ? fromCaller(keep) : mkdtempSync(join(tmpdir(), 'tightspec-bench-'));
const textOf = (name: string) => readFileSync(join(folder, name), 'utf8');

async function timed<Report extends Update | Verification>(label: string, args: string[]) {
  const run = await measure<Report>(args, folder);
  const figures = [run.seconds.toFixed(1), run.cpuSeconds.toFixed(1), run.megabytes?.toFixed(0)];
  console.log(`| ${[label, run.report.stats.functions, ...figures].join(' | ')} |`);
  return run;
}

function snapshot(label: string, name: string, args: readonly string[]): Promise<Measure<Update>> {
  for (const old of [name, join('.tightspec-cache', name)])
    rmSync(join(folder, old), { force: true });
  return timed(label, ['snapshot', '--file', name, ...args]);
}

function verify(label: string, ...args: string[]): Promise<Measure<Verification>> {
  return timed(label, ['verify', '--file', 'first.snap', ...args]);
}

const ratio = (a = 0, b = 0) => (a / b).toFixed(2);

/** Each is whether a target is met, the target, and what was measured. */
async function* targets(): AsyncGenerator<[boolean, string, string?]> {
  const first = await snapshot('snapshot', 'first.snap', paths);
  const { functions } = first.report.stats;
  const stopped = first.report.skipped.filter(({ kind }) => kind === 'stopped');
  const each = `${ratio(first.seconds, functions)} s`;
  yield [first.seconds <= 1.5 * functions, 'snapshot takes at most 1.5 s a function', each];
  yield [stopped.length === 0, 'no function is stopped', stopped.map((one) => one.function).join()];

  const warm = await verify('verify, nothing changed');
  const full = await verify('verify --no-cache', '--no-cache');
  const { broken, unchecked, unproved, stats } = full.report;
  const faults = [...broken, ...unchecked].map((one) => JSON.stringify(one));
  yield [warm.exitCode === 0 && full.exitCode === 0, 'verify passes', faults.join('\n')];
  yield [unproved.length === 0, 'verify proves again', `${unproved.length} of ${stats.held} lost`];
  yield [warm.seconds <= 3, 'verify takes at most 3 s with nothing changed'];
  yield [
    full.seconds <= first.seconds / 3,
    'verify --no-cache takes at most a third of the time',
    `${ratio(full.seconds, first.seconds)}; of the CPU time ${ratio(full.cpuSeconds, first.cpuSeconds)}`,
  ];
  if (once) return;

  // More workers than cores: each is slowed down, and meets other functions in another order.
  const crowded = ['--concurrency', `${cpus().length + 1}`];
  await snapshot('snapshot again, one worker more', 'second.snap', [...paths, ...crowded]);
  yield [textOf('first.snap') === textOf('second.snap'), 'the two snapshots are the same bytes'];

  const { sections } = readSnapshot('first.snap', textOf('first.snap'));
  const files = [...new Set(sections.map(({ file }) => file))];
  const some = files.filter((_, i) => i % 10 === Math.min(5, files.length - 1));
  const tenth = await snapshot('snapshot of a tenth of the files', 'tenth.snap', some);
  const growth = functions / tenth.report.stats.functions;
  const { megabytes = 0 } = tenth;
  const times = (what: string) => `${growth.toFixed(1)} times the functions, ${what} times as`;
  yield [
    first.seconds <= 1.2 * growth * tenth.seconds,
    'time grows at most 1.2 times as fast as the functions',
    `${times(ratio(first.seconds, tenth.seconds))} long`,
  ];
  yield [
    (first.megabytes ?? 0) <= 2 * megabytes,
    'memory at most doubles',
    `${times(ratio(first.megabytes, megabytes))} much`,
  ];
}

mkdirSync(folder, { recursive: true });
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}\n`);
console.log('| run | functions | seconds | CPU seconds | peak MB |\n|---|---|---|---|---|');
const verdicts = [''];
try {
  for await (const [isMet, target, detail] of targets())
    verdicts.push(`${isMet ? 'met   ' : 'MISSED'}  ${target}${detail ? `: ${detail}` : ''}`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
} finally {
  if (!keep) rmSync(folder, { recursive: true });
}
console.log(verdicts.join('\n'));
