import {
  constructTerm,
  hidingOf,
  literal,
  type Problem,
  type Term,
  type Variable,
  valueTerm,
  visibleVariables,
} from '../../../language/index.js';

const MOST_WITNESSES = 16;

/** Terms for the hidden inputs: every choice if they are few, or else the likeliest. */
export function guessWitnesses(problem: Problem): Term[][] {
  const { inputs, choices } = hidingOf(problem);
  if (choices && choices.length <= MOST_WITNESSES)
    return choices.map((values) => values.map((value, i) => valueTerm(value, inputs[i].sort)));
  const likely = ({ sort }: Variable): Term[] => [
    ...(sort.kind === 'data'
      ? sort.constructors.flatMap((tag) => (tag.fields.length > 0 ? [] : constructTerm(tag, [])))
      : [literal(sort.kind === 'bool' ? false : 0, sort)]),
    ...visibleVariables(problem).filter((visible) => visible.sort === sort),
  ];
  return inputs.reduce<Term[][]>(
    (prefixes, input) =>
      likely(input)
        .flatMap((term) => prefixes.map((prefix) => [...prefix, term]))
        .slice(0, MOST_WITNESSES),
    [[]],
  );
}
