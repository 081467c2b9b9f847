// What the process that reads code tells the job. All of it is plain JSON.
import type { ProblemInput } from '../../language/index.js';
import type { Obstacle } from '../../server/result.js';
import type { Finding } from '../runtime/calls/call.js';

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

/** An entry's verification conditions, where they are not the usual ones. */
export interface Duties {
  /** What must be proved of the calls that return. Usually the entry's term. */
  readonly onReturn?: string;
  /** And of those in the gap, whatever their outputs. Usually that term, without them. */
  readonly inGap?: string;
  /** What some input within the bounds must meet, for a proof within them to say anything. */
  readonly instance?: string;
}

/** A property that waits for its proof. */
export interface Entry {
  readonly text: string;
  /** Absent only for a user's SMT-LIB term that the vocabulary has no words for. */
  readonly typescript?: string;
  readonly smtlib?: string;
  readonly duties?: Duties;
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
  /** Present with `problem`. */
  readonly inputs?: Inputs;
  /** Why there is no model. */
  readonly obstacle?: Obstacle;
}

/** For questions about the function's inputs, whatever its outputs are. */
export interface Inputs {
  /** The model's declarations, without a query. */
  readonly source: string;
  /** A term that is true of the inputs of which the model says nothing. Absent if there are none. */
  readonly gap?: string;
  readonly hasCallback: boolean;
}

/** The branches of a model that no real call has confirmed. */
export interface Unreached {
  /** In place of that of `Inputs`, with the definitions that these terms need. */
  readonly source: string;
  /** True of the inputs that take one of them, and are in no gap. Absent if only gaps are left. */
  readonly term?: string;
  /** What a solver should find an input for. The ones that are `isUnmodelled` lead into gaps. */
  readonly goals: readonly {
    readonly term: string;
    readonly branches: readonly number[];
    readonly isUnmodelled: boolean;
  }[];
  /** Whether some of them are in no goal, since their input could not be run or compared. */
  readonly hasFailures: boolean;
}

/** A solver's input, as the wire has it, for the branches of one goal. */
export interface Witness {
  readonly branches: readonly number[];
  readonly example: unknown;
}

/** What became of solvers' examples when they were run. */
export interface Confirmation {
  /** For each property. One may be false in the logic only, or outside the assumptions. */
  readonly refutations: readonly (Refutation | null)[];
  /** Present if the model has been given up. */
  readonly obstacle?: Obstacle;
}
