// What a job was asked, in words: above its answer and a verdict, in the recent jobs and in a download.
import type { Result } from '../../../language/result.js';
import type { EditedProblem } from './api.js';
import { h } from './dom.js';

/** Our words, and then the user's own text. */
type Phrase = readonly [words: string, code?: string];

const phraseOf = (words: string, code?: string | number): Phrase[] =>
  code === undefined ? [] : [[words, `${code}`]];

/** The time limit is left out: every job has one, and an answer says if it was reached. */
export function questionOf(problem: EditedProblem, result?: Result): Phrase[] {
  const { options } = problem;
  const { against, laws, when, given, vocabulary } = options;
  const name = options.class ?? result?.class;
  return [
    ...phraseOf('function', options.function),
    ...phraseOf('class', name),
    ...(laws ? [['laws among the exported functions'] as const] : []),
    ...(against ? [['compared with the old version'] as const] : []),
    ...phraseOf('when', when),
    ...phraseOf('given', given),
    ...phraseOf('in the words', result?.vocabulary?.join(', ')),
    ...(result?.vocabulary ? [] : phraseOf('in the words of', vocabulary)),
    ...settingsOf({ ...problem, options: { ...options, timeout: undefined } }),
  ];
}

export function settingsOf({ options }: EditedProblem): Phrase[] {
  const { goal, numbers, disjuncts, maxSize, timeout, seed, engine, run } = options;
  const chosen = [
    goal && { consequences: 'what always holds', implicants: 'when it can happen' }[goal],
    numbers && { integer: 'integers', real: 'numbers with fractions' }[numbers],
    run === false && 'without running the code',
  ];
  return [
    ...chosen.flatMap((words) => (words ? [[words] as const] : [])),
    ...phraseOf('disjuncts', disjuncts),
    ...phraseOf('largest input size', maxSize),
    ...phraseOf('time limit', timeout && `${timeout} s`),
    ...phraseOf('seed', seed),
    ...phraseOf('engine', engine),
  ];
}

export function asText(phrases: readonly Phrase[]): string {
  return phrases.map((phrase) => phrase.join(' ')).join(' · ');
}

export function asNodes(phrases: readonly Phrase[]): (Node | string)[] {
  return phrases.flatMap(([words, code], i) => [
    i > 0 ? ` · ${words}` : words,
    ...(code === undefined ? [] : [' ', h('code', {}, code)]),
  ]);
}
