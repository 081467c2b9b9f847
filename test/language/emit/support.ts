import { parseProblem } from '../../../language/index.js';
import { CORPUS } from '../typescript/corpus.js';
import { EVERYDAY, load } from '../typescript/support.js';

export function answerOf(terms, bounds = null) {
  return {
    status: 'best',
    bounds,
    properties: terms.map((smtlib) => ({ smtlib, soundness: 'bounded' })),
  };
}

/** The everyday functions with their expected answers, which `npm run bench` compares with the search's. */
export const SOLVED = EVERYDAY.map(({ file, source, expected }) => {
  const { maxSize, maxDepth } = parseProblem({ file, source });
  return {
    file,
    input: { file, source },
    answer: answerOf(expected.properties, { maxSize, maxDepth }),
  };
});

export const INPUTS = [
  ...SOLVED.map(({ input }) => input),
  ...Object.keys(load(CORPUS)).map((name) => ({
    file: `${name}.ts`,
    source: CORPUS,
    function: name,
  })),
];

/** Every atom of a derived grammar, sound or not. */
export function atomsOf({ grammar }) {
  return grammar.nonterminals.slice(1).flatMap(({ rules }) => rules.map(({ body }) => body));
}
