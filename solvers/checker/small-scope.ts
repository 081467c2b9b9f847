import { cached } from '../../language/index.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';

const SMALL_SIZE = 3;

const smallScopes = new WeakMap<Encoding, Encoding>();

/**
 * The same problem on small inputs, if its own are larger. By the small scope hypothesis most examples
 * are found there, and far sooner. Each is one of the whole problem. That there is none shows nothing.
 */
export function smallScopeOf(whole: Encoding): Encoding | undefined {
  const { problem, bounds, fuel } = whole;
  // With fewer hidden values to try, a positive example could pass for a negative one.
  if ((bounds.maxSize ?? 0) <= SMALL_SIZE || problem.hidden.length > 0) return undefined;
  const small = { ...bounds, maxSize: SMALL_SIZE };
  return cached(smallScopes, whole, () => new Encoding(problem, small, undefined, fuel));
}
