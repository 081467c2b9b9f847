import { arrayOf } from '../../../frontend/signature/shape.js';
import { same } from '../../../runtime/values/index.js';
import { any, keyed, list, listOf, num, other, set } from '../types.js';
import { type LogicTranslation, MISSING, type WordForms, word } from '../word.js';

const map = keyed<ReadonlyMap<unknown, unknown>>('map');
const dictionary = keyed<Readonly<Record<string, unknown>>>('dictionary');

const size: LogicTranslation = ([whole], theory) => {
  const elements = theory.elements(whole);
  return elements && `(length ${elements.term})`;
};

const lookup: LogicTranslation = ([whole, key], theory) => theory.lookup(whole, key.term);

/** The first or the second item of each entry. */
function column(name: 'keys' | 'values', js: string): WordForms {
  const index = name === 'keys' ? 0 : 1;
  const logic: LogicTranslation = ([whole], theory) => {
    const entries = theory.elements(whole);
    if (entries?.shape.kind !== 'array') return undefined;
    const part = theory.part({ term: '|an entry|', shape: entries.shape.element }, index);
    return (
      part && {
        term: `(map-in (|an entry| ${entries.term}) ${part.term})`,
        shape: arrayOf(part.shape),
      }
    );
  };
  return { text: `${name}({0})`, js, also: [js], logic };
}

function valueAt(whole: ReadonlyMap<unknown, unknown>, key: unknown): unknown {
  const entry = [...whole].find(([one]) => same(one, key));
  return entry && typeof key !== 'object' ? entry[1] : MISSING;
}

/** An object lists its integer keys first, so the logic's order of keys and values is not its own. */
export const COLLECTIONS = {
  items: word([set], list, (xs) => [...xs], {
    text: '[...{0}]',
    also: ['Array.from({0})'],
    logic: ([whole], theory) => theory.elements(whole),
  }),
  setSize: word([set], num, (xs) => [...xs].length, {
    text: '{0}.size',
    js: '[...{0}].length',
    logic: size,
  }),
  mapSize: word([map], num, (m) => m.size, { text: '{0}.size', logic: size }),
  mapKeys: word([map], list, (m) => [...m.keys()], column('keys', '[...{0}.keys()]')),
  mapValues: word(
    [map],
    listOf(other),
    (m) => [...m.values()],
    column('values', '[...{0}.values()]'),
  ),
  mapGet: word([map, any], other, valueAt, { text: '{0}.get({1})', logic: lookup, cost: 1 }),
  keys: word([dictionary], list, Object.keys, column('keys', 'Object.keys({0})')),
  values: word([dictionary], listOf(other), Object.values, column('values', 'Object.values({0})')),
  get: word(
    [dictionary, any],
    other,
    (o, key) => (Object.hasOwn(o, key as string) ? o[key as string] : MISSING),
    { text: '{0}[{1}]', logic: lookup, cost: 1 },
  ),
};
