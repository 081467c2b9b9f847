import type { Bounds, PartialReason, ReportedProperty, Result, Verdict } from '../result.js';

const REASONS: Readonly<Record<PartialReason, string>> = {
  timeout: 'time ran out',
  cancelled: 'interrupted',
  unknown: 'the solvers gave up',
  memory: 'memory ran out',
};

export function propertyLine({ text, soundness, best }: ReportedProperty): string {
  const marks = [...(soundness === 'bounded' ? ['bounded'] : []), ...(best ? [] : ['not best'])];
  return printable(marks.length > 0 ? `${text}  [${marks.join(', ')}]` : text);
}

/** What is left to print when a run ends, given the property lines that it has printed. */
export function closingLines(result: Result, printed: readonly string[]): string[] {
  const final = result.properties.map(propertyLine);
  const stands = printed.every((line) => final.includes(line));
  const none = result.status === 'best' ? '(nothing to add to `true`)' : '(no property found)';
  const list = final.length > 0 ? final : [none];
  return [
    ...(stands
      ? list.filter((line) => !printed.includes(line))
      : ['', 'The final list, which replaces the one above:', ...list]),
    '',
    ...summary(result).map(([name, value]) => `${`${name}:`.padEnd(9)}${printable(value)}`),
  ];
}

export function verdictLines(answer: Verdict): string[] {
  const { verdict, property, counterexample = {}, reason, bounds, warnings } = answer;
  const meanings = {
    proved: 'it holds for all inputs',
    bounded: `it holds for ${bounds ? showBounds(bounds) : 'the inputs within the bounds'}`,
    false: 'the query allows this example, and the property rejects it',
    unknown: REASONS[reason ?? 'unknown'],
  };
  return [
    property.text,
    `${verdict}: ${meanings[verdict]}`,
    ...Object.entries(counterexample).map(([name, value]) => `  ${name} = ${value}`),
    ...(answer.assumptions ?? []).map((assumption) => `assumes: ${assumption}`),
    ...warnings.map((warning) => `warning: ${warning}`),
  ].map(printable);
}

function summary(result: Result): string[][] {
  const { bounds, assumptions = [], warnings, stats } = result;
  return [
    ['status', status(result)],
    ['exact', exactness(result)],
    ...(bounds ? [['bounds', showBounds(bounds)]] : []),
    ...assumptions.map((assumption) => ['assumes', assumption]),
    ...warnings.map((warning) => ['warning', warning]),
    ['time', `${stats.seconds.toFixed(2)} s`],
  ];
}

function status({ status, reason = 'unknown', bounds }: Result): string {
  if (status === 'partial') return `partial (${REASONS[reason]}; stronger properties may exist)`;
  return `best (the grammar has nothing stronger${bounds ? ' within the bounds' : ''})`;
}

function exactness({ exact, bounds }: Result): string {
  if (exact === null) return 'not settled';
  if (!exact) return 'no (the properties allow more than the query does)';
  return `yes (equivalent to the query${bounds ? ' within the bounds' : ''})`;
}

function showBounds({ maxSize, maxDepth }: Bounds): string {
  return [
    ...(maxSize === undefined ? [] : [`inputs up to size ${maxSize}`]),
    ...(maxDepth === undefined ? [] : [`calls up to depth ${maxDepth}`]),
  ].join(', ');
}

/** A quoted name may hold control characters, which a terminal would obey. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '�');
}
