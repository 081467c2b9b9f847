import type { Handle, Model } from '../../frontend/model/model.js';
import { optionsOf, type Shape } from '../../frontend/signature/shape.js';

const LIMIT = Number.MAX_SAFE_INTEGER;
/** The least literal from which a branch could depend on the safe range. */
const LARGE = /\b\d{15,}\b/;

/**
 * A term that says that the numbers in the arguments are safe integers, as the answer assumes.
 * It only hampers a solver unless the code compares with a number that large.
 */
export function inSafeRange(model: Model): string {
  const tests = (handle: Handle | undefined, around: readonly Shape[]): string[] => {
    if (!handle || around.includes(handle.shape)) return [];
    const { term, shape } = handle;
    const inside = (part?: Handle): string[] => tests(part, [...around, shape]);
    if (shape.kind === 'number') return [`(<= (- ${LIMIT}) ${term} ${LIMIT})`];
    if (shape.kind === 'record')
      return shape.fields.flatMap(({ name }) => inside(model.part(handle, name)));
    if (shape.kind === 'tuple') return shape.items.flatMap((_, i) => inside(model.part(handle, i)));
    if (shape.kind === 'union')
      return optionsOf(shape).flatMap((option) => {
        const is = model.is(handle, option);
        return is ? inside(model.narrow(handle, option)).map((test) => `(=> ${is} ${test})`) : [];
      });
    const list = model.elements(handle);
    if (list?.shape.kind !== 'array') return [];
    const element = { term: `|element ${around.length}|`, shape: list.shape.element };
    return inside(element).map((test) => `(forall-in (${element.term} ${list.term}) ${test})`);
  };
  const all = LARGE.test(model.text) ? model.parameters.flatMap((one) => tests(one, [])) : [];
  return `(and true true ${all.join(' ')})`;
}
