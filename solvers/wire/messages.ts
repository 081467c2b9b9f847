import type { ProblemInput } from '../../language/index.js';
import type { Engine } from '../solver.js';

export interface CheckerSettings {
  readonly engine: Engine;
  readonly seed: number;
  /** As in `SolveOptions`. */
  readonly effort?: number;
  /** Whether a question that would take hours is called too large, where it could be tried. */
  readonly refusesHopeless?: boolean;
}

/** A line to the checker's process. Only `ask` gets a reply, which repeats its `id`. */
export type Request =
  | { readonly kind: 'open'; readonly input: ProblemInput; readonly settings: CheckerSettings }
  | { readonly kind: 'ask'; readonly id: number; readonly question: unknown }
  | { readonly kind: 'end' }
  /** Between jobs: there is time to get ready for one on code. */
  | { readonly kind: 'rehearse' };

export type Reply =
  | { readonly id: number; readonly answer: unknown }
  | { readonly id: number; readonly error: unknown };

/** The first line that the process prints, once it can think. */
export const READY = 'ready';
