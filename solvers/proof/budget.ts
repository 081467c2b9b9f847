import type { Fuel } from '../../sygus-templates/fuel.js';
import type { Allowance, ProofLimits } from './kernel/solver.js';

export const PLAIN: ProofLimits = { instances: 300, generations: 5, effort: 25_000 };
/** With the laws of lists, a proof takes many more instances. */
export const GENEROUS: ProofLimits = {
  instances: 1500,
  generations: 8,
  effort: 80_000,
  avoidsCuts: true,
};

/** z3's limit for an obligation that should be easy. */
const SLIGHT_EFFORT = 5_000;
const FIRST_FAILURES = 7;
const FAILURES_PER_SUCCESS = 0.5;

/**
 * Failed obligations are what cost time, so a job may have only so many at full effort, and each
 * success earns a little more.
 */
export class Budget implements Allowance {
  /** For an obligation that is either easy or false. Its failure does not count. */
  readonly slight: Allowance;

  constructor(
    private readonly fuel: Fuel,
    readonly full: ProofLimits,
    private failuresLeft = FIRST_FAILURES,
  ) {
    this.slight = { limits: { ...full, effort: SLIGHT_EFFORT } };
  }

  get isSpent(): boolean {
    return this.failuresLeft < 1 || this.fuel.left === 0;
  }

  get limits(): ProofLimits {
    return this.isSpent ? this.slight.limits : this.full;
  }

  record(isRefuted: boolean): void {
    this.failuresLeft = Math.max(0, this.failuresLeft + (isRefuted ? FAILURES_PER_SUCCESS : -1));
  }
}
