import type { Finding, Strength } from '../../language/result.js';
import type { ProjectContext } from './context.js';
import { HEAD, printSection, showStatement } from './format/print.js';
import type { Section, Snapshot } from './format/snapshot.js';
import { takeInventory } from './inventory.js';
import { revise, type SearchMethod } from './revision.js';
import { Selection } from './selection.js';
import type { Broken, FunctionSite, Unchecked } from './verification.js';
import { enterFailure, locationOf } from './verify.js';

/** A contract that catches less than this share of the mutants lets most changes through. */
const BARELY_GUARDED = 1 / 3;

/** What `snapshot` has to say of the functions that it looked at. */
export interface Update {
  readonly findings: (FunctionSite & Finding)[];
  /** The functions whose contracts catch few mutants, weakest first. */
  readonly barelyGuarded: (FunctionSite & Strength)[];
  /** Files and functions that could not be described. */
  readonly skipped: Unchecked[];
  /** A person's lines that are false, and those that cannot be read. They stay in the file. */
  readonly broken: Broken[];
  readonly unchecked: Unchecked[];
  /** With the lines that a person had written for each. */
  readonly removed: (Omit<FunctionSite, 'line'> & {
    readonly ownLines: readonly string[];
    readonly isExcluded?: boolean;
  })[];
  readonly stats: Record<
    'functions' | 'added' | 'changed' | 'proved' | 'bounded' | 'tested',
    number
  >;
}

/** The next snapshot. What the selection does not cover stays as it is. */
export async function update(
  context: ProjectContext,
  selection: Selection,
  method: SearchMethod & { readonly width: number },
): Promise<{ snapshot: Snapshot; report: Update }> {
  const { file, settings, workers } = context;
  const { sections = [], paths = [], head = HEAD, foot = [] } = file.snapshot ?? {};
  const covered = sections.filter((one) => selection.covers(one.file));
  const { gone, unread, excluded, ...inventory } = await takeInventory(
    context,
    selection.files(),
    covered,
  );
  const inherited = new Map(gone.map(({ successor, section }) => [successor, section]));
  const targets = inventory.targets.map((one) => ({
    ...one,
    section: one.section ?? inherited.get(one),
  }));
  // A new function or method may have laws with the old ones.
  const grown = new Set(
    targets.filter((one) => !one.section && !one.subject).map((one) => one.file),
  );
  const tick = context.stage('functions', targets.length);
  const revisions = await workers.map(
    targets,
    (target) =>
      revise(
        context,
        target,
        target.subject && target.section && grown.has(target.file)
          ? { ...method, isFresh: true }
          : method,
      ).finally(tick),
    method.width,
  );

  const report: Update = {
    findings: [],
    barelyGuarded: [],
    skipped: unread.map(({ failure }) => failure),
    broken: [],
    unchecked: [],
    removed: [
      ...gone.flatMap(({ successor, section }) => (successor ? [] : [section])),
      ...excluded,
    ].map((section) => ({
      ...(excluded.includes(section) && { isExcluded: true }),
      file: file.shown(section.file),
      function: section.name,
      ownLines: section.lines.filter(({ isOwn }) => isOwn).map(showStatement),
    })),
    stats: {
      functions: targets.filter(({ subject }) => !subject).length,
      added: 0,
      changed: 0,
      proved: 0,
      bounded: 0,
      tested: 0,
    },
  };
  for (const [i, { section, findings, strength, failure, outcomes }] of revisions.entries()) {
    const [location, old] = [locationOf(context, targets[i]), targets[i].section];
    report.findings.push(...findings.map((finding) => ({ ...location, ...finding })));
    if (strength && strength.caught < BARELY_GUARDED * strength.mutants)
      report.barelyGuarded.push({ ...location, ...strength });
    const message = failure?.message ?? section.skipped;
    if (message) report.skipped.push({ kind: failure?.kind ?? 'refused', message, ...location });
    if (!old) report.stats.added += section.subject ? 0 : 1;
    else if (printSection(old) !== printSection(section)) report.stats.changed++;
    for (const [j, line] of section.lines.entries()) {
      if (line.mark || line.kind !== 'ensures') report.stats[line.mark ?? 'tested']++;
      // The lines are about to move, so a fault is given no place.
      if (line.isOwn && outcomes)
        enterFailure(report, context, location, { ...line, place: undefined }, outcomes[j]);
    }
  }
  report.barelyGuarded.sort((a, b) => a.caught / a.mutants - b.caught / b.mutants);
  const snapshot = {
    settings,
    head,
    foot,
    paths: new Selection(file.root, [...paths, ...selection.paths]).paths,
    sections: [
      ...sections.filter((one) => !selection.covers(one.file)),
      ...unread.flatMap((one) => one.sections),
      ...revisions.map(({ section }) => section).filter(saysAnything),
    ],
  };
  return { snapshot, report };
}

/** Most files have no laws, and get no section for them. */
function saysAnything({ subject, lines, deleted, comments, skipped }: Section): boolean {
  return (
    subject !== 'laws' || skipped !== undefined || [...lines, ...deleted, ...comments].length > 0
  );
}
