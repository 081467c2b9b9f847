// Replays real commits, to count the changes of behaviour that tightspec shows.
import { resolve } from 'node:path';
import { Command } from 'commander';
import { clipped } from '../../language/index.js';
import { Clone } from './clone.js';
import { diffOfCommit } from './diff.js';
import { labelOfCommit, type Replayed, readList } from './list.js';
import { undoUnderSnapshot } from './snapshot.js';

const program: Command = new Command('npm run bench:commits --')
  .description('Undoes each fix of an exported function, and counts those that a snapshot catches.')
  .argument('<list>', 'JSON Lines of { commit, kind, file, name, unit }')
  .argument('<checkouts...>', 'git repositories, which are only read')
  .option('--only <regex>', 'just the entries whose "COMMIT FILE#NAME" matches')
  .option('--diff', 'count the fixes that `diff` shows, and run its calls OUTSIDE the sandbox')
  .option('--units <list>', 'any of function, private and class', 'function')
  .parse();
const { only = '', diff, units } = program.opts<{ only?: string; diff?: true; units: string }>();
const replay = diff ? diffOfCommit : undoUnderSnapshot;

// npm runs a script in the package's folder, wherever it was started.
const [list, ...checkouts] = program.args.map((path) => resolve(process.env.INIT_CWD ?? '.', path));

async function replayAll(): Promise<Replayed[]> {
  const entries = readList(list)
    .filter(({ kind, unit }) => kind === 'fix' && units.split(',').includes(unit))
    .filter((entry) => new RegExp(only).test(labelOfCommit(entry)));
  const all: Replayed[] = [];
  for (const checkout of checkouts) {
    const clone = await Clone.of(checkout);
    for (const entry of entries) {
      if (!(await clone.has(entry))) continue;
      const replayed = await replay(clone, entry).catch(
        (error: Error): Replayed => ({ ending: 'skipped', detail: error.message }),
      );
      const time = replayed.seconds ? `, ${replayed.seconds.toFixed(1)} s` : '';
      console.log(`${replayed.ending.padEnd(8)}${labelOfCommit(entry)}${time}`);
      console.log(`        ${clipped(replayed.detail.replace(/\s+/g, ' '), 300)}`);
      all.push(replayed);
    }
    clone.remove();
  }
  if (all.length === 0) throw new Error('no commit of the list is in these repositories');
  return all;
}

const all = await replayAll().catch(({ message }: Error) =>
  program.error(message, { exitCode: 2 }),
);
const count = (ending: Replayed['ending']) => all.filter((one) => one.ending === ending).length;
const share = ((100 * count('caught')) / all.length).toFixed(1);
console.log(
  `\ncaught ${count('caught')} of ${all.length} (${share}%); ${count('skipped')} skipped`,
);
if (count('false') > 0) program.error(`${count('false')} calls do not differ in Node`);
