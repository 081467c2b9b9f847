import { Encoding } from '../../sygus-templates/examples/encoding.js';

const SMALL_SIZE = 3;

const miniatures = new WeakMap<Encoding, Encoding>();

/**
 * The same problem on small inputs, if its own are larger. An example is found there far sooner,
 * and is one of the whole problem. That there is none shows nothing.
 */
export function miniatureOf(whole: Encoding): Encoding | undefined {
  const { problem, bounds, fuel } = whole;
  // With fewer hidden values to try, a positive example could pass for a negative one.
  if ((bounds.maxSize ?? 0) <= SMALL_SIZE || problem.hidden.length > 0) return undefined;
  if (!miniatures.has(whole))
    miniatures.set(
      whole,
      new Encoding(problem, { ...bounds, maxSize: SMALL_SIZE }, undefined, fuel),
    );
  return miniatures.get(whole);
}
