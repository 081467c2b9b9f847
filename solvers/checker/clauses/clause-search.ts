import { type Derivation, disjunction, type Term } from '../../../language/index.js';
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
import { Escape } from './escape.js';
import { atomsOf, type Cover, cost, Region } from './region.js';
import type { Clauses } from './shapes.js';
import type { Table } from './table.js';

/** All short clauses are tried before any longer one, so that the simplest are found first. */
const SIZES = [1, 2, 3, Infinity];

const MANY_COVERS = 40;
/** With only some of the atoms, the solver can still find a stronger cover, but is worth less. */
const MOST_COVERS_TO_TRY = 200;
const TRYING_EFFORT = 1_000_000;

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
      const answer = this.improve(property, context);
      if (answer.kind !== 'none') return answer;
      if (scope.length < context.length && this.coverOf(this.regionOf(property, []), Infinity))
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
    if (table.isExhaustive) return this.isComplete ? NONE : UNLISTED;
    const covers = new Escape(region);
    const sampled = covers.size > MANY_COVERS ? this.sift(covers, accepted) : undefined;
    if (sampled) return found(sampled);
    const { circuit, any } = encoding;
    const conditions = accepted.map(({ term }) => any.accepts(term));
    if (!this.isComplete && covers.size > MOST_COVERS_TO_TRY) return UNLISTED;
    const goal = circuit.all([...conditions, covers.condition(encoding)]);
    const answer = decider.findWhere(goal, this.isComplete ? {} : { effort: TRYING_EFFORT });
    if (answer.kind === 'none' && !this.isComplete) return UNLISTED;
    // Many covers that the solver has to refute one by one are a sign of thin samples.
    if (answer.kind === 'found' && covers.size > MANY_COVERS) decider.pool.grow();
    return answer;
  }

  /** A clause that rejects a live row, as strong as the rows allow, and that the pool does not refute. */
  private improve(property: Derivation, context: readonly Formula[]): Answer<Improvement> {
    const { clauses, table } = this;
    for (;;) {
      const region = this.regionOf(property, context);
      let best: { first: Cover; strongest: Cover } | undefined;
      // A lone atom may be best only as a long clause. Then a pair of atoms may read better.
      for (const size of SIZES) {
        const first = this.coverOf(region, size, best ? size : 1);
        const strongest = first && this.strengthened(first, context);
        if (strongest && (!best || cost(strongest) < cost(best.strongest)))
          best = { first, strongest };
        if (best && (best.strongest.length <= size || size > 1)) break;
      }
      if (!best) return NONE;
      const clause = clauses.assemble(atomsOf(best.strongest));
      if (!clause) return UNDERIVABLE;
      if (this.isRefuted(clause)) continue;
      const { example } =
        table.negatives[nextMember(difference(region.live, region.accepted(best.first)), 0)];
      return found({
        negative: example,
        property: clauses.conjoin && property !== TOP ? clauses.conjoin(property, clause) : clause,
      });
    }
  }

  /** Strengthens a cover within the context, and then everywhere. */
  private strengthened(first: Cover, context: readonly Formula[]): Cover {
    let cover = first;
    for (const scope of [context, []]) {
      for (let stronger: Cover | undefined = cover; stronger; ) {
        cover = stronger;
        const region = this.regionWithin(
          disjunction(atomsOf(cover).map(({ term }) => term)),
          scope,
        );
        stronger = undefined;
        for (const size of SIZES) stronger ??= this.coverOf(region, size);
      }
    }
    return cover;
  }

  /** A cover of at most this size that rejects a live row. */
  private coverOf(region: Region, size: number, fewest = 1): Cover | undefined {
    const rows = members(region.live).filter((row) => (this.hopeless.get(row) ?? 0) < size);
    const best = rows.length > 0 ? region.bestOfAll(size, fewest) : 'none';
    if (best) return best === 'none' ? undefined : best;
    for (const row of rows) {
      const cover = region.anyCover(region.decision(row), size);
      if (cover) return region.bestCover(cover, size === Infinity ? cover.length : size, row);
      if (!region.isConfined) this.hopeless.set(row, size);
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

  /** Gives rows to the pooled examples that some cover rejects, but for one, which it returns. */
  private sift(covers: Escape, accepted: readonly Formula[]): Entry | undefined {
    const { table } = this;
    const { judge, entries } = this.decider.pool;
    const isRejected = covers.sieve();
    const [first, ...others] = entries
      .slice(-table.affordableRuns * 4)
      .filter((entry) => entry.isWithinBounds && !table.hasRow(entry))
      .filter(
        ({ example, isPositive }) =>
          isPositive || accepted.every(({ term }) => judge.accepts(term, example)),
      )
      .filter((entry) => isRejected(table.run(entry)));
    for (const entry of others) table.row(entry);
    return first;
  }

  private isRefuted({ term }: Derivation): boolean {
    const refutation = this.decider.pool.refutation(term);
    if (refutation) this.table.row(refutation);
    return refutation !== undefined;
  }

  /** Where the grammar can conjoin, any clause strengthens a property; elsewhere it must imply it. */
  private regionOf(property: Derivation, context: readonly Formula[]): Region {
    return this.clauses.conjoin
      ? this.regionWithin(TOP.term, [property, ...context])
      : this.regionWithin(property.term, context);
  }

  private regionWithin(property: Term, context: readonly Formula[]): Region {
    const accepted = this.acceptedRows(property);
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
