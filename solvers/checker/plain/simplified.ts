import type { Derivation, Term } from '../../../language/index.js';
import { emptyBits, insert } from '../clauses/bits.js';
import { burden } from '../clauses/burden.js';
import { atomsOf, Region } from '../clauses/region.js';
import type { Table } from '../clauses/table.js';
import { inquire } from '../inquiry.js';
import type { Setting } from './plain-search.js';
import type { Gap } from './planner.js';

const LONGEST_CLAUSE = 3;
const MOST_TRIES = 4;
/** In a longer answer, only single clauses are replaced. */
const MOST_TO_PAIR = 6;

export function weightOf(clauses: readonly Derivation[]): number {
  return clauses.reduce((sum, { term }) => sum + burden(term), 0);
}

/** A plan without a gap, in which each clause or pair has given way to a simpler one that does its work. */
export function simplified(
  plan: readonly Derivation[],
  table: Table,
  { clauses, decider, known }: Setting,
  gapIn: Gap,
): Derivation[] {
  const { judge } = decider.pool;
  /** It rejects the rows that the others accept. */
  const clauseBeside = (others: readonly Term[], old: readonly Derivation[]) => {
    table.catchUp();
    const [rows, none] = [emptyBits(table.negatives.length), emptyBits(table.negatives.length)];
    for (const [row, { example }] of table.negatives.entries()) {
      const accepts = (term: Term): boolean => judge.accepts(term, example);
      if (others.every(accepts) && !old.every(({ term }) => accepts(term))) insert(rows, row);
    }
    const cover = new Region(table, clauses.shapes, rows, none).bestOfAny(LONGEST_CLAUSE);
    return cover && clauses.assemble(atomsOf(cover));
  };
  const replacement = (old: readonly Derivation[], rest: readonly Derivation[]) => {
    const others = [...known, ...rest.map(({ term }) => term)];
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const clause = clauseBeside(others, old);
      if (!clause || weightOf([clause]) >= weightOf(old)) return undefined;
      let fault = gapIn([...others, clause.term]);
      if (fault.kind === 'none')
        fault = inquire(decider, { polarity: 'positive', rejected: [clause.term] });
      if (fault.kind !== 'found') return fault.kind === 'none' ? clause : undefined;
      table.row(fault.value);
    }
    return undefined;
  };

  const pairs = plan.flatMap((a, i) => plan.slice(0, i).map((b) => [a, b]));
  pairs.sort((a, b) => weightOf(b) - weightOf(a));
  const groups = [...(plan.length > MOST_TO_PAIR ? [] : pairs), ...plan.map((one) => [one])];
  let current = [...plan];
  for (const old of groups) {
    const rest = current.filter((clause) => !old.includes(clause));
    const clause = rest.length + old.length === current.length && replacement(old, rest);
    if (clause) current = [...rest, clause];
  }
  return current;
}
