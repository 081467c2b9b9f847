import { INT } from '../core/sort.js';
import { bothWays } from './guards.js';
import type { Sequence } from './views.js';
import { BOUNDS, compared, pairsOf, type Vocabulary } from './vocabulary.js';

/** What may be said of the outputs that are collections. */
export function sequenceFacts(words: Vocabulary): string[] {
  const { inputs, outputs } = words;
  const parts = pairsOf(outputs.sequences).filter(([a, b]) => a.element === b.element);
  return [
    ...outputs.sequences.flatMap((r) => [
      ...lengthFacts(r, words),
      ...ownFacts(r, words),
      ...inputs.sequences.flatMap((xs) => relationFacts(r, xs, words)),
      ...combinationFacts(r, words),
    ]),
    ...parts.flatMap(([a, b]) =>
      inputs.sequences
        .filter(({ element }) => element === a.element)
        .flatMap((xs) =>
          ['=', 'permutation'].map((same) => `(${same} (joined ${a.text} ${b.text}) ${xs.text})`),
        ),
    ),
  ];
}

function lengthFacts(r: Sequence, words: Vocabulary): string[] {
  const { inputs } = words;
  const length = words.length(r);
  const lengths = inputs.sequences.map((xs) => words.length(xs));
  const counts = inputs.integers
    .filter((x) => x.term && (lengths.length === 0 || !words.isElement(x)))
    .map(({ text }) => text);
  const exact = [
    '0',
    ...lengths.flatMap((n) => [
      `(+ ${n} 1)`,
      `(- ${n} 1)`,
      `(* 2 ${n})`,
      ...counts.map((x) => `(- ${n} ${x})`),
    ]),
    ...pairsOf(lengths).map(([a, b]) => `(+ ${a} ${b})`),
    ...pairsOf(counts).flatMap(([a, b]) => [`(- ${b} ${a})`, `(+ (- ${b} ${a}) 1)`]),
    ...words.quantities,
    ...counts,
  ];
  return [
    ...lengths.flatMap((n) => compared(length, n, BOUNDS.slice(0, 2))),
    ...exact.flatMap((n) => compared(length, n, ['='])),
  ];
}

function ownFacts(r: Sequence, words: Vocabulary): string[] {
  const { y, inputs } = words;
  const isMade = inputs.sequences.length === 0;
  const limits = isMade ? words.candidates(r) : [];
  const ordered = r.element === INT && words.kinds.ordersElements;
  const bodies = [
    ...words.predicates(r).map((holds) => holds(y)),
    ...limits.flatMap((x) => compared(y, x, ['=', '<', '<=', '>='])),
    ...(r.element === INT && isMade ? compared(y, '0', ['>', '>=']) : []),
  ];
  return [
    ...(ordered ? [`(sorted ${r.text})`] : []),
    `(unique ${r.text})`,
    ...(isMade ? [] : words.candidates(r)).flatMap((x) => bothWays(`(member ${x} ${r.text})`)),
    ...bodies.map((body) => words.every(r, body)),
  ];
}

function relationFacts(r: Sequence, xs: Sequence, words: Vocabulary): string[] {
  const { y, inputs } = words;
  const maps = r.element === INT && !r.isTree ? words.comprehend('map-of', xs) : [];
  const images = maps.map((list) => `(= ${r.text} ${list})`);
  if (xs.element !== r.element || xs === r) return images;
  const counts = inputs.integers
    .filter((n) => n.term && !words.isElement(n))
    .map(({ text }) => text);
  const added = words.candidates(xs);
  const others = inputs.sequences.filter((other) => other !== xs && other.element === xs.element);
  const filters = [
    ...words.predicates(xs).map((holds) => holds(y)),
    ...others.flatMap(({ text }) => bothWays(`(member ${y} ${text})`)),
  ];
  const equals = [
    xs.text,
    `(reverse ${xs.text})`,
    ...counts.flatMap((n) => [`(take ${xs.text} ${n})`, `(drop ${xs.text} ${n})`]),
    ...added.flatMap((x) => [`(joined ${xs.text} (only ${x}))`, `(joined (only ${x}) ${xs.text})`]),
  ];
  return [
    ...images,
    ...equals.map((term) => `(= ${r.text} ${term})`),
    ...['subset', ...(xs.isTree ? [] : ['subsequence'])].flatMap((within) => [
      `(${within} ${r.text} ${xs.text})`,
      `(${within} ${xs.text} ${r.text})`,
    ]),
    `(permutation ${r.text} ${xs.text})`,
    ...added.flatMap((x) => [
      `(permutation ${r.text} (joined ${xs.text} (only ${x})))`,
      `(permutation (joined ${r.text} (only ${x})) ${xs.text})`,
    ]),
    ...filters.map((test) => words.every(xs, `(=> ${test} (member ${y} ${r.text}))`)),
    ...others.map(({ text }) => words.every(r, `(not (member ${y} ${text}))`)),
  ];
}

function combinationFacts(r: Sequence, { inputs }: Vocabulary): string[] {
  const alike = inputs.sequences.filter((xs) => xs.element === r.element && xs !== r);
  return pairsOf(alike).flatMap(([a, b]) =>
    ['=', 'permutation', 'subset'].map(
      (relation) => `(${relation} ${r.text} (joined ${a.text} ${b.text}))`,
    ),
  );
}
