import type { Finding, Strength } from '../../language/result.js';
import type { ProjectContext } from './context.js';
import { HEAD, printSection, showStatement } from './format/print.js';
import { isWeaker, type Section, type Snapshot } from './format/snapshot.js';
import { counterpartOf } from './merge.js';
import { planOf } from './plan.js';
import { revise, type SearchMethod } from './revision.js';
import type { Selection } from './selection.js';
import type { Broken, FunctionSite, Unchecked, Unproved } from './verification.js';
import { enterFailure, locationOf } from './verify.js';

/** A contract that catches less than this share of the mutants lets most changes through. */
const BARELY_GUARDED = 1 / 3;

/** What `snapshot` has to say of the functions that it looked at. */
export interface Update {
  readonly findings: (FunctionSite & Finding)[];
  /** The functions whose contracts catch few mutants, weakest first. */
  readonly barelyGuarded: (FunctionSite & Strength)[];
  /** Files and functions that could not be described. `linesKept` counts their stored lines. */
  readonly skipped: (Unchecked & { readonly linesKept: number })[];
  /** The stored lines that were found once, and are not in the next snapshot. */
  readonly dropped: (FunctionSite & { readonly lines: readonly string[] })[];
  /** The lines whose marks are lowered. */
  readonly unproved: Unproved[];
  readonly moved: (FunctionSite & { readonly from: Omit<FunctionSite, 'line'> })[];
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
  const { head = HEAD, foot = [] } = file.snapshot ?? {};
  const { targets, gone, unread, excluded, untouched, paths } = await planOf(context, selection);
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
    skipped: unread.map(({ failure, sections }) => ({
      ...failure,
      linesKept: sections.flatMap(({ lines }) => lines).length,
    })),
    dropped: [],
    unproved: [],
    moved: [],
    broken: [],
    unchecked: [],
    removed: [...gone, ...excluded].map((section) => ({
      ...(excluded.includes(section) && { isExcluded: true }),
      file: file.shown(section.file),
      function: section.name,
      ownLines: [
        ...section.directives.map(({ keyword, text }) => `${keyword} ${text}`),
        ...section.lines.filter(({ isOwn }) => isOwn).map(showStatement),
      ],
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
    const linesKept = failure ? section.lines.length : 0;
    if (message)
      report.skipped.push({ kind: failure?.kind ?? 'refused', message, ...location, linesKept });
    if (!old) report.stats.added += section.subject || !saysAnything(section) ? 0 : 1;
    else if (printSection(old) !== printSection(section)) {
      report.stats.changed++;
      enterLosses(report, location, old, section);
      if (old.file !== section.file || old.name !== section.name)
        report.moved.push({
          ...location,
          from: { file: file.shown(old.file), function: old.name },
        });
    }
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
    paths,
    sections: [
      ...untouched,
      ...unread.flatMap((one) => one.sections),
      ...revisions.map(({ section }) => section).filter(saysAnything),
    ],
  };
  return { snapshot, report };
}

/** No line goes, or loses its mark, without a word. */
function enterLosses(report: Update, location: FunctionSite, old: Section, next: Section): void {
  const lines: string[] = [];
  for (const line of old.lines) {
    const { text, mark: was, errors, isOwn } = line;
    const now = counterpartOf(line, old, next);
    if (!now || (errors && `${errors}` !== `${now.errors}`)) {
      if (!isOwn) lines.push(showStatement(line));
    } else if (was && now.mark && isWeaker(now.mark, was))
      report.unproved.push({ ...location, text, was, now: now.mark });
  }
  if (lines.length > 0) report.dropped.push({ ...location, lines });
}

/** Most files have no laws, and get no section for them. Nor does a new function after a crash. */
function saysAnything({ lines, deleted, comments, directives, skipped }: Section): boolean {
  return skipped !== undefined || [...lines, ...deleted, ...comments, ...directives].length > 0;
}
