import type { Execution } from '../infer/oracle.js';
import type { Refutation } from './draft.js';
import { RealRuns } from './real-runs.js';
import type { Study } from './study.js';

/** A statement is recorded as true of fractions on more calls than it is later held to. */
const CALLS_TO_RECORD = 900;
const CALLS_TO_VERIFY = 300;

/**
 * Calls with fractions in parameters that are read as integers. A statement that is true of them
 * too is held to them after a change, which may break it for fractions alone.
 */
export class OnFractions {
  private made?: Execution[];

  constructor(
    private readonly study: Study,
    private readonly positions: readonly number[],
    private readonly isRecording: boolean,
  ) {}

  /** Whether some of the calls return, and none `fails`. */
  confirms(fails: (trial: Execution) => boolean): boolean {
    return this.trials.some(({ ending }) => ending === 'returned') && !this.trials.some(fails);
  }

  refutation(fails: (trial: Execution) => boolean): Refutation | undefined {
    const trial = this.trials.find(fails);
    return trial && this.study.refutationBy(trial, fails);
  }

  private get trials(): Execution[] {
    const { specimen } = this.study;
    if (!(specimen instanceof RealRuns)) return [];
    const count = this.isRecording ? CALLS_TO_RECORD : CALLS_TO_VERIFY;
    this.made ??= specimen.trialsOf(specimen.runner.withFractions(this.positions, count));
    return this.made;
  }
}
