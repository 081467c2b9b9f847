import { posix, resolve } from 'node:path';
import type { Export } from '../../code/frontend/program/outline.js';
import { byCodeUnits, groupBy } from '../../language/collections.js';
import type { Memo } from './cache.js';
import { failureOf, inputOf, type ProjectContext } from './context.js';
import { kindOf } from './disk.js';
import type { Section } from './format/snapshot.js';
import type { Unchecked } from './verification.js';

/** A function of today's code. */
export interface ProjectFunction extends Export {
  readonly file: string;
  readonly memo: Memo;
  /** What the snapshot says of it. */
  readonly section?: Section;
}

export interface Gone {
  readonly section: Section;
  readonly isFileGone: boolean;
  /** A new function that seems to be the same one. */
  readonly successor?: ProjectFunction;
}

export interface Unread {
  readonly failure: Unchecked;
  readonly sections: readonly Section[];
}

/** Today's functions against the stored ones. */
export interface Inventory {
  readonly targets: readonly ProjectFunction[];
  readonly gone: readonly Gone[];
  readonly unread: readonly Unread[];
  /** The stored functions that the config now leaves out. */
  readonly excluded: readonly Section[];
}

/** Looks at these files, and at those of the sections. */
export async function takeInventory(
  context: ProjectContext,
  files: readonly string[],
  sections: readonly Section[],
): Promise<Inventory> {
  const stored = groupBy(sections, ({ file }) => file);
  const all = [...new Set([...files, ...stored.keys()])].sort(byCodeUnits);
  const tick = context.stage('files', all.length);
  const each = await context.workers.map(all, (file) =>
    inventoryOf(context, file, stored.get(file) ?? []).finally(tick),
  );
  const targets = each.flatMap((one) => one.targets);
  const gone = withSuccessors(
    each.flatMap((one) => one.gone),
    targets.filter(({ section }) => !section),
  );
  const excluded = each.flatMap((one) => one.excluded);
  return { targets, gone, unread: each.flatMap((one) => one.unread), excluded };
}

async function inventoryOf(
  context: ProjectContext,
  file: string,
  sections: readonly Section[],
): Promise<Inventory> {
  const isExcluded = (...names: string[]) =>
    context.config?.excludes(
      resolve(context.file.root, file),
      ...names.flatMap((name) => [name, name.split('.')[0]]),
    ) === true;
  if (isExcluded()) return { targets: [], gone: [], unread: [], excluded: sections };
  const wanted = sections.filter(({ name }) => !isExcluded(name));
  const { targets, ...rest } = await functionsIn(context, file, wanted);
  const left = targets.filter(({ name, exportedAs }) => isExcluded(name, exportedAs));
  return {
    ...rest,
    targets: targets.filter((one) => !left.includes(one)),
    excluded: sections.filter(
      (one) => !wanted.includes(one) || left.some(({ section }) => section === one),
    ),
  };
}

async function functionsIn(
  context: ProjectContext,
  file: string,
  sections: readonly Section[],
): Promise<Omit<Inventory, 'excluded'>> {
  const { cache, workers } = context;
  if (kindOf(resolve(context.file.root, file)) !== 'file') {
    const gone = sections.map((section) => ({ section, isFileGone: true }));
    return { targets: [], gone, unread: [] };
  }
  const names = sections.map(({ name }) => name);
  let exports = cache.exportsOf(file);
  try {
    if (!exports || !sections.every((one) => exports && exportOf(exports, one))) {
      exports = cache.add(file, await workers.asker.ask('outline', inputOf(context, file), names));
    }
  } catch (error) {
    const found = failureOf(error);
    const failure = { ...found, file: found.file ?? context.file.shown(file) };
    return { targets: [], gone: [], unread: [{ failure, sections }] };
  }
  const owners = new Map(sections.map((section) => [exportOf(exports, section), section]));
  for (const one of exports) cache.dropIfCallsChanged(file, one);
  const targets = exports.map((one) => ({ ...one, file, section: owners.get(one) }));
  const gone = sections.filter((section) => !targets.some((one) => one.section === section));
  return { targets, gone: gone.map((section) => ({ section, isFileGone: false })), unread: [] };
}

function exportOf(exports: readonly Export[], wanted: Section): Export | undefined {
  const alike = exports.filter(({ subject }) => subject === wanted.subject);
  return (
    alike.find(({ name }) => name === wanted.name) ??
    alike.find(({ exportedAs }) => exportedAs === wanted.name)
  );
}

/** A successor has the same name in another file, or is the one new name in the same file. */
function withSuccessors(gone: readonly Gone[], added: readonly ProjectFunction[]): Gone[] {
  const keys = [
    ({ name, file }: Section | ProjectFunction) => `${name} ${posix.basename(file)}`,
    ({ name }: Section | ProjectFunction) => name,
    ({ file }: Section | ProjectFunction) => file,
  ];
  const successors = new Map<Gone, ProjectFunction>();
  for (const key of keys) {
    const keyOf = (one: Section | ProjectFunction) =>
      `${one.subject} ${one.name.includes('.')} ${key(one)}`;
    const taken = new Set(successors.values());
    const free = groupBy(
      added.filter((one) => !taken.has(one)),
      keyOf,
    );
    const open = gone.filter((one) => !successors.has(one));
    for (const [shared, [first, ...others]] of groupBy(open, ({ section }) => keyOf(section))) {
      const candidates = free.get(shared) ?? [];
      if (others.length === 0 && candidates.length === 1) successors.set(first, candidates[0]);
    }
  }
  return gone.map((one) => ({ ...one, successor: successors.get(one) }));
}
