// Results and verdicts as plain text, for the command line, snapshots and the playground.
import { REQUIRES } from '../code/analysis/claims/requires.js';
import { count } from '../language/errors.js';
import { showBounds } from '../language/print/bounds.js';
import type {
  Assessment,
  Obstacle,
  PartialReason,
  ReportedProperty,
  Result,
  Strength,
  TestedProperty,
  Verdict,
} from '../language/result.js';

const LISTED_PLACES = 8;

export const REASONS: Readonly<Record<PartialReason, string>> = {
  timeout: 'time ran out',
  cancelled: 'interrupted',
  unknown: 'the solvers gave up',
  memory: 'memory ran out',
};

/** The whole answer to a `when` that no call meets. */
export const NEVER = {
  proved: 'It never happens: that is proved for all inputs.',
  bounded: 'It never happens within the bounds: that is proved. It may happen beyond them.',
  tested: 'It never happens on the calls that were tried. That is tested, and not proved.',
} as const;

/** In a finished answer, a property that is not best is one of an exact few, so it needs no mark. */
export function propertyLine(
  property: ReportedProperty | TestedProperty,
  isFinished = false,
): string {
  const { soundness, best, typescript } = property;
  const text = statementOf(property);
  const marks = [
    ...(soundness === 'proved' ? [] : [soundness]),
    ...(best || typescript || isFinished ? [] : ['not best']),
  ];
  return printable(marks.length > 0 ? `${text}  [${marks.join(', ')}]` : text);
}

/** A property's text, with the word that marks a precondition. */
export function statementOf({
  text,
  precondition,
}: Pick<TestedProperty, 'text' | 'precondition'>): string {
  return precondition ? `${REQUIRES} ${text}` : text;
}

/** What is left to print when a run ends, given the property lines that it has printed. */
export function closingLines(result: Result, printed: readonly string[]): string[] {
  const final = inOrder(result).map((one) => propertyLine(one, result.status === 'best'));
  const stands = printed.every((line) => final.includes(line));
  const isEmpty = result.status === 'best' && !result.tested?.length;
  const none =
    isEmpty && result.goal
      ? '(nothing to add to `false`)'
      : isEmpty && (!result.tested || result.vocabulary)
        ? '(nothing to add to `true`)'
        : '(no property found)';
  const list = final.length > 0 ? final : [result.never ? NEVER[result.never] : none];
  return [
    ...(stands
      ? list.filter((line) => !printed.includes(line))
      : ['', 'The final list, which replaces the one above:', ...list]),
    '',
    ...summary(result).map(([name, value]) => `${`${name}: `.padEnd(9)}${printable(value)}`),
  ];
}

/** The precondition comes first, whether or not it is proved. */
export function inOrder({
  properties,
  tested = [],
}: Result): (ReportedProperty | TestedProperty)[] {
  return [...properties, ...tested].sort(
    (a, b) => Number(!a.precondition) - Number(!b.precondition),
  );
}

export function verdictLines(answer: Verdict, isCode = false): string[] {
  const { verdict, property, counterexample = {}, reason, bounds, warnings } = answer;
  const claim = !answer.goal
    ? 'it holds'
    : isCode
      ? 'it makes the call end so'
      : 'it implies the query';
  const meanings = {
    proved: `${claim} for all inputs`,
    bounded: `${claim} for ${bounds ? showBounds(bounds, isCode) : 'the inputs within the bounds'}`,
    tested: 'no call that was tried refutes it',
    false: answer.call
      ? `${answer.call} ${answer.outcome}`
      : answer.goal
        ? 'the property accepts this example, and the query does not allow it'
        : 'the query allows this example, and the property rejects it',
    unknown: REASONS[reason ?? 'unknown'],
  };
  return [
    property.text,
    `${verdict}: ${meanings[verdict]}`,
    ...Object.entries(answer.call ? {} : counterexample).map(
      ([name, value]) => `  ${name} = ${value}`,
    ),
    ...Object.entries(answer.hidden ?? {}).map(([name, value]) => `  ${name} = ${value}  [hidden]`),
    ...(answer.obstacle ? [`unproved: ${showObstacle(answer.obstacle)}`] : []),
    ...(answer.assumptions ?? []).map((assumption) => `assumes: ${assumption}`),
    ...warnings.map((warning) => `warning: ${warning}`),
  ].map(printable);
}

export function summary(result: Result): string[][] {
  const {
    bounds,
    assumptions = [],
    warnings,
    stats,
    throws = [],
    findings = [],
    obstacle,
  } = result;
  return [
    ...throws.map(({ text }) => [
      'throws',
      `${text === 'true' ? 'always' : `if ${text}`}  [tested]`,
    ]),
    ...findings.map(({ text }) => ['finding', text]),
    ...(result.goal && !result.never ? [['goal', goalOf(result)]] : []),
    ['status', status(result)],
    ...(obstacle ? [['unproved', showObstacle(obstacle)]] : []),
    ...(result.never ? [] : [['exact', exactness(result)]]),
    ...assessmentLines(result),
    ...(bounds && needsBounds(result) ? [['bounds', showBounds(bounds, 'tested' in result)]] : []),
    ...assumptions.map((assumption) => ['assumes', assumption]),
    ...warnings.map((warning) => ['warning', warning]),
    ['time', `${stats.seconds.toFixed(2)} s`],
  ];
}

/** How much a function's contract guards, and what its calls have not seen, each under a heading. */
export function assessmentLines({
  strength,
  branches,
  unreached = [],
  unreachedImports = [],
}: Assessment): [heading: string, text: string][] {
  const own = `${unreached.length > 1 ? 'lines' : 'line'} ${listed(unreached)}`;
  const imported = listed(unreachedImports.map(({ file, line }) => `${file}:${line}`));
  const places = [...(unreached.length > 0 ? [own] : []), ...(imported ? [imported] : [])];
  const lines: [string, string][] = [];
  if (strength?.mutants) lines.push(['strength', showStrength(strength)]);
  if (branches && places.length > 0) {
    const share = `the calls took ${branches.reached} of ${branches.total} branches`;
    lines.push(['unreached', `${places.join('; ')} (${share})`]);
  }
  return lines;
}

/** Each sentence once, and none that is a clause of another. */
export function withoutRepeats(sentences: readonly string[]): string[] {
  const clausesOf = (text: string) =>
    text
      .toLowerCase()
      .slice(0, -1)
      .split(/, and (?=no )/);
  const joined = sentences
    .map(clausesOf)
    .filter(({ length }) => length > 1)
    .flat();
  return [...new Set(sentences)].filter((one) => !joined.includes(one.toLowerCase().slice(0, -1)));
}

export function showStrength({ caught, mutants }: Strength): string {
  return `catches ${caught} of ${count(mutants, 'mutant')}`;
}

export function listed(places: readonly (string | number)[]): string {
  const more = places.length - LISTED_PLACES;
  return places.slice(0, LISTED_PLACES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function showObstacle({ text, file, line, column }: Obstacle): string {
  return file ? `${file}:${line}:${column}: ${text}` : text;
}

function goalOf({ tested }: Result): string {
  return `implicants (any one line is enough for ${tested ? 'the call to end so' : 'the query'})`;
}

function status(result: Result): string {
  const { status, reason = 'unknown', bounds, tested, goal } = result;
  const better = goal ? 'weaker' : 'stronger';
  if (status === 'partial') return `partial (${REASONS[reason]}; ${better} properties may exist)`;
  if (result.never) return result.never;
  if (status === 'best' && result.vocabulary) {
    const best = `best (the vocabulary has nothing stronger${bounds ? ' within the bounds' : ''})`;
    return result.properties.length > 0 ? `${best}, ${tally(result)}` : best;
  }
  // Of a function, `best` otherwise means only that every candidate was settled, so people are not told it.
  if (tested) return status === 'tested' ? `tested (${tally(result)})` : tally(result);
  return `best (the grammar has nothing ${better}${bounds ? ' within the bounds' : ''})`;
}

/** How far a function's properties can be trusted. */
function tally({ properties, tested = [] }: Result): string {
  if (properties.length === 0) {
    const rest = tested.length > 0 ? '; no call that was tried refutes these' : '';
    return `nothing is proved${rest}`;
  }
  const bounded = properties.filter(({ soundness }) => soundness === 'bounded').length;
  const counts = Object.entries({
    'proved for all inputs': properties.length - bounded,
    'proved within the bounds': bounded,
    'only tested': tested.length,
  }).filter(([, n]) => n > 0);
  return counts.map(([mark, n]) => (counts.length > 1 ? `${n} ${mark}` : mark)).join(', ');
}

function exactness({ exact, bounds, tested, goal }: Result): string {
  const within = bounds ? ' within the bounds' : '';
  if (exact === null && tested)
    return `not known (${goal ? 'other calls may end so too' : 'the contract may be incomplete'})`;
  if (exact === null) return 'not settled';
  if (goal) {
    const cases = tested ? 'call that ends so' : 'example that the query allows';
    return exact
      ? `yes (together they cover every ${cases}${within})`
      : `no (the ${tested?.length ? 'proved ' : ''}lines do not cover every ${cases})`;
  }
  if (!tested) {
    return exact
      ? `yes (equivalent to the query${within})`
      : 'no (the properties allow more than the query does)';
  }
  return exact
    ? `yes (they allow only what the function does${within})`
    : `no (a different function could meet the ${tested.length > 0 ? 'proved ' : ''}properties too)`;
}

/** Of a function, the bounds matter only where a line above speaks of them. */
function needsBounds({ properties, tested, exact, status, vocabulary, never }: Result): boolean {
  if (never) return never === 'bounded';
  if (vocabulary && status === 'best') return true;
  return !tested || exact === true || properties.some(({ soundness }) => soundness === 'bounded');
}

/** A quoted name may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '�');
}
