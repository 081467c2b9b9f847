import type { Derivation, Term } from '../../../language/index.js';
import {
  type Formula,
  type Improvement,
  type PrecisionQuestion,
  type SynthesisQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import { type Answer, found, NONE, unknown } from '../../solver.js';
import type { Decider } from '../decider.js';
import type { Entry } from '../pool/pool.js';
import type { Strategy } from '../strategy.js';
import {
  type Bits,
  difference,
  emptyBits,
  fullBits,
  insert,
  intersection,
  isEmpty,
  members,
  nextMember,
} from './bits.js';
import type { CoverSearch } from './cover.js';
import { someCoverRejects } from './escape.js';
import { atomsOf, type Cover, type Group, Region } from './region.js';
import type { Clauses } from './shapes.js';
import type { Table } from './table.js';

/** All short clauses are tried before any longer one, so that the simplest are found first. */
const SIZES = [1, 2, 3, Infinity];

const UNLISTED = unknown('the grammar has too many atoms to list');
const UNDERIVABLE = unknown('the grammar does not derive the clause that was found');

/** Answers Synthesize and CheckPrecision by set cover over a table of atoms. */
export class ClauseSearch implements Strategy {
  /** For a negative row, a size up to which no cover rejects it. More rows keep that true. */
  private readonly hopeless = new Map<number, number>();
  /** Properties that no sound property is strictly stronger than. */
  private readonly strongest = new Set<Derivation>();
  private readonly verdicts = new WeakMap<Term, boolean[]>();

  constructor(
    private readonly clauses: Clauses,
    private readonly table: Table,
    /** Whether the table has an equivalent of every atom. If not, a failed search proves nothing. */
    private readonly isComplete: boolean,
    private readonly decider: Decider,
  ) {}

  synthesize({ negatives }: SynthesisQuestion): Answer<Derivation> {
    const { conjoin } = this.clauses;
    const { pool } = this.decider;
    const entries = negatives.map((example) => pool.learn(example));
    if (!conjoin || entries.length === 0) return this.clauseRejecting(entries);
    let property: Derivation | undefined;
    for (const entry of entries) {
      if (property && !pool.judge.accepts(property.term, entry.example)) continue;
      const clause = this.clauseRejecting([entry]);
      if (clause.kind !== 'found') return clause;
      property = property ? conjoin(property, clause.value) : clause.value;
    }
    return found(property as Derivation);
  }

  checkPrecision({ property, context }: PrecisionQuestion): Answer<Improvement> {
    const { table } = this;
    if (this.strongest.has(property)) return NONE;
    // Proving a property strongest of all also answers the call that follows this one.
    let scope = property === TOP || this.clauses.conjoin ? context : [];
    for (;;) {
      table.catchUp();
      const region = this.regionOf(property, context);
      const cover = this.improve(region);
      if (cover) {
        const answer = this.offer(cover, region, property, context);
        if (answer) return answer;
        continue;
      }
      if (scope.length < context.length && this.improve(this.regionOf(property, [])))
        scope = context;
      const witness = this.findWitness(property, scope);
      if (witness.kind === 'none' && scope.length === 0) this.strongest.add(property);
      if (witness.kind === 'unknown' && scope.length < context.length) scope = context;
      else if (witness.kind !== 'found') return witness;
      else if (table.hasRow(witness.value)) return unknown('z3 and the evaluator disagree');
      else table.row(witness.value);
    }
  }

  /** An example, not yet a row, that may be one that a stronger cover rejects. */
  private findWitness(property: Derivation, context: readonly Formula[]): Answer<Entry> {
    const { decider, table } = this;
    const { encoding } = decider;
    const accepted = [property, ...context];
    const region = this.regionOf(property, context);
    // If the query is implied already, there is no negative example left to reject.
    if (isEmpty(region.live))
      return decider.findExample({ kind: 'example', polarity: 'negative', accepted, rejected: [] });
    if (!this.isComplete) return UNLISTED;
    if (table.isExhaustive) return NONE;
    const { circuit, any } = encoding;
    const conditions = accepted.map(({ term }) => any.accepts(term));
    return decider.findWhere(circuit.all([...conditions, someCoverRejects(region, encoding)]));
  }

  /** The cover as an answer, once it is as strong as the rows allow. Nothing if the pool refutes it. */
  private offer(
    first: Cover,
    region: Region,
    property: Derivation,
    context: readonly Formula[],
  ): Answer<Improvement> | undefined {
    const { clauses, table } = this;
    const negative =
      table.negatives[nextMember(difference(region.live, region.accepted(first)), 0)].example;
    let clause = clauses.assemble(atomsOf(first));
    for (const scope of [context, []]) {
      while (clause) {
        const stronger = this.improve(this.regionWithin(clause, scope));
        if (!stronger) break;
        clause = clauses.assemble(atomsOf(stronger));
      }
    }
    if (!clause) return UNDERIVABLE;
    if (this.isRefuted(clause)) return undefined;
    return found({
      negative,
      property: clauses.conjoin && property !== TOP ? clauses.conjoin(property, clause) : clause,
    });
  }

  /** A cover that rejects a live row. Unless the region is confined, failures are remembered. */
  private improve(region: Region): Cover | undefined {
    const searches = new Map<number, CoverSearch<Group>>();
    const rows = members(region.live);
    for (const size of SIZES) {
      for (const row of rows) {
        if ((this.hopeless.get(row) ?? 0) >= size) continue;
        if (!searches.has(row)) searches.set(row, region.decision(row));
        const cover = region.anyCover(searches.get(row) as CoverSearch<Group>, size);
        if (cover) return region.bestCover(cover, size === Infinity ? cover.length : size, row);
        if (!region.isConfined) this.hopeless.set(row, size);
      }
    }
    return undefined;
  }

  private clauseRejecting(entries: readonly Entry[]): Answer<Derivation> {
    const { table, clauses } = this;
    for (;;) {
      table.catchUp();
      const mustReject = emptyBits(table.negatives.length);
      for (const entry of entries) insert(mustReject, table.row(entry));
      const region = new Region(
        table,
        clauses.shapes,
        mustReject,
        fullBits(table.negatives.length),
      );
      const search = region.decision();
      const size = SIZES.find((most) => region.anyCover(search, most));
      if (size === undefined) return this.isComplete ? NONE : UNLISTED;
      const first = region.anyCover(search, size) as Cover;
      const clause = clauses.assemble(atomsOf(region.bestCover(first, first.length)));
      if (!clause) return UNDERIVABLE;
      if (!this.isRefuted(clause)) return found(clause);
    }
  }

  private isRefuted({ term }: Derivation): boolean {
    const refutation = this.decider.pool.refutation(term);
    if (refutation) this.table.row(refutation);
    return refutation !== undefined;
  }

  /** Where the grammar can conjoin, any clause strengthens a property; elsewhere it must imply it. */
  private regionOf(property: Derivation, context: readonly Formula[]): Region {
    return this.clauses.conjoin
      ? this.regionWithin(TOP, [property, ...context])
      : this.regionWithin(property, context);
  }

  private regionWithin(property: Derivation, context: readonly Formula[]): Region {
    const accepted = this.acceptedRows(property.term);
    const live = context.reduce(
      (rows, { term }) => intersection(rows, this.acceptedRows(term)),
      accepted,
    );
    const rejected = difference(fullBits(this.table.negatives.length), accepted);
    return new Region(this.table, this.clauses.shapes, rejected, live);
  }

  private acceptedRows(term: Term): Bits {
    const { negatives } = this.table;
    const verdicts = this.verdicts.get(term) ?? [];
    this.verdicts.set(term, verdicts);
    const rows = emptyBits(negatives.length);
    negatives.forEach(({ example }, row) => {
      verdicts[row] ??= this.decider.pool.judge.accepts(term, example);
      if (verdicts[row]) insert(rows, row);
    });
    return rows;
  }
}
