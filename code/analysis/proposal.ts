// What the process that reads code and the pipeline tell each other. All of it is plain JSON.
import type { ProblemInput } from '../../language/index.js';
import type { Assessment, Finding, Obstacle } from '../../language/result.js';

/** One operation, and how it is read. Each question to the reader names the one that it is about. */
export interface OperationSpec {
  readonly input: ProblemInput;
  readonly seed: number;
  /** If nothing is to be proved, the function needs no model. */
  readonly isOnlyTested?: boolean;
  /** Fewer calls, for statements that have passed all of them before. */
  readonly isBrief?: boolean;
  /** Whether it is a method whose lines are tested again on its class's call sequences, and not on more calls of its own. */
  readonly isInClass?: boolean;
  /** The positions of the only parameters that take fractions, if that is not for the code to tell. */
  readonly fractional?: readonly number[];
  /** The properties that are to be checked. The fields that they name are varied too. */
  readonly claims?: readonly string[];
  /** Whether it is the driver of a class, whose candidates each speak of other inputs. */
  readonly isDriver?: boolean;
  /** The text of a law, if the operation is that law's driver. */
  readonly law?: string;
  /** Which of the two it is, where the input has a version to compare against. */
  readonly side?: ComparedSide;
}

export type ComparedSide = 'before' | 'after';

/** A small real call of which a claim is false. */
export interface Refutation {
  /** As JavaScript. */
  readonly call: string;
  /** Such as "returns 3". */
  readonly outcome: string;
  /** Each variable, as JavaScript. */
  readonly counterexample: Readonly<Record<string, string>>;
}

/** What must be proved of a candidate, where that is not the usual. */
export interface VerificationConditions {
  /** Of the calls that return. Usually the candidate's term. */
  readonly onReturn?: string;
  /** Of the unmodelled inputs, whatever their outputs. Usually that term, without them. */
  readonly ifUnmodelled?: string;
  /** The same of the inputs that take an unconfirmed branch. Usually as of the unmodelled ones. */
  readonly ifUnconfirmed?: string;
  /** What some input within the bounds must meet, for a proof within them to say anything. */
  readonly instance?: string;
}

/** A property that waits for its proof. */
export interface CandidateProperty {
  readonly text: string;
  /** Absent for an SMT-LIB term that the vocabulary has no words for. */
  readonly typescript?: string;
  readonly smtlib?: string;
  readonly conditions?: VerificationConditions;
  readonly isPrecondition?: boolean;
  /** What it needs besides its proposal's. */
  readonly assumptions?: readonly string[];
  /** Whether it may be overfitted to the calls, and so is not worth printing as `tested`. */
  readonly needsProof?: boolean;
  /** Whether it is known to speak of unmodelled inputs. */
  readonly isBeyondModel?: boolean;
  readonly refutation?: Refutation;
}

/** Whether the candidate is one of the rules of its proposal's problem. */
export function awaitsProof({ smtlib, refutation, isBeyondModel }: CandidateProperty): boolean {
  return smtlib !== undefined && !refutation && !isBeyondModel;
}

/** Candidates about one operation, with all that a solver needs to prove them. */
export interface Proposal {
  /** Where the function is declared. */
  readonly place?: Pick<Obstacle, 'file' | 'line' | 'column'>;
  readonly candidates: readonly CandidateProperty[];
  readonly throws: readonly CandidateProperty[];
  readonly findings: readonly Finding[];
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
  /** Why the calls alone say too little. It is a warning, unless a candidate is proved. */
  readonly degeneracy?: string;
  readonly assessment?: Assessment;
  /** The user's words, if the candidates are clauses of them. */
  readonly vocabulary?: readonly string[];
  /** Whether real calls stand behind the candidates. */
  readonly isRun: boolean;
  readonly model?: ModelSource;
  /** Why there is no model. */
  readonly obstacle?: Obstacle;
}

export interface ModelSource {
  /** The model, with a grammar that lists the term of each candidate that awaits a proof. */
  readonly problem: string;
  /** The model without its queries, for questions about the inputs whatever the outputs are. */
  readonly declarations: string;
  /** A term that is true of the inputs of which the model says nothing. Absent if there are none. */
  readonly unmodelled?: string;
  /** How many are validated, each by itself: the function, and any precondition and vocabulary. */
  readonly parts: number;
  readonly hasCallback: boolean;
  /** Whether the code has a branch that no real call has taken. */
  readonly hasUnreached: boolean;
}

/** The branches of a model that no real call has confirmed. */
export interface UnconfirmedBranches {
  /** The model's declarations, with the definitions that these terms need. */
  readonly source: string;
  /** True of the modelled inputs that take one of them. Absent if only unmodelled ones do. */
  readonly term?: string;
  /** What a solver should find an input for. */
  readonly goals: readonly {
    readonly term: string;
    readonly branches: readonly number[];
    readonly isUnmodelled: boolean;
  }[];
  /** Whether some of them are in no goal, since their input could not be run or compared. */
  readonly hasFailures: boolean;
}

/** A solver's input, as the wire has it, for the branches of one goal. */
export interface BranchInput {
  readonly branches: readonly number[];
  readonly example: unknown;
}

export const ALL_RETURN = 'A proof of a law speaks of the values for which its calls return.';
