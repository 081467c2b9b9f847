import type { Derivation, Example } from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import { type Formula, TOP } from '../../sygus-templates/questions.js';
import type { Primitives } from './primitives.js';
import { type Attained, synthesizeProperty } from './synthesize-property.js';

/** A sound property that rejects something that `known` and the earlier ones accept. */
export interface SoundProperty {
  readonly property: Derivation;
  readonly best: boolean;
}

/** Why the search stopped. `isComplete` if only its last step was not finished. */
export type Stop = Unknown & { readonly isComplete?: true };

const COMPLETE = 'no property rejects more than these do together, but one was not proved best';

/**
 * Algorithm 2: reports best properties until their conjunction with `known` is as strong as that
 * of all sound properties. Returns why it stopped, if that was any sooner.
 *
 * With `isWanted`, a proof that a property is best is put off unless it is cheap. At the end, each
 * such property that is still wanted is strengthened, and reported again if that makes it best.
 */
export async function synthesizeAllProperties(
  primitives: Primitives,
  known: readonly Formula[],
  report: (found: SoundProperty) => Promise<void>,
  isWanted?: (property: Derivation) => Promise<boolean>,
): Promise<Stop | undefined> {
  const conjunction = [...known];
  const positives: Example[] = [];
  const isBrief = isWanted !== undefined;
  const unfinished: Attained[] = [];
  for (;;) {
    const start = { property: TOP, mustReject: [] };
    const novel = await synthesizeProperty(primitives, conjunction, start, positives, isBrief);
    if (novel.mustReject.length === 0 && novel.stopped) return novel.stopped;
    if (novel.mustReject.length === 0) break;

    // It is precise among the examples that the conjunction accepts; make it so among all.
    const attained = novel.stopped
      ? novel
      : await synthesizeProperty(primitives, [], novel, positives, isBrief);
    const { property, stopped } = attained;
    await report({ property, best: !stopped });
    conjunction.push(property);
    // A property that could not be proved best is still sound, and others may yet be found.
    if (stopped && stopped.cause !== 'gave-up') return stopped;
    if (stopped) unfinished.push(attained);
  }

  for (const attained of unfinished) {
    if (!isWanted) return attained.stopped;
    if (!(await isWanted(attained.property))) continue;
    const { property, stopped } = await synthesizeProperty(primitives, [], attained, positives);
    if (stopped) return { ...stopped, reason: `${COMPLETE}: ${stopped.reason}`, isComplete: true };
    await report({ property, best: true });
  }
  return undefined;
}
