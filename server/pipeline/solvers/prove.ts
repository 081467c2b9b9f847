import type { Example } from '../../../language/index.js';
import { unknown } from '../../../solvers/solver.js';
import type { Formula, StatusQuestion } from '../../../sygus-templates/questions.js';
import { type Conclusion, holds, type ProofStatus, within } from '../conclusion.js';
import type { Session } from './session.js';

const UNSETTLED = unknown('the solver reached its limit of effort');

/** A status for each property that was asked about, in order. */
export interface ProofList<Counterexample = Example> extends Pick<Conclusion, 'bounds' | 'exact'> {
  readonly statuses: readonly ProofStatus<Counterexample>[];
}

/** What becomes of each of a few properties. Under a limit of effort, they share it. */
export async function proveAll(
  session: Session,
  question: Omit<StatusQuestion, 'kind'>,
): Promise<ProofList> {
  const { properties, isExactWanted } = question;
  if (!session.isMetered) return proveEach(session, properties, isExactWanted);
  const answer = await session.ask({ kind: 'status', ...question });
  if (answer.kind !== 'found') {
    const why = answer.kind === 'unknown' ? answer : UNSETTLED;
    return { statuses: properties.map(() => why), bounds: session.bounds, exact: null };
  }
  const { statuses, bounds, exact = null } = answer.value;
  return {
    statuses: statuses.map(({ kind, example }) => {
      if (kind === 'proved' || kind === 'bounded') return { kind };
      return example ? { kind: 'refuted', counterexample: example } : UNSETTLED;
    }),
    bounds: within(bounds),
    exact,
  };
}

/** The same with the paper's primitives, which any solver can answer. */
export async function proveEach(
  session: Session,
  properties: readonly Formula[],
  isExactWanted = false,
): Promise<ProofList> {
  const { bounds } = session;
  const statuses: ProofStatus<Example>[] = [];
  for (const property of properties) {
    const answer = await session.checkSoundness(property);
    if (answer.kind === 'found') statuses.push({ kind: 'refuted', counterexample: answer.value });
    else statuses.push(answer.kind === 'none' ? { kind: bounds ? 'bounded' : 'proved' } : answer);
  }
  const sound = properties.filter((_, i) => holds(statuses[i]));
  for (const property of bounds && sound.length > 0 ? await session.prove(sound) : [])
    statuses[properties.indexOf(property)] = { kind: 'proved' };
  const isAsked =
    isExactWanted && sound.length > 0 && statuses.every(({ kind }) => kind !== 'refuted');
  return { statuses, bounds, exact: isAsked ? await session.isExact(sound) : null };
}
