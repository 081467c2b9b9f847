import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { solve } from '../../server/solve.js';
import { CheckerProcess } from '../../solvers/checker-process.js';
import { findCvc5 } from '../../solvers/cvc5/locate.js';
import { type Benchmark, loadBenchmarks, namesIn } from './benchmark.js';
import { checkAnswer, type Verdict } from './check.js';
import { type Compared, comparisonLines, isCompared } from './comparison.js';
import { CLI, commandIn, type Run, runProcess } from './process.js';
import { summaryOf, Table, targetLine } from './report.js';
import { type BenchmarkSet, SETS } from './sets.js';
import { isSolved, type Measurement } from './targets.js';
import { runOnWarmService } from './warm-service.js';

const BASELINE_SECONDS = 60;
const CHECK_SECONDS = 120;

const program = new Command('npm run bench --')
  .description('Solves the benchmarks, checks each answer, and judges the targets.')
  .argument('[filters...]', 'the name of a set, or else a part of SET/PROBLEM')
  .option(
    '--against <checkout>',
    'also run that built checkout, both on its problem files; no baseline',
    readCheckout,
  )
  .option('--no-baseline', 'do not run --engine paper, which takes up to a minute a problem')
  .option('--no-cvc5', 'run without cvc5, and so without the baseline')
  .option('--no-check', 'do not compare the answers with the expected ones')
  .option('--timeout <seconds>', "for each problem, in place of its set's", readSeconds)
  .addHelpText('after', `\nSets: ${SETS.map(({ name }) => name).join(', ')}`)
  .parse();
const flags = program.opts<{
  against?: string;
  baseline: boolean;
  cvc5: boolean;
  check: boolean;
  timeout?: number;
}>();

function readSeconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

function readCheckout(path: string): string {
  // npm runs a script in the package's folder, and notes the one that it was called in.
  const root = resolve(process.env.INIT_CWD ?? '', path);
  if (existsSync(commandIn(root))) return root;
  throw new InvalidArgumentError(`There is no ${commandIn(root)}; run \`npm run build\` there.`);
}

function matches(filter: string, set: BenchmarkSet, name: string): boolean {
  if (SETS.some((other) => other.name === filter)) return set.name === filter;
  return `${set.name}/${name}`.includes(filter);
}

async function verdictOn(benchmark: Benchmark, { result }: Run): Promise<Verdict> {
  if (!result || !flags.check) return { faults: [] };
  try {
    return await checkAnswer(benchmark, result, (input) =>
      solve(input, { checker, timeoutSeconds: CHECK_SECONDS }),
    );
  } catch (error) {
    return { faults: [`the check failed: ${error instanceof Error ? error.message : error}`] };
  }
}

/** A run that ends without a best answer would have needed longer, so its time is a lower bound. */
async function baselineOf(benchmark: Benchmark): Promise<Measurement['baseline']> {
  const { result, seconds } = await runProcess(benchmark, 'paper', BASELINE_SECONDS);
  if (result?.status === 'best') return { seconds, isCut: false };
  return result && { seconds: Math.min(seconds, BASELINE_SECONDS), isCut: true };
}

async function measure(set: BenchmarkSet, benchmarks: readonly Benchmark[]) {
  const hasBaseline = set.hasBaseline === true && flags.baseline && hasCvc5 && !against;
  const timeout = flags.timeout ?? set.timeout;
  const table = new Table({ hasBaseline, hasPoints: set.width !== undefined, hasOther: !!against });
  console.log(`\n${table.header(set.name)}`);
  const all: Measurement[] = [];
  for (const [i, benchmark] of benchmarks.entries()) {
    const under = async (cli: string): Promise<Measurement> => {
      const run = set.isWarm
        ? await runOnWarmService(benchmark, timeout, cli)
        : await runProcess(benchmark, 'auto', timeout, cli);
      return { benchmark, ...run, ...(await verdictOn(benchmark, run)) };
    };
    // The builds take turns at going first, so that neither always finds the caches warm.
    let other = against && i % 2 === 1 ? await under(commandIn(against)) : undefined;
    const own = await under(CLI);
    if (against) other ??= await under(commandIn(against));
    const baseline = hasBaseline ? await baselineOf(benchmark) : undefined;
    const one = { ...own, baseline, other };
    const isExcused = set.mayBePartial && one.result && one.faults.length === 0;
    if (!isSolved(one) && !isExcused) process.exitCode = 1;
    console.log(table.row(one));
    all.push(one);
  }
  console.log(summaryOf(all));
  return all;
}

if (!flags.cvc5) process.env.TIGHTSPEC_CVC5 = 'off';
const hasCvc5 = findCvc5() !== undefined;
const { against } = flags;
const sets = SETS.map((set) => ({ ...set, root: against }));
const filters = program.args;
for (const filter of filters) {
  if (!sets.some((set) => namesIn(set).some((name) => matches(filter, set, name)))) {
    program.error(`no set or problem matches "${filter}"; --help lists the sets`, { exitCode: 2 });
  }
}

const machine = `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`;
console.log(`${machine}, ${hasCvc5 ? 'with' : 'without'} cvc5`);
// For the checks alone. It starts before the first measurement, so that they do not compete.
const checker = new CheckerProcess();
await checker.ready();
const targets: string[] = [];
const compared = new Map<string, Compared[]>();
for (const set of sets) {
  const names = namesIn(set).filter(
    (name) => filters.length === 0 || filters.some((filter) => matches(filter, set, name)),
  );
  if (names.length === 0) continue;
  const all = await measure(set, loadBenchmarks({ ...set, names }));
  if (against) compared.set(set.name, all.filter(isCompared));
  // A target is about a whole set, and about answers that were checked.
  if (names.length < namesIn(set).length || !flags.check) continue;
  targets.push(...set.targets.map((target) => targetLine(set.name, target, all)));
}
await checker.close();
if (targets.length > 0) console.log(`\n${targets.join('\n')}`);
if (against) console.log(`\nAgainst ${against}\n${comparisonLines(compared).join('\n')}`);
