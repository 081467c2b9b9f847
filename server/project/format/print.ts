import { REQUIRES } from '../../../code/analysis/claims/requires.js';
import type { StoredStatement } from '../../../code/analysis/recheck.js';
import { byCodeUnits } from '../../../language/collections.js';
import {
  digestOf,
  directiveTag,
  EXPORT_TAG,
  fractionTag,
  type Line,
  type Section,
  type Snapshot,
} from './snapshot.js';

const KEYWORD_WIDTH = 9;

export const HEAD = [
  '# What each exported function promises. `tightspec verify` holds the code to it.',
  '# Delete a line or add your own: `tightspec snapshot` keeps both, by the digests in brackets.',
];

export function printSnapshot({ settings, paths, sections, head, foot }: Snapshot): string {
  const top = [
    `tightspec snapshot ${sections.reduce((most, one) => Math.max(most, formatOf(one)), 1)}`,
    ...head,
    `seed ${settings.seed}`,
    ...(settings.numbers ? [`numbers ${settings.numbers}`] : []),
    ...paths.toSorted(byCodeUnits).map((path) => `path ${word(path)}`),
  ];
  const sorted = sections.toSorted(
    (a, b) =>
      byCodeUnits(a.file, b.file) ||
      Number(a.subject === 'laws') - Number(b.subject === 'laws') ||
      byCodeUnits(a.name, b.name) ||
      Number(!a.subject) - Number(!b.subject),
  );
  const blocks = [top.join('\n'), ...sorted.map(printSection), foot.join('\n')];
  return `${blocks.filter((block) => block !== '').join('\n\n')}\n`;
}

function formatOf({ subject, directives, name, lines }: Section): number {
  if (lines.some(({ errors }) => errors)) return 3;
  return subject || directives.length > 0 || name.includes('.') ? 2 : 1;
}

export function printSection(section: Section): string {
  const { file, name, parameters, fractional, lines, deleted, skipped, comments, directives } =
    section;
  const found = lines.filter(({ isOwn }) => !isOwn).map((line) => digestOf(line, section));
  found.push(...directives.filter(({ isNew }) => !isNew).map((one) => directiveTag(one, section)));
  const digests = [...[...new Set([...found, ...deleted])].sort(), ...fractionTags(section)];
  if (section.isExportName && lines.length > 0) digests.push(EXPORT_TAG);
  const names = fractional === 'all' ? [] : fractional.flatMap((i) => parameters[i] ?? []);
  const heading = [
    `${word(file)}: ${section.subject ? { laws: 'laws', class: `class ${word(name)}` }[section.subject] : `${word(name)}(${parameters.join(', ')})`}`,
    ...(fractional === 'all' ? ['fractions'] : []),
    ...(names.length > 0 ? [`fractions in ${names.join(', ')}`] : []),
    ...(digests.length > 0 ? [`[${digests.join(' ')}]`] : []),
  ];
  const body = [
    ...directives.flatMap(({ keyword, text, comments: above }) => [
      ...above,
      `${keyword} `.padEnd(KEYWORD_WIDTH) + (keyword === 'given' ? text : word(text)),
    ]),
    ...(skipped === undefined ? [] : ['skipped'.padEnd(KEYWORD_WIDTH) + skipped]),
    ...lines.flatMap((line) => [...line.comments, printLine(line, section)]),
  ];
  return [...comments, heading.join('  '), ...body.map((text) => `  ${text}`)].join('\n');
}

function fractionTags(section: Section): string[] {
  const held = section.lines.filter(({ holdsOnFractions }) => holdsOnFractions);
  const digests = [...new Set(held.map((line) => digestOf(line, section)))].sort();
  const { alsoFractional } = section;
  const isSaid = digests.length > 0 && alsoFractional.length > 0;
  return isSaid ? [...alsoFractional, ...digests].map(fractionTag) : [];
}

/** As a report quotes it. */
export function showStatement({ kind, text, errors }: StoredStatement): string {
  if (kind === 'ensures') return text;
  const condition = text === '' ? 'always' : `if ${text}`;
  return kind === 'throws'
    ? `throws ${errors ? `${errors.join(' | ')} ` : ''}${condition}`
    : `returns ${condition}${kind === 'mayHang' ? ', or hangs' : ''}`;
}

function printLine(line: Line, { parameters }: Section): string {
  const { kind, mark = '', text, isPrecondition } = line;
  // Beside a parameter of that name, the word could be read back as that parameter.
  const prefix = isPrecondition && !parameters.includes(REQUIRES) ? `${REQUIRES} ` : '';
  if (kind === 'ensures') return mark.padEnd(KEYWORD_WIDTH) + prefix + text;
  return showStatement(line).replace(/^\w+ /, (keyword) => keyword.padEnd(KEYWORD_WIDTH));
}

function word(text: string): string {
  return /^#|[\s":\\\p{Cc}]/u.test(text) ? JSON.stringify(text) : text;
}
