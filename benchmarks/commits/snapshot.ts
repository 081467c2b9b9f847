import { writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Update } from '../../server/project/update.js';
import type { Broken, Verification } from '../../server/project/verification.js';
import { targetsIn } from '../code/targets.js';
import { measure } from '../project/measure.js';
import type { Clone } from './clone.js';
import type { ListedCommit, Replayed } from './list.js';

/** Takes a snapshot of the changed function, undoes the change, and verifies. */
export async function undoUnderSnapshot(clone: Clone, entry: ListedCommit): Promise<Replayed> {
  const { file, name } = entry;
  await clone.apply(entry);
  const exclude = targetsIn([join(clone.folder, file)], console.error)
    .filter((target) => target.name !== name)
    .map((target) => `${file}#${target.name}`);
  writeFileSync(join(clone.folder, 'tightspec.config.json'), JSON.stringify({ exclude }));
  const isOwn = (one: { function?: string }): boolean => (one.function ?? name) === name;

  const { report: update } = await measure<Update>(['snapshot', file], clone.folder);
  const skipped = update.skipped.find(isOwn);
  if (skipped) return { ending: 'skipped', detail: skipped.message };

  await clone.undo(entry);
  const { report } = await measure<Verification>(['verify'], clone.folder);
  // Only a call counts: a line that no longer fits the signature shows no difference in behaviour.
  const broken = report.broken.filter((one) => isOwn(one) && one.call !== null);
  if (broken.length === 0) {
    const reason = report.unchecked.find(isOwn)?.message ?? report.gone.find(isOwn)?.reason;
    return { ending: 'missed', detail: reason ?? `${report.stats.held} lines hold` };
  }
  const alsoFalse = await brokenWithFix(clone, entry, broken);
  const caught = broken.find(({ text }) => !alsoFalse.includes(text));
  if (!caught) return { ending: 'missed', detail: `false of both versions: ${alsoFalse[0]}` };
  return { ending: 'caught', detail: `${caught.text}, but ${caught.call} ${caught.outcome}` };
}

/**
 * The lines that the same calls refute in the fixed code. Such a line was false all along, and has
 * caught nothing. `verify` makes the calls of a project's tests, so they are given to it as one.
 */
async function brokenWithFix(clone: Clone, entry: ListedCommit, broken: readonly Broken[]) {
  const { dir, base, name: stem } = parse(join(clone.folder, entry.file));
  const test = [
    `import * as subject from ${JSON.stringify(`./${base}`)};`,
    `const ${entry.name} = subject.${entry.name} ?? subject.default;`,
    ...broken.map(({ call }) => `it('calls', () => ${call});`),
  ];
  writeFileSync(join(dir, `${stem}.control.test.ts`), test.join('\n'));
  await clone.redo(entry);
  const { report } = await measure<Verification>(['verify', '--no-cache'], clone.folder);
  return report.broken.map(({ text }) => text);
}
