import type { PartialReason, ReportedProperty, Result, Verdict } from '../../language/result.js';
import type { JobRequest } from './job.js';

/** The result of a job whose search gave none, because it never began or had to be killed. */
export function partialResult(
  { options }: JobRequest,
  reason: PartialReason,
  properties: readonly ReportedProperty[] = [],
  seconds = 0,
): Result {
  const empty: Result = {
    status: 'partial',
    reason,
    ...(options.goal === 'implicants' && { goal: options.goal }),
    properties: [],
    exact: null,
    bounds: null,
    warnings: [],
    seed: options.seed ?? 0,
    stats: { seconds, primitives: {}, wins: {} },
  };
  return withProperties(properties, empty);
}

/**
 * A result together with sound properties that its search did not take into account. A `best` or
 * exact result already implies every sound property, so it stays as it is.
 */
export function withProperties(others: readonly ReportedProperty[], result: Result): Result {
  if (others.length === 0 || result.status === 'best' || result.exact) return result;
  const own = result.properties.filter((one) => !others.some((other) => isSame(one, other)));
  const properties = [...others, ...own];
  const warnings = new Set(result.warnings);
  if (properties.length > 1) {
    warnings.add('The search ended abruptly, so some properties may be implied by the others.');
  }
  if (!result.bounds && properties.some(({ soundness }) => soundness === 'bounded')) {
    warnings.add('The search ended before it reported the bounds of its bounded properties.');
  }
  const { goal } = properties.find((one) => one.goal) ?? result;
  return { ...result, ...(goal && { goal }), properties, exact: null, warnings: [...warnings] };
}

/** The verdict of a check that was stopped before it had read the property. */
export function unknownVerdict(property: string, reason: PartialReason): Verdict {
  const term = { smtlib: property, text: property };
  return { verdict: 'unknown', property: term, reason, bounds: null, warnings: [] };
}

/** Two terms that simplify to one text are one property to whoever reads them. */
export function isSame(a: ReportedProperty, b: ReportedProperty): boolean {
  return a.smtlib === b.smtlib || a.text === b.text;
}
