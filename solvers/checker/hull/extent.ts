import { disjunction, type Term } from '../../../language/index.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import { exampleGoal } from '../../../sygus-templates/examples/example-query.js';
import type { Decider } from '../decider.js';
import { exampleWith, hasPlainCircuits, questionOf, Stuck } from '../inquiry.js';
import type { Entry } from '../pool/pool.js';
import { Cone, dot, opposite, type Vector } from './cone.js';
import { Rays } from './rays.js';
import { isConstant, type Space } from './space.js';

/** Where a form is lowest, or with `isEndless` a direction in which examples go on as it falls. */
interface Extreme {
  readonly vector: Vector;
  readonly isEndless: boolean;
}

const MOST_CORNERS = 48;
const MOST_SIDES = 300;
const LONGEST_STEP = 2n ** 70n;

export const CURVED =
  'the convex hull of the examples has ever more sides, so there may be no best answer';

/**
 * The examples of one polarity, or of both, that a term rejects, as points. Every feature must be
 * defined on them. Throws `Stuck` where z3 gives up.
 */
export class Extent {
  /** Points of it, and directions in which it has no end, whose first entry is 0. */
  private readonly known: Vector[] = [];
  private readonly pastBounds = new Set<Vector>();
  private readonly samples: readonly Vector[];
  private rays?: Rays;
  /** Whether `known` spans it all. */
  private isSpanned = false;

  constructor(
    private readonly decider: Decider,
    private readonly space: Space,
    private readonly polarity: 'positive' | undefined,
    private readonly excluded: Term,
  ) {
    const { pool } = decider;
    this.samples = (polarity ? pool.positives : pool.entries)
      .filter((entry) => entry.isWithinBounds && pool.accepts(excluded, entry.example) === false)
      .flatMap(({ example }) => [space.pointOf(example)].filter((point) => point !== undefined));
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
      if (this.known.length > MOST_CORNERS || open.length > MOST_SIDES) throw new Stuck(CURVED);
      const form = signed(open[0]);
      const isBelow = (vector: Vector): boolean => dot(form, vector) < 0n;
      const cut =
        matters?.(open[0]) === false ? undefined : (this.known.find(isBelow) ?? this.beyond(form));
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
    return sample ?? this.outside(this.space.termOf(form, '='));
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
    let best =
      candidates[0] ??
      this.below(
        form.map(() => 0n),
        1n,
      );
    if (!best) return undefined;
    for (const point of candidates) if (dot(form, point) < dot(form, best)) best = point;

    // The steps grow until they overshoot, and then shrink.
    for (let step = 0n, isGrowing = true; !this.isSpanned && step >= 0n; ) {
      const lower = this.below(form, dot(form, best) - step);
      const ray = lower && step === 0n && isGrowing ? this.rayAlong(form) : undefined;
      if (ray) return { vector: this.noted(ray), isEndless: true };
      if (step > LONGEST_STEP)
        throw new Stuck('a bound moves without end, so there may be no best one');
      if (lower) best = lower;
      else if (step === 0n) break;
      isGrowing &&= lower !== undefined;
      step = isGrowing ? 4n * step + 3n : lower ? step : step / 4n;
    }
    return { vector: this.noted(best), isEndless: false };
  }

  /** Whether the form's zeros are fixed by a sample past the bounds, which a larger one would move. */
  restsOnBounds(form: Vector): boolean {
    const on = (vectors: readonly Vector[]) => vectors.filter((one) => dot(form, one) === 0n);
    const outer = on([...this.pastBounds]);
    if (outer.length === 0) return false;
    const through = new Cone(this.space.dimension);
    for (const vector of on([...this.known, ...this.samples]))
      if (!this.pastBounds.has(vector)) through.flatten(vector);
    return outer.some((point) => through.lines.some((line) => dot(line, point) !== 0n));
  }

  /** An extreme point or direction at which the form is negative. */
  private beyond(form: Vector): Vector | undefined {
    if (this.isSpanned) return undefined;
    if (!this.samples.some((point) => dot(form, point) < 0n) && !this.below(form, 0n))
      return undefined;
    const { vector } = this.lowest(form) as Extreme;
    if (dot(form, vector) >= 0n) throw new Stuck(CURVED);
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

  private pointOf({ example, isWithinBounds }: Entry): Vector {
    const point = this.space.pointOf(example);
    if (!point) throw new Stuck('a term of the grammar is undefined on an example');
    if (!isWithinBounds) this.pastBounds.add(point);
    return point;
  }

  private noted(vector: Vector): Vector {
    if (!this.known.includes(vector)) this.known.push(vector);
    return vector;
  }

  private rayAlong(form: Vector): Vector | undefined {
    const { decider, polarity, excluded } = this;
    if (isConstant(form) || !hasPlainCircuits(decider)) return undefined;
    if (!this.rays) {
      const { circuit } = decider.encoding;
      const question = questionOf({ polarity, rejected: [excluded] });
      const { example, goal } = exampleGoal(decider.encoding, question);
      const results = this.space.terms.map((term) => example.evaluate(term));
      const areKnown = results.flatMap(({ defined, exceeded }) => [defined, circuit.not(exceeded)]);
      const coordinates = results.map(({ value }) => (value ?? circuit.integer(0)) as Gate);
      this.rays = new Rays(decider, circuit.all([goal, ...areKnown]), coordinates);
    }
    return this.rays.along(form);
  }
}
