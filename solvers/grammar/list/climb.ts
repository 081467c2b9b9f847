import { mayRunAway, type Term } from '../../../language/index.js';
import type { Meter } from '../../../sygus-templates/meter.js';
import type { Verdict } from '../../../sygus-templates/questions.js';
import type { Pool } from '../../checker/pool/pool.js';
import type { Rung } from './rung.js';

/** Of the effort that is left: for the lowest rung, and the most for one property there. */
const FLOOR_SHARE = 0.7;
const MOST_FOR_ONE = 0.25;
/** Of what is left after it: for the rungs up to the usual one, and for those above. */
const USUAL_SHARE = 0.7;
const EXTRA_SHARE = 0.2;
/** A rung is expected to cost at least this many times as much as the one below. */
const GROWTH = 2;
/** After a rung that took no more steps for each property, the next one is passed over. */
const SLIGHT_STEPS = 7_000;

/** Proves properties within ever higher bounds, for as long as the effort lasts for them all. */
export class Climb {
  readonly verdicts = new Map<Term, Verdict>();
  /** Those that hold on the last rung, with the steps that it took to show. */
  private costs = new Map<Term, number>();
  /** Those that are known to say something within the bounds. */
  private readonly telling = new Set<Term>();

  constructor(
    private readonly pool: Pool,
    private readonly meter: Meter,
    /** Of the effort, what a climb may take. The lowest rung is not held to it. */
    private readonly share: number,
  ) {}

  /** Gives the rung within which the `bounded` verdicts hold. `usual` is a position in `rungs`. */
  run(properties: readonly Term[], rungs: readonly Rung[], usual: number): Rung {
    const { meter } = this;
    let reached = 0;
    const withheld = meter.left * (1 - this.share);
    let cost = this.stepsFor(() => this.start(properties, rungs[0], rungs.length > 1));
    const [whole, start] = [meter.left - withheld, meter.spent];
    while (reached < rungs.length - 1 && this.costs.size > 0) {
      const stride = cost <= SLIGHT_STEPS * this.costs.size ? 2 : 1;
      const next = Math.min(reached + stride, rungs.length - 1);
      // A property may say nothing of small inputs, and then a higher rung is all that can help.
      const isWanted = next <= usual || [...this.costs.keys()].some((p) => !this.telling.has(p));
      const steps = whole * (isWanted ? USUAL_SHARE : EXTRA_SHARE) - (meter.spent - start);
      if (cost * GROWTH > steps) break;
      let hasClimbed = false;
      cost = this.stepsFor(() => {
        hasClimbed = meter.within(steps, () => this.step(rungs[next]));
      });
      if (!hasClimbed) break;
      reached = next;
    }
    for (const property of this.costs.keys())
      if (this.telling.has(property)) this.verdicts.set(property, { kind: 'bounded' });
    return rungs[this.costs.size > 0 ? reached : usual];
  }

  /** Here a property that is too hard is left behind. Above, it ends the climb. */
  private start(properties: readonly Term[], rung: Rung, isFirstOfMany: boolean): void {
    const { meter } = this;
    const most = meter.left * (isFirstOfMany ? MOST_FOR_ONE : 0.5);
    meter.within(meter.left * (isFirstOfMany ? FLOOR_SHARE : 0.9), () => {
      if (!meter.within(most, () => rung.prepare())) return;
      for (const [i, property] of properties.entries()) {
        const steps = Math.min(most, (1.5 * meter.left) / (properties.length - i));
        meter.within(steps, () => this.attempt(property, rung, this.costs));
        if (this.costs.has(property) && meter.within(steps, () => this.tells(property, rung)))
          this.telling.add(property);
      }
    });
  }

  /** The hardest property goes first, so that a rung which is too high shows itself soon. */
  private step(rung: Rung): boolean {
    const costs = new Map<Term, number>();
    for (const [property] of [...this.costs].sort((a, b) => b[1] - a[1])) {
      this.attempt(property, rung, costs);
      if (this.verdicts.has(property)) this.costs.delete(property);
      else if (!costs.has(property)) return false;
    }
    this.costs = costs;
    for (const property of costs.keys())
      if (!this.telling.has(property) && this.tells(property, rung)) this.telling.add(property);
    return true;
  }

  private attempt(property: Term, rung: Rung, costs: Map<Term, number>): void {
    const before = this.meter.spent;
    const answer = rung.counterexample(property);
    if (answer.kind === 'none') costs.set(property, this.meter.spent - before);
    if (answer.kind === 'found')
      this.verdicts.set(property, { kind: 'refuted', example: answer.value });
  }

  /** Whether the bounds leave the property a positive example to accept, and another to reject. */
  private tells(property: Term, rung: Rung): boolean {
    if (Object.keys(rung.bounds).length === 0) return true;
    // A property can pass the bound on depth where the program does not.
    if (rung.instance(...(mayRunAway(property) ? [property] : [])).kind !== 'found') return false;
    return !this.pool.isAtStake(property) || rung.negative([], [property]).kind === 'found';
  }

  private stepsFor(work: () => void): number {
    const before = this.meter.spent;
    work();
    return this.meter.spent - before;
  }
}
