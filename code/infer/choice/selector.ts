import {
  type Bits,
  difference,
  fullBits,
  isSubset,
  nextMember,
  unite,
} from '../../../search/bits.js';
import { spread } from '../../../search/lists.js';
import { Random } from '../../../search/random.js';
import type { Falsifier } from '../falsifier.js';
import { UsualInputs } from '../guards/usual-inputs.js';
import type { Hints } from '../hints.js';
import type { Oracle } from '../oracle.js';
import { FactContext } from '../search/context.js';
import { type Fact, findFacts } from '../search/facts.js';
import { balanced, smallRows } from '../search/sample.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import { conjunctsOf, type Expression, isAlike, isUseOf } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { Candidate } from './candidates.js';
import { Negatives } from './negatives.js';
import { mayOverfit } from './overfitting.js';
import { shortlist } from './ranking.js';
import { RelevanceJudge } from './relevance.js';

export interface Policy {
  readonly most: number;
  /** What a property costs besides its size. `Infinity` rules it out. */
  surcharge(property: Expression): number;
  /** What the search is not to consider. The code's own cases are exempt. */
  omits?(property: Expression): boolean;
  /** A costlier test, which only the best candidate has to pass. */
  admits(property: Expression): boolean;
  /** Whether the slow falsification is left to the caller. */
  readonly skipsSlowTests?: boolean;
  /** Whether the code's own cases may be the contract: at once, or if the search finds none as good. */
  readonly takesCases?: 'first' | 'last';
}

const MOST_CALLS = 260;
/** So many of the calls are in the domain, if it has as many. */
const USUAL_CALLS = 110;
const MOST_FRESH_CALLS = 100;

/** What a weak line must add to the others, unless it catches a mutant that they miss. */
const WEAK_WORTH = 0.05;

const MOST_COMPARED = 40;

const MOST_REPAIRS = 2;
const MOST_REFUTATIONS = 150;

/**
 * Chooses a contract by greedy weighted set cover. What is to be covered are the wrong outputs, and
 * each step takes the candidate that rejects the most of the rest for its length, if no call refutes
 * it. Nothing is ever strengthened, so the result need not be best in the paper's sense.
 */
export class Selector {
  policy: Policy = { most: 7, surcharge: () => 0, admits: () => true };
  readonly negatives: Negatives;
  private readonly candidates = new Set<Candidate>();
  private readonly survivors = new Set<Candidate>();
  private readonly refuting: Row[] = [];
  /** The facts that are not worth finding while equations tell everything. */
  private further?: () => readonly Fact[];
  private readonly usual: readonly Expression[];
  private readonly judge: RelevanceJudge;

  constructor(
    oracle: Oracle,
    private readonly hints: Hints,
    private readonly falsifier: Falsifier,
    seed: number,
  ) {
    const [small, fresh] = [oracle.executions, oracle.fresh].map((executions) =>
      balanced(smallRows(executions, oracle.scope.outputs), oracle.scope.outputs),
    );
    const domain = new UsualInputs(oracle.scope, hints, [...small, ...spread(fresh, 1200)]);
    this.usual = domain.conditions;
    this.judge = new RelevanceJudge(oracle.scope.inputs, hints, this.usual, oracle.traits);
    const any = [...small.slice(0, 40), ...spread(small.slice(40), MOST_CALLS)];
    const usual = any.filter((row) => domain.rows.includes(row)).length;
    const calls = [...new Set([...any, ...spread(domain.rows, Math.max(0, USUAL_CALLS - usual))])];

    const context = FactContext.ofCalls(
      [...new Set([...calls, ...spread(fresh, MOST_FRESH_CALLS)])],
      domain.conditions,
    );
    const { facts, further } = findFacts(context, {
      scope: oracle.scope,
      hints,
      survives: (property) => !falsifier.quickly(property),
    });
    // Equations that tell everything reject every mutant, so none has to be run.
    const mutants = further ? [] : oracle.mutants();
    this.negatives = new Negatives(
      oracle.scope,
      mutants,
      calls,
      domain.conditions,
      new Random(seed),
    );
    for (const fact of facts) this.propose(fact, 0);
    this.further = further;
  }

  /** Adds to the chosen candidates while one is worth its line. */
  cover(known: readonly Candidate[]): Candidate[] {
    const chosen = [...known];
    for (let best = this.best(chosen); best; best = this.best(chosen))
      if (this.survives(best)) chosen.push(best);
    return this.pruned(chosen);
  }

  /** Those of the `found` lines that reject some wrong output which the `given` ones allow. */
  unimplied(found: readonly Expression[], given: readonly Expression[]): Expression[] {
    const rejects = (row: Row, line: Expression) => evaluate(line, row) === false;
    return found.filter((line) =>
      spread(
        this.negatives.rows.filter((row) => rejects(row, line)),
        MOST_COMPARED,
      ).some((row) => !given.some((other) => rejects(row, other))),
    );
  }

  /** Whether no call refutes it. One that does is learned. */
  private survives(candidate: Candidate): boolean {
    const { expression } = candidate;
    if (this.survivors.has(candidate)) return true;
    const { skipsSlowTests } = this.policy;
    const execution = skipsSlowTests
      ? this.falsifier.closely(expression)
      : this.falsifier.thoroughly(expression);
    if (execution) this.learn(execution.row);
    else if (!skipsSlowTests) this.survivors.add(candidate);
    return !execution;
  }

  /** Takes in a call that refutes some candidate. */
  learn(call: Row): void {
    this.refuting.push(call);
  }

  needsProof(property: Expression): boolean {
    const isNatural = (condition: Expression) =>
      this.hints.isOwn(condition) || this.usual.some((one) => isAlike(one, condition));
    return mayOverfit(property, isNatural) || this.judge.isAtRisk(property);
  }

  /** Seeks wrong outputs that the chosen ones still allow. Says whether the search should go on. */
  refine(chosen: readonly Candidate[]): boolean {
    const isShort = chosen.length > 0 && chosen.length < this.policy.most - 1;
    return (
      isShort && !this.further && this.negatives.refine(chosen.map(({ expression }) => expression))
    );
  }

  /** Each was the best when it was chosen, but the later ones may have left it little to say. */
  private pruned(chosen: readonly Candidate[]): Candidate[] {
    let kept = [...chosen];
    const priceOf = ({ expression }: Candidate) =>
      expression.cost + this.policy.surcharge(expression);
    // A reader looks first for what defines an output, so that is the last to give way.
    const dearestFirst = chosen.toSorted(
      (a, b) => Number(a.isDefining) - Number(b.isDefining) || priceOf(b) - priceOf(a),
    );
    for (const one of chosen.length > 1 ? dearestFirst : []) {
      const others = kept.filter((other) => other !== one);
      const adds = this.negatives.gauge(this.rejectedBy(others));
      if (adds(one) < one.leastWorth / 2 || !this.earnsLine(others)(one, adds(one))) {
        kept = others;
        continue;
      }
      const rival = this.best(others);
      const isBetter =
        rival &&
        priceOf(rival) < priceOf(one) &&
        rival.isDefining >= one.isDefining &&
        adds(rival) >= adds(one) - one.leastWorth / 4;
      if (isBetter && this.survives(rival)) kept = [...others, rival];
    }
    for (const one of [...kept]) {
      const others = kept.filter((other) => other !== one);
      if (isSubset(one.rejected, this.rejectedBy(others))) kept = others;
    }
    const worth = this.negatives.gauge(this.negatives.none());
    return kept.sort((a, b) => worth(b) - worth(a));
  }

  /** Gives whether a candidate that adds so much to the others is worth reading beside them. */
  private earnsLine(others: readonly Candidate[]) {
    const catches = this.negatives.newCatches(this.rejectedBy(others));
    const needsBase = others.some(({ isRecurrence }) => isRecurrence);
    return (one: Candidate, worth: number): boolean =>
      one.relevance === 'strong' ||
      (one.relevance === 'weak' && (others.length === 0 || worth >= WEAK_WORTH)) ||
      (needsBase && one.isEquation) ||
      catches(one);
  }

  private admits(candidate: Candidate): boolean {
    const { expression, fact } = candidate;
    const cases = isUseOf(expression, W.implies) ? conjunctsOf(expression.args[0]) : [];
    candidate.isCredible ??=
      (!fact || this.judge.isSupported(expression, fact.context)) &&
      ((cases.length > 0 && cases.every((one) => this.hints.isOwn(one))) ||
        this.falsifier.isCredible(expression));
    return candidate.isCredible && this.policy.admits(expression);
  }

  private rejectedBy(candidates: readonly Candidate[]): Bits {
    const all = this.negatives.none();
    for (const { rejected } of candidates) unite(all, rejected);
    return all;
  }

  private propose(fact: Fact, repairs: number): void {
    for (const expression of fact.context.propertiesOf(fact.expression)) {
      const relevance = this.judge.of(expression, fact.context);
      if (relevance !== 'noise')
        this.candidates.add(new Candidate(expression, this.negatives, fact, repairs, relevance));
    }
  }

  private best(chosen: readonly Candidate[]): Candidate | undefined {
    const { policy } = this;
    const done = this.rejectedBy(chosen);
    const open = difference(fullBits(this.negatives.rows.length), done);
    if (chosen.length >= policy.most || nextMember(open, 0) < 0) return undefined;
    const passed = new Set<Candidate>();
    const earnsLine = this.earnsLine(chosen);
    while (this.refuting.length <= MOST_REFUTATIONS) {
      const before = passed.size;
      const left = [...this.candidates].filter(
        (one) => !passed.has(one) && one.isCredible !== false && !policy.omits?.(one.expression),
      );
      for (const candidate of shortlist(left, this.negatives, done, policy.surcharge, earnsLine)) {
        const call = this.refuting.findLast((row) => evaluate(candidate.expression, row) !== true);
        if (!call && this.admits(candidate)) return candidate.tryOn(this.negatives.rows.keys());
        passed.add(candidate);
        if (call && this.repair(candidate, call)) break;
      }
      if (passed.size > before) continue;
      if (!this.further) break;
      for (const fact of this.further()) this.propose(fact, 0);
      this.further = undefined;
    }
    return undefined;
  }

  /** Replaces a refuted candidate by its fact in narrower cases. Says whether there are any. */
  private repair(candidate: Candidate, call: Row): boolean {
    const { fact, repairs } = candidate;
    this.candidates.delete(candidate);
    // A bound that needs a second guard is more often an accident than a law.
    if (!fact || repairs >= (candidate.isEquation ? MOST_REPAIRS : 1)) return false;
    const { size } = this.candidates;
    fact.context.learn(call, fact.expression);
    this.propose(fact, repairs + 1);
    return this.candidates.size > size;
  }
}
