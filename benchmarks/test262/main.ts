// Checks the translation's rules against Test262, which shares none of their blind spots.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { compareAll, type Verdict } from './compare.js';
import { codeOf, testsIn } from './select.js';
import { wrap } from './wrap.js';

const TESTS_IN_A_FILE = 50;

const program = new Command('npm run bench:test262 --')
  .description('Translates the tests of Test262, and compares each model with Node.')
  .argument('<checkout>', 'a checkout of https://github.com/tc39/test262')
  .argument('[filters...]', 'run only the tests whose path contains one of these')
  .option('--verbose', 'print the verdict on every test that is tried')
  .parse();
const { verbose } = program.opts<{ verbose?: boolean }>();
const [folder, ...filters] = program.args;

// npm runs a script in the package's folder, wherever it was started.
const checkout = resolve(process.env.INIT_CWD ?? '.', folder);
if (!existsSync(join(checkout, 'test')))
  program.error(`${folder} has no folder test/; give the root of a Test262 checkout`);

const paths = testsIn(checkout, filters);
const tried = paths.flatMap((path) => {
  const code = codeOf(readFileSync(join(checkout, 'test', path), 'utf8'));
  return code === undefined ? [] : [{ path, code }];
});
const verdicts: Verdict[] = [];
for (let start = 0; start < tried.length; start += TESTS_IN_A_FILE) {
  const some = tried.slice(start, start + TESTS_IN_A_FILE);
  for (const [i, verdict] of compareAll(some.map(({ code }) => wrap(code))).entries()) {
    verdicts.push(verdict);
    if (verbose || verdict.kind === 'disagrees')
      console.log(`${some[i].path}: ${describe(verdict)}`);
  }
}

function describe(verdict: Verdict): string {
  if ('reason' in verdict) return `${verdict.kind}: ${verdict.reason}`;
  return verdict.kind === 'agrees' && !verdict.isPassed ? 'fails in both' : verdict.kind;
}

const count = (word: string) => verdicts.filter((one) => describe(one).startsWith(word)).length;
const rows = [
  ['translated, and passes in the model as in Node', count('agrees')],
  ['translated, and fails in the model as in Node', count('fails in both')],
  ['translated, but comes to an unmodelled case', count('unmodelled')],
  ['translated, but too long to evaluate', count('too long')],
  ['translated, and the model disagrees with Node', count('disagrees')],
  ['refused', count('refused')],
  ['not tried', paths.length - tried.length],
];
console.log(`\nNode ${process.version}, ${process.uptime().toFixed(0)} s\n`);
console.log('| tests | count |\n|---|---|');
for (const row of rows) console.log(`| ${row.join(' | ')} |`);
process.exitCode = count('disagrees') > 0 ? 1 : 0;
