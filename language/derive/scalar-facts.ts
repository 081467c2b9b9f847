import { BOOL, INT } from '../core/sort.js';
import { bothWays } from './guards.js';
import type { Scalar, Sequence } from './views.js';
import { BOUNDS, COMPARISONS, compared, pairsOf, type Vocabulary } from './vocabulary.js';

/** What may be said of the outputs that are not collections. */
export function scalarFacts(words: Vocabulary): string[] {
  const { inputs, outputs } = words;
  const flags = outputs.scalars.filter(({ sort }) => sort === BOOL).map(({ text }) => text);
  const wholes = outputs.wholes.flatMap((r) =>
    inputs.wholes.filter((x) => x.sort === r.sort).flatMap((x) => compared(r.text, x.text, ['='])),
  );
  return [
    ...[...flags, ...outputs.tests].flatMap(bothWays),
    ...flags.flatMap((r) => questions(words).flatMap((q) => [`(=> ${r} ${q})`, `(=> ${q} ${r})`])),
    ...wholes,
    ...outputs.scalars.flatMap((r) => (r.sort.kind === 'bitvec' ? bitVectorFacts(r, words) : [])),
    ...outputs.integers.flatMap((r) => integerFacts(r, words)),
    ...pairsOf(outputs.integers)
      .filter(([a, b]) => a.term && b.term && words.isElement(a) === words.isElement(b))
      .flatMap(([a, b]) => compared(a.text, b.text, COMPARISONS)),
    ...inputs.sequences.flatMap((xs) =>
      words.candidates(xs, outputs).flatMap((r) => elementFacts(r, xs, words)),
    ),
  ];
}

/** What a function that returns a boolean may be asking about its collections. */
function questions(words: Vocabulary): string[] {
  const { sequences } = words.inputs;
  const own = sequences.flatMap(({ text, element }) => [
    ...(element === INT ? [`(sorted ${text})`, `(and (sorted ${text}) (unique ${text}))`] : []),
    `(unique ${text})`,
    `(= ${text} (reverse ${text}))`,
  ]);
  const mutual = pairsOf(sequences)
    .filter(([a, b]) => a.element === b.element)
    .flatMap(([a, b]) => [
      `(= ${a.text} ${b.text})`,
      `(permutation ${a.text} ${b.text})`,
      words.every(a, `(not (member ${words.y} ${b.text}))`),
      ...[
        [a, b],
        [b, a],
      ].flatMap(([x, z]) => [
        `(subset ${x.text} ${z.text})`,
        `(subsequence ${x.text} ${z.text})`,
        `(= ${x.text} (take ${z.text} ${words.length(x)}))`,
      ]),
    ]);
  return [...own, ...mutual].flatMap(bothWays);
}

function bitVectorFacts(r: Scalar, words: Vocabulary): string[] {
  const others = [...words.inputs.scalars, ...words.outputs.scalars].filter(
    ({ sort }) => sort === r.sort,
  );
  const terms = [...others.map(({ text }) => text), ...words.constants(r.sort)];
  return terms.flatMap((x) => compared(r.text, x, ['=', 'bvult', 'bvule', 'bvugt', 'bvuge']));
}

function integerFacts(r: Scalar, words: Vocabulary): string[] {
  const { inputs, hasSequences } = words;
  // The height of an output is compared only with those of the inputs.
  if (!r.term) {
    const heights = inputs.integers.filter(({ term }) => !term);
    return heights.flatMap(({ text }) => [
      ...compared(r.text, text, BOUNDS),
      `(<= ${r.text} (+ ${text} 1))`,
    ]);
  }
  const isElement = words.isElement(r);
  const peers = inputs.integers
    .filter((x) => words.isElement(x) === isElement)
    .map(({ text }) => text);
  const constants = words.constants(INT);
  return [
    ...peers.flatMap((x) => compared(r.text, x, hasSequences ? BOUNDS : COMPARISONS)),
    ...constants.flatMap((c) =>
      compared(
        r.text,
        c,
        c !== '0' ? BOUNDS : hasSequences && isElement ? ['=', '>='] : COMPARISONS,
      ),
    ),
    ...words.quantities.flatMap((term) => compared(r.text, term, ['='])),
    ...(words.dividesInTurns ? peers : []).map((x) => `(= ${r.text} (abs ${x}))`),
    ...inputs.sequences.flatMap((xs) =>
      words.comprehend('sum-of', xs).map((sum) => `(= ${r.text} ${sum})`),
    ),
    ...inputs.sequences.flatMap((xs) =>
      isElement ? aggregateFacts(r.text, xs, words) : countFacts(r.text, xs, words),
    ),
  ];
}

function aggregateFacts(r: string, xs: Sequence, words: Vocabulary): string[] {
  const bounds = words
    .keys(xs)
    .flatMap((key) => [
      ...compared(key, r, ['<=', '>=']).map((body) => words.every(xs, body)),
      ...(xs.element === INT ? [] : [`(exists-in (${words.y} ${xs.text}) (= ${key} ${r}))`]),
    ]);
  return [...bounds, ...(xs.element === INT ? [`(= ${r} (sum ${xs.text}))`] : [])];
}

/** `r` may be one of the elements. */
function elementFacts(r: string, xs: Sequence, words: Vocabulary): string[] {
  const indices = words.inputs.integers
    .filter((i) => i.term && !words.isElement(i))
    .map(({ text }) => text);
  const places =
    xs.isTree || words.kinds.ordersElements ? [] : ['0', `(- ${words.length(xs)} 1)`, ...indices];
  return [
    `(member ${r} ${xs.text})`,
    ...places.map((i) => `(= ${r} (nth ${xs.text} ${i}))`),
    ...words.predicates(xs).map((holds) => holds(r)),
  ];
}

/** `r` may count elements, or be the index of one. */
function countFacts(r: string, xs: Sequence, words: Vocabulary): string[] {
  const { y } = words;
  const counts = [
    ...compared(r, words.length(xs), ['=', '<', '<=']),
    ...words.candidates(xs).map((x) => `(= ${r} (count ${x} ${xs.text}))`),
  ];
  const isIndex = words.kinds.isIndex(words.outputs.integers.find(({ text }) => text === r)?.term);
  if (xs.isTree || !isIndex) {
    return [...counts, ...words.comprehend('count-where', xs).map((count) => `(= ${r} ${count})`)];
  }
  const there = `(nth ${xs.text} ${r})`;
  const [before, after] = [`(take ${xs.text} ${r})`, `(drop ${xs.text} (+ ${r} 1))`];
  const predicates = words.predicates(xs);
  const extremes =
    xs.element === INT && predicates.length === 0 ? compared(y, there, ['<=', '>=']) : [];
  return [
    ...counts,
    ...predicates.flatMap((holds) => [
      holds(there),
      words.every({ text: before }, holds(y)),
      words.every({ text: after }, holds(y)),
    ]),
    ...extremes.map((body) => words.every(xs, body)),
  ];
}
