import { replaced } from './simplify.js';
import {
  isSame,
  lambda,
  literalOf,
  mentions,
  methodOf,
  type SymbolicValue,
  signOf,
  variable,
} from './symbolic.js';

/** The list and the first key of a call such as `[...xs].sort((a, b) => key(a) - key(b) || …)`. */
export function sortIn(value: SymbolicValue) {
  const [callee, comparator] = value.args;
  if (!/^(sort|toSorted)$/.test(methodOf(value)) || comparator?.args.length !== 3) return undefined;
  const [body, a, b] = comparator.args;
  let first = body;
  while (signOf(first) === '||') [first] = first.args;
  const isChoice = first.kind === 'choice';
  const comparison = isChoice ? first.args[0] : first;
  if (comparison.kind !== 'binary' || !/^(-|[<>]=?)$/.test(comparison.sign)) return undefined;
  const element = variable('e');
  const [left, right] = comparison.args.map((side) =>
    replaced(side, (part) => (part === a || part === b ? element : undefined)),
  );
  if (!isSame(left, right)) return undefined;
  const isReversed =
    isChoice && (comparison.sign[0] === '<') !== Number(literalOf(first.args[1])) < 0;
  const [whole] = callee.args;
  const isCopy =
    whole.kind === 'array' && whole.args.length === 1 && whole.args[0].kind === 'spread';
  return {
    list: isCopy ? whole.args[0].args[0] : whole,
    key: lambda(left, [element]),
    isDescending: mentions(comparison.args[0], b) !== isReversed,
    breaksTies: first !== body || isChoice,
  };
}
