import {
  admitsConstant,
  cached,
  type Derivation,
  deriveConstant,
  deriveFilled,
  type Grammar,
  Integers,
  isApplicationOf,
  type Nonterminal,
  type Rule,
  shortestDerivations,
  termSize,
} from '../../../language/index.js';
import type { Constraint } from './constraint.js';
import type { FormAnalysis } from './forms.js';
import { type MatchGoal, RuleMatcher, type Supplier } from './matcher.js';
import { directionOf, normOf, summandsOf, UNIT } from './polynomial.js';

const MOST_STEPS = 4_000;
const LARGEST_TERM = 900;
const DEEPEST = 300;

/** Finds a small derivation that has a given meaning. It may fail to, although there is one. */
export class Writer implements Supplier {
  private readonly known = new Map<Nonterminal, Map<string, Derivation | undefined>>();
  /** The goals in hand. An empty one stands for a feature, whose operands may be of any size. */
  private readonly open: { nonterminal?: Nonterminal; key?: string; norm?: bigint }[] = [];
  private readonly matcher: RuleMatcher;
  private readonly fillers: ReadonlyMap<Nonterminal, Derivation>;
  private steps = 0;
  /** The lowest place in `open` that a failure has depended on. Such a one is not remembered. */
  private blocked = Infinity;

  constructor(
    grammar: Grammar,
    forms: FormAnalysis,
    /** Up to this norm, a part may be larger than its whole, as 30 is in `30 − 7`. */
    private readonly leeway = 0n,
  ) {
    this.matcher = new RuleMatcher(forms, this);
    this.fillers = shortestDerivations(grammar.nonterminals);
  }

  write(nonterminal: Nonterminal, goal: Constraint): Derivation | undefined {
    this.steps = MOST_STEPS;
    return this.derivation(nonterminal, goal);
  }

  apart<T>(work: () => T): T {
    this.open.push({});
    const result = work();
    this.open.pop();
    return result;
  }

  derivation(nonterminal: Nonterminal, goal: MatchGoal): Derivation | undefined {
    const { open } = this;
    const key = this.matcher.keyOf(goal);
    const known = cached(this.known, nonterminal, () => new Map());
    if (known.has(key)) return known.get(key);

    // Within its own derivation, a nonterminal is only asked for something else and no larger.
    const norm = 'size' in goal ? normOf(goal) : undefined;
    const place = open.findLastIndex(
      (outer, i) =>
        outer.nonterminal === nonterminal &&
        (outer.key === key ||
          (open.slice(i).every((between) => between.norm !== undefined) &&
            (norm ?? 0n) > (outer.norm ?? 0n) &&
            (norm ?? 0n) > this.leeway)),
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

  private smallest({ rules }: Nonterminal, goal: MatchGoal): Derivation | undefined {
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

  private byRule(rule: Rule, goal: MatchGoal): Derivation | undefined {
    if (rule.kind === 'constant') {
      if (!('size' in goal) || directionOf(goal).size > 0) return undefined;
      const value = Integers.integer(goal.get(UNIT) ?? 0n);
      return admitsConstant(rule, value) ? deriveConstant(rule, value) : undefined;
    }
    const filling = this.matcher.match(rule.body, rule.holes, goal);
    const filled = new Map(filling);
    // A hole that stands twice must get one term.
    if (!filling?.every(([hole, child]) => filled.get(hole) === child)) return undefined;
    return deriveFilled(rule, filled, this.fillers);
  }
}

/** Leaves are tried first, then the operation that suits the goal, and last what counts up in steps. */
function rankOf(rule: Rule, goal: MatchGoal): number {
  if (rule.kind === 'constant' || rule.holes.length === 0) return 0;
  if (!('size' in goal)) return 1;
  if (rule.holes.length === 1 && summandsOf(rule.body)?.length === 2) return 5;
  if (isApplicationOf(rule.body, '*')) return goal.size === 1 ? 1 : 4;
  if (isApplicationOf(rule.body, '-')) return [...goal.values()].some((n) => n < 0n) ? 2 : 4;
  return 3;
}
