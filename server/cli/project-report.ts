// The reports of `snapshot` and `verify`, for people.
import { count } from '../../language/errors.js';
import type { Update } from '../project/update.js';
import type {
  Broken,
  FunctionSite,
  Missing,
  Unchecked,
  Unproved,
  Verification,
} from '../project/verification.js';
import { printable, showStrength } from '../summary.js';

const LISTED_NEW = 20;
const LISTED_WEAK = 20;
const KEPT = 'The line is yours, so it stays, and `tightspec verify` will fail.';
const STAYING =
  'Its lines stay, and `tightspec verify` fails while it cannot check them. To give them up, delete them.';

/** One thing to tell. Each reporter gives it its own form. */
export interface Notice {
  readonly level: 'error' | 'warning' | 'notice';
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly headline: string;
  readonly details: readonly string[];
}

export function noticesOf(report: Verification, isStrict = false): Notice[] {
  // The snapshot says why a function is skipped. Only such an entry has both a name and a line.
  const skipped = report.skipped.filter((one) => isStrict || !one.function || !one.line);
  return [
    ...report.broken.map(broken),
    ...report.gone.map(gone),
    ...report.unchecked.map((one) => unchecked(one, 'cannot be checked')),
    ...skipped.map((one): Notice => ({ ...unchecked(one, 'is skipped'), level: 'warning' })),
    ...report.unproved.map(unproved),
    ...report.new
      .slice(0, LISTED_NEW)
      .map((location) => notice('notice', location, `${nameOf(location)} is new`)),
  ];
}

export function noticeLines({ file, line, column, headline, details }: Notice): string[] {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return [`${place}  ${headline}`, ...details.map((detail) => `  ${detail}`)].map(printable);
}

export function verificationSummary(report: Verification): string[] {
  const { functions, unchanged, held } = report.stats;
  const faults = tally({
    broken: report.broken.length,
    gone: report.gone.length,
    unchecked: report.unchecked.length,
    skipped: report.skipped.length,
    'no longer provable': report.unproved.length,
    new: report.new.length,
  });
  const scope = `${count(functions, 'function')}${unchanged > 0 ? ` (${unchanged} unchanged)` : ''}`;
  const isFailed = report.broken.length + report.gone.length > 0;
  return [
    `${scope}: ${[`${count(held, 'line')} ${held === 1 ? 'holds' : 'hold'}`, ...faults].join(', ')}`,
    ...(isFailed ? ['If the change is meant, record it with `tightspec snapshot`.'] : []),
    ...(!isFailed && report.new.length > 0
      ? ['Record new functions with `tightspec snapshot`.']
      : []),
  ];
}

export function updateLines(report: Update, name: string, isWritten: boolean): string[] {
  const { functions, added, changed, proved, bounded, tested } = report.stats;
  const notices = [
    ...report.skipped.map((one) =>
      one.linesKept > 0
        ? { ...unchecked(one, 'cannot be checked'), details: [STAYING] }
        : unchecked(one, 'is skipped'),
    ),
    ...report.findings.map((one) => notice('warning', one, `finding: ${one.text}`)),
    ...movedNotices(report),
    ...report.dropped.map((one) =>
      notice('notice', one, `${nameOf(one)} loses ${count(one.lines.length, 'line')}`, one.lines),
    ),
    ...report.unproved.map(unproved),
    ...report.removed.map((one) =>
      notice(
        'notice',
        one,
        `${one.function} is ${one.isExcluded ? 'excluded' : 'gone'}, and so removed`,
        one.ownLines.map((text) => `with your line  ${text}`),
      ),
    ),
    ...[
      ...report.broken.map(broken),
      ...report.unchecked.map((one) => unchecked(one, 'cannot be checked')),
    ].map((one) => ({
      ...one,
      details: [...one.details, KEPT],
    })),
  ];
  const changes = tally({
    added,
    changed,
    removed: report.removed.length,
    skipped: report.skipped.length,
  });
  const lines = tally({ proved, bounded, tested });
  const findings = report.findings.length > 0 ? [count(report.findings.length, 'finding')] : [];
  return [
    ...notices.flatMap(noticeLines),
    ...(notices.length > 0 ? [''] : []),
    `${count(functions, 'function')}${changes.length > 0 ? ` (${changes.join(', ')})` : ''}: ${[...lines, ...findings].join(', ') || 'no properties'}`,
    printable(isWritten ? `Wrote ${name}` : `${name} is up to date`),
    ...barelyGuardedLines(report),
  ];
}

/** A file that has moved whole is told once. */
function movedNotices({ moved }: Update): Notice[] {
  const notices = moved.map(({ from, ...one }) =>
    from.function === one.function
      ? notice('notice', { file: one.file }, `has sections from ${from.file}`)
      : notice('notice', one, `${one.function} has the section of ${from.function}`),
  );
  return [...new Map(notices.map((one) => [`${noticeLines(one)}`, one])).values()];
}

function barelyGuardedLines({ barelyGuarded }: Update): string[] {
  if (barelyGuarded.length === 0) return [];
  const more = barelyGuarded.length - LISTED_WEAK;
  return [
    '',
    'Barely guarded, so `verify` will miss most changes to them. Lines of your own would help:',
    ...barelyGuarded
      .slice(0, LISTED_WEAK)
      .flatMap((one) => noticeLines(notice('notice', one, `${one.function} ${showStrength(one)}`))),
    ...(more > 0 ? [`and ${more} more, which \`--json\` lists`] : []),
  ];
}

export function tally(counts: Readonly<Record<string, number>>): string[] {
  return Object.entries(counts).flatMap(([name, n]) => (n > 0 ? [`${n} ${name}`] : []));
}

function notice(
  level: Notice['level'],
  { file, line, column }: Pick<Notice, 'file' | 'line' | 'column'>,
  headline: string,
  details: readonly string[] = [],
): Notice {
  return { level, file, line, column, headline, details };
}

function nameOf({ subject, function: name }: Omit<FunctionSite, 'line'>): string {
  return subject === 'laws' ? 'the file' : subject ? `class ${name}` : name;
}

function broken(one: Broken): Notice {
  const { kind, text, call, outcome } = one;
  const claim =
    kind === 'ensures' || kind === 'requires'
      ? `${kind}  ${text}`
      : text.replace(/^(\w+(?: (?!if )\S+)*?) always/, 'always $1');
  return notice('error', one, `${nameOf(one)} no longer ${claim}`, [
    call === null ? outcome : `${call} ${outcome}`,
  ]);
}

function gone(one: Missing): Notice {
  const hint = ({ file, function: name, line }: FunctionSite) =>
    name === one.function
      ? `It seems to have moved to ${file}:${line}.`
      : `It seems to be called ${name} now.`;
  return notice(
    'error',
    one,
    `${one.subject === 'laws' ? 'the laws are' : `${nameOf(one)} is`} gone: ${one.reason}`,
    one.movedTo ? [hint(one.movedTo)] : [],
  );
}

function unchecked(one: Unchecked, fate: string): Notice {
  return notice('error', one, `${one.function ?? 'the file'} ${fate}: ${one.message}`);
}

function unproved(one: Unproved): Notice {
  const status =
    one.now === 'bounded'
      ? 'It is still proved within the bounds.'
      : 'No call that was tried refutes it.';
  const details = [status, ...(one.reason ? [`No proof: ${one.reason}.`] : [])];
  return notice(
    'warning',
    one,
    `${nameOf(one)} is no longer proved to ensure  ${one.text}`,
    details,
  );
}
