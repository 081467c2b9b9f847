import type { Problem } from '../../../language/index.js';
import type { Bounds } from '../../../language/result.js';
import { cutsHiddenValues } from '../../../solvers/past-bounds.js';
import type { Session } from '../solvers/session.js';

export async function behaviourWarnings(session: Session): Promise<string[]> {
  const answer = await session.findBehaviour();
  if (answer.kind !== 'none') return [];
  const finding = `The query has no positive example${session.bounds ? ' within the bounds' : ''}`;
  const upshot = session.goal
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
