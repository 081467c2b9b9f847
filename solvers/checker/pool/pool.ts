import {
  type Example,
  type Integer,
  type Judge,
  mayRunAway,
  type Term,
  ValuesMap,
} from '../../../language/index.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { Meter } from '../../../sygus-templates/meter.js';
import { notableIntegers } from './constants.js';
import { hasSmallDomain, wholeDomain } from './domain.js';
import { Random } from './random.js';
import { type Sample, Sampler, styleFor } from './sampler.js';
import type { Style } from './value-maker.js';

export interface Entry extends Sample {
  /** A positive example past the bound refutes a property, but no solver's claim covers it. */
  readonly isWithinBounds: boolean;
}

const ROUNDS = 500;
const FEW_ROUNDS = 120;
const MOST_ROUNDS = 16_000;
const ROUNDS_PAST_BOUNDS = 150;
const MOST_EXTENSIONS = 30;
/** Under a limit of effort: what a recursive call costs, and the share that sampling may take. */
const STEPS_PER_CALL = 0.4;
const SAMPLING_SHARE = 0.06;
/** The most nodes in a sampled value; deeper ones strain the call stack. */
const LARGEST_SAMPLE = 1200;

/** The examples that are tried before any solver. */
export class Pool {
  readonly entries: Entry[] = [];
  readonly positives: Entry[] = [];
  /** Those that a solver or the orchestrator supplied, because the samples lacked their like. */
  readonly learned: Entry[] = [];
  /** Whether the pool holds every example there is, so that looking through it is a proof. */
  readonly isExhaustive: boolean;
  readonly notable: readonly Integer[];
  private readonly index = new ValuesMap<Entry>();
  private readonly isLearned = new Set<Entry>();
  private readonly random: Random;
  private readonly meter: Meter;
  readonly sampler: Sampler;
  private readonly maxSize: number;
  /** How many of the positive examples each property is known to accept. */
  private readonly passed = new WeakMap<Term, number>();
  private extensions = 0;
  private rounds = 0;
  private paid = 0;

  constructor(
    readonly judge: Judge,
    { dataflow, bounds, meter }: Encoding,
    seed: number,
    /** Starts with few samples, and none past the bounds. */
    isSparse = false,
  ) {
    this.random = new Random(seed);
    this.meter = meter;
    this.sampler = new Sampler(judge, dataflow, this.random);
    this.notable = notableIntegers(judge.problem);
    this.maxSize = bounds.maxSize ?? 0;
    const sorts = judge.problem.variables.map(({ sort }) => sort);
    this.isExhaustive = hasSmallDomain(judge.problem);
    if (this.isExhaustive) {
      for (const example of wholeDomain(sorts)) this.add(this.sampler.classify(example));
      return;
    }
    const steps = meter.left * SAMPLING_SHARE;
    if (isSparse) meter.within(steps / 3, () => this.sampleWithinBounds(FEW_ROUNDS));
    else meter.within(steps, () => this.sampleWithinBounds(ROUNDS));
    if (!isSparse && (bounds.maxSize !== undefined || bounds.maxDepth !== undefined))
      meter.within(steps, () => this.samplePastBounds());
  }

  /** Takes in an example from a solver or from the orchestrator. */
  learn(example: Example): Entry {
    const entry = this.index.find(example)?.item ?? this.add(this.sampler.classify(example));
    if (!entry) throw new Error('a solver gave an assignment that is no example');
    if (!this.isLearned.has(entry)) {
      this.isLearned.add(entry);
      this.learned.push(entry);
    }
    return entry;
  }

  /** A solver had to find this example, so the samples are thin: adds more, near it and elsewhere. */
  sampleAround({ example }: Entry): void {
    if (this.isExhaustive || ++this.extensions > MOST_EXTENSIONS) return;
    for (let round = ROUNDS; round < ROUNDS + 60 && this.canGoOn(); round++) {
      const style = styleFor(round, this.maxSize, this.notable, this.random);
      this.addWithinBounds(
        round % 3 === 0 ? this.sampler.neighbour(example, style) : this.sampler.run(style),
      );
    }
  }

  /** A pooled positive example that the property rejects. */
  refutation(property: Term): Entry | undefined {
    for (let i = this.passed.get(property) ?? 0; i < this.positives.length; i++) {
      if (this.rejects(property, this.positives[i])) return this.positives[i];
      this.passed.set(property, i + 1);
    }
    return undefined;
  }

  /** Whether the property rejects any pooled example at all. */
  isAtStake(property: Term): boolean {
    return this.entries.some((entry) => this.rejects(property, entry));
  }

  endsOnPositives(property: Term): boolean {
    const ends = ({ example, isWithinBounds }: Entry): boolean =>
      !isWithinBounds || this.accepts(property, example) !== undefined;
    return !this.judge.problem.mayDiverge || !mayRunAway(property) || this.positives.every(ends);
  }

  /** Nothing if the problem lets runs diverge, and the property takes too long on the example. */
  accepts(property: Term, example: Example): boolean | undefined {
    const { judge } = this;
    return judge.problem.mayDiverge
      ? this.briefly(property, example)
      : judge.accepts(property, example);
  }

  /** An example past the bound on which the property takes too long counts as accepted. */
  private rejects(property: Term, { example, isWithinBounds }: Entry): boolean {
    return (
      (isWithinBounds ? this.accepts(property, example) : this.briefly(property, example)) === false
    );
  }

  private briefly(property: Term, example: Example): boolean | undefined {
    return this.sampler.briefly(() => this.judge.evaluate(property, example) === true);
  }

  /** Pays for the calls made so far, and says whether more can be paid for. */
  private canGoOn(): boolean {
    const { made } = this.judge.evaluator.calls;
    this.meter.record((made - this.paid) * STEPS_PER_CALL);
    this.paid = made;
    return this.meter.left > 0;
  }

  /** Doubles the samples, up to a limit. */
  grow(): void {
    if (!this.isExhaustive && this.rounds < MOST_ROUNDS) this.sampleWithinBounds(this.rounds);
  }

  private sampleWithinBounds(rounds: number): void {
    const { sampler, random } = this;
    for (const end = this.rounds + rounds; this.rounds < end && this.canGoOn(); this.rounds++) {
      const style = styleFor(this.rounds, this.maxSize, this.notable, random);
      // The examples that a solver had to find are rare kinds, and so are their neighbours.
      const isNearRare = this.learned.length > 0 && random.chance(0.3);
      let sample = isNearRare
        ? sampler.neighbour(random.pick(this.learned).example, style)
        : sampler.run(style);
      // Where preconditions are hard to meet by chance, a step from a known success is likelier to.
      for (let tries = 0; !sample?.isPositive && tries < 3; tries++) {
        this.addWithinBounds(sample);
        const base =
          this.positives.length > 0 && tries > 0 ? random.pick(this.positives) : undefined;
        sample = base?.isWithinBounds ? sampler.neighbour(base.example, style) : sampler.run(style);
      }
      this.addWithinBounds(sample);
      if (sample) this.addWithinBounds(sampler.disturb(sample.example, style));
    }
  }

  /** Large inputs expose the properties that hold only because of a bound. */
  samplePastBounds(): void {
    const { random, maxSize } = this;
    const attempt = (style: Style): void => {
      const sample = this.canGoOn() ? this.sampler.run(style) : undefined;
      if (sample?.isPositive) this.add(sample, false);
    };
    for (let round = 0; round < ROUNDS_PAST_BOUNDS; round++) {
      const size = maxSize + random.between(1, 3);
      const sizes = [random.pick([size, size, 0]), size] as const;
      attempt({ magnitude: random.pick([2, 4, 2 * size]), sizes, notable: [0, 1, 2] });
    }
    const named = this.notable.filter((n) => n > maxSize).slice(0, 24);
    for (const size of [2 * maxSize + 4, 30, 64, ...named]
      .filter((n) => n <= LARGEST_SAMPLE)
      .map(Number)) {
      attempt({ magnitude: 2, sizes: [size, size], notable: [] });
      attempt({ magnitude: 2 * size, sizes: [size, size], notable: [] });
      attempt({ magnitude: size, sizes: [0, size], notable: [size] });
    }
  }

  private addWithinBounds(sample: Sample | undefined): void {
    if (sample && this.sampler.isWithin(sample.example, this.maxSize)) this.add(sample);
  }

  private add(sample: Sample | undefined, isWithinBounds = true): Entry | undefined {
    if (!sample || this.index.find(sample.example)) return undefined;
    const entry = { ...sample, isWithinBounds };
    this.index.add(sample.example, entry);
    this.entries.push(entry);
    if (entry.isPositive) this.positives.push(entry);
    return entry;
  }
}

/** At most this many examples, from all over the list. */
export function spread(entries: readonly Entry[], most: number): Example[] {
  const step = Math.ceil(entries.length / most);
  return entries.filter((_, i) => i % step === 0).map(({ example }) => example);
}
