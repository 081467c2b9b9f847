import { times } from '../../../search/lists.js';
import { randomFor } from '../../../search/random.js';
import { UNSETTLED } from '../../frontend/signature/receiver.js';
import type { RecordUnderway } from '../../frontend/signature/records.js';
import { isSubjectShape, shapesIn } from '../../frontend/signature/shape.js';
import { Draw, type InputSpace } from '../values/draw.js';
import { contains, type Fields, fits, generate, isFields, OPAQUE } from '../values/index.js';
import type { Caller } from './caller.js';
import { shapeOf } from './observed-types.js';

const SAMPLES = 40;

/**
 * Gives each observer without a type the type of what it shows of some objects. One that shows
 * objects, such as the nodes of a list, is left out.
 */
export function settleObservers({ shapes, signature, subject }: Caller, space: InputSpace): void {
  for (const shape of shapesIn([...shapes, signature.result])) {
    if (!isSubjectShape(shape) || shape.maker.factories?.length === 0) continue;
    const random = randomFor('observers', 0);
    const objects = times(SAMPLES, (i) => generate(new Draw(space, random, i / SAMPLES), shape));
    (shape as RecordUnderway).fields = shape.fields.flatMap((field) => {
      // That an observer gives what it gives is no contract.
      if (field.name.replace('()', '') === subject.member?.key) return [];
      const values = objects
        .map((object) => (object as Fields)[field.name])
        .filter((value) => value !== OPAQUE && !contains(value, Number.isNaN));
      const isWrong =
        values.filter((value) => !fits(value, field.shape)).length > values.length / 2;
      if (!isWrong && !shapesIn([field.shape]).has(UNSETTLED)) return field;
      const isData =
        values.some((value) => value != null) &&
        !contains(values, (part) => isFields(part) || part === OPAQUE);
      return isData ? { ...field, shape: shapeOf(values, 0) } : [];
    });
  }
}
