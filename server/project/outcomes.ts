import type { RecheckReply, StatementStatus } from '../../code/analysis/recheck.js';
import type { Finding } from '../../language/result.js';
import type { Mark } from './format/snapshot.js';

/** What became of one statement. It holds unless it has a `refutation` or a `fault`. */
export interface LineOutcome extends StatementStatus {
  /** What it has earned today. */
  readonly mark: Mark;
  /** Why a proof was tried in vain. */
  readonly obstacle?: string;
}

export interface Recheck
  extends Pick<
    RecheckReply,
    'parameters' | 'fractional' | 'alsoFractional' | 'returning' | 'examples' | 'strength'
  > {
  readonly outcomes: readonly LineOutcome[];
  readonly findings: readonly Finding[];
}

export function isUpheld({ refutation, fault }: StatementStatus): boolean {
  return !refutation && !fault;
}
