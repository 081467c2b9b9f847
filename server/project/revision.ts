import { withSlashes } from '../../language/paths.js';
import type { Finding, Strength } from '../../language/result.js';
import { tellsOfCrash } from '../../solvers/process/ending.js';
import { type FunctionFailure, failureOf, keyOf, type ProjectContext } from './context.js';
import { discover, type Search } from './discovery.js';
import { emptySection, isWeaker, type Section } from './format/snapshot.js';
import type { ProjectFunction } from './inventory.js';
import { ownFractions, refreshed, replaced, withMarksOf } from './merge.js';
import { isUpheld, type LineOutcome } from './outcomes.js';
import { recheckSection } from './recheck.js';

/** What `snapshot` makes of one function. */
export interface Revision {
  readonly section: Section;
  readonly findings: readonly Finding[];
  readonly strength?: Strength;
  readonly failure?: FunctionFailure;
  /** For each line, if a person has written one of them and they were checked. */
  readonly outcomes?: readonly LineOutcome[];
}

export interface SearchMethod {
  readonly search: Search;
  /** Whether to search even where the stored lines hold. */
  readonly isFresh: boolean;
}

export async function revise(
  context: ProjectContext,
  target: ProjectFunction,
  method: SearchMethod,
): Promise<Revision> {
  const { memo } = target;
  const before = keyOf(context, target.section);
  if (!method.isFresh && memo.described?.keys.includes(before)) return memo.described;
  const revision = await revised(context, target, method).catch((error) =>
    refused(context, target, failureOf(error)),
  );
  const { section, findings, strength, failure, outcomes = [] } = revision;
  if (!failure && outcomes.every(isUpheld)) {
    const key = keyOf(context, section);
    memo.described = { keys: [before, key], section, findings, strength };
    memo.held = { key, marks: section.lines.map(({ mark = 'tested' }) => mark) };
    context.cache.keep(target);
  }
  return revision;
}

async function revised(
  context: ProjectContext,
  target: ProjectFunction,
  { search, isFresh }: SearchMethod,
): Promise<Revision> {
  const { section: stored, name } = target;
  const old = stored && { ...stored, file: target.file };
  if (!old) return discover(context, target, search);
  const checked = await recheckSection(context, target, old, {
    wants: { findings: true },
    isAssessed: true,
  });
  const { outcomes, findings, strength } = checked;
  const kept = refreshed(old, name, checked);
  const found = old.lines.flatMap((line, i) =>
    line.isOwn ? [] : [{ line, outcome: outcomes[i] }],
  );
  const saysAnything = old.deleted.length > 0 || found.some(({ line }) => line.kind === 'ensures');
  if (
    !isFresh &&
    !old.directives.some(({ isNew }) => isNew) &&
    saysAnything &&
    found.every(({ outcome }) => isUpheld(outcome))
  ) {
    const isWeakened = found.some(({ line, outcome }) => isWeaker(outcome.mark, line.mark));
    const again = isWeakened && (await discover(context, target, search));
    return {
      section: again ? withMarksOf(again.section, kept) : kept,
      findings,
      strength,
      outcomes,
    };
  }
  const discovery = await discover(context, target, search, ownFractions(kept));
  // A search that finds nothing is no reason to give up the lines that hold.
  const held = kept.lines.filter(({ isOwn }, i) => !isOwn && isUpheld(outcomes[i]));
  const isInVain = discovery.section.lines.length === 0 && held.length > 0;
  const { directives } = discovery.section;
  const section = replaced(
    kept,
    isInVain ? { ...kept, directives, lines: held } : discovery.section,
  );
  if (section.deleted.length === 0 && !section.lines.some(({ isOwn }) => isOwn))
    return { ...discovery, section };
  const second = await recheckSection(context, target, section, { isAssessed: true });
  const lines = refreshed(section, name, second).lines.map((line, i) =>
    line.isOwn ? line : section.lines[i],
  );
  return {
    ...discovery,
    section: { ...section, lines },
    strength: second.strength,
    outcomes: second.outcomes,
  };
}

/**
 * Stored lines stay whatever has failed, and `verify` fails for as long as it cannot check them.
 * Only a function that has none is marked as skipped, and not for a crash.
 */
function refused(
  { file: { root } }: ProjectContext,
  target: ProjectFunction,
  failure: FunctionFailure,
): Revision {
  const { file, name, section: old } = target;
  const section = { ...(old ?? emptySection(target)), file };
  // The sections of its functions say why a file cannot be run.
  if (target.subject === 'laws' && !old && failure.kind === 'refused')
    return { section, findings: [] };
  if (section.lines.length > 0 || tellsOfCrash(failure.message))
    return { section, findings: [], failure };
  const skipped = failure.message
    // The report gives the advice. The file keeps only the cause.
    .replace(/; [^;]*tightspec\.config\.json[^;]*$/, '')
    .replaceAll(`${withSlashes(root)}/`, '')
    .replace(/\s+/g, ' ')
    .trim();
  return { section: { ...section, name, skipped }, findings: [], failure };
}
