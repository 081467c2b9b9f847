// Likely negative examples, by which tested clauses are told apart.
import { times } from '../../../search/lists.js';
import { randomFor } from '../../../search/random.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Signature } from '../../frontend/signature/signature.js';
import { perturb } from '../../infer/choice/perturb.js';
import type { RealCall } from '../../runtime/calls/call.js';
import { fits } from '../../runtime/values/index.js';

const EXAMPLES = 3000;
/** Every other example is made of so many smallest calls, whose values often coincide. */
const SMALL_CALLS = 100;

/** The arguments of a call with outputs that are a little wrong, another call's, or an argument. */
export function wrongCalls(
  calls: readonly RealCall[],
  { parameters, result }: Signature,
  seed: number,
): RealCall[] {
  const random = randomFor('wrong calls', seed);
  const returned = calls.flatMap(({ outcome }) => (outcome.kind === 'returned' ? outcome : []));
  return times(EXAMPLES, (turn) => {
    const pick = <Item>(all: readonly Item[]) =>
      random.pick(turn % 2 ? all : all.slice(0, SMALL_CALLS));
    const { args, outcome } = pick(calls);
    const base = outcome.kind === 'returned' && random.chance(0.5) ? outcome : pick(returned);
    const numbers = [0, ...args.filter((arg) => typeof arg === 'number')];
    const varied = (value: unknown, shape: Shape): unknown => {
      const other = random.pick([
        value,
        perturb(value, shape, numbers, random),
        pick([0, ...args]),
      ]);
      return fits(other, shape) ? other : value;
    };
    const after = base.after.map((value, i) => varied(value, parameters[i].shape));
    return { args, outcome: { kind: 'returned', value: varied(base.value, result), after } };
  });
}
