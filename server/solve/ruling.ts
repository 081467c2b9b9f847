import type { Example } from '../../language/index.js';
import { type Unknown, unknown } from '../../solvers/solver.js';
import type { Formula, StatusQuestion } from '../../sygus-templates/questions.js';
import type { Bounds } from '../result.js';
import type { Session } from './session.js';

const UNSETTLED = unknown('the solver reached its limit of effort');

export type Outcome<Found = Example> =
  | { readonly kind: 'proved' | 'bounded' }
  | { readonly kind: 'found'; readonly value: Found }
  | Unknown;

export interface Outcomes<Found = Example> {
  readonly each: readonly Outcome<Found>[];
  readonly bounds: Bounds | null;
  readonly exact: boolean | null;
}

type Request = Omit<StatusQuestion, 'kind'>;

/** What becomes of each of a few properties, and the bounds that this took. */
export async function outcomesOf(session: Session, request: Request): Promise<Outcomes> {
  if (!session.isMetered) return oneByOne(session, request);
  const answer = await session.consultation.statuses(request);
  if (answer.kind !== 'found') {
    const why = answer.kind === 'unknown' ? answer : UNSETTLED;
    return { each: request.properties.map(() => why), bounds: session.bounds, exact: null };
  }
  const { statuses, bounds, exact = null } = answer.value;
  return {
    each: statuses.map(({ kind, example }): Outcome => {
      if (kind === 'proved' || kind === 'bounded') return { kind };
      return example ? { kind: 'found', value: example } : UNSETTLED;
    }),
    bounds: within(bounds),
    exact,
  };
}

/** The bounds that lie within each of these. */
export function within(...all: readonly (Bounds | null | undefined)[]): Bounds | null {
  const limits = (['maxSize', 'maxDepth'] as const).flatMap((name) => {
    const least = Math.min(...all.map((bounds) => bounds?.[name] ?? Infinity));
    return least < Infinity ? [[name, least]] : [];
  });
  const phrases = (['sized', 'counted'] as const).flatMap((name) => {
    const each = new Set(all.flatMap((bounds) => bounds?.[name] ?? []));
    return each.size > 0 ? [[name, [...each]]] : [];
  });
  return limits.length > 0 ? Object.fromEntries([...limits, ...phrases]) : null;
}

/** With the paper's primitives, which any solver can answer. */
async function oneByOne(
  { consultation, bounds }: Session,
  { properties, isExactWanted }: Request,
): Promise<Outcomes> {
  const each: Outcome[] = [];
  const sound: Formula[] = [];
  for (const property of properties) {
    const answer = await consultation.checkSoundness(property);
    each.push(answer.kind === 'none' ? { kind: bounds ? 'bounded' : 'proved' } : answer);
    if (answer.kind === 'none') sound.push(property);
  }
  for (const property of bounds && sound.length > 0 ? await consultation.prove(sound) : [])
    each[properties.indexOf(property)] = { kind: 'proved' };
  const isAsked = isExactWanted && sound.length > 0 && each.every(({ kind }) => kind !== 'found');
  const wider = isAsked
    ? await consultation.findExample({ polarity: 'negative', accepted: sound })
    : undefined;
  return { each, bounds, exact: !wider || wider.kind === 'unknown' ? null : wider.kind === 'none' };
}
