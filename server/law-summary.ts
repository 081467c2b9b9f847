import { showBounds } from '../language/print/bounds.js';
import type { Result } from '../language/result.js';
import { printable, REASONS } from './summary.js';

/** The laws among a file's functions as plain text, for the command line and the playground. */
export function lawLines(result: Result): string[] {
  const { laws = [], findings = [], assumptions = [], warnings, bounds, reason } = result;
  const notes = [
    ...findings.map(({ text }) => ['finding', text]),
    ...(reason ? [['status', `partial (${REASONS[reason]}; there may be more laws)`]] : []),
    ...(bounds ? [['bounds', showBounds(bounds, true)]] : []),
    ...assumptions.map((one) => ['assumes', one]),
    ...warnings.map((one) => ['warning', one]),
  ];
  return [
    ...laws.map(({ text, soundness }) => `${text}  [${soundness}]`),
    ...(laws.length === 0 ? ['(no law found)'] : []),
    ...(notes.length > 0 ? [''] : []),
    ...notes.map(([name, value]) => `${name}: `.padEnd(9) + value),
  ].map(printable);
}
