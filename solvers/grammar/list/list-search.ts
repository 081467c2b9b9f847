import { bySimplicity, type Derivation, type Example, type Term } from '../../../language/index.js';
import { count, intersection, nextMember } from '../../../search/bits.js';
import { bestOf } from '../../../search/lists.js';
import { TermTable } from '../../../search/table.js';
import {
  type Formula,
  type Improvement,
  type PrecisionQuestion,
  type SynthesisQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import type { PooledExample } from '../../checker/pool/pool.js';
import { isProvedBy } from '../../proof/prover.js';
import { type Answer, found, NONE, type Unknown, unknown } from '../../solver.js';
import { termsIn } from '../clauses/shapes.js';
import type { Strategy } from '../strategy.js';
import type { ListSoundness } from './soundness.js';

const UNSETTLED = unknown('a property was neither proved nor refuted');

/** Searches a grammar that only lists its properties. It offers none but those known to be sound. */
export class ListSearch implements Strategy {
  /** The proved first, then the simplest. */
  private readonly sound: readonly Derivation[];
  private readonly unsettled: readonly Derivation[];
  /** Each term's truth on each pooled example that is negative and within the bounds. */
  private readonly table: TermTable<Term, PooledExample, boolean | undefined>;
  /** The searches for a stronger property that came to no end. Another try would not either. */
  private readonly failures = new Map<string, Unknown>();

  /** `soundness` has settled all of `listed`. */
  constructor(
    private readonly listed: readonly Derivation[],
    soundness: ListSoundness,
    private readonly decider: Decider,
  ) {
    const { pool } = decider;
    this.table = new TermTable(
      pool.entries,
      (term) => (row) =>
        row.isPositive || !row.isWithinBounds ? undefined : pool.accepts(term, row.example),
    );
    const having = (kind: string) =>
      listed.filter((property) => soundness.answers.get(property.term)?.kind === kind);
    const isProved = ({ term }: Derivation): number => Number(isProvedBy(soundness.theorems, term));
    this.sound = having('none').sort(
      (a, b) => isProved(b) - isProved(a) || bySimplicity(a.term, b.term),
    );
    this.unsettled = having('unknown');
  }

  synthesize({ negatives }: SynthesisQuestion): Answer<Derivation> {
    const rejectsAll = (property: Derivation) => this.rejectsAll(property, negatives);
    const property = this.sound.find(rejectsAll);
    if (property) return found(property);
    return this.unsettled.some(rejectsAll) ? UNSETTLED : NONE;
  }

  checkPrecision({ property, context, negatives }: PrecisionQuestion): Answer<Improvement> {
    const accepted = [property, ...context];
    const isRival = (other: Derivation): boolean =>
      accepted.every(({ term }) => term !== other.term) &&
      this.rejectsAll(other, negatives) &&
      this.mayImply(other, property);
    for (;;) {
      const rivals = this.sound.filter(isRival);
      const improvement = this.fromPool(rivals, accepted);
      if (improvement) return found(improvement);
      const unsettled = this.unsettled.filter(isRival);
      // A sound rival is worth seeking even where an unsettled one is sure to leave a doubt.
      const isDoubtful = this.fromPool(unsettled, accepted) !== undefined;
      const witness = this.witness(isDoubtful ? rivals : [...rivals, ...unsettled], accepted);
      if (witness.kind !== 'found')
        return witness.kind === 'none' && isDoubtful ? UNSETTLED : witness;
      if (!witness.value) return unknown('z3 and the evaluator disagree');
    }
  }

  /** The rival that rejects the most pooled examples which are still accepted. */
  private fromPool(rivals: readonly Derivation[], accepted: readonly Formula[]) {
    const live = this.table.whereAll(termsIn(accepted));
    const rejectedBy = ({ term }: Derivation) => intersection(live, this.table.where(term, false));
    const property = bestOf(rivals, (rival) => count(rejectedBy(rival)), 0);
    const row = property && this.table.rows[nextMember(rejectedBy(property), 0)];
    return row && { property, negative: row.example };
  }

  /** Pools an example that is accepted, and that a rival rejects. Found: whether it is a new one. */
  private witness(rivals: readonly Derivation[], accepted: readonly Formula[]): Answer<boolean> {
    if (rivals.length === 0) return NONE;
    const key = [rivals, accepted]
      .map((some) => some.map(({ term }) => this.listed.findIndex((item) => item.term === term)))
      .join(' ');
    const failure = this.failures.get(key);
    if (failure) return failure;
    const { decider } = this;
    const { circuit, any } = decider.encoding;
    const before = decider.pool.entries.length;
    const answer = decider.findWhere(
      circuit.all([
        ...accepted.map(({ term }) => any.accepts(term)),
        circuit.any(rivals.map(({ term }) => any.rejects(term))),
      ]),
    );
    if (answer.kind === 'unknown') this.failures.set(key, answer);
    if (answer.kind !== 'found') return answer;
    // The solver may have met a positive example that refutes a rival which was unsettled.
    return answer.value.isPositive ? UNSETTLED : found(decider.pool.entries.length > before);
  }

  private mayImply(stronger: Derivation, weaker: Derivation): boolean {
    if (weaker === TOP) return true;
    const [own, other] = [this.table.column(stronger.term), this.table.column(weaker.term)];
    return own.every((holds, row) => !holds || other[row] !== false);
  }

  private rejectsAll({ term }: Derivation, examples: readonly Example[]): boolean {
    return !examples.some((example) => this.decider.pool.judge.accepts(term, example));
  }
}
