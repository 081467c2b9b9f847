import type { Z3 } from '../z3.js';

/** Only triggers instantiate quantifiers, so a failed proof ends soon instead of seeking a model. */
const COMMAND =
  '(check-sat-using (using-params smt :auto_config false :mbqi false :qi.max_instances 300 :qi.eager_threshold 5 :qi.lazy_threshold 5))';

/** z3's limit for an obligation that should be easy, and for any other. Few true ones need more. */
const SLIGHT_EFFORT = 5_000;
const FULL_EFFORT = 25_000;
/** A step that instantiates quantifiers takes this many times as long as one on a circuit. */
const SLOWNESS = 2;
const FIRST_FAILURES = 7;
const FAILURES_PER_SUCCESS = 0.5;

/**
 * Puts proof obligations to z3. Failures are what cost time, so a job may have only so many at
 * full effort, and each success earns a little more.
 */
export class Budget {
  private failuresLeft = FIRST_FAILURES;

  constructor(private readonly z3: Z3) {}

  get isSpent(): boolean {
    return this.failuresLeft < 1 || this.isExhausted;
  }

  /** Whether even an easy obligation would be refused. */
  get isExhausted(): boolean {
    return this.z3.meter.left === 0;
  }

  /** For an obligation that is either easy or false. */
  refutesEasily(script: string): boolean {
    return this.check(script, SLIGHT_EFFORT);
  }

  refutes(script: string): boolean {
    const isRefuted = this.check(script, this.isSpent ? SLIGHT_EFFORT : FULL_EFFORT);
    this.failuresLeft = isRefuted
      ? this.failuresLeft + FAILURES_PER_SUCCESS
      : Math.max(0, this.failuresLeft - 1);
    return isRefuted;
  }

  private check(script: string, effort: number): boolean {
    return (
      this.z3.check(script, { command: COMMAND, effort, slowness: SLOWNESS }).verdict === 'unsat'
    );
  }
}
