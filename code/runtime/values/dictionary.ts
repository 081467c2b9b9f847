import { shuffled } from '../../../search/random.js';
import { entryOf, STRING } from '../../frontend/signature/shape.js';
import { allFit, generate } from './index.js';
import type { Arbitrary, ShapeOf } from './kind.js';
import { listParts } from './lists.js';
import { type Fields, isFields } from './record.js';
import { suggestedBy } from './texts.js';

const KEYS = ['a', 'b', 'c', 'd', 'id', 'name'];
const MOST_READ_KEYS = 8;

/** A plain object that is used as a map. At run time it is a `record`. */
export const dictionary: Arbitrary<Fields, ShapeOf<'dictionary'>> = {
  fits: (value, shape) => isFields(value) && allFit(Object.values(value), shape.value),
  generate(draw, { key, value }, depth) {
    const { random } = draw;
    const isNamed = key.kind === 'string' && random.chance(0.65);
    const { words, keys } = draw.space.literals;
    // Code that reads `query.page` uses the dictionary as a record.
    if (isNamed && keys.length > 0 && random.chance(0.4)) {
      const read = shuffled(keys, random).slice(0, MOST_READ_KEYS);
      const field = (name: string) =>
        suggestedBy(name, value, draw) ?? generate(draw, value, depth + 1);
      return Object.fromEntries(
        read.filter(() => random.chance(0.8)).map((name) => [name, field(name)]),
      );
    }
    // A key that the code names, such as `__proto__`, is one that it treats specially.
    const name = () => random.pick(words.length > 0 && random.chance(0.1) ? words : KEYS);
    const entries = draw.several(depth, (): [string, unknown] => [
      isNamed ? name() : `${generate(draw, key, depth + 1)}`,
      generate(draw, value, depth + 1),
    ]);
    if (key.kind === 'string') draw.strings.push(...entries.map(([text]) => text));
    return Object.fromEntries(entries);
  },
  takeApart(value, shape) {
    if (!isFields(value)) return undefined;
    const isNumeric = shape.key.kind === 'number';
    const entries = Object.entries(value).map(([key, x]) => [isNumeric ? Number(key) : key, x]);
    const entry = entryOf(isNumeric ? shape : { ...shape, key: STRING });
    return listParts(entries, entry, (all) => Object.fromEntries(all as [string, unknown][]));
  },
  fastCheck: ({ listOf }, shape) =>
    `${listOf(entryOf(shape))}.map((pairs) => Object.fromEntries(pairs))`,
};
