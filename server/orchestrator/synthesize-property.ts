import type { Derivation, Example } from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import { type Formula, TOP } from '../../sygus-templates/questions.js';
import type { Primitives } from './primitives.js';

/** A sound property, and negative examples that it rejects. */
export interface Attained {
  readonly property: Derivation;
  readonly mustReject: readonly Example[];
  /** Why the search stopped early. Without it, the property is precise as well as sound. */
  readonly stopped?: Unknown;
}

/**
 * Algorithm 1: strengthens a sound property until no sound one rejects more of the negative
 * examples that `context` accepts. Adds the positive examples that it meets to `positives`.
 * With `isBrief`, a property other than `true` is strengthened only while that is cheap.
 */
export async function synthesizeProperty(
  primitives: Primitives,
  context: readonly Formula[],
  initial: Attained,
  positives: Example[],
  isBrief = false,
): Promise<Attained> {
  let { property: sound, mustReject } = initial;
  for (;;) {
    const precision = await primitives.checkPrecision(
      sound,
      context,
      positives,
      mustReject,
      isBrief && sound !== TOP,
    );
    if (precision.kind === 'none') return { property: sound, mustReject };
    if (precision.kind === 'unknown') return { property: sound, mustReject, stopped: precision };

    const mayReject = precision.value.negative;
    const negatives = [...mustReject, mayReject];
    let candidate = precision.value.property;
    for (;;) {
      const soundness = await primitives.checkSoundness(candidate);
      if (soundness.kind === 'unknown') return { property: sound, mustReject, stopped: soundness };
      if (soundness.kind === 'none') {
        // A sound property rejects these, so no later candidate has to give them up.
        sound = candidate;
        mustReject = negatives;
        break;
      }
      positives.push(soundness.value);
      const synthesis = await primitives.synthesize(positives, negatives);
      if (synthesis.kind === 'unknown') return { property: sound, mustReject, stopped: synthesis };
      // No sound property rejects `mayReject` as well, so the last sound one stands.
      if (synthesis.kind === 'none') break;
      candidate = synthesis.value;
    }
  }
}
