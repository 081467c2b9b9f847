import { spread } from '../../search/lists.js';
import { isOfEveryElement } from './choice/overfitting.js';
import { type Execution, type Oracle, returns } from './oracle.js';
import { compile, evaluate, type Row, surelyFails } from './vocabulary/evaluate.js';
import {
  apply,
  conjunction,
  conjunctsOf,
  constant,
  type Expression,
  hasUseOf,
  isUseOf,
  partsIn,
  rewritten,
  Use,
} from './vocabulary/expression.js';
import { BOUNDS, W } from './vocabulary/table.js';
import { meter } from './vocabulary/word.js';

const MOST_STEPS = 1_500_000;
const VARIED_CALLS = 24;
const VARIATIONS = 12;
const VARIED_EXCEPTIONS = 16;
/** So many exceptions would be among a guard's calls, if they failed as often as the others do. */
export const LEAST_EXPECTED = 15;

const DOUBTFUL = [W.implies, W.or, W.and, W.unequal, W.absent, W.divides, ...BOUNDS];

/** Looks for a run that refutes a claim. */
export class Falsifier {
  private readonly executions: readonly Execution[];
  /** Those that have refuted something are likely to do so again. */
  private readonly counterexamples: Execution[] = [];

  /** By default a claim fails wherever it cannot be seen to hold, which suits one that is yet to be made. */
  constructor(
    private readonly oracle: Oracle,
    private readonly fails = (claim: Expression, row: Row) => evaluate(claim, row) !== true,
  ) {
    this.executions = [...oracle.executions, ...oracle.fresh];
  }

  /** Takes in a run that was found in some other way. */
  add(execution: Execution): void {
    this.counterexamples.unshift(execution);
  }

  /** The runs at hand that return. */
  get calls(): Row[] {
    return [...this.counterexamples, ...this.executions].filter(returns).map(({ row }) => row);
  }

  /** A run that returns and on which the claim is not true, among those at hand. */
  quickly(claim: Expression): Execution | undefined {
    return this.atHand(claim, returns);
  }

  /** The same, and among new runs near those in the claim's own case. */
  closely(claim: Expression): Execution | undefined {
    return this.kept(this.quickly(claim) ?? this.refutation(claim, this.near(claim), returns));
  }

  /** The same, and among many more if the claim may be true by chance. */
  thoroughly(claim: Expression): Execution | undefined {
    return (
      this.search(claim, this.near(claim), returns) ??
      this.kept(this.refutation(claim, this.aimed(claim), returns))
    );
  }

  /** A run that is sought, and that meets the condition or leaves it without a value. */
  within(
    condition: Expression,
    isSought: (execution: Execution) => boolean,
  ): Execution | undefined {
    return this.search(apply(W.not, condition), this.nearTo(condition), isSought);
  }

  /** Among the runs at hand. */
  first(isSought: (execution: Execution) => boolean): Execution | undefined {
    const { seeded = [] } = this.oracle;
    return [...this.counterexamples, ...this.executions, ...seeded].find(isSought);
  }

  /** Whether a guard that had nothing to do with the fact would have let in many exceptions. */
  isCredible(claim: Expression): boolean {
    if (claim.uses & Use.self) return true;
    if (!isUseOf(claim, W.implies)) return this.needsGuards(claim);
    const [guard, fact] = claim.args.map(compile);
    const rows = spread(this.executions, 1200).filter(returns);
    const others = rows.filter(({ row }) => guard(row) !== true);
    const tried = spread(others, 200);
    const failing = tried.filter(({ row }) => fact(row) !== true).length / tried.length;
    return failing >= 0.5 || failing * (rows.length - others.length) >= LEAST_EXPECTED;
  }

  /** Whether the guards inside a quantifier keep out more than a few odd calls. */
  private needsGuards(claim: Expression): boolean {
    const bare = unguarded(claim);
    if (bare === claim) return true;
    const run = compile(bare);
    const rows = spread(this.executions.filter(returns), 200);
    return rows.filter(({ row }) => run(row) !== true).length >= LEAST_EXPECTED;
  }

  private search(
    claim: Expression,
    near: Iterable<Execution>,
    counts: (execution: Execution) => boolean,
  ) {
    return this.kept(
      this.atHand(claim, counts) ??
        this.refutation(claim, near, counts) ??
        (isDoubtful(claim) ? this.refutation(claim, this.oracle.reserve ?? [], counts) : undefined),
    );
  }

  /** A project's own call may be too large for a word, which is no fault of the claim. */
  private atHand(claim: Expression, counts: (execution: Execution) => boolean) {
    return (
      this.refutation(claim, [...this.counterexamples, ...this.executions], counts) ??
      this.oracle.seeded?.find((one) => counts(one) && surelyFails(claim, one.row))
    );
  }

  private refutation(
    claim: Expression,
    executions: Iterable<Execution>,
    counts: (execution: Execution) => boolean,
  ): Execution | undefined {
    const limit = meter.steps + MOST_STEPS;
    for (const execution of executions) {
      if (counts(execution) && this.fails(claim, execution.row)) return execution;
      if (meter.steps > limit) break;
    }
    return undefined;
  }

  private kept(found?: Execution): Execution | undefined {
    if (found && !this.counterexamples.includes(found)) this.counterexamples.push(found);
    return found;
  }

  /** Few calls meet an intricate guard by chance, so they are made to, from the exceptions if they can. */
  private aimed(claim: Expression): Iterable<Execution> {
    const parts = isUseOf(claim, W.implies) ? conjunctsOf(claim.args[0]) : [];
    const cases = parts.filter(({ uses }) => uses === Use.input);
    if (cases.length < 2 && !cases.some(isOfEveryElement)) return [];
    const [guard, fact] = [conjunction(cases), unguarded(claim)].map(compile);
    const rows = [...this.counterexamples, ...spread(this.executions, 600)]
      .filter(returns)
      .map(({ row }) => row);
    const exceptions = claim.uses & Use.self ? [] : rows.filter((row) => fact(row) !== true);
    return this.oracle.aimed?.((inputs) => guard(inputs) === true, exceptions) ?? [];
  }

  /** Variations of runs on either side of the condition. */
  private *nearTo(condition: Expression): Iterable<Execution> {
    const run = compile(condition);
    const rows = [...this.counterexamples, ...spread(this.executions, 1500)].map(({ row }) => row);
    for (const truth of [false, true]) {
      const side = rows.filter((row) => run(row) === truth);
      for (const row of spread(side, VARIED_CALLS / 2)) yield* this.oracle.around(row, VARIATIONS);
    }
  }

  private *near(claim: Expression): Iterable<Execution> {
    const returning = spread(this.executions, 1500).filter(returns);
    const where = (condition: Expression, most: number, among = returning): Row[] => {
      const run = condition.uses & Use.self ? () => true : compile(condition);
      return spread(
        among.map(({ row }) => row).filter((row) => run(row) === true),
        most,
      );
    };
    // A guard that keeps out the exceptions by chance lets in some of their neighbours.
    const bare = unguarded(claim);
    const exceptions =
      bare === claim || claim.uses & Use.self
        ? []
        : where(apply(W.not, bare), VARIED_EXCEPTIONS, [
            ...this.counterexamples.filter(returns),
            ...returning,
          ]);
    const inCase = where(isUseOf(claim, W.implies) ? claim.args[0] : constant(true), VARIED_CALLS);
    for (const row of [...exceptions, ...inCase]) yield* this.oracle.around(row, VARIATIONS);
  }
}

/** An equation that holds on all calls is seldom overfitted, nor is one plain comparison. */
function isDoubtful(claim: Expression): boolean {
  return !isUseOf(claim, W.equal, W.near) && partsIn(claim).length > 5 && hasUseOf(claim, DOUBTFUL);
}

function unguarded(claim: Expression): Expression {
  return rewritten(claim, (part) =>
    isUseOf(part, W.implies) ? unguarded(part.args[1]) : undefined,
  );
}
