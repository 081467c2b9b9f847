import type { Derivation } from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Primitives } from './primitives.js';
import { synthesizeProperty } from './synthesize-property.js';

/** A sound property that rejects something that `known` and the earlier ones accept. */
export interface Discovery<Property = Derivation> {
  readonly property: Property;
  readonly best: boolean;
}

/**
 * Algorithm 2: reports best properties until their conjunction with `known` is as strong as that
 * of all sound properties. Returns why it stopped, if that was any sooner.
 */
export async function synthesizeAllProperties<Formula, Property extends Formula, Example>(
  primitives: Primitives<Formula, Property, Example>,
  known: readonly Formula[],
  report: (discovery: Discovery<Property>) => Promise<void>,
): Promise<Unknown | undefined> {
  const conjunction = [...known];
  const positives: Example[] = [];
  let unsettled: Unknown | undefined;
  for (;;) {
    const start = { property: primitives.top, mustReject: [] };
    const novel = await synthesizeProperty(primitives, conjunction, start, positives);
    if (novel.mustReject.length === 0) return novel.stopped ?? unsettled;

    // It is precise among the examples that the conjunction accepts; make it so among all.
    const { property, stopped } = novel.stopped
      ? novel
      : await synthesizeProperty(primitives, [], novel, positives);
    await report({ property, best: !stopped });
    conjunction.push(property);
    // A property that could not be proved best is still sound, and others may yet be found.
    if (stopped && stopped.cause !== 'gave-up') return stopped;
    unsettled ??= stopped;
  }
}
