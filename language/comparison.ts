// What the comparison of two versions of one export answers. All of it is plain JSON.
import type { Bounds, Obstacle } from './result.js';

/** One call, and what each version does with it. */
export interface Difference {
  /** JavaScript that shows it, with the export in scope. */
  readonly call: string;
  /** Such as "returns []", "throws RangeError: empty" or "returns 1 and leaves xs as [0]". */
  readonly before: string;
  readonly after: string;
}

/** A call that the versions do not answer quite alike, though it does not count as a difference. */
export interface Remark extends Difference {
  /**
   * `message`: the class of error is the same. `form`: the content is equal, but for the sign of a
   * zero, an order of keys, a hole or a bare prototype. `outside`: an assumption rules the call out.
   */
  readonly kind: 'message' | 'form' | 'outside';
}

/** A condition on the arguments that is enough for a difference. */
export interface DifferenceCondition {
  readonly text: string;
  readonly typescript: string;
  readonly soundness: 'proved' | 'bounded' | 'tested';
}

/** A law among the file's functions that no call refutes in the old version, and one does in the new. */
export interface BrokenLaw {
  readonly text: string;
  readonly call: string;
  /** In the new version. */
  readonly outcome: string;
}

export type ComparisonVerdict =
  | ({
      readonly verdict: 'differs';
      readonly when?: readonly DifferenceCondition[];
      /** Whether no call differs that `when` leaves out. */
      readonly exact?: boolean;
      readonly brokenLaws?: readonly BrokenLaw[];
    } & Difference)
  | {
      readonly verdict: 'same';
      readonly soundness: 'proved' | 'bounded' | 'tested';
      /** How many calls both versions have answered. */
      readonly calls: number;
      /** The changed lines of the function's file that no call ran. */
      readonly unreached: readonly number[];
      /** The same in other files, if there are any. */
      readonly unreachedImports?: readonly { readonly file: string; readonly line: number }[];
      /** At most one of each kind. */
      readonly remarks?: readonly Remark[];
      /** Why it is only tested. */
      readonly obstacle?: Obstacle;
    }
  | { readonly verdict: 'unchecked'; readonly reason: string }
  | { readonly verdict: 'new' | 'gone' };

/** Its place is in the new version, unless it is gone. */
export type Comparison = ComparisonVerdict & {
  readonly file: string;
  readonly line: number;
  readonly function: string;
  /** What `bounded` speaks of. */
  readonly bounds?: Bounds | null;
  readonly assumptions?: readonly string[];
  readonly warnings?: readonly string[];
};
