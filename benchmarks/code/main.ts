import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve, sep } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { randomFor, shuffled } from '../../search/random.js';
import { type Answer, answerFor, answersFor } from './answers.js';
import { Checker } from './checks.js';
import {
  comparisonOf,
  mutationReport,
  outcomeOf,
  sampleOf,
  summaryOf,
  testsReport,
  uncheckedReport,
  validationReport,
} from './report.js';
import { labelOf, type Target, targetsIn } from './targets.js';

const program: Command = new Command('npm run bench:code --')
  .description('Runs tightspec on every exported function, or class, under the folders.')
  .argument('[folders...]', 'folders or files of TypeScript or JavaScript')
  .option('--classes', 'take the classes, and not the functions')
  .option('--jobs <n>', 'how many to run at once; more than one distorts the times', readCount, 1)
  .option('--only <regex>', 'just the functions whose FILE#NAME matches', readPattern)
  .option('--against <checkout>', 'run each function with another built checkout too, and compare')
  .option('--save <file>', 'write the answers as JSON')
  .option('--resume', 'keep the answers that the file of --save has, and run the rest')
  .option('--load <file>', 'use saved answers, in place of the runs')
  .option('--sample <n>', 'print so many random answers beside their source', readCount)
  .option('--seed <n>', 'chooses the sample', readCount, 1)
  .option('--mutants', 'count the mutants that the answers catch')
  .option('--mutants-each <n>', 'how many of them for each class', readCount, 4)
  .option('--no-project-calls', "hide the project's tests, examples and call sites from the runs")
  .option('--tests', "hold the answers against the calls in the project's tests")
  .option('--validate-in-node', 'hold the answers against new calls, OUTSIDE the sandbox')
  .parse();
const flags = program.opts<{
  classes?: boolean;
  jobs: number;
  only?: RegExp;
  against?: string;
  save?: string;
  resume?: boolean;
  load?: string;
  sample?: number;
  seed: number;
  mutants?: boolean;
  mutantsEach: number;
  projectCalls: boolean;
  tests?: boolean;
  validateInNode?: boolean;
}>();

function readCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

function readPattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch {
    throw new InvalidArgumentError('It must be a regular expression.');
  }
}

/** Each of the jobs works through the items one at a time. */
async function inJobs<T extends Target, R>(
  verb: string,
  items: readonly T[],
  work: (item: T, job: number) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const jobs = Array.from({ length: flags.jobs }, async (_, job) => {
    for (const [i, item] of queue) {
      console.error(`${verb} ${i + 1}/${items.length} ${labelOf(item)}`);
      results[i] = await work(item, job);
    }
  });
  await Promise.all(jobs);
  return results;
}

async function gather(): Promise<Answer[]> {
  // npm runs a script in the package's folder, wherever it was started.
  const folders = program.args.map(fromCaller);
  const named = [flags.load, flags.against].flatMap((path) => (path ? fromCaller(path) : []));
  const missing = [...folders, ...named].find((path) => !existsSync(path));
  if (missing) program.error(`there is no ${missing}`, { exitCode: 2 });
  const isWanted = (target: Target): boolean => flags.only?.test(labelOf(target)) ?? true;
  if (!flags.load) {
    if (folders.length === 0) program.error('name a folder, or --load a file', { exitCode: 2 });
    const targets = targetsIn(folders, console.error, flags.classes).filter(isWanted);
    return runAll(
      flags.projectCalls ? targets : targets.map((one) => ({ ...one, hidesCalls: true })),
    );
  }
  const isInside = ({ file }: Target): boolean =>
    folders.length === 0 || folders.some((folder) => `${file}${sep}`.startsWith(`${folder}${sep}`));
  return savedIn(fromCaller(flags.load)).filter(
    (answer) => isInside(answer) && isWanted(answer) && !answer.isClass === !flags.classes,
  );
}

/** In a shuffled order, and saved as they come, so that a run that is cut short is a fair sample. */
async function runAll(targets: readonly Target[]): Promise<Answer[]> {
  const file = flags.save && fromCaller(flags.save);
  const earlier = file && flags.resume && existsSync(file) ? savedIn(file) : [];
  const known = new Map(earlier.map((answer) => [labelOf(answer), answer]));
  const open = targets.filter((target) => !known.has(labelOf(target)));
  await inJobs('running', shuffled(open, randomFor('order', 0)), async (target) => {
    const answer = flags.against
      ? await answersFor(target, fromCaller(flags.against), known.size % 2 === 1)
      : await answerFor(target);
    known.set(labelOf(target), answer);
    const all = [...known.keys()].sort().map((label) => known.get(label));
    if (file) writeFileSync(file, `${JSON.stringify(all, null, 1)}\n`);
  });
  return targets.flatMap((target) => known.get(labelOf(target)) ?? []);
}

function savedIn(file: string): Answer[] {
  return JSON.parse(readFileSync(file, 'utf8'));
}

function fromCaller(path: string): string {
  return resolve(process.env.INIT_CWD ?? '.', path);
}

function print(lines: readonly string[]): void {
  if (lines.length > 0) console.log(lines.join('\n'));
}

const { mutants: hasMutants = false, validateInNode: hasValidation = false } = flags;
const { tests: hasTests = false, classes: hasClasses = false } = flags;
const mutantsEach = hasMutants ? flags.mutantsEach : 0;
if (hasClasses && hasMutants && !hasValidation)
  program.error('the mutants of a class run in Node, so add --validate-in-node', { exitCode: 2 });
if (hasClasses && (hasTests || flags.sample))
  program.error('--tests and --sample are for functions', { exitCode: 2 });
const answers = await gather();
if (answers.length === 0)
  program.error(`no exported ${hasClasses ? 'class' : 'function'} was found`, { exitCode: 2 });
print([
  `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`,
  '',
  ...summaryOf(answers),
  ...comparisonOf(answers),
]);
if (answers.some(({ ending }) => ending === 'crashed' || ending === 'hung')) process.exitCode = 1;

if (hasMutants || hasValidation || hasTests) {
  const checkers = Array.from({ length: flags.jobs }, () => new Checker());
  const checked = await inJobs('checking', answers, async (answer, job) => {
    const order = { answer, hasMutants, mutantsEach, hasValidation, hasTests };
    const checks = await checkers[job].check(order);
    if (hasClasses) console.error(`  ${answer.name}: ${outcomeOf(checks)}`);
    return [answer, checks] as const;
  });
  for (const checker of checkers) checker.close();
  if (hasMutants) print(mutationReport(checked));
  if (hasValidation) print(validationReport(checked));
  if (hasTests) print(testsReport(checked));
  print(uncheckedReport(checked));
  const failures = checked.flatMap(([, { validation }]) => validation?.failures ?? []);
  if (failures.some(({ mark }) => mark === 'proved' || mark === 'bounded')) process.exitCode = 1;
}
print(
  shuffled(answers, randomFor('sample', flags.seed))
    .slice(0, flags.sample ?? 0)
    .flatMap(sampleOf),
);
