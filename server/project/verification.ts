// What `verify` finds. It is also the command's JSON, so fields may be added but not changed.
import type { StoredStatement } from '../../code/analysis/recheck.js';
import type { SectionSubject } from '../../code/frontend/program/outline.js';
import type { FunctionFailure } from './context.js';
import type { Mark } from './format/snapshot.js';

export interface FunctionSite {
  /** Present if `function` is the name of a class, or stands for the laws of the file. */
  readonly subject?: SectionSubject;
  /** From the working directory. */
  readonly file: string;
  readonly function: string;
  readonly line: number;
}

export interface Broken extends FunctionSite {
  readonly kind: 'ensures' | 'requires' | 'throws' | 'returns';
  readonly text: StoredStatement['text'];
  /** A small real call that shows it. `null` if the line no longer fits the signature. */
  readonly call: string | null;
  /** How the call ends, or else why the line does not fit. */
  readonly outcome: string;
}

/** No call refutes it, but it does not earn its mark. */
export interface Unproved extends FunctionSite {
  readonly text: string;
  readonly was: Mark;
  readonly now: Mark;
  readonly reason?: string;
}

export interface Missing extends Omit<FunctionSite, 'line'> {
  readonly reason: string;
  readonly movedTo?: FunctionSite;
}

export interface Unchecked extends FunctionFailure {
  readonly file: string;
  readonly function?: string;
}

export interface Verification {
  readonly broken: Broken[];
  readonly gone: Missing[];
  readonly unchecked: Unchecked[];
  /** What nothing guards: sections that say `skipped` or are excluded, and files that cannot be read. */
  readonly skipped: Unchecked[];
  readonly unproved: Unproved[];
  readonly new: FunctionSite[];
  /** The functions that have lines, those that the cache spared, and the lines that hold. */
  readonly stats: { functions: number; unchanged: number; held: number };
}
