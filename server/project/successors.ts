// Which new function is a stored one that has moved, or has been renamed.
import { posix, resolve } from 'node:path';
import { ownerOf } from '../../code/frontend/program/names.js';
import { groupBy } from '../../language/collections.js';
import { failureOf, type ProjectContext } from './context.js';
import { bytesOf } from './disk.js';
import type { Section } from './format/snapshot.js';
import { type Inventory, joined, type ProjectFunction, takeInventory } from './inventory.js';
import { isUpheld } from './outcomes.js';
import { Selection } from './selection.js';

type Named = Section | ProjectFunction;
export type Successors = ReadonlyMap<Section, ProjectFunction>;

/** The most parts of a path, from its end, by which files of one name are told apart. */
const MOST_PARTS = 8;

/** From the strongest evidence to the weakest: the same name in a like file, in any, or a new name. */
const KEYS: readonly ((one: Named) => string)[] = [
  ...Array.from({ length: MOST_PARTS }, (_, i) => (one: Named) => endOf(one, MOST_PARTS - i)),
  // Any two files may have laws, or a default export without a name.
  ({ name, file, subject }) => (subject === 'laws' || ownerOf(name) === 'default' ? file : name),
  ({ name, file }) => `${file} ${name.slice(ownerOf(name).length)}`,
  ({ file }) => file,
];

/**
 * Looks among the new functions, and then, for a file that is gone, in the snapshot's other
 * folders. `unread` has the files there and here that cannot be read.
 */
export async function findSuccessors(
  context: ProjectContext,
  inventory: Inventory,
): Promise<{ successors: Successors } & Pick<Inventory, 'unread'>> {
  const { root, snapshot } = context.file;
  const successors = new Map<Section, ProjectFunction>();
  await match(context, inventory, successors);
  const open = inventory.gone.filter((one) => one.isFileGone && !successors.has(one.section));
  if (open.length === 0) return { successors, unread: inventory.unread };
  const known = [...(snapshot?.sections ?? []), ...inventory.targets, ...inventory.unread];
  const seen = new Set(known.map(({ file }) => file));
  const sections = open.map(({ section }) => section);
  const files = new Selection(root, ['.']).files().filter((file) => {
    // A compiled copy is not where a file has gone.
    const alike = sections.filter((one) => posix.extname(one.file) === posix.extname(file));
    return !seen.has(file) && mayBeIn(root, file, alike).length > 0;
  });
  const elsewhere = await takeInventory(context, files, []);
  await match(context, { ...elsewhere, gone: open }, successors);
  return { successors, unread: joined([inventory, elsewhere]).unread };
}

/** Those of the sections that the file may hold, going by its name and its words. */
export function mayBeIn(root: string, file: string, sections: readonly Section[]): Section[] {
  if (sections.length === 0) return [];
  const words = new Set(`${bytesOf(resolve(root, file))}`.match(/[\p{L}\p{N}_$]+/gu));
  const name = posix.basename(file);
  return sections.filter(
    (one) => posix.basename(one.file) === name || words.has(ownerOf(one.name)),
  );
}

async function match(
  context: ProjectContext,
  { gone, targets }: Inventory,
  successors: Map<Section, ProjectFunction>,
): Promise<void> {
  const sections = gone.map(({ section }) => section);
  const added = targets.filter(({ section }) => !section);
  for (const key of KEYS) {
    const keyOf = (one: Named) => `${one.subject} ${one.name.includes('.')} ${key(one)}`;
    const taken = new Set(successors.values());
    const free = groupBy(
      added.filter((one) => !taken.has(one)),
      keyOf,
    );
    const open = groupBy(
      sections.filter((one) => !successors.has(one)),
      keyOf,
    );
    const pairs = [...open].filter(
      ([key, { length }]) => length === 1 && free.get(key)?.length === 1,
    );
    await context.workers.map(pairs, async ([shared, [section]]) => {
      const [target] = free.get(shared) as ProjectFunction[];
      if (await fits(context, section, target)) successors.set(section, target);
    });
  }
  // The laws of a file that has a new name go where its functions have gone.
  const moves = new Map([...successors].map(([{ file }, target]) => [file, target.file]));
  for (const laws of sections.filter((one) => one.subject === 'laws' && !successors.has(one))) {
    const target = added.find((one) => one.subject === 'laws' && one.file === moves.get(laws.file));
    if (target && ![...successors.values()].includes(target)) successors.set(laws, target);
  }
}

/**
 * A snapshot has no types, but its lines show them. They must fit a function's parameters, and
 * under new names all round, most of them must hold.
 */
async function fits(context: ProjectContext, section: Section, target: ProjectFunction) {
  const isSameName = section.name === target.name;
  if (isSameName && posix.basename(section.file) === posix.basename(target.file)) return true;
  if (section.lines.length === 0) return isSameName;
  const isFound = section.lines.some(({ isOwn }) => !isOwn);
  const lines = section.lines
    .filter(({ isOwn }) => !isFound || !isOwn)
    .map((line) => ({ ...line, isOwn: false, mark: 'tested' as const }));
  const { recheckSection } = await import('./recheck.js');
  try {
    const checked = await recheckSection(context, { ...target, section }, { ...section, lines });
    const { outcomes, parameters } = checked;
    const hasSameParameters = `${parameters}` === `${section.parameters}`;
    if (isSameName && hasSameParameters) return true;
    if (outcomes.some(({ fault }) => fault)) return false;
    if (isSameName) return true;
    // That it returns is true of most functions.
    const telling = outcomes.filter((_, i) => /^(ensures|throws)$/.test(lines[i].kind));
    const held = telling.filter(isUpheld).length;
    const needed = hasSameParameters ? Math.min(1, telling.length) : (telling.length + 1) / 2;
    return parameters.length === section.parameters.length && held >= needed;
  } catch (error) {
    // A failure of ours must not cost the lines.
    return failureOf(error).kind === 'stopped' || isSameName;
  }
}

/** Its name, and the last parts of its file's path without the extension. */
function endOf({ name, file }: Named, parts: number): string {
  const path = file.replace(/\.\w+$/, '').split('/');
  return `${name} ${path.slice(-parts)}`;
}
