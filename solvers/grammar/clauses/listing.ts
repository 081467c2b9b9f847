import {
  type ConstantRule,
  type Derivation,
  derive,
  deriveConstant,
  type Integer,
  Integers,
  type Nonterminal,
} from '../../../language/index.js';

/** Every way to take one item from each list, the last list changing fastest. */
export function* product<T>(lists: readonly (readonly T[])[]): Generator<T[]> {
  if (lists.some((list) => list.length === 0)) return;
  const at = lists.map(() => 0);
  for (let position = 0; position >= 0; ) {
    yield at.map((index, i) => lists[i][index]);
    for (
      position = lists.length - 1;
      position >= 0 && ++at[position] === lists[position].length;
      position--
    ) {
      at[position] = 0;
    }
  }
}

/** The values of a rule with two ends. */
export function constantsOf({ low, high }: ConstantRule): Integer[] {
  const length = Number(Integers.subtract(high as Integer, low as Integer)) + 1;
  return Array.from({ length }, (_, i) => Integers.add(low as Integer, i));
}

/** Every derivation of a finite nonterminal with the given constants. `known` shares the lists among calls. */
export function listDerivations(
  nonterminal: Nonterminal,
  known: Map<Nonterminal, Derivation[]>,
  constants = constantsOf,
): Derivation[] {
  let all = known.get(nonterminal);
  if (!all) {
    all = nonterminal.rules.flatMap((rule) =>
      rule.kind === 'constant'
        ? constants(rule).map((value) => deriveConstant(rule, value))
        : Array.from(
            product(rule.holes.map((hole) => listDerivations(hole, known, constants))),
            (children) => derive(rule, children),
          ),
    );
    known.set(nonterminal, all);
  }
  return all;
}
