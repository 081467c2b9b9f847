import {
  type Bits,
  difference,
  emptyBits,
  has,
  isEmpty,
  nextMember,
  unite,
} from '../../solvers/checker/clauses/bits.js';
import { Random } from '../../solvers/checker/pool/random.js';
import { type Answer, found, NONE } from '../../solvers/solver.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import { constant, type Expression, isUseOf, partsIn } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import type { Attack } from './attack.js';
import { type Fact, FactFinder } from './facts.js';
import type { Hints } from './hints.js';
import { Level } from './level.js';
import { Negatives } from './negatives.js';
import { BOUNDS } from './relations.js';
import type { Specimen } from './specimen.js';
import { bulkOf, spread } from './table.js';

/** A property that no call in the tables refutes. */
export interface Candidate {
  readonly expression: Expression;
  readonly rejected: Bits;
  readonly fact?: Fact;
  /** How often a case of its fact has been refuted before. */
  readonly repairs: number;
}

export interface Policy {
  readonly most: number;
  /** What a property costs besides its size. `Infinity` rules it out. */
  surcharge(property: Expression): number;
  /** A costlier test, which only the best candidate has to pass. */
  admits(property: Expression): boolean;
}

const MOST_CALLS = 420;
const MOST_LARGE_CALLS = 120;
const MOST_REPAIRS = 2;
const MOST_REFUTATIONS = 150;
/** What it costs to read one more line, however short. */
const LINE_COST = 5;

/**
 * The paper's primitives, answered from runs. A negative example is a wrong output, the most
 * precise property is the one that rejects the most for its length, and soundness is survival.
 */
export class Miner {
  policy: Policy = { most: 7, surcharge: () => 0, admits: () => true };
  readonly top: Candidate;
  private readonly negatives: Negatives;
  private readonly candidates = new Set<Candidate>();
  private readonly survivors = new Set<Candidate>();
  private readonly refuting: Row[] = [];
  private context: readonly Candidate[] = [];

  constructor(
    specimen: Specimen,
    hints: Hints,
    private readonly attack: Attack,
    seed: number,
  ) {
    const returned = (trials: Specimen['trials']) =>
      trials
        .filter(({ ending }) => ending === 'returned')
        .map(({ row }) => row)
        .filter((row) => bulkOf(row) < 600);
    const small = returned(specimen.trials);
    const calls = [...small.slice(0, 40), ...spread(small.slice(40), MOST_CALLS)];
    this.negatives = new Negatives(specimen, calls, new Random(seed));
    const level = Level.ofCalls([...calls, ...spread(returned(specimen.fresh), MOST_LARGE_CALLS)]);
    const finder = new FactFinder(specimen.scope, hints, (property) => !attack.quickly(property));
    for (const fact of finder.find(level)) this.propose(fact, 0);
    this.top = { expression: TRUE, rejected: emptyBits(this.negatives.rows.length), repairs: 0 };
  }

  async checkPrecision(
    property: Candidate,
    context: readonly Candidate[],
  ): Promise<Answer<{ negative: Row; property: Candidate }>> {
    // What was chosen for saying the most in the fewest words is not traded for a stronger one.
    if (property !== this.top) return NONE;
    this.context = context;
    const best = this.best();
    const row = best && nextMember(difference(best.rejected, this.rejectedBy(context)), 0);
    return best ? found({ negative: this.negatives.rows[row as number], property: best }) : NONE;
  }

  async checkSoundness(candidate: Candidate): Promise<Answer<Row>> {
    const trial = this.survivors.has(candidate)
      ? undefined
      : this.attack.thoroughly(candidate.expression);
    if (trial) this.learn(trial.row);
    else this.survivors.add(candidate);
    return trial ? found(trial.row) : NONE;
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

  /** Less those that add next to nothing to the rest, and with the one that says most first. */
  pruned(chosen: readonly Candidate[]): Candidate[] {
    let kept = [...chosen];
    for (const one of chosen.toSorted((a, b) => b.expression.cost - a.expression.cost)) {
      const others = kept.filter((other) => other !== one);
      const worth = this.negatives.gauge(this.rejectedBy(others))(one.expression, one.rejected);
      if (worth < leastWorth(one.expression) / 2) kept = others;
    }
    const alone = this.negatives.gauge(this.top.rejected);
    const worth = ({ expression, rejected }: Candidate) => alone(expression, rejected);
    return kept.sort((a, b) => worth(b) - worth(a));
  }

  private rejectedBy(candidates: readonly Candidate[]): Bits {
    const all = emptyBits(this.negatives.rows.length);
    for (const { rejected } of candidates) unite(all, rejected);
    return all;
  }

  private propose(fact: Fact, repairs: number): void {
    for (const expression of fact.level.propertiesOf(fact.expression)) {
      const rejected = this.negatives.rejectedBy(expression);
      if (!isEmpty(rejected)) this.candidates.add({ expression, rejected, fact, repairs });
    }
  }

  private best(): Candidate | undefined {
    const { context, policy } = this;
    if (context.length >= policy.most || this.refuting.length > MOST_REFUTATIONS) return undefined;
    const gauge = this.negatives.gauge(this.rejectedBy(context));
    const scores = new Map<Candidate, number>();
    const scoreOf = (candidate: Candidate): number => {
      const { expression, rejected } = candidate;
      const worth = gauge(expression, rejected);
      return worth < leastWorth(expression)
        ? 0
        : worth / (LINE_COST + expression.cost + policy.surcharge(expression));
    };
    for (;;) {
      let [best, bestScore]: [Candidate | undefined, number] = [undefined, 0];
      for (const candidate of this.candidates) {
        const score = scores.get(candidate) ?? scoreOf(candidate);
        scores.set(candidate, score);
        if (score > bestScore) [best, bestScore] = [candidate, score];
      }
      const call = best && this.refuting.findLast((row) => evaluate(best.expression, row) !== true);
      if (!best || (!call && policy.admits(best.expression))) return best;
      scores.set(best, 0);
      if (!call) continue;
      this.candidates.delete(best);
      if (!best.fact || best.repairs === MOST_REPAIRS) continue;
      best.fact.level.learn(call, best.fact.expression);
      this.propose(best.fact, best.repairs + 1);
    }
  }
}

const TRUE = constant(true);

/** A long property, or a mere bound, has to reject more to earn its line. */
function leastWorth(property: Expression): number {
  let claim = property;
  while (isUseOf(claim, W.implies, W.every)) claim = claim.args[1];
  const isBound = isUseOf(claim, ...BOUNDS, W.unequal, W.absent);
  const guards = partsIn(property).filter((part) => isUseOf(part, W.implies, W.and)).length;
  return (isBound ? 0.0025 : 0.0004) * property.cost * (1 + guards / 2);
}
