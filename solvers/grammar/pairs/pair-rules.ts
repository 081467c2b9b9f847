import {
  type ConstantRule,
  type Derivation,
  derive,
  type Example,
  fillHoles,
  type Integer,
  type Judge,
  type Nonterminal,
  not,
  Shapes,
  shortestDerivations,
  type Term,
  type TermRule,
  TRUE,
  type Value,
  variable,
} from '../../../language/index.js';
import { disjunctsOf, holeIndices, inlineSource } from '../clauses/polarity.js';
import type { PairRule } from './pair-table.js';
import { EXCUSED, Side, UNDEFINED } from './side.js';

/** A rule cut in two at its operator, with `wrap` to make a derivation of it one of the start. */
export interface Cut {
  readonly rule: TermRule;
  readonly operands: readonly [Term, Term];
  /** What derives each operand. */
  readonly sources: readonly Nonterminal[];
  /** The rule's other disjuncts, which have no holes. */
  readonly excuses: readonly Term[];
  readonly accepts: (a: Value, b: Value) => boolean;
  wrap(derivation: Derivation): Derivation;
}

/**
 * The sides are listed with these constants, and get a row for each of the examples. Only Bool and
 * bit-vector sides can get more later. Nothing if both sides have too many integers.
 */
export function pairRulesOf(
  cuts: readonly Cut[],
  judge: Judge,
  constants: (rule: ConstantRule) => Integer[],
  examples: readonly Example[] = [],
): PairRule[] | undefined {
  const sideOf = (source: Nonterminal, { excuses }: Cut) =>
    new Side(source, judge, constants, excuses);
  const sidesOf = byValue(cuts, sideOf, examples) ?? byRank(cuts, sideOf, examples);
  return sidesOf?.map(([left, right], i) => {
    const cut = cuts[i];
    const { excuses, accepts: holds } = cut;

    const [lefts, rights] = [left.values, right.values];
    const accepts = new Uint8Array(256 * 256);
    for (const [a, x] of lefts.entries())
      for (const [b, y] of rights.entries()) accepts[(a << 8) | b] = Number(holds(x, y));
    const excused = excuses.length > 0 ? [EXCUSED] : [];
    for (const code of excused) accepts[(code << 8) | code] = 1;
    return {
      left,
      right,
      accepts,
      codes: [...new Set([...lefts.keys(), ...rights.keys(), ...excused, UNDEFINED])],
      derive: (a, b) => deriveCut(cut, judge, [left.derivations[a], right.derivations[b]]),
    };
  });
}

type SideMaker = (source: Nonterminal, cut: Cut) => Side;

function byValue(cuts: readonly Cut[], sideOf: SideMaker, examples: readonly Example[]) {
  const plain = new Map<Nonterminal, Side>();
  const sidesOf = cuts.map((cut) => {
    const known = cut.excuses.length > 0 ? new Map<Nonterminal, Side>() : plain;
    return cut.sources.map((source) => {
      if (!known.has(source)) known.set(source, sideOf(source, cut));
      return known.get(source) as Side;
    });
  });
  for (const side of new Set(sidesOf.flat())) {
    for (const [position, example] of examples.entries()) {
      side.tabulate(position, example);
      if (side.overflows) return undefined;
    }
  }
  return sidesOf;
}

/** Integers are only compared, so a side's values matter only by their order among the other's. */
function byRank(cuts: readonly Cut[], sideOf: SideMaker, examples: readonly Example[]) {
  const sidesOf: Side[][] = [];
  for (const cut of cuts) {
    const twin = cuts.findIndex(
      ({ sources, excuses }) =>
        excuses.length + cut.excuses.length === 0 &&
        sources.every((one, i) => one === cut.sources[i] || areAlike(one, cut.sources[i])),
    );
    const sides = sidesOf[twin] ?? cut.sources.map((source) => sideOf(source, cut));
    sidesOf.push(sides);
    const [few] = sides.toSorted((a, b) => a.derivations.length - b.derivations.length);
    for (const [position, example] of examples.entries()) {
      const marks = cut.sources[0].sort.kind === 'int' ? few.integersOn(example) : undefined;
      for (const side of sides) side.tabulate(position, example, marks);
      if (sides.some(({ overflows }) => overflows)) return undefined;
    }
  }
  return sidesOf;
}

/** The property with these derivations of the cut's two sources. */
export function deriveCut(
  { rule, operands, wrap }: Cut,
  { problem }: Judge,
  sides: readonly [Derivation, Derivation],
): Derivation {
  const fillers = shortestDerivations(problem.grammar.nonterminals);
  const children = rule.holes.map((hole) => fillers.get(hole) as Derivation);
  operands.forEach((operand, side) => {
    const parts = operand.kind === 'hole' ? [sides[side]] : sides[side].children;
    for (const [position, hole] of holeIndices(operand).entries()) children[hole] = parts[position];
  });
  return wrap(derive(rule, children));
}

export function sourcesOf(cuts: readonly Cut[]): Nonterminal[] {
  return [...new Set(cuts.flatMap(({ sources }) => sources))];
}

/**
 * A finite grammar as comparisons of two independent sides. Any other rule is all on its left. If
 * all examples are known, the sides may be integers, and fixed terms may stand before or after an `or`.
 */
export function cutsOf(
  { rules }: Nonterminal,
  reach: { readonly widest: number; readonly knowsAll: boolean },
  wrap: Cut['wrap'] = (derivation) => derivation,
): Cut[] {
  return rules
    .filter((rule) => rule.kind === 'term')
    .flatMap((rule): Cut[] => {
      const { body, holes } = rule;
      if (body.kind === 'hole' && holes.length === 1)
        return cutsOf(holes[0], reach, (inner) => wrap(derive(rule, [inner])));
      const cut = (operands: Cut['operands'], accepts: Cut['accepts'], excuses: Term[]): Cut[] => {
        const [left, right] = operands.map((operand) =>
          operand.kind === 'hole' ? holes[operand.index] : inlineSource(operand, rule),
        );
        const sources = [left, areAlike(left, right) ? left : right];
        return [{ rule, operands, sources, excuses, accepts, wrap }];
      };
      const parts = reach.knowsAll ? disjunctsOf(body, false) : [{ term: body, negated: false }];
      const [open, other] = parts.filter(({ term }) => holeIndices(term).length > 0);
      const { term, negated } = open ?? parts[0];
      const [a, b] = term.args;
      const isComparison =
        !other &&
        term.kind === 'operator' &&
        term.args.length === 2 &&
        (a.sort.kind === 'bitvec'
          ? a.sort.width <= reach.widest
          : a.sort.kind === 'int' && reach.knowsAll);
      if (!open || !isComparison || holeIndices(a).some((hole) => holeIndices(b).includes(hole)))
        return cut([body, TRUE], (holds) => holds === true, []);
      const meaning = term.operator.meaning?.([a.sort, b.sort], term.indices) as Cut['accepts'];
      const excuses = parts
        .filter((part) => part !== open)
        .map((part) => (part.negated ? not(part.term) : part.term));
      return cut([a, b], (x, y) => meaning(x, y) !== negated, excuses);
    });
}

/** Two sides that are written alike share their table. */
function areAlike({ rules: [a, ...more] }: Nonterminal, { rules: [b, ...others] }: Nonterminal) {
  if (more.length + others.length > 0 || a.kind !== 'term' || b.kind !== 'term') return false;
  const [shapes, names] = [new Shapes(), a.holes.map(({ name, sort }) => variable(name, sort))];
  const haveSameHoles =
    a.holes.length === b.holes.length && a.holes.every((hole, i) => hole === b.holes[i]);
  return (
    haveSameHoles && shapes.of(fillHoles(a.body, names)) === shapes.of(fillHoles(b.body, names))
  );
}
