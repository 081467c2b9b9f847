import {
  type ConstantRule,
  cached,
  type Derivation,
  derive,
  deriveFilled,
  disjunctsOf,
  type Example,
  fillHoles,
  holeIndices,
  type Integer,
  inlineSource,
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
import type { PairRule } from './pair-table.js';
import { GUARDED, Side, UNDEFINED } from './side.js';

/** A rule split in two at its operator, with `wrap` to make a derivation of it one of the start. */
export interface SplitRule {
  readonly rule: TermRule;
  readonly operands: readonly [Term, Term];
  /** What derives each operand. */
  readonly sources: readonly Nonterminal[];
  /** The rule's other disjuncts, which have no holes. */
  readonly guards: readonly Term[];
  readonly accepts: (a: Value, b: Value) => boolean;
  wrap(derivation: Derivation): Derivation;
}

/**
 * The sides are listed with these constants, and get a row for each of the examples. Only Bool and
 * bit-vector sides can get more later. Nothing if both sides have too many integers.
 */
export function pairRulesOf(
  splits: readonly SplitRule[],
  judge: Judge,
  constants: (rule: ConstantRule) => Integer[],
  examples: readonly Example[] = [],
): PairRule[] | undefined {
  const sideOf = (source: Nonterminal, { guards }: SplitRule) =>
    new Side(source, judge, constants, guards);
  const sidesOf = byValue(splits, sideOf, examples) ?? byRank(splits, sideOf, examples);
  return sidesOf?.map(([left, right], i) => {
    const split = splits[i];
    const { guards, accepts: holds } = split;

    const [lefts, rights] = [left.values, right.values];
    const accepts = new Uint8Array(256 * 256);
    for (const [a, x] of lefts.entries())
      for (const [b, y] of rights.entries()) accepts[(a << 8) | b] = Number(holds(x, y));
    const guarded = guards.length > 0 ? [GUARDED] : [];
    for (const code of guarded) accepts[(code << 8) | code] = 1;
    return {
      left,
      right,
      accepts,
      codes: [...new Set([...lefts.keys(), ...rights.keys(), ...guarded, UNDEFINED])],
      derive: (a, b) => deriveSplit(split, judge, [left.derivations[a], right.derivations[b]]),
    };
  });
}

type SideMaker = (source: Nonterminal, split: SplitRule) => Side;

function byValue(splits: readonly SplitRule[], sideOf: SideMaker, examples: readonly Example[]) {
  const plain = new Map<Nonterminal, Side>();
  const sidesOf = splits.map((split) => {
    const known = split.guards.length > 0 ? new Map<Nonterminal, Side>() : plain;
    return split.sources.map((source) => cached(known, source, () => sideOf(source, split)));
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
function byRank(splits: readonly SplitRule[], sideOf: SideMaker, examples: readonly Example[]) {
  const sidesOf: Side[][] = [];
  for (const split of splits) {
    const twin = splits.findIndex(
      ({ sources, guards }) =>
        guards.length + split.guards.length === 0 &&
        sources.every((one, i) => one === split.sources[i] || areAlike(one, split.sources[i])),
    );
    const sides = sidesOf[twin] ?? split.sources.map((source) => sideOf(source, split));
    sidesOf.push(sides);
    const [few] = sides.toSorted((a, b) => a.derivations.length - b.derivations.length);
    for (const [position, example] of examples.entries()) {
      const marks = split.sources[0].sort.kind === 'int' ? few.integersOn(example) : undefined;
      for (const side of sides) side.tabulate(position, example, marks);
      if (sides.some(({ overflows }) => overflows)) return undefined;
    }
  }
  return sidesOf;
}

/** The property with these derivations of the rule's two sources. */
export function deriveSplit(
  { rule, operands, wrap }: SplitRule,
  { problem }: Judge,
  sides: readonly [Derivation, Derivation],
): Derivation {
  const filled = operands.flatMap((operand, side) => {
    const parts = operand.kind === 'hole' ? [sides[side]] : sides[side].children;
    return holeIndices(operand).map((hole, position) => [hole, parts[position]] as const);
  });
  return wrap(
    deriveFilled(rule, new Map(filled), shortestDerivations(problem.grammar.nonterminals)),
  );
}

export function sourcesOf(splits: readonly SplitRule[]): Nonterminal[] {
  return [...new Set(splits.flatMap(({ sources }) => sources))];
}

/**
 * A finite grammar as comparisons of two independent sides. Any other rule is all on its left. If
 * all examples are known, the sides may be integers, and fixed terms may stand before or after an `or`.
 */
export function splitRulesOf(
  { rules }: Nonterminal,
  reach: { readonly widest: number; readonly knowsAll: boolean },
  wrap: SplitRule['wrap'] = (derivation) => derivation,
): SplitRule[] {
  return rules
    .filter((rule) => rule.kind === 'term')
    .flatMap((rule): SplitRule[] => {
      const { body, holes } = rule;
      if (body.kind === 'hole' && holes.length === 1)
        return splitRulesOf(holes[0], reach, (inner) => wrap(derive(rule, [inner])));
      const split = (
        operands: SplitRule['operands'],
        accepts: SplitRule['accepts'],
        guards: Term[],
      ): SplitRule[] => {
        const [left, right] = operands.map((operand) =>
          operand.kind === 'hole' ? holes[operand.index] : inlineSource(operand, rule),
        );
        const sources = [left, areAlike(left, right) ? left : right];
        return [{ rule, operands, sources, guards, accepts, wrap }];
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
        return split([body, TRUE], (holds) => holds === true, []);
      const meaning = term.operator.meaning?.(
        [a.sort, b.sort],
        term.indices,
      ) as SplitRule['accepts'];
      const guards = parts
        .filter((part) => part !== open)
        .map((part) => (part.negated ? not(part.term) : part.term));
      return split([a, b], (x, y) => meaning(x, y) !== negated, guards);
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
