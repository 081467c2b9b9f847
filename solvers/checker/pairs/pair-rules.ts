import {
  countDerivations,
  type Derivation,
  derive,
  type Example,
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

const MOST_TERMS = 2 ** 16;
const MOST_CELLS = 2 ** 27;
const WIDEST = 6;

/** A rule cut in two at its operator, with `wrap` to make a derivation of it one of the start. */
interface Cut {
  readonly rule: TermRule;
  readonly operands: readonly [Term, Term];
  readonly accepts: (a: Value, b: Value) => boolean;
  wrap(derivation: Derivation): Derivation;
}

/** The grammar as comparisons of two independent sides, if it is so and their value tables fit. */
export function pairRulesOf(examples: readonly Example[], judge: Judge): PairRule[] | undefined {
  const { start, nonterminals } = judge.problem.grammar;
  if (countDerivations(start) === Infinity) return undefined;
  const cuts = cutsOf(start, (derivation) => derivation);
  const sourceOf = (operand: Term, rule: TermRule): Nonterminal =>
    operand.kind === 'hole' ? rule.holes[operand.index] : inlineSource(operand, rule);
  const sources = cuts.map(({ operands, rule }) =>
    operands.map((operand) => sourceOf(operand, rule)),
  );
  const counts = [...new Set(sources.flat())].map(countDerivations);
  const cells = counts.reduce((sum, count) => sum + count, 0) * examples.length;
  if (counts.some((count) => count > MOST_TERMS) || cells > MOST_CELLS) return undefined;

  const sides = new Map(
    [...new Set(sources.flat())].map((source) => [source, new Side(source, examples, judge)]),
  );
  const fillers = shortestDerivations(nonterminals);
  return cuts.map(({ rule, operands, accepts: holds, wrap }, i) => {
    const [left, right] = sources[i].map((source) => sides.get(source) as Side);
    const values = valuesOf(operands[0].sort);
    const accepts = new Uint8Array(256 * 256);
    for (const a of values)
      for (const b of values) accepts[(Number(a) << 8) | Number(b)] = Number(holds(a, b));
    return {
      left,
      right,
      accepts,
      codes: [...values.map(Number), UNDEFINED],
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

function cutsOf({ rules }: Nonterminal, wrap: Cut['wrap']): Cut[] {
  return rules
    .filter((rule) => rule.kind === 'term')
    .flatMap((rule): Cut[] => {
      const { body, holes } = rule;
      if (body.kind === 'hole' && holes.length === 1)
        return cutsOf(holes[0], (inner) => wrap(derive(rule, [inner])));
      const [a, b] = body.args;
      const isComparison =
        body.kind === 'operator' &&
        body.args.length === 2 &&
        a.sort.kind === 'bitvec' &&
        a.sort.width <= WIDEST;
      if (!isComparison || holeIndices(a).some((hole) => holeIndices(b).includes(hole))) {
        return [{ rule, operands: [body, TRUE], accepts: (holds) => holds === true, wrap }];
      }
      const accepts = body.operator.meaning?.([a.sort, b.sort], body.indices) as Cut['accepts'];
      return [{ rule, operands: [a, b], accepts, wrap }];
    });
}

function valuesOf(sort: Sort): (number | boolean)[] {
  return sort.kind !== 'bitvec'
    ? [false, true]
    : Array.from({ length: 2 ** sort.width }, (_, value) => value);
}
