// Apart from `CheckerProcess`, so that a command can start the checker before it loads the language.
import { createRequire } from 'node:module';
import type { ProblemInput } from '../language/index.js';
import { optimisingAfter, RpcChild } from './process/rpc-child.js';
import { DEFAULT_MEMORY_MB } from './process.js';
import type { Engine } from './solver.js';

export interface CheckerSettings {
  readonly engine: Engine;
  readonly seed: number;
  /** As in `SolveOptions`. */
  readonly effort?: number;
  /** Whether a question that would take hours is called too large, where it could be tried. */
  readonly refusesHopeless?: boolean;
}

/** What the checker is told between its questions, which `wire/` encodes. */
export type CheckerNotice =
  | { readonly kind: 'open'; readonly input: ProblemInput; readonly settings: CheckerSettings }
  | { readonly kind: 'end' }
  /** Between jobs: there is time to get ready for one on code. */
  | { readonly kind: 'warm-up' };

export type CheckerChild = RpcChild<CheckerNotice>;

/** Optimising code early, and collecting garbage often, cost a short job more than they save. */
const FLAGS = ['--wasm-lazy-validation', '--min-semi-space-size=8', ...optimisingAfter(700_000)];

export function startChecker(
  script = createRequire(import.meta.url).resolve('#checker'),
  memoryMb = DEFAULT_MEMORY_MB,
): CheckerChild {
  return new RpcChild(script, memoryMb, { name: 'the checker', flags: FLAGS });
}
