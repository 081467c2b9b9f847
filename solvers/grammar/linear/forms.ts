import {
  cached,
  countDerivations,
  fillHoles,
  holeIndices,
  holesOf,
  isApplicationOf,
  listDerivations,
  type Nonterminal,
  type Rule,
  reachableFrom,
  type Term,
} from '../../../language/index.js';
import { product as tuples } from '../../../search/lists.js';
import type { LinearHull } from '../../../sygus-templates/template/unrolling.js';
import type { Abstraction } from './abstractions.js';
import {
  type Box,
  boxOf,
  directionKey,
  interval,
  isConstant,
  join,
  merged,
  negated,
  product,
  rangeIn,
  sum,
  widen,
} from './box.js';
import { Features, factorsOf, summandsOf, UNIT } from './polynomial.js';

/** Absent where the terms are not polynomials of a bounded degree in finitely many features. */
export type Boxes = readonly Box[] | undefined;

/** More boxes than this are joined into one. */
const MOST_BOXES = 1500;
const MOST_RECURSIVE_BOXES = 40;
const MOST_PAIRS = 6000;
/** A coefficient with no more values than this gets a box for each. */
const FEW_VALUES = 41;
const MOST_FEATURES = 64;
const HIGHEST_DEGREE = 3;
const ROUNDS_BEFORE_WIDENING = 3;
/** Under an abstraction: how many steps of a constant are followed, and how many values of a factor. */
const MOST_STEPS = 600;

export function hasHoles(term: Term): boolean {
  return term.kind === 'hole' || term.args.some(hasHoles);
}

/** What the Int terms of a grammar mean: the polynomial of each lies in one of a few boxes. */
export class FormAnalysis {
  private readonly known = new Map<Nonterminal, Boxes>();
  private readonly hulls = new Map<readonly Nonterminal[], Map<Term, Box | undefined>>();

  constructor(
    readonly features = new Features(),
    /** With one, the boxes hold what stands for each polynomial, and keep the gaps between constants. */
    private readonly abstraction?: Abstraction,
  ) {}

  of(nonterminal: Nonterminal): Boxes {
    if (!this.known.has(nonterminal)) {
      const below = new Set(
        nonterminal.rules.flatMap(holesOf).flatMap((hole) => [...reachableFrom(hole)]),
      );
      const cycle = [...below].filter((other) => reachableFrom(other).has(nonterminal));
      if (cycle.length === 0)
        this.known.set(nonterminal, this.ofRules(nonterminal.rules, MOST_BOXES));
      else if (!this.solve(cycle)) for (const member of cycle) this.known.set(member, undefined);
    }
    return this.known.get(nonterminal);
  }

  /** Of a part of a rule with these holes. */
  ofPart(term: Term, holes: readonly Nonterminal[]): Boxes {
    if (term.kind === 'hole') return this.of(holes[term.index]);
    if (!hasHoles(term)) return [boxOf(this.features.polynomialOf(term))];
    const summands = summandsOf(term)?.map(([part, sign]) =>
      this.ofPart(part, holes)?.map((box) => (sign < 0n ? negated(box) : box)),
    );
    if (summands) return summands.reduce((a, b) => a && b && pairwise(a, b, sum));
    if (isApplicationOf(term, '*')) {
      return term.args
        .map((arg) => this.ofPart(arg, holes))
        .reduce((a, b) => a && b && pairwise(this.factor(a, b), this.factor(b, a), product));
    }
    return instancesOf(term, holes)?.map((instance) => boxOf(this.features.polynomialOf(instance)));
  }

  /** One box around all those of the part. */
  hullOf(term: Term, holes: readonly Nonterminal[]): Box | undefined {
    const hulls = cached(this.hulls, holes, () => new Map());
    if (!hulls.has(term)) hulls.set(term, this.ofPart(term, holes)?.reduce(join));
    return hulls.get(term);
  }

  readonly linearHull: LinearHull = (nonterminal) => {
    const box = this.of(nonterminal)?.reduce(join);
    return box && [...box].map(([m, range]) => ({ term: this.features.termOf(m), ...range }));
  };

  private ofRules(rules: readonly Rule[], most: number): Boxes {
    const each = rules.map((rule) => {
      if (rule.kind === 'term') return this.ofPart(rule.body, rule.holes);
      return [new Map([[UNIT, interval(rule.low ?? -Infinity, rule.high ?? Infinity)]])];
    });
    if (!each.every((boxes) => boxes !== undefined)) return undefined;
    return atMost(
      most,
      each.flat().map((box) => this.abstracted(box)),
    );
  }

  private abstracted(box: Box): Box {
    const constants = this.abstraction?.of(rangeIn(box, UNIT));
    return constants ? new Map(box).set(UNIT, constants) : box;
  }

  /** A small range of numbers as its single values, unless only the ends of the product matter. */
  private factor(own: readonly Box[], other: readonly Box[]): readonly Box[] {
    if (!other.every(isConstant)) return byValue(own, FEW_VALUES);
    return this.abstraction ? byValue(own, MOST_STEPS) : own;
  }

  /** Finds a fixed point for nonterminals that derive each other, and says whether there is one. */
  private solve(cycle: readonly Nonterminal[]): boolean {
    const { known, abstraction } = this;
    const most = abstraction ? MOST_BOXES : MOST_RECURSIVE_BOXES;
    if (cycle.some(({ sort }) => sort.kind !== 'int')) return false;
    for (const nonterminal of cycle) known.set(nonterminal, []);
    const endless = new Set<Nonterminal>();
    for (let round = 0, changed = true; changed; round++) {
      changed = false;
      for (const nonterminal of cycle) {
        const before = known.get(nonterminal) as readonly Box[];
        const next = this.ofRules(nonterminal.rules, most);
        if (!next || next.some(isTooHigh)) return false;
        let after = atMost(most, [...before, ...next]);
        if (round >= ROUNDS_BEFORE_WIDENING + cycle.length) {
          const [old, all] = [byDirection(before), byDirection(after)];
          if ([...all.keys()].some((key) => !old.has(key))) endless.add(nonterminal);
          if (endless.has(nonterminal))
            after = [widen(before.reduce(join, before[0] ?? after[0]), after.reduce(join))];
          else if (!abstraction || round > MOST_STEPS)
            after = [...all].map(([key, box]) => widen(old.get(key) as Box, box));
        }
        changed ||= textOf(after) !== textOf(before);
        known.set(nonterminal, after);
      }
    }
    return true;
  }
}

/** What a part of a rule stands for, if that is only a few terms. */
export function instancesOf(term: Term, holes: readonly Nonterminal[]): Term[] | undefined {
  const used = new Set(holeIndices(term));
  const count = holes.reduce((n, hole, i) => (used.has(i) ? n * countDerivations(hole) : n), 1);
  if (count > MOST_FEATURES) return undefined;
  const options = holes.map((hole, i) =>
    used.has(i) ? listDerivations(hole).map((filler) => filler.term) : [term],
  );
  return Array.from(tuples(options), (fillers) => fillHoles(term, fillers));
}

export function pairwise(
  first: readonly Box[],
  second: readonly Box[],
  combine: (a: Box, b: Box) => Box,
): Box[] {
  const isFew = first.length * second.length <= MOST_PAIRS;
  const [own, others] = [first, second].map((boxes) => (isFew ? boxes : atMost(1, boxes)));
  return atMost(
    MOST_BOXES,
    own.flatMap((a) => others.map((b) => combine(a, b))),
  );
}

function atMost(most: number, boxes: readonly Box[]): Box[] {
  const distinct = merged(boxes);
  return distinct.length > most ? [distinct.reduce(join)] : distinct;
}

function byValue(factor: readonly Box[], most: number): readonly Box[] {
  return factor.flatMap((box) => {
    const { low, high } = rangeIn(box, UNIT);
    if (!isConstant(box) || high - low >= most) return [box];
    return Array.from({ length: high - low + 1 }, (_, i) => new Map([[UNIT, interval(low + i)]]));
  });
}

function isTooHigh(box: Box): boolean {
  return [...box.keys()].some((monomial) => factorsOf(monomial).length > HIGHEST_DEGREE);
}

function byDirection(boxes: readonly Box[]): Map<string, Box> {
  const joined = new Map<string, Box>();
  for (const box of boxes) {
    const key = directionKey(box);
    joined.set(key, join(joined.get(key) ?? box, box));
  }
  return joined;
}

function textOf(boxes: readonly Box[]): string {
  const texts = boxes.map((box) => `${directionKey(box)} ${Object.values(rangeIn(box, UNIT))}`);
  return texts.sort().join(';');
}
