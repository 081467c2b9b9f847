import { BOOL, INT } from '../core/sort.js';
import {
  compared,
  firstFew,
  not,
  ORDERINGS,
  pairsOf,
  type Vocabulary,
  variationsOf,
} from './vocabulary.js';

const MOST_COMPARED = 4;

/** The cases that a contract tells apart. The negation of each is among them. */
export function guardsOf(words: Vocabulary): string[] {
  const { inputs, outputs, clues } = words;
  const flags = inputs.scalars.filter(({ sort }) => sort === BOOL).map(({ text }) => text);
  return [
    ...[...clues.conditions.values()].slice(0, 12).flatMap(variationsOf),
    ...[...flags, ...inputs.tests, ...outputs.tests].flatMap(bothWays),
    ...(words.hasSequences ? sequenceGuards(words) : scalarGuards(words)),
  ];
}

export function bothWays(atom: string): string[] {
  return [atom, not(atom)];
}

function scalarGuards({ inputs, hasRecursion, divides }: Vocabulary): string[] {
  const integers = inputs.integers.map(({ text }) => text);
  const pairs = integers.length <= MOST_COMPARED && !hasRecursion ? pairsOf(integers) : [];
  return [
    ...pairs.flatMap(([a, b]) => compared(a, b, ORDERINGS)),
    ...(hasRecursion || divides ? integers : []).flatMap((x) =>
      compared(x, '0', [...ORDERINGS, '=', 'distinct']),
    ),
  ];
}

function sequenceGuards(words: Vocabulary): string[] {
  const { inputs, outputs, y } = words;
  const counts = inputs.integers.filter(
    (x) => x.term && (!words.isElement(x) || inputs.sequences.length === 0),
  );
  const isSearch = words.constants(INT).includes('(- 1)');
  const indices = isSearch ? outputs.integers.filter((r) => !words.isElement(r)) : [];
  const givesSequences = outputs.sequences.length > 0;
  return [
    ...[...counts, ...indices].flatMap(({ text }) => compared(text, '0', ['<', '>='])),
    ...(inputs.sequences.length === 0 ? pairsOf(counts) : []).flatMap(([a, b]) =>
      compared(a.text, b.text, ORDERINGS),
    ),
    ...inputs.sequences.flatMap((xs) => [
      ...(givesSequences ? [] : compared(words.length(xs), '0', ['=', 'distinct'])),
      ...counts.flatMap(({ text }) => compared(text, words.length(xs), ORDERINGS)),
      ...words.candidates(xs).flatMap((x) => bothWays(`(member ${x} ${xs.text})`)),
      ...(givesSequences ? [] : firstFew(words.predicates(xs))).flatMap((p) =>
        bothWays(words.every(xs, p(y))),
      ),
    ]),
  ];
}

/** What a program that compares elements may rely on. It can be added to any guard. */
export function premisesOf(words: Vocabulary): string[] {
  const sequences = words.inputs.sequences.filter(({ element }) => element === INT);
  if (!words.kinds.ordersElements || sequences.length === 0) return [];
  const all = sequences.map(({ text }) => `(sorted ${text})`);
  return [not(all.length > 1 ? `(and ${all.join(' ')})` : all[0])];
}
