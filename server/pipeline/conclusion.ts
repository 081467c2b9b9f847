// What the proofs of any subject come to, and all that a report is made from.
import type { CandidateProperty, Proposal } from '../../code/analysis/proposal.js';
import type { Bounds, ReportedProperty, Result, Verdict } from '../../language/result.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Formula } from '../../sygus-templates/questions.js';
import type { Session } from './solvers/session.js';

/** Why a candidate about code has no proof, though no solver has given up on it. */
const CAUSES = {
  term: 'uses an operation that can only be tested',
  unmodelled: 'speaks of inputs that the translation does not cover',
  branch: 'speaks of a branch of the translation that was neither run nor shown to be dead',
  bounds: 'is proved only within bounds in which no call was found to return and meet its guard',
};

type Sound = { readonly kind: 'proved' | 'bounded' };

export type ProofStatus<Counterexample> =
  | Sound
  | { readonly kind: 'refuted'; readonly counterexample: Counterexample }
  | { readonly kind: 'unproved'; readonly cause: keyof typeof CAUSES }
  | Unknown;

/** A counterexample as the user gets it. */
export type ShownExample = Pick<Verdict, 'counterexample' | 'hidden' | 'call' | 'outcome'>;

/** Only a grammar's search knows of each property whether it is `best`. */
export type Stated = CandidateProperty & Partial<Pick<ReportedProperty, 'best' | 'goal'>>;

export interface Conclusion<Counterexample = ShownExample>
  extends Partial<Omit<Proposal, 'candidates'>> {
  readonly statuses: ReadonlyMap<Stated, ProofStatus<Counterexample>>;
  /** What `bounded` and `exact` speak of. */
  readonly bounds: Bounds | null;
  /** Whether the candidates that hold allow nothing but what the subject does. */
  readonly exact: boolean | null;
  readonly warnings: readonly string[];
  readonly goal?: 'implicants';
  readonly never?: Result['never'];
  /** Whether the solvers have shown that there is no more to say, even if nothing holds. */
  readonly isComplete?: boolean;
  /** Why there may be more to say. */
  readonly stopped?: Unknown;
  /** For a problem: the solvers that have settled it, and each property as they know it, by its `smtlib`. */
  readonly search?: { readonly session: Session; readonly formulas: ReadonlyMap<string, Formula> };
}

export function holds(status?: ProofStatus<unknown>): status is Sound {
  return status?.kind === 'proved' || status?.kind === 'bounded';
}

export function heldIn(statuses: Conclusion['statuses']): Stated[] {
  return [...statuses.keys()].filter((candidate) => holds(statuses.get(candidate)));
}

/** Those that are printed, as proved or as tested. */
export function reportedIn({ statuses, isRun }: Conclusion): Stated[] {
  return [...statuses].flatMap(([candidate, status]) =>
    holds(status) || (isRun && !candidate.needsProof && status.kind !== 'refuted') ? candidate : [],
  );
}

export function isRefuted({ statuses }: Conclusion): boolean {
  return [...statuses.values()].some(({ kind }) => kind === 'refuted');
}

export function isCancelled(
  status: ProofStatus<unknown>,
): status is Unknown & { cause: 'cancelled' } {
  return status.kind === 'unknown' && status.cause === 'cancelled';
}

/** Why a property has no proof, as the rest of a sentence about it. */
export function causeOf(status: ProofStatus<unknown>): string {
  if (isCancelled(status)) return 'still awaited its proof when the search was stopped';
  return status.kind === 'unproved' ? CAUSES[status.cause] : 'is too hard for the solver';
}

/** The bounds that lie within each of these. */
export function within(...all: readonly (Bounds | null | undefined)[]): Bounds | null {
  const limits = (['maxSize', 'maxDepth'] as const).flatMap((name) => {
    const least = Math.min(...all.map((bounds) => bounds?.[name] ?? Infinity));
    return least < Infinity ? [[name, least]] : [];
  });
  const phrases = (['sized', 'counted'] as const).flatMap((name) => {
    const each = new Set(all.flatMap((bounds) => bounds?.[name] ?? []));
    return each.size > 0 ? [[name, [...each]]] : [];
  });
  return limits.length > 0 ? Object.fromEntries([...limits, ...phrases]) : null;
}
