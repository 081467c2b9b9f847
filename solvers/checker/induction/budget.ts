import type { Z3 } from '../z3.js';

/** Only triggers instantiate quantifiers, so a failed proof ends soon instead of seeking a model. */
const COMMAND =
  '(check-sat-using (using-params smt :auto_config false :mbqi false :qi.max_instances 300 :qi.eager_threshold 5 :qi.lazy_threshold 5))';
const EFFORT = 120_000;

/** Puts proof obligations to z3, up to a number of failures: those are what cost time. */
export class Budget {
  failuresLeft = 0;

  constructor(private readonly z3: Z3) {}

  get isSpent(): boolean {
    return this.failuresLeft <= 0;
  }

  refutes(script: string): boolean {
    if (this.isSpent) return false;
    const isRefuted =
      this.z3.check(script, { command: COMMAND, effort: EFFORT }).verdict === 'unsat';
    if (!isRefuted) this.failuresLeft--;
    return isRefuted;
  }
}
