// `npm run bench:certificates`: what a certificate adds to a run, and how much of it each solver confirms.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { execa } from 'execa';
import { groupBy } from '../../language/index.js';
import type { UncertifiedClaim } from '../../solvers/certificate/format.js';
import type { ReplayedClaim } from '../../solvers/certificate/replay.js';
import { type Benchmark, loadBenchmarks } from './benchmark.js';
import { CLI, runProcess } from './process.js';
import { SETS } from './sets.js';
import { geometricMean } from './targets.js';

const PAPER = ['smt', 'mining', 'algebraic', 'sensitivity-7', 'polyhedra-4'];
const RUN_SECONDS = 120;

const program = new Command('npm run bench:certificates --')
  .argument('[sets...]', 'sets of `npm run bench`', PAPER)
  .option('--solvers <names...>', 'those that replay each certificate', ['z3', 'cvc5'])
  .option('--timeout <seconds>', 'for each obligation', '60')
  .parse();
const { solvers, timeout } = program.opts<{ solvers: string[]; timeout: string }>();

interface Outcome {
  readonly solver: string;
  readonly claim: string;
  readonly isConfirmed: boolean;
}

/** A claim without a certificate counts as not confirmed, unless it is that one property is best. */
async function replayed(folder: string, solver: string): Promise<Outcome[]> {
  const args = [CLI, 'replay', folder, '--json', '--solver', solver, '--timeout', timeout];
  const { stdout, stderr, exitCode } = await execa(process.execPath, args, { reject: false });
  if (exitCode !== 0 && exitCode !== 3) program.error(`replay rejects it: ${stderr || stdout}`);
  const report: { claims: ReplayedClaim[]; uncertified: UncertifiedClaim[] } = JSON.parse(stdout);
  return [...report.claims, ...report.uncertified]
    .filter(({ claim, property }) => claim !== 'best' || property === undefined)
    .map((one) => ({
      solver,
      claim: one.claim,
      isConfirmed: 'outcome' in one && one.outcome === 'confirmed',
    }));
}

/** The two runs take turns at going first, so that neither always finds the caches warm. */
async function overheadOf(benchmark: Benchmark, folder: string, isFirst: boolean): Promise<number> {
  const secondsWith = async (flags: string[]) =>
    (await runProcess(benchmark, 'auto', RUN_SECONDS, CLI, flags)).seconds;
  const before = isFirst ? undefined : await secondsWith([]);
  const certified = await secondsWith(['--certificate', folder]);
  return certified / (before ?? (await secondsWith([])));
}

function tally(outcomes: readonly Outcome[], keyOf: (outcome: Outcome) => string): string[] {
  return [...groupBy(outcomes, keyOf)].map(
    ([key, all]) =>
      `${key} ${all.filter(({ isConfirmed }) => isConfirmed).length} of ${all.length}`,
  );
}

const ratios: number[] = [];
const outcomes: Outcome[] = [];
for (const name of program.processedArgs[0] as string[]) {
  const set = SETS.find((one) => one.name === name) ?? program.error(`there is no set ${name}`);
  for (const benchmark of loadBenchmarks(set)) {
    const folder = mkdtempSync(join(tmpdir(), 'tightspec-certificate-'));
    const ratio = await overheadOf(benchmark, folder, ratios.length % 2 === 0);
    const own = (await Promise.all(solvers.map((solver) => replayed(folder, solver)))).flat();
    rmSync(folder, { recursive: true });
    ratios.push(ratio);
    outcomes.push(...own);
    const confirmed = tally(own, ({ solver }) => solver).join(', ');
    console.log(`${`${name}/${benchmark.name}`.padEnd(40)}${ratio.toFixed(2)}×  ${confirmed}`);
  }
}
console.log(
  `\n${tally(outcomes, ({ solver, claim }) => `${solver}: ${claim}`)
    .sort()
    .join('\n')}`,
);
const [mean, most] = [geometricMean(ratios), Math.max(...ratios)].map((one) => one.toFixed(2));
console.log(
  `A run with a certificate takes ${mean} times as long in geometric mean, and at most ${most}.`,
);
