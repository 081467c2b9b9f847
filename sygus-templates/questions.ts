import { type Derivation, type Example, type Problem, type Term, TRUE } from '../language/index.js';
import type { SizeBounds } from './examples/bounds.js';

/** A formula over the problem's variables, in a form that another process can rebuild. */
export type Formula =
  | Derivation
  /** The problem's `known[known]`. */
  | { readonly term: Term; readonly known: number }
  /** What `parseProperty` makes of `text`. */
  | { readonly term: Term; readonly text: string };

/** The property `true`, where the search starts whether or not the grammar derives it. */
export const TOP: Derivation = {
  rule: { kind: 'term', body: TRUE, holes: [] },
  children: [],
  term: TRUE,
};

/**
 * Synthesize. Found: a property that accepts `positives` and rejects `negatives`.
 * None: no sound property rejects all of `negatives`.
 */
export interface SynthesisQuestion {
  readonly kind: 'synthesize';
  readonly positives: readonly Example[];
  readonly negatives: readonly Example[];
}

/** CheckSoundness. Found: a positive example that `property` rejects. None: there is none. */
export interface SoundnessQuestion {
  readonly kind: 'soundness';
  readonly property: Formula;
}

/**
 * CheckPrecision, of a sound `property` that rejects `negatives`.
 * Found: a negative example that `property` and all of `context` accept, and a property that
 * rejects it and `negatives`, and accepts `positives`.
 * None: no sound property that implies `property` rejects such an example.
 */
export interface PrecisionQuestion {
  readonly kind: 'precision';
  readonly property: Derivation;
  readonly context: readonly Formula[];
  readonly positives: readonly Example[];
  readonly negatives: readonly Example[];
  /** The property is good enough for now, so only a cheap answer is wanted. */
  readonly isBrief?: boolean;
  /** An answer of "none" is to come with its justification, where a solver can give one. */
  readonly wantsJustification?: boolean;
}

/**
 * Found: an example that all of `accepted` accept and all of `rejected` reject, and that is
 * positive or negative if `polarity` says so. None: there is none. This settles implications.
 * A positive one that nothing has to reject is within the bounds, which shows that they admit one.
 */
export interface ExampleQuestion {
  readonly kind: 'example';
  readonly polarity?: 'positive' | 'negative';
  readonly accepted: readonly Formula[];
  readonly rejected: readonly Formula[];
}

/** Found: a sampled positive example, perhaps past the bounds, that `property` rejects. */
export interface SamplesQuestion {
  readonly kind: 'samples';
  readonly property: Formula;
}

/** Always found: the positions of the properties that are proved sound for inputs of any size. */
export interface InductionQuestion {
  readonly kind: 'induction';
  readonly properties: readonly Formula[];
}

/** Always found: what becomes of each property, under a limit of effort that they share. */
export interface StatusQuestion {
  readonly kind: 'status';
  readonly properties: readonly Formula[];
  /** Whether the bounds may be lower or higher than the problem's, as the effort allows. */
  readonly mayMoveBounds: boolean;
  readonly isExactWanted: boolean;
  /** The positions of the properties on which induction is not worth trying. */
  readonly onlyBounded?: readonly number[];
  /** Of their usual effort, what samples and all bounds but the lowest may take. */
  readonly deepeningShare?: number;
}

export interface PropertyStatus {
  readonly kind: 'proved' | 'bounded' | 'refuted' | 'open';
  /** If refuted: a positive example that the property rejects. */
  readonly example?: Example;
}

export interface StatusReport {
  readonly statuses: readonly PropertyStatus[];
  /** What `bounded` and `exact` speak of. */
  readonly bounds: SizeBounds;
  /** Whether the properties that hold accept no negative example. Absent if that is not settled. */
  readonly exact?: boolean;
}

/** Found: the index and the obligations of a certificate, which `solvers/certificate/` describes. */
export interface CertificateQuestion {
  readonly kind: 'certificate';
  readonly properties: readonly {
    readonly formula: Formula;
    readonly smtlib: string;
    readonly soundness: 'proved' | 'bounded';
  }[];
  readonly isExact: boolean;
  readonly isBest: boolean;
  readonly bounds: SizeBounds;
  /** Whether these claims were settled of this very problem, and so are true of it. */
  readonly isSettled: boolean;
}

/** In every question, "none" speaks of the examples within the problem's bounds. */
export type Question =
  | SynthesisQuestion
  | SoundnessQuestion
  | PrecisionQuestion
  | ExampleQuestion
  | SamplesQuestion
  | InductionQuestion
  | StatusQuestion
  | CertificateQuestion;

/** What CheckPrecision finds. */
export interface Improvement {
  readonly negative: Example;
  readonly property: Derivation;
}

export interface FoundByKind {
  readonly synthesize: Derivation;
  readonly soundness: Example;
  readonly precision: Improvement;
  readonly example: Example;
  readonly samples: Example;
  readonly induction: readonly number[];
  readonly status: StatusReport;
  readonly certificate: {
    readonly body: unknown;
    readonly files: Readonly<Record<string, string>>;
  };
}

export type Found<Q extends Question> = FoundByKind[Q['kind']];

/** Whether the example that answers a question is one that no hidden values make meet the queries. */
export function seeksNoWitness(question: Question, { primal }: Problem): boolean {
  const { kind } = question;
  if (kind === 'example') return question.polarity === (primal ? 'positive' : 'negative');
  return primal ? kind === 'soundness' || kind === 'samples' : kind === 'precision';
}

export function asExampleQuestion(
  question: SoundnessQuestion | SamplesQuestion | ExampleQuestion,
): ExampleQuestion {
  if (question.kind === 'example') return question;
  return { kind: 'example', polarity: 'positive', accepted: [], rejected: [question.property] };
}
