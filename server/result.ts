import type { Bounds } from '../sygus-templates/examples/bounds.js';

export type { Bounds };

export interface ReportedProperty {
  /** The term exactly as the grammar derives it. */
  readonly smtlib: string;
  readonly text: string;
  /** For a TypeScript function: a boolean expression over its parameters and `result`. */
  readonly typescript?: string;
  /** `bounded`: proved for all inputs within the result's `bounds`. */
  readonly soundness: 'proved' | 'bounded';
  /** No sound property of the grammar is strictly stronger. */
  readonly best: boolean;
}

export type PartialReason = 'timeout' | 'cancelled' | 'unknown' | 'memory';

export interface Stats {
  readonly seconds: number;
  /** By primitive: `synthesize`, `checkSoundness`, `checkPrecision`, `findExample`, `trySamples`, `prove`. */
  readonly primitives: Readonly<
    Record<string, { readonly calls: number; readonly seconds: number }>
  >;
  /** By solver: `checker`, `cvc5`. */
  readonly wins: Readonly<Record<string, number>>;
}

export interface Result {
  readonly status: 'best' | 'partial';
  /** Present when partial. */
  readonly reason?: PartialReason;
  /** Simplest first. None is implied by the rest and the `known` terms, unless a warning says so. */
  readonly properties: readonly ReportedProperty[];
  /** Whether the properties, with `known`, are equivalent to the query; `null` if not settled. */
  readonly exact: boolean | null;
  readonly bounds: Bounds | null;
  /** Sentences for the user, such as that the query has no positive example. */
  readonly warnings: readonly string[];
  /** Where translated TypeScript is involved: sentences on what the properties take for granted. */
  readonly assumptions?: readonly string[];
  /** With the option `emit`: the problem or this answer in that form. */
  readonly emitted?: string;
  readonly seed: number;
  readonly stats: Stats;
}

export interface Progress {
  /** The primitive in hand, named as in `Stats.primitives`. */
  readonly step: string;
  readonly calls: number;
  /** How many best properties have been found. */
  readonly properties: number;
  readonly seconds: number;
}

export type SolveEvent =
  | { readonly type: 'progress'; readonly data: Progress }
  /** A best property, as soon as it is one. Later ones may imply it; the result then omits it. */
  | { readonly type: 'property'; readonly data: ReportedProperty };

/** Whether one property is sound. */
export interface Verdict {
  readonly verdict: 'proved' | 'bounded' | 'false' | 'unknown';
  readonly property: Pick<ReportedProperty, 'smtlib' | 'text'>;
  /** When false: a small positive example that the property rejects, by variable. */
  readonly counterexample?: Readonly<Record<string, string>>;
  /** When unknown. */
  readonly reason?: PartialReason;
  readonly bounds: Bounds | null;
  readonly assumptions?: Result['assumptions'];
  readonly warnings: readonly string[];
}
