// What the process that reads code tells the job. All of it is plain JSON.
import type { ProblemInput } from '../../language/index.js';
import type { Obstacle } from '../../server/result.js';
import type { Finding } from '../calls/call.js';

/** One function, and how it is read. */
export interface Assignment {
  readonly input: ProblemInput;
  readonly seed: number;
  /** If nothing is to be proved, the function needs no model. */
  readonly isOnlyTested?: boolean;
  /** Fewer calls, for statements that have stood up to all of them before. */
  readonly isBrief?: boolean;
  /** The positions of the only parameters that take fractions, if that is not for the code to tell. */
  readonly fractional?: readonly number[];
}

/** A small real call of which a claim is false. */
export interface Refutation {
  /** As JavaScript. */
  readonly call: string;
  /** Such as "returns 3". */
  readonly outcome: string;
  /** Each variable, as JavaScript. */
  readonly values: Readonly<Record<string, string>>;
}

/** A property that waits for its proof. */
export interface Entry {
  readonly text: string;
  /** Absent only for a user's SMT-LIB term that the vocabulary has no words for. */
  readonly typescript?: string;
  readonly smtlib?: string;
  /** What must be proved of the calls that return, and of those in the gap, if that is not `smtlib`. */
  readonly duties?: { readonly onReturn: string; readonly inGap: string };
  readonly isPrecondition: boolean;
  /** What it needs besides its draft's. */
  readonly assumptions?: readonly string[];
  /** Whether it may be true of the calls by luck, and so is not worth printing as `tested`. */
  readonly needsProof?: boolean;
  /** Whether it is known to speak of inputs that the model does not cover. */
  readonly isBeyondModel?: boolean;
  readonly refutation?: Refutation;
}

/** Whether the entry is one of the rules of its draft's problem. */
export function awaitsProof({ smtlib, refutation, isBeyondModel }: Entry): boolean {
  return smtlib !== undefined && !refutation && !isBeyondModel;
}

export interface Draft {
  readonly name: string;
  /** Where the function is declared. */
  readonly place?: Pick<Obstacle, 'file' | 'line' | 'column'>;
  readonly entries: readonly Entry[];
  readonly throws: readonly Entry[];
  readonly findings: readonly Finding[];
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
  /** Whether real calls stand behind the entries. */
  readonly isRun: boolean;
  /** The model, with a grammar that lists each entry's term in order. Absent if there is none. */
  readonly problem?: string;
  /** A problem whose examples are all inputs, and whose variable `GAP` says if the model fails them. */
  readonly gap?: string;
  /** Why there is no model. */
  readonly obstacle?: Obstacle;
}

export const GAP = '|in a gap|';

/** What became of a solver's counterexample when it was run. */
export type Confirmation =
  | { readonly kind: 'refuted'; readonly refutation: Refutation }
  /** The property is false in the logic only, or the input is outside the assumptions. */
  | { readonly kind: 'unconfirmed' }
  | { readonly kind: 'disagreement'; readonly obstacle: Obstacle };
