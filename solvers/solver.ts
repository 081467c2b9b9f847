import type { Found, Question } from '../sygus-templates/questions.js';

/** Why a question has no answer. `gave-up` covers crashes and nonsense too. */
export type UnknownCause = 'gave-up' | 'timeout' | 'memory' | 'cancelled';

export interface Unknown {
  readonly kind: 'unknown';
  readonly cause: UnknownCause;
  /** For people. */
  readonly reason: string;
  /** The question is not worth another solver's time. */
  readonly isFinal?: boolean;
}

/** Why a search of the grammar has found nothing: an unsatisfiable formula, in SMT-LIB. */
export interface Justification {
  readonly rule: 'exact' | 'cover' | 'hull';
  /** Each is a name and a sort. */
  readonly unknowns: readonly string[];
  readonly formula: string;
  /** Which unknowns are the problem's variables. */
  readonly legend: readonly string[];
}

/** A proof that there is nothing to find. */
export interface None {
  readonly kind: 'none';
  readonly justification?: Justification;
}

export type Answer<T> = { readonly kind: 'found'; readonly value: T } | None | Unknown;

export const NONE = { kind: 'none' } as const;

export function found<T>(value: T): Answer<T> {
  return { kind: 'found', value };
}

export function unknown(reason: string, cause: UnknownCause = 'gave-up'): Unknown {
  return { kind: 'unknown', cause, reason };
}

/** Answers questions about one problem, one at a time. */
export interface Solver {
  readonly name: string;
  /** Settles once it has started, or has failed to. Absent if it needs no start. */
  ready?(): Promise<unknown>;
  /** Answers unknown soon after `signal` aborts. Rejects only with a `ProblemError`. */
  ask<Q extends Question>(question: Q, signal: AbortSignal): Promise<Answer<Found<Q>>>;
}

/** `auto` is the fast search; `paper` is the set-up of spyro[SMT]. */
export type Engine = 'auto' | 'paper';

export function mapFound<T, U>(answer: Answer<T>, convert: (value: T) => U): Answer<U> {
  return answer.kind === 'found' ? found(convert(answer.value)) : answer;
}
