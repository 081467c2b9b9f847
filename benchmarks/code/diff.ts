// Compares functions with their own mutants, and holds each verdict of `same` against Node.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { locate } from '../../code/frontend/program/files.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { Project } from '../../code/frontend/program/project.js';
import { nodesIn } from '../../code/frontend/program/syntax.js';
import { CodeProcess } from '../../code/reader/process.js';
import { Runner } from '../../code/runtime/calls/runner.js';
import { standardMutator } from '../../code/runtime/sandbox/mutations.js';
import { keyOf } from '../../code/runtime/values/index.js';
import type { Bounds } from '../../language/result.js';
import { randomFor, shuffled } from '../../search/random.js';
import { compare } from '../../server/compare.js';
import { CheckerProcess } from '../../solvers/checker-process.js';
import { heldOutOperators } from './mutation-operators.js';
import { startNode } from './node-engine.js';
import { labelOf, projectOf, type Target, targetsIn } from './targets.js';
import { callsOf, isWithin } from './validation.js';

const program: Command = new Command('npm run bench:diff --')
  .description('Counts the mutants that `diff` shows. It runs the code OUTSIDE the sandbox.')
  .argument('<folders...>', 'folders or files of TypeScript or JavaScript')
  .option('--sample <n>', 'so many functions, drawn at random', Number)
  .option('--seed <n>', 'chooses the functions, and the one mutant of each', Number, 1)
  .parse();
const { sample, seed } = program.opts<{ sample?: number; seed: number }>();
const random = randomFor('diff', seed);
const children = { reader: new CodeProcess(), checker: new CheckerProcess() };

/** The file's text with one change in the function, and that change. */
function mutantOf({ file, name }: Target): { source: string; change: string } | undefined {
  const { declaration } = chooseFunction(projectOf(file), name);
  const changes = nodesIn(declaration).flatMap((node) => [
    ...standardMutator(node),
    ...heldOutOperators(node),
  ]);
  if (changes.length === 0) return undefined;
  const [node, text] = random.pick(changes);
  const whole = node.getSourceFile().text;
  const source = whole.slice(0, node.getStart()) + text + whole.slice(node.end);
  return { source, change: `${node.getText()} → ${text}`.replace(/\s+/g, ' ').slice(0, 120) };
}

/** A new call on which the two return different values in Node, within the bounds if any. */
async function differenceInNode({ file, name }: Target, source: string, bounds?: Bounds | null) {
  const open = (project: Project) =>
    Runner.open(project, chooseFunction(project, name), { seed: seed + 1, startEngine: startNode });
  const before = await open(projectOf(file));
  const after = await open(new Project(locate({ file, source }, true)));
  if (before.isRandom || before.keepsState) return undefined;
  for (const { args, outcome } of callsOf(before)) {
    if (outcome.kind !== 'returned') continue;
    const other = after.call(args).outcome;
    if (other.kind !== 'returned' || keyOf(other.value) === keyOf(outcome.value)) continue;
    if (!bounds || isWithin(args, bounds, before)) return before.show(args);
  }
  return undefined;
}

/** `shown`, `missed`, or the mark of a `same` that Node bears out. A false proof is `FALSE`. */
async function judge(target: Target, source: string): Promise<[ending: string, call?: string]> {
  const { file, name } = target;
  const against = { source: readFileSync(file, 'utf8') };
  const answer = await compare({ file, source, function: name, onDisk: true, against }, children);
  if (answer.verdict === 'differs') return ['shown'];
  const mark = answer.verdict === 'same' ? answer.soundness : answer.verdict;
  const call = await differenceInNode(target, source, mark === 'bounded' ? answer.bounds : null);
  if (call === undefined) return [mark];
  return [mark === 'proved' || mark === 'bounded' ? 'FALSE' : 'missed', call];
}

// The code's promises may be rejected with no one to hear it.
process.on('unhandledRejection', () => {});
const folders = program.args.map((path) => resolve(process.env.INIT_CWD ?? '.', path));
const counts: Record<string, number> = {};
for (const target of shuffled(targetsIn(folders, console.error), random).slice(0, sample)) {
  const mutant = mutantOf(target);
  if (!mutant) continue;
  const [ending, detail = ''] = await judge(target, mutant.source).catch(({ message }: Error) => [
    'invalid',
    message,
  ]);
  counts[ending] = (counts[ending] ?? 0) + 1;
  console.log(`${ending.padEnd(10)}${labelOf(target)}  ${mutant.change}  ${detail}`.trimEnd());
}
const tally = Object.entries(counts).map(([ending, count]) => `${count} ${ending}`);
console.log(`\n${tally.join(', ')}`);
process.exit(counts.FALSE ? 1 : 0);
