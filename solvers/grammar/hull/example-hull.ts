import { apply, disjunction, type Term } from '../../../language/index.js';
import { Cone } from '../../../search/cone.js';
import { dot, opposite, type Vector } from '../../../search/linear.js';
import { bestOf } from '../../../search/lists.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import { exampleGoal } from '../../../sygus-templates/examples/example-query.js';
import type { Decider } from '../../checker/decider.js';
import { type ExampleFilter, questionOf } from '../../checker/decider.js';
import type { PooledExample } from '../../checker/pool/pool.js';
import { unknown } from '../../solver.js';
import { integerTerm } from '../linear/polynomial.js';
import { final } from '../strategy.js';
import { growthRay } from './growing-inputs.js';
import { RayProver } from './ray-prover.js';
import { isConstant, type Space } from './space.js';
import { exampleWith, Stuck } from './stuck.js';

/** Where a form is lowest, or with `isEndless` a direction in which examples go on as it falls. */
interface Extreme {
  readonly vector: Vector;
  readonly isEndless: boolean;
}

const MOST_VERTICES = 48;
const MOST_FACETS = 300;
const LONGEST_STEP = 2n ** 70n;

const CURVED = final(
  'the convex hull of the examples has ever more sides, so there may be no best answer',
);
const RECEDING = unknown('a bound moves without end, so there may be no best one');

/**
 * The convex hull of the examples of one polarity, or of both, that a term rejects. It is found as
 * far as it is needed. Every feature must be defined on them. Throws `Stuck` where z3 gives up.
 */
export class ExampleHull {
  /** Points of it, and directions in which it has no end, whose first entry is 0. */
  private readonly known: Vector[] = [];
  private readonly entries = new Map<Vector, PooledExample>();
  private readonly samples: readonly Vector[];
  /** Points that have refuted an equation. */
  private readonly deviations = new Set<Vector>();
  private prover?: RayProver;
  /** Whether `known` spans it all. */
  private isSpanned = false;

  constructor(
    private readonly decider: Decider,
    private readonly space: Space,
    private readonly polarity: ExampleFilter['polarity'],
    private readonly excluded: Term,
  ) {
    const { pool } = decider;
    this.samples = (polarity === 'positive' ? pool.positives : pool.entries)
      .filter((entry) => entry.isWithinBounds && pool.accepts(excluded, entry.example) === false)
      .map((entry) => this.pointOf(entry));
  }

  /**
   * Cuts the cone down to the forms that are never negative here, or with `sign` −1 never positive.
   * It goes on only while a generator `matters`.
   */
  confine(cone: Cone, sign = 1n, matters?: (form: Vector) => boolean): void {
    const signed = (vector: Vector): Vector => (sign < 0n ? opposite(vector) : vector);
    const passed = new Set<string>();
    for (;;) {
      const open = cone.generators.filter((form) => !passed.has(`${form}`));
      if (open.length === 0) return;
      if (this.known.length > MOST_VERTICES || open.length > MOST_FACETS)
        throw new Stuck(CURVED, true);
      const form = signed(open[0]);
      const isBelow = (vector: Vector): boolean => dot(form, vector) < 0n;
      // Where a few cuts may do, a sample saves the search for a vertex.
      const atHand = [
        ...this.known,
        ...(matters ? this.samples.toSorted((a, b) => Number(dot(form, a) - dot(form, b))) : []),
      ];
      const cut =
        matters?.(open[0]) === false ? undefined : (atHand.find(isBelow) ?? this.beyond(form));
      if (cut) cone.cut(signed(cut));
      else passed.add(`${open[0]}`);
    }
  }

  /** Cuts the cone down to the forms that are zero here. */
  flatten(cone: Cone): void {
    for (const form of [...cone.lines, ...cone.edges]) {
      const point = this.deviation(form);
      if (!point) continue;
      cone.flatten(point);
      this.flatten(cone);
      return;
    }
  }

  /** A point at which the form is not zero. */
  deviation(form: Vector): Vector | undefined {
    const sample = this.samples.find((point) => dot(form, point) !== 0n);
    const point = sample ?? this.outside(this.space.termOf(form, '='));
    if (point) this.deviations.add(point);
    return point;
  }

  /** The points and rays on which its answers so far rest. */
  get generators(): Vector[] {
    return [...new Set([...this.known, ...this.deviations])];
  }

  /** Finds the whole hull, if it has few sides, so that no form needs a solver any more. */
  span(): void {
    try {
      this.confine(new Cone(this.space.dimension));
      this.isSpanned = true;
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
    }
  }

  /** Nothing if there is no example. */
  lowest(form: Vector): Extreme | undefined {
    const falling = this.known.find((vector) => vector[0] === 0n && dot(form, vector) < 0n);
    if (falling) return { vector: falling, isEndless: true };
    const points = this.known.filter(([first]) => first !== 0n);
    const candidates = this.isSpanned ? points : [...points, ...this.samples];
    const anywhere = form.map(() => 0n);
    let best = bestOf(candidates, (point) => -dot(form, point)) ?? this.below(anywhere, 1n);
    if (!best) return undefined;

    // The steps grow until they overshoot, and then shrink.
    for (let step = 0n, isGrowing = true; !this.isSpanned && step >= 0n; ) {
      const lower = this.below(form, dot(form, best) - step);
      const ray = lower && step === 0n && isGrowing ? this.rayAlong(form) : undefined;
      if (ray) return { vector: this.noted(ray), isEndless: true };
      if (step > LONGEST_STEP) throw new Stuck(RECEDING, true);
      if (lower) best = lower;
      else if (step === 0n) break;
      isGrowing &&= lower !== undefined;
      step = isGrowing ? 4n * step + 3n : lower ? step : step / 4n;
    }
    return { vector: this.noted(best), isEndless: false };
  }

  /** Whether the form's zeros are fixed by a sample past the bounds, which a larger one would move. */
  restsOnBounds(form: Vector): boolean {
    if (Object.keys(this.decider.encoding.bounds).length === 0) return false;
    const through = new Cone(this.space.dimension);
    const on = [...this.known, ...this.entries.keys()].filter((one) => dot(form, one) === 0n);
    for (const vector of on.sort((a, b) => Number(a[0] - b[0] || dot(a, a) - dot(b, b)))) {
      if (through.lines.every((line) => dot(line, vector) === 0n)) continue;
      if (this.isPastBounds(vector)) return true;
      through.flatten(vector);
    }
    return false;
  }

  private isPastBounds(point: Vector): boolean {
    const entry = this.entries.get(point);
    if (!entry?.isWithinBounds) return entry !== undefined;
    const { bounds, circuit, positive } = this.decider.encoding;
    if (bounds.maxDepth === undefined) return false;
    // The pool does not know how deep its examples run.
    const isThere = this.space.terms.map((term, i) =>
      positive.accepts(apply('=', [term, integerTerm(point[i])])),
    );
    return this.decider.satisfy(circuit.all([positive.constraint, ...isThere])).kind === 'none';
  }

  /** Tries to prove that the form is not sound past the bounds, and says whether that was news. */
  refuteByGrowth(form: Vector): boolean {
    const ray = growthRay(form, this.excluded, this.space, this.decider);
    if (!ray || dot(form, ray) >= 0n) return false;
    this.noted(ray);
    return true;
  }

  /** An extreme point or direction at which the form is negative. */
  private beyond(form: Vector): Vector | undefined {
    if (this.isSpanned) return undefined;
    if (!this.samples.some((point) => dot(form, point) < 0n) && !this.below(form, 0n))
      return undefined;
    const { vector } = this.lowest(form) as Extreme;
    if (dot(form, vector) >= 0n) throw new Stuck(CURVED, true);
    return vector;
  }

  private below(form: Vector, level: bigint): Vector | undefined {
    return this.outside(this.space.termOf(form.with(0, form[0] - level)));
  }

  private outside(term: Term): Vector | undefined {
    const rejected = [disjunction([this.excluded, term])];
    const entry = exampleWith(this.decider, { polarity: this.polarity, rejected });
    return entry && this.pointOf(entry);
  }

  private pointOf(entry: PooledExample): Vector {
    const point = this.space.pointOf(entry.example);
    if (!point) throw new Stuck(unknown('a term of the grammar is undefined on an example'));
    this.entries.set(point, entry);
    return point;
  }

  private noted(vector: Vector): Vector {
    if (!this.known.includes(vector)) this.known.push(vector);
    return vector;
  }

  private rayAlong(form: Vector): Vector | undefined {
    return isConstant(form) ? undefined : this.rays?.along(form);
  }

  /** Absent where hidden values stand in the way. */
  get rays(): RayProver | undefined {
    const { decider, polarity, excluded } = this;
    if (!this.prover && decider.hasPlainCircuit(polarity)) {
      const { circuit } = decider.encoding;
      const question = questionOf({ polarity, rejected: [excluded] });
      const { example, goal } = exampleGoal(decider.encoding, question);
      const results = this.space.terms.map((term) => example.evaluate(term));
      const areKnown = results.flatMap(({ defined, exceeded }) => [defined, circuit.not(exceeded)]);
      const coordinates = results.map(({ value }) => (value ?? circuit.integer(0)) as Gate);
      this.prover = new RayProver(decider, circuit.all([goal, ...areKnown]), coordinates);
    }
    return this.prover;
  }
}
