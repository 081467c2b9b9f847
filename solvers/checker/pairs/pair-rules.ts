import {
  type ConstantRule,
  type Derivation,
  derive,
  type Integer,
  type Judge,
  type Nonterminal,
  type Sort,
  shortestDerivations,
  type Term,
  type TermRule,
  TRUE,
  type Value,
} from '../../../language/index.js';
import { holeIndices, inlineSource } from '../clauses/polarity.js';
import type { PairRule } from './pair-table.js';
import { Side, UNDEFINED } from './side.js';

/** A rule cut in two at its operator, with `wrap` to make a derivation of it one of the start. */
export interface Cut {
  readonly rule: TermRule;
  readonly operands: readonly [Term, Term];
  /** What derives each operand. */
  readonly sources: readonly Nonterminal[];
  readonly accepts: (a: Value, b: Value) => boolean;
  wrap(derivation: Derivation): Derivation;
}

/** The sides are listed with these constants. Their rows are the caller's to fill. */
export function pairRulesOf(
  cuts: readonly Cut[],
  judge: Judge,
  constants: (rule: ConstantRule) => Integer[],
): PairRule[] {
  const sides = new Map(
    sourcesOf(cuts).map((source) => [source, new Side(source, judge, constants)]),
  );
  const fillers = shortestDerivations(judge.problem.grammar.nonterminals);
  return cuts.map(({ rule, operands, sources, accepts: holds, wrap }) => {
    const [left, right] = sources.map((source) => sides.get(source) as Side);
    const values = valuesOf(operands[0].sort);
    const accepts = new Uint8Array(256 * 256);
    for (const a of values)
      for (const b of values) accepts[(Number(a) << 8) | Number(b)] = Number(holds(a, b));
    return {
      left,
      right,
      accepts,
      codes: [...new Set([...values.map(Number), UNDEFINED])],
      derive(...chosen) {
        const children = rule.holes.map((hole) => fillers.get(hole) as Derivation);
        operands.forEach((operand, side) => {
          const part = [left, right][side].derivations[chosen[side]];
          const parts = operand.kind === 'hole' ? [part] : part.children;
          for (const [position, hole] of holeIndices(operand).entries())
            children[hole] = parts[position];
        });
        return wrap(derive(rule, children));
      },
    };
  });
}

export function sourcesOf(cuts: readonly Cut[]): Nonterminal[] {
  return [...new Set(cuts.flatMap(({ sources }) => sources))];
}

/** A finite grammar as comparisons of two independent sides. Any other rule is all on its left. */
export function cutsOf(
  { rules }: Nonterminal,
  widest: number,
  wrap: Cut['wrap'] = (derivation) => derivation,
): Cut[] {
  return rules
    .filter((rule) => rule.kind === 'term')
    .flatMap((rule): Cut[] => {
      const { body, holes } = rule;
      if (body.kind === 'hole' && holes.length === 1)
        return cutsOf(holes[0], widest, (inner) => wrap(derive(rule, [inner])));
      const cut = (operands: Cut['operands'], accepts: Cut['accepts']): Cut[] => {
        const sources = operands.map((operand) =>
          operand.kind === 'hole' ? holes[operand.index] : inlineSource(operand, rule),
        );
        return [{ rule, operands, sources, accepts, wrap }];
      };
      const [a, b] = body.args;
      const isComparison =
        body.kind === 'operator' &&
        body.args.length === 2 &&
        a.sort.kind === 'bitvec' &&
        a.sort.width <= widest;
      if (!isComparison || holeIndices(a).some((hole) => holeIndices(b).includes(hole))) {
        return cut([body, TRUE], (holds) => holds === true);
      }
      return cut([a, b], body.operator.meaning?.([a.sort, b.sort], body.indices) as Cut['accepts']);
    });
}

function valuesOf(sort: Sort): (number | boolean)[] {
  return sort.kind !== 'bitvec'
    ? [false, true]
    : Array.from({ length: 2 ** sort.width }, (_, value) => value);
}
