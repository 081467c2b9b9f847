import { type Derivation, type Term, TRUE } from '../../../language/index.js';
import { isEmpty } from '../../../search/bits.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import {
  type Formula,
  type Improvement,
  type PrecisionQuestion,
  type SynthesisQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import { Decider } from '../../checker/decider.js';
import type { PooledExample } from '../../checker/pool/pool.js';
import { smallScopeOf } from '../../checker/small-scope.js';
import { type Answer, found, mapFound, NONE, unknown } from '../../solver.js';
import { justifiedNone } from '../justification.js';
import type { Strategy } from '../strategy.js';
import { CoverQuery } from './cover-query.js';
import { CoverTester } from './cover-tester.js';
import { Proposer } from './proposer.js';
import type { Clauses } from './shapes.js';
import { termsIn } from './shapes.js';
import type { Subtable } from './subtable.js';
import type { TruthTable } from './truth-table.js';

const MANY_COVERS = 40;
const MANY_GROUPS = 500;
/** With only some of the atoms, the solver can still find a stronger cover, but is worth less. */
const MOST_COVERS_TO_TRY = 200;
const TRYING_EFFORT = 1_000_000;
const SMALL_CASES_EFFORT = 4_000_000;

const UNLISTED = unknown('the grammar has too many atoms to list');
const DISAGREEMENT = unknown('z3 and the evaluator disagree');

/** Answers Synthesize and CheckPrecision by set cover over a table of atoms. */
export class ClauseSearch implements Strategy {
  private readonly proposer: Proposer;
  private readonly tester: CoverTester;
  /** Small inputs are tried first from the solver's first witness until they yield none. */
  private small?: Decider | 'spent';
  /** Properties that no sound property is strictly stronger than. */
  private readonly strongest = new Set<Derivation>();

  constructor(
    private readonly clauses: Clauses,
    readonly table: TruthTable,
    /** Whether the table has an equivalent of every atom. If not, a failed search proves nothing. */
    private readonly isComplete: boolean,
    private readonly decider: Decider,
    /** Called once it is proved that no cover of the table's rows rejects anything more. */
    private readonly onExhausted?: () => void,
  ) {
    this.proposer = new Proposer(clauses, table);
    this.tester = new CoverTester(table, decider.pool);
  }

  synthesize({ negatives }: SynthesisQuestion): Answer<Derivation> {
    const { conjoin } = this.clauses;
    const { pool } = this.decider;
    const entries = negatives.map((example) => pool.learn(example));
    this.table.catchUp();
    // Where the grammar can conjoin, each example may have a clause of its own.
    const batches = conjoin && entries.length > 0 ? entries.map((entry) => [entry]) : [entries];
    let property = TOP;
    for (const batch of batches) {
      if (property !== TOP && !pool.judge.accepts(property.term, batch[0].example)) continue;
      const clause = this.proposer.rejecting(batch);
      if (clause.kind !== 'found')
        return clause.kind === 'none' && !this.isComplete ? UNLISTED : clause;
      property = this.withClause(property, clause.value);
    }
    return found(property);
  }

  checkPrecision(question: PrecisionQuestion): Answer<Improvement> {
    const answer = this.search(question);
    if (answer.kind !== 'none') return answer;
    return justifiedNone(this.decider, question, 'cover', () => this.someCoverRejects(question));
  }

  /** Holds of each example that a sound clause of the table could reject in answer to the question. */
  someCoverRejects({ property, context }: PrecisionQuestion): Gate {
    const { encoding } = this.decider;
    const subtable = this.subtableOf(property, context);
    if (isEmpty(subtable.live)) return encoding.circuit.true;
    return new CoverQuery(subtable).condition(encoding);
  }

  private search({ property, context }: PrecisionQuestion): Answer<Improvement> {
    const { table, proposer } = this;
    if (this.strongest.has(property)) return NONE;
    // Proving a property strongest of all also answers the call that follows this one.
    let scope = this.isOpen(property) ? context : [];
    for (;;) {
      table.catchUp();
      const answer = this.improve(property, context);
      if (answer.kind !== 'none') return answer;
      if (
        scope.length < context.length &&
        proposer.coverOf(this.subtableOf(property, []), Infinity)
      )
        scope = context;
      const witness = this.findWitness(property, scope);
      if (witness.kind === 'none' && property === TOP) this.onExhausted?.();
      if (witness.kind === 'none' && scope.length === 0) this.strongest.add(property);
      if (witness.kind === 'unknown' && scope.length < context.length) scope = context;
      else if (witness.kind !== 'found') return witness;
      else if (table.hasRow(witness.value)) return DISAGREEMENT;
      else table.row(witness.value);
    }
  }

  /** The same, but a candidate is sound, so that no synthesis has to follow. */
  soundImprovement(question: PrecisionQuestion): Answer<Improvement> {
    for (;;) {
      const answer = this.checkPrecision(question);
      if (answer.kind !== 'found') return answer;
      const refutation = this.decider.refute(answer.value.property.term);
      if (refutation.kind !== 'found') return refutation.kind === 'none' ? answer : refutation;
      if (this.table.hasRow(refutation.value)) return DISAGREEMENT;
      this.table.row(refutation.value);
    }
  }

  /** The clauses that it would start with, as far as the rows tell. */
  plannedClauses(context: readonly Term[]): readonly Derivation[] {
    return this.proposer.plannedClauses(context);
  }

  /** Whether any clause can strengthen the property. Otherwise only one that implies it can. */
  private isOpen(property: Derivation): boolean {
    return property === TOP || this.clauses.conjoin !== undefined;
  }

  private withClause(property: Derivation, clause: Derivation): Derivation {
    const { conjoin } = this.clauses;
    return conjoin && property !== TOP ? conjoin(property, clause) : clause;
  }

  private subtableOf(property: Derivation, context: readonly Formula[]): Subtable {
    const implied = this.isOpen(property) ? TRUE : property.term;
    return this.proposer.subtable(implied, termsIn([property, ...context]));
  }

  private improve(property: Derivation, context: readonly Formula[]): Answer<Improvement> {
    const { proposer } = this;
    const accepted = termsIn([property, ...context]);
    const answer = this.isOpen(property)
      ? proposer.novel(accepted)
      : proposer.stronger(property.term, termsIn(context));
    return mapFound(answer, (clause) => ({
      negative: (proposer.rowRejectedBy(clause.term, accepted) as PooledExample).example,
      property: this.withClause(property, clause),
    }));
  }

  /** An example, not yet a row, that may be one that a stronger cover rejects. */
  private findWitness(property: Derivation, context: readonly Formula[]): Answer<PooledExample> {
    const { decider, table } = this;
    const accepted = [property, ...context];
    const subtable = this.subtableOf(property, context);
    // If the query is implied already, there is no negative example left to reject.
    if (isEmpty(subtable.live))
      return decider.findExample({ kind: 'example', polarity: 'negative', accepted, rejected: [] });
    if (table.isExhaustive) return this.isComplete ? NONE : UNLISTED;
    const covers = new CoverQuery(subtable);
    const isCostly = covers.size > MANY_COVERS || subtable.groups.length > MANY_GROUPS;
    const sampled = isCostly ? this.tester.findRejected(covers, termsIn(accepted)) : undefined;
    if (sampled) return found(sampled);
    if (!this.isComplete && covers.size > MOST_COVERS_TO_TRY) return UNLISTED;

    const askOf = (asked: Decider, effort?: number): Answer<PooledExample> =>
      asked.findMeeting(
        ({ circuit }, any) =>
          circuit.all([
            ...accepted.map(({ term }) => any.accepts(term)),
            covers.condition({ circuit, any }),
          ]),
        { effort },
      );
    if (isCostly && this.small instanceof Decider) {
      const witness = askOf(this.small, SMALL_CASES_EFFORT);
      if (witness.kind === 'found') return witness;
      this.small = 'spent';
    }
    const answer = askOf(decider, this.isComplete ? undefined : TRYING_EFFORT);
    if (answer.kind === 'none' && !this.isComplete) return UNLISTED;
    // Many covers that the solver has to refute one by one are a sign of thin samples.
    if (answer.kind === 'found' && isCostly) {
      this.tester.grow();
      const small = this.isComplete && smallScopeOf(decider.encoding);
      this.small ??= small ? new Decider(small, decider.pool, decider.z3) : 'spent';
    }
    return answer;
  }
}
