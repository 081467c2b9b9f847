import { failureOf, keyOf, type ProjectContext } from './context.js';
import { showStatement } from './format/print.js';
import { isWeaker, type Line, type Section, type Snapshot } from './format/snapshot.js';
import { type Gone, type Inventory, type ProjectFunction, takeInventory } from './inventory.js';
import { isUpheld, type LineOutcome } from './outcomes.js';
import { Selection } from './selection.js';
import { findSuccessors } from './successors.js';
import type { FunctionSite, Unchecked, Verification } from './verification.js';

/** Holds today's code to the snapshot: all of it, or what the selection covers. */
export async function verify(
  context: ProjectContext,
  snapshot: Snapshot,
  selection?: Selection,
): Promise<Verification> {
  const { file, workers } = context;
  const sections = snapshot.sections.filter((one) => selection?.covers(one.file) ?? true);
  const files = (selection ?? new Selection(file.root, snapshot.paths)).files();
  const inventory = await takeInventory(context, files, sections);
  const { targets, unread, excluded } = inventory;
  const gone = inventory.gone.filter(({ section }) => hasLines(section));
  const { successors } = await findSuccessors(context, { ...inventory, gone });
  const moved = new Set(successors.values());
  const report: Verification = {
    broken: [],
    gone: gone.map((one) => missing(context, one, successors.get(one.section))),
    unchecked: unread.filter((one) => one.sections.some(hasLines)).map(({ failure }) => failure),
    skipped: skippedIn(context, inventory),
    unproved: [],
    new: targets
      // Only a search could tell whether a file has laws.
      .filter((one) => !one.section && !moved.has(one) && one.subject !== 'laws')
      .map((one) => locationOf(context, one)),
    stats: {
      functions: sections.filter((one) => hasLines(one) && !one.subject && !excluded.includes(one))
        .length,
      unchanged: 0,
      held: 0,
    },
  };
  const guarded = targets.flatMap(({ section, ...target }) =>
    section && hasLines(section) ? [{ ...target, section }] : [],
  );
  const tick = context.stage('functions', guarded.length);
  const results = await workers.map(guarded, (target) =>
    outcomesOf(context, target, report.stats).catch(failureOf).finally(tick),
  );
  for (const [i, result] of results.entries()) {
    const location = locationOf(context, guarded[i]);
    if (Array.isArray(result)) enter(report, context, location, guarded[i].section.lines, result);
    else report.unchecked.push({ ...location, ...result, ...(!result.file && location) });
  }
  return report;
}

function skippedIn(context: ProjectContext, { targets, unread, excluded }: Inventory): Unchecked[] {
  const kind = 'refused' as const;
  return [
    ...unread.filter((one) => !one.sections.some(hasLines)).map(({ failure }) => failure),
    ...excluded.filter(hasLines).map(({ file, name }) => ({
      kind,
      message: 'tightspec.config.json excludes it',
      file: context.file.shown(file),
      function: name,
    })),
    ...targets.flatMap(({ section, ...target }) =>
      section?.skipped !== undefined && !hasLines(section)
        ? { kind, message: section.skipped, ...locationOf(context, target) }
        : [],
    ),
  ];
}

function hasLines({ lines }: Section): boolean {
  return lines.length > 0;
}

async function outcomesOf(
  context: ProjectContext,
  target: ProjectFunction & { readonly section: Section },
  stats: Verification['stats'],
): Promise<LineOutcome[]> {
  const { memo, section } = target;
  const key = keyOf(context, section);
  if (memo.held?.key === key) {
    if (!target.subject) stats.unchanged++;
    return memo.held.marks.map((mark, i) => ({ text: section.lines[i].text, mark }));
  }
  // A run in which nothing has changed loads no solver.
  const { recheckSection } = await import('./recheck.js');
  const { outcomes } = await recheckSection(context, target, section);
  if (outcomes.every(isUpheld)) memo.held = { key, marks: outcomes.map(({ mark }) => mark) };
  context.cache.keep(target);
  return [...outcomes];
}

function enter(
  report: Verification,
  context: ProjectContext,
  location: FunctionSite,
  lines: readonly Line[],
  outcomes: readonly LineOutcome[],
): void {
  for (const [i, line] of lines.entries()) {
    if (enterFailure(report, context, location, line, outcomes[i])) continue;
    const { mark: now, obstacle: reason } = outcomes[i];
    report.stats.held++;
    if (line.mark && isWeaker(now, line.mark))
      report.unproved.push({ ...location, text: line.text, was: line.mark, now, reason });
  }
}

/** Reports a line that does not hold, and says whether it is one. */
export function enterFailure(
  { broken, unchecked }: Pick<Verification, 'broken' | 'unchecked'>,
  { file }: ProjectContext,
  location: FunctionSite,
  line: Line,
  { refutation, fault, isPrecondition }: LineOutcome,
): boolean {
  const kind = isPrecondition ? 'requires' : line.kind === 'mayHang' ? 'returns' : line.kind;
  const text = showStatement(line);
  if (refutation)
    broken.push({ ...location, kind, text, call: refutation.call, outcome: refutation.outcome });
  else if (!fault) return false;
  // A line that was found could once be read, so it is the code that has changed.
  else if (!line.isOwn || fault.isOutdated)
    broken.push({ ...location, kind, text, call: null, outcome: fault.message });
  else {
    const place = line.place && {
      line: line.place.line,
      column: line.place.column + fault.column - 1,
    };
    unchecked.push({
      kind: 'refused',
      message: fault.message,
      file: file.name,
      function: location.function,
      ...place,
    });
  }
  return true;
}

export function locationOf({ file }: ProjectContext, target: ProjectFunction): FunctionSite {
  const { name, line, subject } = target;
  return { file: file.shown(target.file), function: name, line, ...(subject && { subject }) };
}

function missing(
  context: ProjectContext,
  { section, isFileGone }: Gone,
  successor?: ProjectFunction,
) {
  return {
    file: context.file.shown(section.file),
    function: section.name,
    ...(section.subject && { subject: section.subject }),
    reason: isFileGone
      ? 'its file is not there'
      : section.subject === 'laws'
        ? 'the file exports no function'
        : 'the file does not export it',
    movedTo: successor && locationOf(context, successor),
  };
}
