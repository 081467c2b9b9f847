import { type Example, mayRunAway, type Term } from '../../language/index.js';
import { type Gate, reachedFrom, unknownsOf } from '../../sygus-templates/circuit/gate.js';
import { type Model, printGetValue, readModel } from '../../sygus-templates/circuit/model.js';
import { printDeclarations, printGate } from '../../sygus-templates/circuit/print.js';
import type { Encoding } from '../../sygus-templates/examples/encoding.js';

import type { ExampleQuestion } from '../../sygus-templates/questions.js';
import { type Answer, found, mapFound, NONE, unknown } from '../solver.js';
import { Instantiation } from './hidden/instantiation.js';
import { Survey } from './hidden/survey.js';
import { type Assertion, type Satisfy, Witnesses } from './hidden/witnesses.js';
import type { Entry, Pool } from './pool/pool.js';
import { Splitting } from './splitting.js';
import { attemptsFor } from './tactics.js';
import type { CheckOptions, Z3 } from './z3.js';

const EFFORT_BEFORE_SURVEY = 1_000_000;

/** Finds examples that meet a condition, or proves that there are none: in the pool, then by z3. */
export class Decider {
  private readonly unsatisfiable = new WeakSet<Gate>();
  private readonly splitting: Splitting;
  private readonly instantiation?: Instantiation;
  private readonly survey?: Survey;
  /** The most that a call of z3 may take, while there is another way to an answer. */
  private patience = Infinity;

  constructor(
    readonly encoding: Encoding,
    readonly pool: Pool,
    readonly z3: Z3,
    proves?: (property: Term) => boolean,
    refusesHopeless = false,
  ) {
    this.splitting = new Splitting(
      encoding,
      (goal, effort) => this.decide(goal, { effort }),
      proves,
      refusesHopeless,
    );
    const marker = encoding.hidden?.marker;
    if (!marker) return;
    const satisfy: Satisfy = (...args) => this.putToZ3(...args);
    const witnesses = new Witnesses(encoding, satisfy);
    this.instantiation = new Instantiation(encoding, marker, witnesses, satisfy, pool);
    this.survey = Survey.for(encoding, pool, witnesses);
    pool.consult(witnesses);
  }

  findExample(question: ExampleQuestion): Answer<Entry> {
    const pooled = this.fromPool(question);
    if (pooled) return found(pooled);
    if (this.pool.isExhaustive) return NONE;

    const answer = mapFound(this.solve(question), (example) => this.pool.learn(example));
    if (answer.kind === 'found' && question.polarity === 'positive' && question.rejected.length > 0)
      this.pool.sampleAround(answer.value);
    return answer;
  }

  /** An example, positive or negative, on whose symbolic form `condition` holds. */
  findWhere(condition: Gate, options?: CheckOptions): Answer<Entry> {
    const { circuit, any } = this.encoding;
    const answer = this.satisfy(circuit.and(any.constraint, condition), options);
    return mapFound(answer, (model) => this.pool.learn(any.decode(model)));
  }

  satisfy(goal: Gate, options: CheckOptions = {}, extra?: Assertion): Answer<Model> {
    return this.decide(this.encoding.circuit.withOrder(goal), options, extra);
  }

  private solve(question: ExampleQuestion): Answer<Example> {
    const { survey, splitting } = this;
    if (!survey?.takes(question)) return splitting.solve(question);
    if (!survey.isNeeded) {
      this.patience = EFFORT_BEFORE_SURVEY;
      try {
        const answer = splitting.solve(question);
        if (answer.kind !== 'unknown') return answer;
      } finally {
        this.patience = Infinity;
      }
    }
    survey.isNeeded = true;
    return survey.find(question);
  }

  private decide(goal: Gate, options: CheckOptions, extra?: Assertion): Answer<Model> {
    const { instantiation, encoding } = this;
    if (!instantiation) return this.putToZ3(goal, options, extra);
    const isMarked = reachedFrom([goal]).has(encoding.hidden?.marker as Gate);
    // Text may hold the marker too, and under a quantifier it would mean something else.
    if (extra && (isMarked || encoding.problem.primal))
      return unknown('hidden values cannot stand under a further quantifier');
    return isMarked ? instantiation.solve(goal, options) : this.putToZ3(goal, options, extra);
  }

  private putToZ3(goal: Gate, options: CheckOptions, extra?: Assertion): Answer<Model> {
    if ((goal.kind === 'constant' && !goal.value) || this.unsatisfiable.has(goal)) return NONE;
    this.encoding.fuel.spend(0);
    const unknowns = unknownsOf([goal, ...(extra?.unknowns ?? [])]);
    const script = `${printDeclarations(unknowns)}(assert ${printGate(goal)})\n${extra?.text ?? ''}`;
    const whenSat = printGetValue(unknowns);
    const effort = Math.min(options.effort ?? Infinity, this.patience, this.encoding.fuel.left);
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

  private fromPool({ polarity, accepted, rejected }: ExampleQuestion): Entry | undefined {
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
