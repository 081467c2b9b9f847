// What `snapshot` does with each stored section, before it looks at any line.
import { resolve } from 'node:path';
import type { ProjectContext } from './context.js';
import { kindOf } from './disk.js';
import type { Section } from './format/snapshot.js';
import { type Inventory, joined, takeInventory } from './inventory.js';
import { Moves } from './moves.js';
import { Selection } from './selection.js';
import { findSuccessors, mayBeIn } from './successors.js';

/** A function that has moved is among the `targets`, with its old section. */
export interface UpdatePlan extends Omit<Inventory, 'gone'> {
  readonly gone: readonly Section[];
  /** The sections that the selection does not cover. */
  readonly untouched: readonly Section[];
  /** Those of the next snapshot. */
  readonly paths: readonly string[];
}

export async function planOf(context: ProjectContext, selection: Selection): Promise<UpdatePlan> {
  const { root, snapshot } = context.file;
  const { sections = [], paths = [] } = snapshot ?? {};
  const isCovered = ({ file }: Section) => selection.covers(file);
  // A file that is gone may have moved into the selection from anywhere.
  const open = new Set(
    sections.filter((one) => isCovered(one) || !kindOf(resolve(root, one.file))),
  );
  const files = new Set(selection.files());
  const first = await takeInventory(context, [...files], [...open]);
  const { successors, unread } = await findSuccessors(context, first);
  const moves = new Moves(root, successors);
  const next = moves.paths([...paths, ...selection.paths]);

  // A folder that has moved may have new functions too.
  for (const { file } of sections) files.add(file);
  const newPaths = next.filter((path) => !paths.includes(path));
  const homes = [...successors.values()].map(({ file }) => file);
  const arrived = [...homes, ...new Selection(root, newPaths).files()];
  const unseen = arrived.filter((file) => !files.has(file));
  const more = await takeInventory(context, unseen, []);
  const all = joined([first, more]);
  const inherited = new Map([...successors].map(([section, one]) => [idOf(one), section]));
  const targets = all.targets.map((one) => {
    const section = one.section ?? inherited.get(idOf(one));
    return { ...one, section: section && moves.follow(section) };
  });

  const lost = all.gone.map(({ section }) => section).filter((one) => !successors.has(one));
  const gone = new Set(lost.filter(isCovered));
  // What may be in a file that cannot be read is not known to be gone.
  const doubts = new Map([...unread, ...more.unread].map((one) => [one.file, one]));
  const kept = [...doubts.values()].flatMap((one) => {
    const doubtful = mayBeIn(root, one.file, [...gone]);
    for (const section of doubtful) gone.delete(section);
    const isOfInterest = doubtful.length > 0 || all.unread.some(({ file }) => file === one.file);
    return isOfInterest ? { ...one, sections: [...one.sections, ...doubtful] } : [];
  });
  const outside = [
    ...sections.filter((one) => !open.has(one)),
    ...lost.filter((one) => !isCovered(one)),
  ];
  const untouched = outside.map(moves.follow);
  // A path stays while a section waits for its file.
  const waiting = [...untouched, ...kept.flatMap((one) => one.sections)];
  const there = new Selection(root, next).paths;
  const awaited = paths.filter((path) => {
    const one = new Selection(root, [path]);
    return one.paths.length === 0 && waiting.some(({ file }) => one.covers(file));
  });
  return {
    ...all,
    targets,
    gone: [...gone],
    unread: kept,
    untouched,
    paths: [...there, ...awaited],
  };
}

function idOf({ file, name, subject }: Pick<Section, 'file' | 'name' | 'subject'>): string {
  return JSON.stringify([file, name, subject]);
}
