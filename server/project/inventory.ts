import { resolve } from 'node:path';
import { ownerOf } from '../../code/frontend/program/names.js';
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
}

export interface Unread {
  readonly file: string;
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
  return joined(each);
}

export function joined(each: readonly Inventory[]): Inventory {
  return {
    targets: each.flatMap((one) => one.targets),
    gone: each.flatMap((one) => one.gone),
    unread: each.flatMap((one) => one.unread),
    excluded: each.flatMap((one) => one.excluded),
  };
}

async function inventoryOf(
  context: ProjectContext,
  file: string,
  sections: readonly Section[],
): Promise<Inventory> {
  const isExcluded = (...names: string[]) =>
    context.config?.excludes(
      resolve(context.file.root, file),
      ...names.flatMap((name) => [name, ownerOf(name)]),
    ) === true;
  if (isExcluded()) return { targets: [], gone: [], unread: [], excluded: sections };
  const wanted = sections.filter(({ name }) => !isExcluded(name));
  const { targets, ...rest } = await functionsIn(context, file, wanted);
  const left = targets.filter((one) => isExcluded(one.localName, one.exportedAs));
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
    if (!exports || ownersOf(exports, sections).size < sections.length) {
      exports = cache.add(file, await workers.asker.ask('outline', inputOf(context, file), names));
    }
  } catch (error) {
    const found = failureOf(error);
    const failure = { ...found, file: found.file ?? context.file.shown(file) };
    return { targets: [], gone: [], unread: [{ file, failure, sections }] };
  }
  const owners = ownersOf(exports, sections);
  for (const one of exports) cache.dropIfCallsChanged(file, one);
  const targets = exports.map((one) => ({ ...one, file, section: owners.get(one) }));
  const gone = sections.filter((section) => !targets.some((one) => one.section === section));
  return { targets, gone: gone.map((section) => ({ section, isFileGone: false })), unread: [] };
}

/** A section that an earlier release has written may have the name that the file uses. */
function ownersOf(exports: readonly Export[], sections: readonly Section[]): Map<Export, Section> {
  const [byExport, byFile] = (['name', 'localName'] as const).map((key) => {
    const owners = new Map<Export, Section>();
    for (const section of sections) {
      const free = exports.filter((one) => one.subject === section.subject && !owners.has(one));
      const owner =
        free.find((one) => one[section.isExportName ? 'name' : key] === section.name) ??
        free.find(({ exportedAs }) => exportedAs === section.name);
      if (owner) owners.set(owner, section);
    }
    return owners;
  });
  return byFile.size > byExport.size ? byFile : byExport;
}
