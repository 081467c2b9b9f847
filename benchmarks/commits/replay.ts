import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Update } from '../../server/project/update.js';
import type { Verification } from '../../server/project/verification.js';
import { targetsIn } from '../code/targets.js';
import { measure } from '../project/measure.js';
import type { Clone } from './clone.js';
import type { ListedCommit } from './list.js';

export interface Replayed {
  readonly ending: 'caught' | 'missed' | 'skipped';
  /** The line and the call that caught it, or why nothing did. */
  readonly detail: string;
}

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
  const broken = report.broken.filter(isOwn).find(({ call }) => call !== null);
  if (broken)
    return { ending: 'caught', detail: `${broken.text}, but ${broken.call} ${broken.outcome}` };
  const reason = report.unchecked.find(isOwn)?.message ?? report.gone.find(isOwn)?.reason;
  return { ending: 'missed', detail: reason ?? `${report.stats.held} lines hold` };
}
