import {
  type Application,
  admitsConstant,
  binaryForm,
  type Derivation,
  derive,
  deriveConstant,
  type Grammar,
  INT,
  Integers,
  isApplicationOf,
  type Nonterminal,
  type Rule,
  Shapes,
  shortestDerivations,
  type Term,
  termSize,
  withArgs,
} from '../../../language/index.js';
import { contains, negated, sum } from './box.js';
import {
  type Constraint,
  comparisonOf,
  constraintOf,
  meaningOf,
  negation,
  reduced,
} from './constraint.js';
import { type Forms, hasHoles } from './forms.js';
import {
  constant,
  directionOf,
  factorsOf,
  keyOf,
  normOf,
  type Polynomial,
  plus,
  scaled,
  summandsOf,
  UNIT,
  ZERO,
} from './polynomial.js';
import { factoringsOf, quotient, sharesOf } from './splits.js';

/** What a term is to mean: an Int polynomial, a Bool constraint, or just what another term does. */
type Goal = Polynomial | Constraint | Term;

/** Derivations for the holes of a part of a rule, by index. */
type Filling = readonly (readonly [hole: number, Derivation])[];
type Holes = readonly Nonterminal[];

const MOST_STEPS = 4_000;
const LARGEST_TERM = 900;
const DEEPEST = 300;
/** A constraint is also tried at these multiples, for a grammar that has only even terms, say. */
const MULTIPLES = [1n, 2n, 3n];

/** Finds a small derivation that has a given meaning. It may fail to, although there is one. */
export class Writer {
  private readonly known = new Map<Nonterminal, Map<string, Derivation | undefined>>();
  /** The goals in hand. An empty one stands for a feature, whose operands may be of any size. */
  private readonly open: { nonterminal?: Nonterminal; key?: string; norm?: bigint }[] = [];
  private readonly shapes = new Shapes();
  private readonly fillers: ReadonlyMap<Nonterminal, Derivation>;
  private steps = 0;
  /** The lowest place in `open` that a failure has depended on. Such a one is not remembered. */
  private blocked = Infinity;

  constructor(
    grammar: Grammar,
    private readonly forms: Forms,
  ) {
    this.fillers = shortestDerivations(grammar.nonterminals);
  }

  write(nonterminal: Nonterminal, goal: Constraint): Derivation | undefined {
    this.steps = MOST_STEPS;
    return this.derivation(nonterminal, goal);
  }

  private goalOf(term: Term): Goal {
    const { features } = this.forms;
    if (term.sort === INT) return features.polynomialOf(term);
    const comparison = comparisonOf(term);
    return comparison ? constraintOf(comparison, features) : term;
  }

  private keyOf(goal: Goal): string {
    if ('kind' in goal) return `#${this.shapes.of(goal)}`;
    return 'relation' in goal ? meaningOf(goal) : keyOf(goal);
  }

  private derivation(nonterminal: Nonterminal, goal: Goal): Derivation | undefined {
    const { open } = this;
    const key = this.keyOf(goal);
    const known = this.known.get(nonterminal) ?? new Map<string, Derivation | undefined>();
    this.known.set(nonterminal, known);
    if (known.has(key)) return known.get(key);

    // Within its own derivation, a nonterminal is only asked for something else and no larger.
    const norm = 'size' in goal ? normOf(goal) : undefined;
    const place = open.findLastIndex(
      (outer, i) =>
        outer.nonterminal === nonterminal &&
        (outer.key === key ||
          (open.slice(i).every((between) => between.norm !== undefined) &&
            (norm ?? 0n) > (outer.norm ?? 0n))),
    );
    if (place >= 0 || --this.steps < 0 || open.length > DEEPEST) {
      this.blocked = Math.min(this.blocked, place);
      return undefined;
    }
    const before = this.blocked;
    this.blocked = Infinity;
    open.push({ nonterminal, key, norm });
    const result = this.smallest(nonterminal, goal);
    open.pop();
    if (result || this.blocked >= open.length) known.set(key, result);
    this.blocked = result ? before : Math.min(before, this.blocked);
    return result;
  }

  private smallest({ rules }: Nonterminal, goal: Goal): Derivation | undefined {
    const ranks = rules.map((rule) => rankOf(rule, goal));
    for (const rank of new Set(ranks.toSorted((a, b) => a - b))) {
      const [best] = rules
        .filter((_, i) => ranks[i] === rank)
        .flatMap((rule) => this.byRule(rule, goal) ?? [])
        .map((derivation) => ({ derivation, size: termSize(derivation.term) }))
        .sort((a, b) => a.size - b.size);
      if (best && best.size <= LARGEST_TERM) return best.derivation;
    }
    return undefined;
  }

  private byRule(rule: Rule, goal: Goal): Derivation | undefined {
    if (rule.kind === 'constant') {
      if (!('size' in goal) || directionOf(goal).size > 0) return undefined;
      const value = Integers.integer(goal.get(UNIT) ?? 0n);
      return admitsConstant(rule, value) ? deriveConstant(rule, value) : undefined;
    }
    const filling = this.match(rule.body, rule.holes, goal);
    const filled = new Map(filling);
    // A hole that stands twice must get one term.
    if (!filling?.every(([hole, child]) => filled.get(hole) === child)) return undefined;
    return derive(
      rule,
      rule.holes.map((hole, i) => (filled.get(i) ?? this.fillers.get(hole)) as Derivation),
    );
  }

  private match(part: Term, holes: Holes, goal: Goal): Filling | undefined {
    if (part.kind === 'hole') {
      const child = this.derivation(holes[part.index], goal);
      return child && [[part.index, child]];
    }
    if (!hasHoles(part)) return this.keyOf(this.goalOf(part)) === this.keyOf(goal) ? [] : undefined;
    if ('kind' in goal) return this.matchAlike(part, holes, goal);
    if ('relation' in goal) return this.matchConstraint(part, holes, goal);
    const hull = this.forms.hullOf(part, holes);
    if (hull && !contains(hull, goal)) return undefined;
    const summands = summandsOf(part);
    if (summands) return this.matchSum(summands, holes, goal);
    if (isApplicationOf(part, '*')) return this.matchProduct(part as Application, holes, goal);
    const [[monomial, n] = [UNIT, 0n]] = goal;
    const isFeature = goal.size === 1 && n === 1n && factorsOf(monomial).length === 1;
    return isFeature
      ? this.matchAlike(part, holes, this.forms.features.termOf(monomial))
      : undefined;
  }

  /** The same operation on operands that mean the same. */
  private matchAlike(part: Term, holes: Holes, goal: Term): Filling | undefined {
    const { args } = part;
    const isSame =
      args.length === goal.args.length &&
      args.every((arg, i) => arg.sort === goal.args[i].sort) &&
      this.shapes.of(withArgs(part, goal.args)) === this.shapes.of(goal);
    if (!isSame) return undefined;
    const goals = goal.args.map((arg) => this.goalOf(arg));
    const [test, yes, no] = goals;
    const isChoice = isApplicationOf(part, 'ite') && 'relation' in test;
    this.open.push({});
    const filling = firstOf(isChoice ? [goals, [negation(test), no, yes]] : [goals], (wanted) =>
      this.matchAll(args, holes, wanted),
    );
    this.open.pop();
    return filling;
  }

  private matchAll(parts: readonly Term[], holes: Holes, goals: readonly Goal[]) {
    return parts.reduce<Filling | undefined>((filling, part, i) => {
      const own = filling && this.match(part, holes, goals[i]);
      return own && filling.concat(own);
    }, []);
  }

  private matchConstraint(part: Term, holes: Holes, goal: Constraint): Filling | undefined {
    if (isApplicationOf(part, 'not')) return this.match(part.args[0], holes, negation(goal));
    const comparison = comparisonOf(part);
    if (comparison?.relation !== goal.relation) return undefined;
    const { greater, lesser, margin, relation } = comparison;
    const { form } = reduced(goal);
    const equivalents = (factor: bigint): Polynomial[] => {
      const multiple = scaled(form, factor);
      if (relation !== '>=') return [multiple, scaled(multiple, -1n)];
      return MULTIPLES.filter((n) => n <= factor).map((n) => plus(multiple, constant(n - 1n)));
    };
    const sides = [[greater, 1n] as const, [lesser, -1n] as const];
    return firstOf(MULTIPLES, (factor) =>
      firstOf(equivalents(factor), (equivalent) =>
        this.matchSum(sides, holes, plus(equivalent, constant(margin)), true),
      ),
    );
  }

  private matchSum(
    [[first, sign], ...rest]: readonly (readonly [Term, bigint])[],
    holes: Holes,
    goal: Polynomial,
    areSides = false,
  ): Filling | undefined {
    if (rest.length === 0) return this.match(first, holes, scaled(goal, sign));
    const [own, ...others] = [[first, sign] as const, ...rest].map(([part, factor]) => {
      const hull = this.forms.hullOf(part, holes);
      return hull && factor < 0n ? negated(hull) : hull;
    });
    const remaining = others.reduce((a, b) => a && b && sum(a, b));
    if (own && remaining && !contains(sum(own, remaining), goal)) return undefined;
    const shares = sharesOf(goal, own, remaining);
    if (areSides) {
      // Sides read best without a minus. Where a side cannot be 0, both get something more.
      const added = new Map([...goal].filter(([, n]) => n > 0n));
      const extras = [UNIT, ...goal.keys()].map((monomial) => new Map([[monomial, 1n]]));
      shares.unshift(added);
      shares.push(...extras.map((extra) => plus(added, extra)));
    }
    return firstOf(shares, (share) => {
      const head = this.match(first, holes, scaled(share, sign));
      const tail = head && this.matchSum(rest, holes, plus(goal, share, -1n));
      return tail && [...head, ...tail];
    });
  }

  private matchProduct(part: Application, holes: Holes, goal: Polynomial): Filling | undefined {
    if (part.args.length === 1) return this.match(part.args[0], holes, goal);
    const { args } = binaryForm(part);
    if (goal.size === 0) return firstOf(args, (factor) => this.match(factor, holes, ZERO));
    const fixed = args.findIndex((factor) => !hasHoles(factor));
    if (fixed < 0) return firstOf(factoringsOf(goal), (both) => this.matchAll(args, holes, both));
    const other = quotient(goal, this.forms.features.polynomialOf(args[fixed]));
    return other && this.match(args[1 - fixed], holes, other);
  }
}

/** Leaves are tried first, then the operation that suits the goal, and last what counts up in steps. */
function rankOf(rule: Rule, goal: Goal): number {
  if (rule.kind === 'constant' || rule.holes.length === 0) return 0;
  if (!('size' in goal)) return 1;
  if (rule.holes.length === 1 && summandsOf(rule.body)?.length === 2) return 5;
  if (isApplicationOf(rule.body, '*')) return goal.size === 1 ? 1 : 4;
  if (isApplicationOf(rule.body, '-')) return [...goal.values()].some((n) => n < 0n) ? 2 : 4;
  return 3;
}

function firstOf<T, U>(options: Iterable<T>, attempt: (option: T) => U | undefined): U | undefined {
  for (const option of options) {
    const result = attempt(option);
    if (result) return result;
  }
  return undefined;
}
