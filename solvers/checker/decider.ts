import { type Example, hasFiniteChoices, mayRunAway, type Term } from '../../language/index.js';
import {
  type Gate,
  isNonlinear,
  reachedFrom,
  unknownsOf,
} from '../../sygus-templates/circuit/gate.js';
import {
  type CircuitModel,
  printGetValue,
  readModel,
} from '../../sygus-templates/circuit/model.js';
import {
  assertionForAll,
  printDeclarations,
  printGate,
} from '../../sygus-templates/circuit/print.js';
import type { Encoding } from '../../sygus-templates/examples/encoding.js';
import { exampleGoal } from '../../sygus-templates/examples/example-query.js';
import { OutOfFuel } from '../../sygus-templates/fuel.js';
import type { ExampleQuestion } from '../../sygus-templates/questions.js';
import { hasLargeTable } from '../../sygus-templates/tables/table-encoding.js';
import { type Answer, found, mapFound, NONE, unknown } from '../solver.js';
import { DomainScan } from './hidden/domain-scan.js';
import { FiniteGoals } from './hidden/finite-goals.js';
import { Instantiation } from './hidden/instantiation.js';
import { type Assertion, type Satisfy, Witnesses } from './hidden/witnesses.js';
import type { Pool, PooledExample } from './pool/pool.js';
import { type Induction, Splitting } from './splitting.js';
import { type GoalOf, LayoutSearch } from './tables/layout-search.js';
import { attemptsFor, WITH_QUANTIFIERS, withTimeLimit } from './z3/commands.js';
import type { CheckOptions, Z3 } from './z3.js';

const EFFORT_BEFORE_SCAN = 1_000_000;
const FIRST_NONLINEAR_STEPS = 20_000;
/** z3 counts few steps once its numbers grow, so only a clock is sure to end it. */
const NONLINEAR = { effort: 100_000, slowness: 5, command: withTimeLimit(3000, 'smt') };

/** The examples of this polarity that some terms accept and others reject. */
export interface ExampleFilter {
  readonly polarity?: 'positive' | 'negative';
  readonly accepted?: readonly Term[];
  readonly rejected?: readonly Term[];
}

export function questionOf({
  polarity,
  accepted = [],
  rejected = [],
}: ExampleFilter): ExampleQuestion {
  // These never leave the process, so they need no text.
  const formula = (term: Term) => ({ term, text: '' });
  return {
    kind: 'example',
    polarity,
    accepted: accepted.map(formula),
    rejected: rejected.map(formula),
  };
}

/** Finds examples that meet a condition, or proves that there are none: in the pool, then by z3. */
export class Decider {
  private readonly unsatisfiable = new WeakSet<Gate>();
  private readonly splitting: Splitting;
  private readonly instantiation?: Instantiation;
  private readonly scan?: DomainScan;
  /** Null if decision diagrams do not apply. */
  private finiteGoals?: FiniteGoals | null;
  /** Null if the table has too many layouts. */
  private layoutSearch?: LayoutSearch | null;
  /** The most that a call of z3 may take, while there is another way to an answer. */
  private effortCap = Infinity;

  constructor(
    readonly encoding: Encoding,
    readonly pool: Pool,
    readonly z3: Z3,
    induction?: Induction,
    refusesHopeless = false,
  ) {
    this.splitting = new Splitting(
      encoding,
      (goal, effort) => this.decide(goal, { effort }),
      induction,
      refusesHopeless,
    );
    const marker = encoding.hidden?.marker;
    if (!marker) return;
    const satisfy: Satisfy = (...args) => this.putToZ3(...args);
    const witnesses = new Witnesses(encoding, satisfy, () => this.finite);
    this.instantiation = new Instantiation(encoding, marker, witnesses, satisfy, pool);
    this.scan = DomainScan.for(encoding, pool, witnesses);
    pool.useWitnesses(witnesses);
  }

  /** Present if the problem has a large table, with few layouts. */
  get layouts(): LayoutSearch | undefined {
    const { encoding, pool } = this;
    if (this.layoutSearch === undefined && hasLargeTable(encoding))
      this.layoutSearch =
        LayoutSearch.for(encoding, pool, (goal, effort) => this.decide(goal, { effort })) ?? null;
    return this.layoutSearch ?? undefined;
  }

  findExample(question: ExampleQuestion): Answer<PooledExample> {
    const pooled = this.fromPool(question);
    if (pooled) return found(pooled);
    if (this.pool.isExhaustive) return NONE;

    const answer = mapFound(this.solve(question), (example) => this.pool.learn(example));
    if (answer.kind === 'found' && question.polarity === 'positive' && question.rejected.length > 0)
      this.pool.sampleAround(answer.value);
    return answer;
  }

  /** As `findExample`, but with a limit on a goal with products, which z3 may never settle. */
  findBriefly(question: ExampleQuestion): Answer<PooledExample> {
    const { encoding, pool } = this;
    if (this.layouts) return this.findExample(question);
    try {
      const { example, goal } = exampleGoal(encoding, question);
      if (!isNonlinear(goal)) return this.findExample(question);
      const answer = encoding.fuel.within(FIRST_NONLINEAR_STEPS, () => this.findExample(question));
      if (answer.kind !== 'unknown') return answer;
      const model = this.satisfy(goal, NONLINEAR);
      return mapFound(model, (values) => pool.learn(example.decode(values)));
    } catch (error) {
      if (!(error instanceof OutOfFuel)) throw error;
      return unknown(error.message);
    }
  }

  find(filter: ExampleFilter): Answer<PooledExample> {
    return this.findBriefly(questionOf(filter));
  }

  /** A positive example that the property rejects. None: the property is sound. */
  refute(property: Term): Answer<PooledExample> {
    return this.find({ polarity: 'positive', rejected: [property] });
  }

  /** Whether each model of the circuit for such examples is one, with no search for hidden values. */
  hasPlainCircuit(polarity: ExampleFilter['polarity']): boolean {
    const { hidden, problem } = this.encoding;
    if (hidden?.marker === undefined) return true;
    return !problem.mayDiverge && polarity !== 'negative' && !(polarity && problem.primal);
  }

  /** An example, positive or negative, on whose symbolic form `condition` holds. */
  findWhere(condition: Gate, options?: CheckOptions): Answer<PooledExample> {
    const { circuit, any } = this.encoding;
    const answer = this.satisfy(circuit.and(any.constraint, condition), options);
    return mapFound(answer, (model) => this.pool.learn(any.decode(model)));
  }

  /** As `findWhere`, for a condition that can be stated in any encoding, such as that of a table's layouts. */
  findMeeting(conditionOf: GoalOf, options?: CheckOptions): Answer<PooledExample> {
    const answer = this.layouts?.solve(
      (encoding, example) =>
        encoding.circuit.and(example.constraint, conditionOf(encoding, example)),
      false,
    );
    return answer
      ? mapFound(answer, (example) => this.pool.learn(example))
      : this.findWhere(conditionOf(this.encoding, this.encoding.any), options);
  }

  satisfy(goal: Gate, options: CheckOptions = {}, extra?: Assertion): Answer<CircuitModel> {
    return this.decide(this.encoding.circuit.withOrder(goal), options, extra);
  }

  /** Meets the goal, with values of `unknowns` for which the claim holds whatever its other unknowns are. */
  satisfyForAll(
    goal: Gate,
    claim: Gate,
    unknowns: readonly Gate[],
    effort: number,
  ): Answer<CircuitModel> {
    const { text } = assertionForAll(claim, (gate) => unknowns.includes(gate));
    return this.satisfy(goal, { effort, command: WITH_QUANTIFIERS }, { text, unknowns });
  }

  private get finite(): FiniteGoals | undefined {
    const { encoding } = this;
    if (this.finiteGoals === undefined)
      this.finiteGoals = (hasFiniteChoices(encoding.problem) && FiniteGoals.for(encoding)) || null;
    return this.finiteGoals ?? undefined;
  }

  private solve(question: ExampleQuestion): Answer<Example> {
    const { scan, splitting } = this;
    const goalOf: GoalOf = (encoding, example) => exampleGoal(encoding, question, example).goal;
    if (!scan?.takes(question))
      return (
        this.layouts?.solve(goalOf, question.polarity === 'positive') ?? splitting.solve(question)
      );
    if (!scan.isNeeded) {
      this.effortCap = EFFORT_BEFORE_SCAN;
      try {
        const answer = splitting.solve(question);
        if (answer.kind !== 'unknown') return answer;
      } finally {
        this.effortCap = Infinity;
      }
    }
    scan.isNeeded = true;
    return scan.find(question);
  }

  private decide(goal: Gate, options: CheckOptions, extra?: Assertion): Answer<CircuitModel> {
    const { instantiation, encoding } = this;
    const byDiagrams = extra ? undefined : this.finite?.satisfy(goal);
    if (byDiagrams) return byDiagrams;
    if (!instantiation) return this.putToZ3(goal, options, extra);
    const isMarked = reachedFrom([goal]).has(encoding.hidden?.marker as Gate);
    // Text may hold the marker too, and under a quantifier it would mean something else.
    if (extra && (isMarked || encoding.problem.primal))
      return unknown('hidden values cannot stand under a further quantifier');
    return isMarked ? instantiation.solve(goal, options) : this.putToZ3(goal, options, extra);
  }

  private putToZ3(goal: Gate, options: CheckOptions, extra?: Assertion): Answer<CircuitModel> {
    if ((goal.kind === 'constant' && !goal.value) || this.unsatisfiable.has(goal)) return NONE;
    this.encoding.fuel.spend(0);
    const unknowns = unknownsOf([goal, ...(extra?.unknowns ?? [])]);
    const script = `${printDeclarations(unknowns)}(assert ${printGate(goal)})\n${extra?.text ?? ''}`;
    const whenSat = printGetValue(unknowns);
    const effort = Math.min(options.effort ?? Infinity, this.effortCap, this.encoding.fuel.left);
    for (const attempt of options.command
      ? [options]
      : attemptsFor(goal, effort, this.encoding.fuel.isLimited)) {
      const { verdict, output } = this.z3.check(script, { ...attempt, whenSat });
      if (verdict === 'unsat' && !extra) this.unsatisfiable.add(goal);
      if (verdict === 'unsat') return NONE;
      const model = verdict === 'sat' ? readModel(output, unknowns) : undefined;
      if (model) return found(model);
    }
    return unknown('z3 gave up');
  }

  private fromPool({ polarity, accepted, rejected }: ExampleQuestion): PooledExample | undefined {
    const { pool } = this;
    if (polarity === 'positive' && accepted.length === 0 && rejected.length === 1) {
      return pool.refutation(rejected[0].term);
    }
    // The pool does not know how deep its examples run, so it cannot show that the bounds leave any.
    const { bounds, problem } = this.encoding;
    const seeksBehaviour = problem.primal
      ? polarity === 'negative' && accepted.length === 0 && rejected.length > 0
      : polarity === 'positive' && rejected.length === 0;
    const mayRunDeep =
      bounds.maxDepth !== undefined ||
      [...accepted, ...rejected].some(({ term }) => mayRunAway(term));
    if (seeksBehaviour && mayRunDeep && !pool.isExhaustive) return undefined;
    const fits = (example: Example): boolean =>
      rejected.every(({ term }) => pool.accepts(term, example) === false) &&
      accepted.every(({ term }) => pool.accepts(term, example));
    return pool.entries.find(
      ({ example, isPositive, isWithinBounds }) =>
        isWithinBounds && polarity !== (isPositive ? 'negative' : 'positive') && fits(example),
    );
  }
}
