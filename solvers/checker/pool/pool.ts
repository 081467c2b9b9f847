import {
  type Example,
  hasFiniteChoices,
  hidingOf,
  type Integer,
  type Judge,
  mayRunAway,
  type Term,
  ValuesMap,
  visiblePart,
} from '../../../language/index.js';
import { Random } from '../../../search/random.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { Fuel } from '../../../sygus-templates/fuel.js';
import type { Witnesses } from '../hidden/witnesses.js';
import { notableIntegers } from './constants.js';
import { hasSmallDomain, wholeDomain } from './domain.js';
import { type Sample, Sampler, styleFor } from './sampler.js';
import { Unclassified } from './unclassified.js';
import { type Style, ValueMaker } from './value-maker.js';

export interface PooledExample extends Sample {
  /** A positive example past the bound refutes a property, but no solver's claim covers it. */
  readonly isWithinBounds: boolean;
}

const ROUNDS = 500;
const FEW_ROUNDS = 120;
const MOST_ROUNDS = 16_000;
const ROUNDS_PAST_BOUNDS = 150;
const MOST_EXTENSIONS = 30;
const SETTLING_INTERVAL = 10;
/** Under a limit of effort: what a recursive call costs, and the share that sampling may take. */
const STEPS_PER_CALL = 0.4;
const SAMPLING_SHARE = 0.06;
/** Past these, decision diagrams find an example of a finite problem sooner than more samples do. */
const MOST_FINITE_CALLS = 300_000;
/** The most nodes in a sampled value; deeper ones strain the call stack. */
const LARGEST_SAMPLE = 1200;

/** The examples that are tried before any solver. */
export class Pool {
  readonly entries: PooledExample[] = [];
  readonly positives: PooledExample[] = [];
  /** Those that a solver or the orchestrator supplied, because the samples lacked their like. */
  readonly learned: PooledExample[] = [];
  /** Whether the pool holds every example there is, so that looking through it is a proof. */
  isExhaustive: boolean;
  readonly notable: readonly Integer[];
  /** Those that meet the user's queries: the positive ones, or in a dual the negative ones. */
  readonly behaviours: PooledExample[] = [];
  /** Positive examples that were enough to show that the grammar has nothing more, once some were. */
  decisive?: readonly PooledExample[];
  private readonly unclassified?: Unclassified;
  private readonly index = new ValuesMap<PooledExample>();
  private readonly isLearned = new Set<PooledExample>();
  private readonly random: Random;
  private readonly fuel: Fuel;
  readonly sampler: Sampler;
  private readonly maxSize: number;
  private readonly mostCalls: number;
  /** How many of the positive examples each property is known to accept. */
  private readonly passed = new WeakMap<Term, number>();
  private extensions = 0;
  private rounds = 0;
  private paid = 0;

  constructor(
    readonly judge: Judge,
    { forward, bounds, fuel }: Encoding,
    seed: number,
    /** Starts with few samples, and none past the bounds. */
    isSparse = false,
  ) {
    this.random = new Random(seed);
    this.fuel = fuel;
    this.sampler = new Sampler(judge, forward, this.random);
    this.notable = notableIntegers(judge.problem);
    this.maxSize = bounds.maxSize ?? 0;
    this.mostCalls = hasFiniteChoices(judge.problem) ? MOST_FINITE_CALLS : Infinity;
    this.isExhaustive = hasSmallDomain(judge.problem);
    if (this.isExhaustive) {
      this.listAll();
      return;
    }
    if (judge.problem.hidden.length > 0) this.unclassified = new Unclassified(judge, this.sampler);
    const steps = fuel.left * SAMPLING_SHARE;
    if (isSparse) fuel.within(steps / 3, () => this.sampleWithinBounds(FEW_ROUNDS));
    else fuel.within(steps, () => this.sampleWithinBounds(ROUNDS));
    const isBounded = bounds.maxSize !== undefined || bounds.maxDepth !== undefined;
    if (!isSparse && isBounded && !hasFiniteChoices(judge.problem))
      fuel.within(steps, () => this.samplePastBounds());
  }

  /** Gives the pool a way to settle hidden values that are too many to list. */
  useWitnesses(witnesses: Witnesses): void {
    if (!this.unclassified || this.unclassified.witnesses) return;
    this.unclassified.witnesses = witnesses;
    // Where runs are costly, so are the questions about them, which a whole list makes needless.
    const isCostly = this.judge.evaluator.calls.made >= this.mostCalls;
    const all = isCostly ? this.unclassified.lookUpAll() : undefined;
    for (const sample of all ?? []) this.add(sample);
    this.isExhaustive = all !== undefined;
    if (!all) this.classifyWaiting();
  }

  /** Whether a pooled example with the same visible values meets the queries. */
  isWitnessed(example: Example): boolean {
    return this.isBehaviour(this.entryFor(example));
  }

  /** Takes in an example from a solver or from the orchestrator. The entry's hidden values may differ. */
  learn(example: Example): PooledExample {
    const entry = this.entryFor(example) ?? this.add(this.settled(example));
    if (!entry) throw new Error('a solver gave an assignment that is no example');
    if (!this.isLearned.has(entry)) {
      this.isLearned.add(entry);
      this.learned.push(entry);
    }
    return entry;
  }

  /** A solver had to find this example, so the samples are thin: adds more, near it and elsewhere. */
  sampleAround({ example }: PooledExample): void {
    if (this.isExhaustive || ++this.extensions > MOST_EXTENSIONS) return;
    for (let round = ROUNDS; round < ROUNDS + 60 && this.canGoOn(); round++) {
      const style = styleFor(round, this.maxSize, this.notable, this.random);
      this.addWithinBounds(
        round % 3 === 0 ? this.sampler.neighbour(example, style) : this.sampler.run(style),
      );
    }
    if (this.extensions % SETTLING_INTERVAL === 1) this.classifyWaiting();
  }

  /** A pooled positive example that the property rejects. */
  refutation(property: Term): PooledExample | undefined {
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
    const ends = ({ example, isWithinBounds }: PooledExample): boolean =>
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
  private rejects(property: Term, { example, isWithinBounds }: PooledExample): boolean {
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
    this.fuel.record((made - this.paid) * STEPS_PER_CALL);
    this.paid = made;
    return this.fuel.left > 0 && made < this.mostCalls;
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
      for (let tries = 0; !this.isBehaviour(sample) && tries < 3; tries++) {
        this.addWithinBounds(sample);
        const base =
          this.behaviours.length > 0 && tries > 0 ? random.pick(this.behaviours) : undefined;
        sample = base?.isWithinBounds ? sampler.neighbour(base.example, style) : sampler.run(style);
      }
      this.addWithinBounds(sample);
      if (sample) this.addWithinBounds(sampler.disturb(sample.example, style));
    }
    this.classifyWaiting();
  }

  /** Large inputs expose the properties that hold only because of a bound. */
  samplePastBounds(): void {
    const { random, maxSize } = this;
    const isDual = this.judge.problem.primal !== undefined;
    const attempt = (style: Style): void => {
      const sample = this.canGoOn() ? this.sampler.run(style) : undefined;
      const near = sample && isDual ? this.sampler.disturb(sample.example, style) : undefined;
      for (const one of [sample, near]) {
        const sure = one && this.mayHaveWitness(one) ? this.ifListed(one.example) : one;
        if (sure?.isPositive) this.add(sure, false);
      }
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
    if (!sample || !this.sampler.isWithin(sample.example, this.maxSize)) return;
    if (this.mayHaveWitness(sample)) this.unclassified?.add(sample.example);
    else this.add(sample);
  }

  private listAll(): void {
    const { sampler, random, judge } = this;
    const style = styleFor(0, 0, [], random);
    const filler = judge.problem.hidden.map(({ sort }) => new ValueMaker(random, style).make(sort));
    for (const example of wholeDomain(judge.problem, (kept) => sampler.run(style, kept), filler))
      this.add(sampler.classify(example));
  }

  private isBehaviour(sample: Sample | undefined): boolean {
    return sample?.isPositive === !this.judge.problem.primal;
  }

  private mayHaveWitness(sample: Sample): boolean {
    return this.unclassified !== undefined && !this.isBehaviour(sample);
  }

  private settled(example: Example): Sample | undefined {
    const sample = this.sampler.classify(example);
    return sample && this.mayHaveWitness(sample) ? this.unclassified?.settle(example) : sample;
  }

  private ifListed(example: Example): Sample | undefined {
    const isListed = hidingOf(this.judge.problem).choices !== undefined;
    return isListed ? this.sampler.briefly(() => this.settled(example)) : undefined;
  }

  private classifyWaiting(): void {
    const isKnown = (example: Example): boolean => this.entryFor(example) !== undefined;
    for (const sample of this.unclassified?.settleSome(isKnown) ?? []) this.add(sample);
  }

  private entryFor(example: Example): PooledExample | undefined {
    return this.index.find(visiblePart(this.judge.problem, example))?.item;
  }

  private add(sample: Sample | undefined, isWithinBounds = true): PooledExample | undefined {
    if (!sample || this.entryFor(sample.example)) return undefined;
    const entry = { ...sample, isWithinBounds };
    this.index.add(visiblePart(this.judge.problem, sample.example), entry);
    this.entries.push(entry);
    if (entry.isPositive) this.positives.push(entry);
    if (this.isBehaviour(entry)) this.behaviours.push(entry);
    return entry;
  }
}
