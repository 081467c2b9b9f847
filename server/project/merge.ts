// How a stored section and today's answers make the next section. A person's edits stay.
import { digestOf, isWeaker, type Line, type Section } from './format/snapshot.js';
import { isUpheld, type Recheck } from './outcomes.js';

/** The same lines in today's names. Each that holds has the mark that it has earned. */
export function refreshed(
  section: Section,
  name: string,
  { parameters, outcomes }: Recheck,
): Section {
  const lines = section.lines.map((line, i) => {
    const hasMark = line.kind === 'ensures' && isUpheld(outcomes[i]);
    // A better mark is no reason to change a line that was found.
    const isKept = !line.isOwn && isWeaker(line.mark, outcomes[i].mark) && line.mark;
    return {
      ...line,
      text: outcomes[i].text,
      errors: line.errors ?? (line.isOwn ? undefined : outcomes[i].errors),
      holdsOnFractions: line.holdsOnFractions || (line.isOwn && outcomes[i].holdsOnFractions),
      mark: hasMark ? isKept || outcomes[i].mark : undefined,
    };
  });
  const isExportName = section.isExportName || name !== section.name;
  return { ...section, name, isExportName, parameters, lines, skipped: undefined };
}

/** The search may prove a line that it has found, where a proof of the stored lines runs out of effort. */
export function withMarksOf(found: Section, section: Section): Section {
  const lines = section.lines.map((line) => {
    const { mark } = counterpartOf(line, section, found) ?? {};
    return !line.isOwn && isWeaker(line.mark, mark) ? { ...line, mark } : line;
  });
  return { ...section, lines };
}

/** The positions with whose fractions a person's lines have held, and must go on holding. */
export function ownFractions(section: Section): readonly number[] | undefined {
  const { fractional, alsoFractional, parameters, lines } = section;
  const own = lines.filter(({ isOwn }) => isOwn);
  if (own.length === 0) return undefined;
  if (fractional === 'all') return [...parameters.keys()];
  const isWider = own.some(({ holdsOnFractions }) => holdsOnFractions);
  const positions = [...new Set([...fractional, ...(isWider ? alsoFractional : [])])];
  return positions.length > 0 ? positions.sort((a, b) => a - b) : undefined;
}

/** What was found before gives way to what is found now. The lines that stay keep their order. */
export function replaced(old: Section, found: Section): Section {
  const lines: Line[] = [];
  const orphans: string[] = [];
  // Today's code may be read as integers where the old was not, and that excuses no line of a person's.
  const isOfFractions =
    ownFractions(old) !== undefined &&
    !old.lines.some(({ isOwn, holdsOnFractions }) => isOwn && holdsOnFractions);
  for (const line of old.lines) {
    const counterpart = line.isOwn
      ? { ...line, holdsOnFractions: line.holdsOnFractions || isOfFractions }
      : counterpartOf(line, old, found);
    orphans.push(...line.comments);
    if (counterpart) lines.push({ ...counterpart, comments: orphans.splice(0) });
  }
  const settled = new Set([...old.deleted, ...old.lines.map((line) => digestOf(line, old))]);
  for (const line of found.lines.filter((one) => !settled.has(digestOf(one, found)))) {
    const next = lines.findIndex((other) => rankOf(other) > rankOf(line));
    lines.splice(next < 0 ? lines.length : next, 0, line);
  }
  // A person's lines speak of the names that they were written for.
  const parameters =
    found.lines.length === 0 && lines.length > 0 ? old.parameters : found.parameters;
  return {
    ...found,
    parameters,
    lines,
    deleted: old.deleted,
    comments: [...old.comments, ...orphans],
  };
}

export function counterpartOf(line: Line, own: Section, other: Section): Line | undefined {
  const digest = digestOf(line, own);
  return other.lines.find((one) => digestOf(one, other) === digest);
}

function rankOf({ kind }: Line): number {
  return kind === 'ensures' ? 0 : kind === 'throws' ? 1 : 2;
}
