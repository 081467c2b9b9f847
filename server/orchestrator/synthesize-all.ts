import type { Derivation, Example } from '../../language/index.js';
import { type Unknown, unknown } from '../../solvers/solver.js';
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

type Report = (found: SoundProperty) => Promise<void>;

/**
 * Asked of a property that was not proved best: whether best ones must still replace it. If so, it may
 * give a witness, which is an example that this property rejects and no other does.
 */
type NeedOf = (property: Derivation) => Promise<{ readonly witness?: Example } | undefined>;

const MOST_REPLACEMENTS = 12;
const IRREPLACEABLE = unknown('no best properties were found that imply it');
const COMPLETE = 'no property rejects more than these do together, but one was not proved best';

/**
 * Algorithm 2: reports best properties until their conjunction with `known` is as strong as that
 * of all sound properties. Returns why it stopped, if that was any sooner.
 *
 * With `needOf`, a proof that a property is best is put off unless it is cheap. At the end, each
 * such property that is still needed is strengthened, and what that makes best is reported.
 */
export async function synthesizeAllProperties(
  primitives: Primitives,
  known: readonly Formula[],
  report: Report,
  needOf?: NeedOf,
): Promise<Stop | undefined> {
  const conjunction = [...known];
  const positives: Example[] = [];
  const isBrief = needOf !== undefined;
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

  if (!needOf) return unfinished[0]?.stopped;
  let failure: Stop | undefined;
  for (const attained of unfinished) {
    const stopped = await replaceByBest(primitives, attained, positives, report, needOf);
    if (!stopped) continue;
    failure = { ...stopped, reason: `${COMPLETE}: ${stopped.reason}`, isComplete: true };
    if (stopped.cause !== 'gave-up') break;
  }
  return failure;
}

/**
 * Algorithm 1 keeps only the examples that a property rejects, so its result need not imply the
 * property. Each round therefore adds an example for which the property is still needed.
 */
async function replaceByBest(
  primitives: Primitives,
  initial: Attained,
  positives: Example[],
  report: Report,
  needOf: NeedOf,
): Promise<Unknown | undefined> {
  let { mustReject } = initial;
  for (let round = 0; ; round++) {
    const need = await needOf(initial.property);
    if (!need) return undefined;
    if (round > 0) {
      if (!need.witness || round === MOST_REPLACEMENTS) return IRREPLACEABLE;
      mustReject = [...mustReject, need.witness];
    }
    const start = { property: initial.property, mustReject };
    const { property, stopped } = await synthesizeProperty(primitives, [], start, positives);
    if (stopped) return stopped;
    await report({ property, best: true });
  }
}
