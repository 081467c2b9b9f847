import { type Example, mayRunAway, type Term } from '../../../language/index.js';
import type { Formula } from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import type { Soundness, Theorem } from '../../proof/kernel/kernel.js';
import type { Prover } from '../../proof/prover.js';
import { type Answer, found, mapFound, NONE, unknown } from '../../solver.js';
import { unknownFrom } from '../../unknown-from.js';

/** Of what a job has left: for induction, and then for the solver's two rounds. */
const PROVING_SHARE = 0.5;
const ROUND_SHARES = [0.3, 0.8];

export const ENDLESS = unknown('the property may not terminate where the queries do');
const VACUOUS = unknown('the property says nothing of any example within the bounds');

/** Whether each of a few properties is sound. One that is hard takes only its share of the effort. */
export class ListSoundness {
  /** What CheckSoundness answers. */
  readonly answers = new Map<Term, Answer<Example>>();
  /** Of those that are sound for inputs of any size. */
  readonly theorems: Theorem<Soundness>[] = [];

  constructor(
    private readonly decider: Decider,
    private readonly prover: () => Prover,
    /** The most steps for one property. */
    private readonly most: number,
  ) {}

  /** Induction goes first: where it succeeds it is the cheaper proof, and the stronger. */
  settle(properties: readonly Formula[]): void {
    const { pool, encoding } = this.decider;
    const { fuel, bounds } = encoding;
    const novel = properties.filter((property) => !this.answers.has(property.term));
    for (const property of novel) {
      const refutation = pool.refutation(property.term);
      if (refutation) this.answers.set(property.term, found(refutation.example));
    }
    let open = novel.filter((property) => !this.answers.has(property.term));
    const isBounded = (property: Formula) =>
      Object.keys(bounds).length > 0 || mayRunAway(property.term);
    if (open.some(isBounded)) {
      const terms = open.map(({ term }) => term);
      const theorems = fuel.within(fuel.left * PROVING_SHARE, () => this.prover().prove(terms));
      this.theorems.push(...theorems);
      for (const { statement } of theorems) this.answers.set(statement.property, NONE);
      open = open.filter((property) => !this.answers.has(property.term));
    }
    if (open.length > 0) this.encodeProgram();
    for (const share of ROUND_SHARES) {
      const steps = Math.min(this.most, (fuel.left * share) / open.length);
      for (const property of open)
        this.answers.set(
          property.term,
          fuel.within(steps, () => this.decide(property)),
        );
      open = open.filter((property) => {
        const answer = this.answers.get(property.term);
        return answer?.kind === 'unknown' && answer !== VACUOUS && answer !== ENDLESS;
      });
    }
  }

  /** All the properties need the program's circuit, so it is no one's to pay for. */
  private encodeProgram(): void {
    const { encoding } = this.decider;
    try {
      encoding.fuel.within(this.most, () => encoding.positive);
    } catch (error) {
      unknownFrom(error);
    }
  }

  private decide(property: Formula): Answer<Example> {
    const { decider } = this;
    const { encoding } = decider;
    try {
      const answer = decider.findExample({
        kind: 'example',
        polarity: 'positive',
        accepted: [],
        rejected: [property],
      });
      if (answer.kind !== 'none') return mapFound(answer, ({ example }) => example);
      if (encoding.bounds.maxDepth === undefined) return NONE;
      if (!decider.pool.endsOnPositives(property.term)) return ENDLESS;
      // Samples may run deeper than the bound, so one that the property rejects shows nothing here.
      const { any, circuit } = encoding;
      const isAtStake = circuit.and(any.isNegative, any.rejects(property.term));
      const witness = decider.findWhere(isAtStake);
      if (witness.kind === 'unknown') return witness;
      return witness.kind === 'found' || !decider.pool.isAtStake(property.term) ? NONE : VACUOUS;
    } catch (error) {
      return unknownFrom(error);
    }
  }
}
