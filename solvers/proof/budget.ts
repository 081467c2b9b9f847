import type { Fuel } from '../../sygus-templates/fuel.js';
import type { Z3 } from '../checker/z3.js';

/** How far z3 may go: in instances of quantifiers, in generations of them, and in its own steps. */
interface Reach {
  readonly instances: number;
  readonly generations: number;
  readonly effort: number;
  /** Further parameters of z3's. */
  readonly tuning?: string;
}

export const PLAIN: Reach = { instances: 300, generations: 5, effort: 25_000 };
/** With the laws of lists, a proof takes many more instances. */
export const GENEROUS: Reach = {
  instances: 1500,
  generations: 8,
  effort: 80_000,
  // Hermite's cuts take long, and count as few steps.
  tuning: ':arith.enable_hnf false',
};

/** z3's limit for an obligation that should be easy. */
const SLIGHT_EFFORT = 5_000;
/** A product or a quotient of two names. z3's steps are then slow ones. */
const NONLINEAR = /\((\*|div) [a-z]\w* [a-z]\w*\)/;
const NONLINEAR_SLOWDOWN = 3;
const FIRST_FAILURES = 7;
const FAILURES_PER_SUCCESS = 0.5;

/**
 * Puts proof obligations to z3. Failures are what cost time, so a job may have only so many at
 * full effort, and each success earns a little more.
 */
export class Budget {
  private readonly command: string;
  private readonly effort: number;

  constructor(
    private readonly z3: Z3,
    { instances, generations, effort, tuning = '' } = PLAIN,
    private failuresLeft = FIRST_FAILURES,
  ) {
    const limits = `:qi.max_instances ${instances} :qi.eager_threshold ${generations} :qi.lazy_threshold ${generations}`;
    // Only triggers instantiate quantifiers, so a failed proof ends soon instead of seeking a model.
    this.command = `(check-sat-using (using-params smt :auto_config false :mbqi false ${limits} ${tuning}))`;
    this.effort = effort;
  }

  get fuel(): Fuel {
    return this.z3.fuel;
  }

  get isSpent(): boolean {
    return this.failuresLeft < 1 || this.isExhausted;
  }

  /** Whether even an easy obligation would be refused. */
  get isExhausted(): boolean {
    return this.z3.fuel.left === 0;
  }

  /** For an obligation that is either easy or false. */
  refutesEasily(script: string): boolean {
    return this.check(script, SLIGHT_EFFORT).verdict === 'unsat';
  }

  refutes(script: string): boolean {
    return this.attempt(script, false) !== undefined;
  }

  /** If the script is refuted, the positions of those of its named facts that this took. */
  coreOf(script: string): number[] | undefined {
    return this.attempt(script, true);
  }

  private attempt(script: string, withCore: boolean): number[] | undefined {
    const { verdict, output } = this.check(
      script,
      this.isSpent ? SLIGHT_EFFORT : this.effort,
      withCore,
    );
    const isRefuted = verdict === 'unsat' && (!withCore || /^\([\sn\d]*\)\s*$/.test(output));
    this.failuresLeft = isRefuted
      ? this.failuresLeft + FAILURES_PER_SUCCESS
      : Math.max(0, this.failuresLeft - 1);
    return isRefuted ? (output.match(/\d+/g) ?? []).map(Number) : undefined;
  }

  private check(script: string, effort: number, withCore = false) {
    const slowness = NONLINEAR.test(script) ? NONLINEAR_SLOWDOWN : 1;
    return this.z3.check(script, { command: this.command, effort, slowness, withCore });
  }
}
