import type { Args } from '../calls/caller.js';
import type { Random } from '../inputs/random.js';
import type { Arguments } from './arguments.js';

const MOST_TRIES = 10;

/**
 * Proposes arguments that pass the test, if a few tries find any: new ones, variations of the
 * `parents`, which need not pass it, and variations of those that have passed.
 */
export function rejectionSampler(
  passes: (args: Args) => boolean,
  parents: readonly Args[],
  inputs: Arguments,
  random: Random,
): (scale: number) => Args {
  const passed: Args[] = [];
  return (scale) => {
    for (let tries = 1; ; tries++) {
      const from = random.pick([[], parents, parents, passed]);
      const args =
        from.length > 0
          ? inputs.vary(random.pick(from), random, scale)
          : inputs.make(random, scale);
      const isPassing = passes(args);
      if (isPassing) passed.push(args);
      if (isPassing || tries === MOST_TRIES) return args;
    }
  };
}
