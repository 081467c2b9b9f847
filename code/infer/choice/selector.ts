import { Random } from '../../../solvers/checker/pool/random.js';
import {
  type Bits,
  difference,
  fullBits,
  has,
  isSubset,
  nextMember,
  unite,
} from '../../../solvers/grammar/clauses/bits.js';
import { type Answer, found, NONE } from '../../../solvers/solver.js';
import type { Falsifier } from '../falsifier.js';
import { UsualInputs } from '../guards/usual-inputs.js';
import type { Hints } from '../hints.js';
import type { Oracle } from '../oracle.js';
import { FactContext } from '../search/context.js';
import { type Fact, findFacts } from '../search/facts.js';
import { balanced, modestRows } from '../search/sample.js';
import { spread } from '../search/table.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import {
  conjunctsOf,
  constant,
  type Expression,
  isAlike,
  isUseOf,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { Candidate } from './candidates.js';
import { Negatives } from './negatives.js';
import { mayOverfit } from './overfitting.js';
import { shortlist } from './ranking.js';

export interface Policy {
  readonly most: number;
  /** What a property costs besides its size. `Infinity` rules it out. */
  surcharge(property: Expression): number;
  /** A costlier test, which only the best candidate has to pass. */
  admits(property: Expression): boolean;
  /** Whether the longest attacks are left to the caller. */
  readonly skipsSlowTests?: boolean;
}

const MOST_CALLS = 260;
/** So many of the calls are in the domain, if it has as many. */
const USUAL_CALLS = 110;
const MOST_FRESH_CALLS = 100;

const MOST_REPAIRS = 2;
const MOST_REFUTATIONS = 150;

/**
 * The paper's primitives, answered from runs. A negative example is a wrong output, the most
 * precise property is the one that rejects the most for its length, and soundness is survival.
 */
export class Selector {
  policy: Policy = { most: 7, surcharge: () => 0, admits: () => true };
  readonly top: Candidate;
  readonly negatives: Negatives;
  private readonly candidates = new Set<Candidate>();
  private readonly survivors = new Set<Candidate>();
  private readonly refuting: Row[] = [];
  /** The facts that are not worth finding while equations tell everything. */
  private further?: () => readonly Fact[];
  private chosen: readonly Candidate[] = [];
  private readonly usual: readonly Expression[];

  constructor(
    oracle: Oracle,
    private readonly hints: Hints,
    private readonly falsifier: Falsifier,
    seed: number,
  ) {
    const [small, fresh] = [oracle.executions, oracle.fresh].map((executions) =>
      balanced(modestRows(executions, oracle.scope.outputs), oracle.scope.outputs),
    );
    const domain = new UsualInputs(oracle.scope, hints, [...small, ...spread(fresh, 1200)]);
    this.usual = domain.conditions;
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
    this.top = new Candidate(constant(true), this.negatives);
    for (const fact of facts) this.propose(fact, 0);
    this.further = further;
  }

  async checkPrecision(
    property: Candidate,
    chosen: readonly Candidate[],
  ): Promise<Answer<{ negative: Row; property: Candidate }>> {
    // What was chosen for saying the most in the fewest words is not traded for a stronger one.
    if (property !== this.top) return NONE;
    this.chosen = chosen;
    const best = this.best();
    if (!best) return NONE;
    const row = nextMember(difference(best.rejected, this.rejectedBy(chosen)), 0);
    return found({ negative: this.negatives.rows[row], property: best });
  }

  async checkSoundness(candidate: Candidate): Promise<Answer<Row>> {
    const { expression } = candidate;
    if (this.survivors.has(candidate)) return NONE;
    const { skipsSlowTests } = this.policy;
    const execution = skipsSlowTests
      ? this.falsifier.closely(expression)
      : this.falsifier.thoroughly(expression);
    if (execution) this.learn(execution.row);
    else if (!skipsSlowTests) this.survivors.add(candidate);
    return execution ? found(execution.row) : NONE;
  }

  async synthesize(_: readonly Row[], negatives: readonly Row[]): Promise<Answer<Candidate>> {
    const best = this.best();
    return best && negatives.every((row) => has(best.rejected, this.negatives.rows.indexOf(row)))
      ? found(best)
      : NONE;
  }

  /** Takes in a call that refutes some candidate. */
  learn(call: Row): void {
    this.refuting.push(call);
  }

  needsProof(property: Expression): boolean {
    const isNatural = (condition: Expression) =>
      this.hints.isOwn(condition) || this.usual.some((one) => isAlike(one, condition));
    return mayOverfit(property, isNatural);
  }

  /** Seeks wrong outputs that the chosen ones still allow. Says whether the search should go on. */
  refine(chosen: readonly Candidate[]): boolean {
    const isShort = chosen.length > 0 && chosen.length < this.policy.most - 1;
    return (
      isShort && !this.further && this.negatives.refine(chosen.map(({ expression }) => expression))
    );
  }

  /** Each was the best when it was chosen, but the later ones may have left it little to say. */
  async tidied(chosen: readonly Candidate[]): Promise<Candidate[]> {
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
      if (adds(one) < one.leastWorth / 2) {
        kept = others;
        continue;
      }
      this.chosen = others;
      const rival = this.best();
      const isBetter =
        rival &&
        priceOf(rival) < priceOf(one) &&
        rival.isDefining >= one.isDefining &&
        adds(rival) >= adds(one) - one.leastWorth / 4;
      if (isBetter && (await this.checkSoundness(rival)).kind === 'none') kept = [...others, rival];
    }
    for (const one of [...kept]) {
      const others = kept.filter((other) => other !== one);
      if (isSubset(one.rejected, this.rejectedBy(others))) kept = others;
    }
    const worth = this.negatives.gauge(this.top.rejected);
    return kept.sort((a, b) => worth(b) - worth(a));
  }

  private admits(candidate: Candidate): boolean {
    const { expression } = candidate;
    const cases = isUseOf(expression, W.implies) ? conjunctsOf(expression.args[0]) : [];
    candidate.isCredible ??=
      (cases.length > 0 && cases.every((one) => this.hints.isOwn(one))) ||
      this.falsifier.isCredible(expression);
    return candidate.isCredible && this.policy.admits(expression);
  }

  private rejectedBy(candidates: readonly Candidate[]): Bits {
    const all = this.negatives.none();
    for (const { rejected } of candidates) unite(all, rejected);
    return all;
  }

  private propose(fact: Fact, repairs: number): void {
    for (const expression of fact.context.propertiesOf(fact.expression)) {
      this.candidates.add(new Candidate(expression, this.negatives, fact, repairs));
    }
  }

  private best(): Candidate | undefined {
    const { chosen, policy } = this;
    const done = this.rejectedBy(chosen);
    const open = difference(fullBits(this.negatives.rows.length), done);
    if (chosen.length >= policy.most || nextMember(open, 0) < 0) return undefined;
    const passed = new Set<Candidate>();
    while (this.refuting.length <= MOST_REFUTATIONS) {
      const before = passed.size;
      const left = [...this.candidates].filter((one) => !passed.has(one));
      for (const candidate of shortlist(left, this.negatives, done, policy.surcharge)) {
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
