// The search sees only the posed problem. These put what it finds in the user's terms.
import {
  type Derivation,
  type Example,
  type Judge,
  MAIN,
  original,
  type Problem,
  ProblemError,
  type ProblemInput,
  type ProblemTranslation,
  printTerm,
  showExample,
  showProperty,
} from '../../language/index.js';
import type { Bounds, ReportedProperty } from '../result.js';
import type { Consultation } from './consultation.js';
import { cutsHiddenValues } from './past-bounds.js';
import { shrink } from './shrink.js';

export function stated(
  property: Derivation,
  problem: Problem,
): Pick<ReportedProperty, 'smtlib' | 'text' | 'goal'> {
  const { term } = original(property);
  return {
    smtlib: printTerm(term),
    text: showProperty(term, problem.primal ?? problem),
    ...goalOf(problem),
  };
}

/** The field that marks an answer as one about implicants. */
export function goalOf({ goal, primal }: Problem): { goal?: 'implicants' } {
  return primal || goal === 'implicants' ? { goal: 'implicants' } : {};
}

/** The error for the problem's `known[position]`, which this example refutes. */
export function unsoundKnown(position: number, refutation: Example, judge: Judge): ProblemError {
  const { problem } = judge;
  const { term, place } = problem.known[position];
  const example = showExample(problem, shrink(refutation, term, judge));
  const message = problem.primal
    ? `this known property does not imply the query: it accepts the negative example ${example}`
    : `this known property is false: it rejects the positive example ${example}`;
  return new ProblemError('unsound-known', message, place);
}

export async function behaviourWarnings(
  consultation: Consultation,
  bounds: Bounds | null,
): Promise<string[]> {
  const answer = await consultation.findBehaviour();
  if (answer.kind !== 'none') return [];
  const finding = `The query has no positive example${bounds ? ' within the bounds' : ''}`;
  const upshot = consultation.isDual
    ? 'only a false property implies it'
    : 'even a false property holds of it';
  return [`${finding}, so ${upshot}. Check the queries and assumptions.`];
}

/** For an answer that rests on an example having no witness. */
export function hiddenBoundWarnings(problem: Problem, bounds: Bounds | null): string[] {
  if (!cutsHiddenValues(problem, bounds)) return [];
  return [
    'Hidden values were tried only within the bounds, so an example that needs more counts as negative.',
  ];
}

/** For a problem too large to encode. Its author never saw the translation, so the fault gets a place. */
export function refuseIfSketch({ translations }: ProblemInput, bounds: Bounds | null): void {
  const place = (translations?.[MAIN] as ProblemTranslation | undefined)?.origins['(query'];
  if (!place) return;
  const size = bounds?.maxSize;
  const remedy = size ? ` for inputs of size ${size}; try a smaller --max-size` : '';
  throw new ProblemError(
    'limit',
    `the code that this relation and the grammar call is too large to encode${remedy}`,
    place,
  );
}
