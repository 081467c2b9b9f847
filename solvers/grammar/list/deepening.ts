import { mayRunAway, type Term } from '../../../language/index.js';
import type { Fuel } from '../../../sygus-templates/fuel.js';
import type { PropertyStatus } from '../../../sygus-templates/questions.js';
import type { Pool } from '../../checker/pool/pool.js';
import type { BoundedCheck } from './bounded-check.js';

/** Of the effort that is left: for the lowest level, and the most for one property there. */
const LOWEST_SHARE = 0.7;
const MOST_FOR_ONE = 0.25;
/** Of what is left after it: for the levels up to the usual one, and for those above. */
const USUAL_SHARE = 0.7;
const EXTRA_SHARE = 0.2;
/** A level is expected to cost at least this many times as much as the one below. */
const GROWTH = 2;
/** After a level that took no more steps for each property, the next one is passed over. */
const SLIGHT_STEPS = 7_000;

/** Proves properties within ever higher bounds, for as long as the effort lasts for them all. */
export class IterativeDeepening {
  readonly statuses = new Map<Term, PropertyStatus>();
  /** Those that hold on the last level, with the steps that it took to show. */
  private costs = new Map<Term, number>();
  /** Those that are known to say something within the bounds. */
  private readonly nonVacuous = new Set<Term>();

  constructor(
    private readonly pool: Pool,
    private readonly fuel: Fuel,
    /** Of the effort, what this may take. The lowest level is not held to it. */
    private readonly share: number,
  ) {}

  /** Gives the level within which the `bounded` statuses hold. `usual` is a position in `levels`. */
  run(properties: readonly Term[], levels: readonly BoundedCheck[], usual: number): BoundedCheck {
    const { fuel } = this;
    let reached = 0;
    const withheld = fuel.left * (1 - this.share);
    let cost = this.stepsFor(() => this.start(properties, levels[0], levels.length > 1));
    const [whole, start] = [fuel.left - withheld, fuel.spent];
    while (reached < levels.length - 1 && this.costs.size > 0) {
      const stride = cost <= SLIGHT_STEPS * this.costs.size ? 2 : 1;
      const next = Math.min(reached + stride, levels.length - 1);
      // A property may say nothing of small inputs, and then a higher level is all that can help.
      const isWanted = next <= usual || [...this.costs.keys()].some((p) => !this.nonVacuous.has(p));
      const steps = whole * (isWanted ? USUAL_SHARE : EXTRA_SHARE) - (fuel.spent - start);
      if (cost * GROWTH > steps) break;
      let isDeeper = false;
      cost = this.stepsFor(() => {
        isDeeper = fuel.within(steps, () => this.step(levels[next]));
      });
      if (!isDeeper) break;
      reached = next;
    }
    for (const property of this.costs.keys())
      if (this.nonVacuous.has(property)) this.statuses.set(property, { kind: 'bounded' });
    return levels[this.costs.size > 0 ? reached : usual];
  }

  /** Here a property that is too hard is left behind. Above, it ends the deepening. */
  private start(properties: readonly Term[], level: BoundedCheck, isFirstOfMany: boolean): void {
    const { fuel } = this;
    const most = fuel.left * (isFirstOfMany ? MOST_FOR_ONE : 0.5);
    fuel.within(fuel.left * (isFirstOfMany ? LOWEST_SHARE : 0.9), () => {
      if (!fuel.within(most, () => level.prepare())) return;
      for (const [i, property] of properties.entries()) {
        const steps = Math.min(most, (1.5 * fuel.left) / (properties.length - i));
        fuel.within(steps, () => this.attempt(property, level, this.costs));
        if (
          this.costs.has(property) &&
          fuel.within(steps, () => this.isNonVacuous(property, level))
        )
          this.nonVacuous.add(property);
      }
    });
  }

  /** The hardest property goes first, so that a level which is too high shows itself soon. */
  private step(level: BoundedCheck): boolean {
    const costs = new Map<Term, number>();
    for (const [property] of [...this.costs].sort((a, b) => b[1] - a[1])) {
      this.attempt(property, level, costs);
      if (this.statuses.has(property)) this.costs.delete(property);
      else if (!costs.has(property)) return false;
    }
    this.costs = costs;
    for (const property of costs.keys())
      if (!this.nonVacuous.has(property) && this.isNonVacuous(property, level))
        this.nonVacuous.add(property);
    return true;
  }

  private attempt(property: Term, level: BoundedCheck, costs: Map<Term, number>): void {
    const before = this.fuel.spent;
    const answer = level.counterexample(property);
    if (answer.kind === 'none') costs.set(property, this.fuel.spent - before);
    if (answer.kind === 'found')
      this.statuses.set(property, { kind: 'refuted', example: answer.value });
  }

  /** Whether the bounds leave the property a positive example to accept, and another to reject. */
  private isNonVacuous(property: Term, level: BoundedCheck): boolean {
    if (Object.keys(level.bounds).length === 0) return true;
    // A property can pass the bound on depth where the program does not.
    if (level.instance(...(mayRunAway(property) ? [property] : [])).kind !== 'found') return false;
    return !this.pool.isAtStake(property) || level.negative([], [property]).kind === 'found';
  }

  private stepsFor(work: () => void): number {
    const before = this.fuel.spent;
    work();
    return this.fuel.spent - before;
  }
}
