// `index.json`, which docs/certificates.md describes. Terms in it are SMT-LIB text.
import type { Goal } from '../../language/index.js';
import type { SizeBounds } from '../../sygus-templates/examples/bounds.js';
import { RULE_NAMES, type RuleName } from '../proof/kernel/proof.js';
import {
  ANYTHING,
  BOOLEAN,
  COUNT,
  dictionaryOf,
  listOf,
  NUMBER,
  oneOf,
  optional,
  record,
  STRING,
} from '../wire/codec.js';

export const CERTIFICATE_FORMAT = 1;
export const INDEX_FILE = 'index.json';
export const PROBLEM_FILE = 'problem.tight';

/** Texts, by their paths in the certificate's folder. */
export type CertificateFiles = Readonly<Record<string, string>>;

type ByName<T> = Readonly<Record<string, T>>;

/** Something that an answer says. The first two are of one property, and the others of them all. */
export interface AnswerClaim {
  readonly claim: 'proved' | 'bounded' | 'exact' | 'best';
  readonly property?: string;
}

export interface CertifiedClaim extends AnswerClaim {
  readonly rule: 'derivation' | 'circuit' | 'exactness' | 'cover' | 'template';
  /** For a derivation: the theorem that ends it. */
  readonly theorem?: string;
  readonly files: readonly string[];
  /** For a cover or a template: positive examples, as `examples.ts` writes them. */
  readonly examples?: readonly unknown[];
}

export interface UncertifiedClaim extends AnswerClaim {
  readonly reason: string;
}

/** For all values `for` the variables: with the values of `let`, and `if` these hold, so does `holds`. */
export interface ClaimText {
  readonly for: ByName<string>;
  readonly let?: ByName<string>;
  readonly if?: readonly string[];
  readonly holds: string;
  /** For a lemma: the calls at which a solver applies it. */
  readonly trigger?: readonly string[];
}

/** One use of one of the kernel's rules. Its theorems are named as it is, and from the second on `T4.2`. */
export interface StepText {
  readonly rule: RuleName;
  readonly encoding?: 'quantified' | 'ground' | 'indexed';
  readonly claims?: readonly ClaimText[];
  /** The variables that an induction takes apart. */
  readonly on?: readonly string[];
  /** For an induction on a call: its position among the claim's calls, and what decreases. */
  readonly call?: number;
  readonly measure?: string;
  readonly depth?: number;
  /** The theorems that it rests on: as facts, as lemmas, and as what it discharges. */
  readonly facts?: readonly string[];
  readonly lemmas?: readonly string[];
  readonly steps?: readonly string[];
  /** By theorem: values for some of its variables, where it is assumed. */
  readonly instances?: ByName<ByName<string>>;
  /** The invariants that it is about, and those that it may assume. */
  readonly invariants?: readonly string[];
  readonly assumed?: readonly string[];
}

/** A function that the problem does not call: one of the bundled lists, or one made for the proof. */
export interface FunctionsText {
  readonly name?: string;
  readonly bundled?: string;
  readonly parameters?: readonly string[];
  readonly definition?: string;
}

/** Why a recursive function ends, if not by its structure, and whether it may be undefined. */
export interface TerminationText {
  readonly measure?: string;
  readonly domain?: string;
  readonly partial?: boolean;
}

export interface DerivationText {
  readonly functions: readonly FunctionsText[];
  readonly termination: ByName<TerminationText>;
  /** The program whose loops the invariants are of, which are counted from 0, outer ones first. */
  readonly program?: ClaimText;
  readonly invariants?: ByName<{ readonly loop: number; readonly holds: string }>;
  readonly steps: ByName<StepText>;
}

/** What replaces the generator of a large table in each query about the circuit. */
export interface TableText {
  readonly layouts: readonly string[];
  /** Over the table and `any-key`. */
  readonly invariants: readonly string[];
  /** Whether a layout's depth bounds its keys. */
  readonly isCounted: boolean;
}

/** All that is said of the problem. */
export interface CertificateBody {
  readonly bounds: SizeBounds;
  /** The answer, of which `exact` and `best` speak. */
  readonly properties: readonly string[];
  readonly claims: readonly CertifiedClaim[];
  readonly uncertified: readonly UncertifiedClaim[];
  readonly derivation?: DerivationText;
  readonly table?: TableText;
}

/** How `problem.tight` is read. */
export interface ProblemSettings {
  /** By the path that is imported: the file that holds it, or holds the translation of its code. */
  readonly imports?: ByName<string>;
  readonly translations?: ByName<string>;
  /** The file with the commands of a grammar that the problem lacks. */
  readonly derived?: string;
  readonly maxSize?: number;
  readonly goal?: Goal;
  readonly disjuncts?: number;
  /** Whether proofs do without the laws of the bundled lists, though the problem imports those. */
  readonly withoutLaws?: boolean;
}

export interface CertificateIndex extends CertificateBody {
  readonly format: number;
  /** The version that wrote it. */
  readonly tightspec: string;
  /** Present if the problem is a translation: a sentence that says of what. */
  readonly translationOf?: string;
  readonly assumptions?: readonly string[];
  readonly problem: ProblemSettings;
}

const STRINGS = optional(listOf(STRING));
const NAMED = dictionaryOf(STRING);
const ANSWER_CLAIM = {
  claim: oneOf('proved', 'bounded', 'exact', 'best'),
  property: optional(STRING),
};

const CLAIM = record<ClaimText>({
  for: NAMED,
  let: optional(NAMED),
  if: STRINGS,
  holds: STRING,
  trigger: STRINGS,
});

const STEP = record<StepText>({
  rule: oneOf(...RULE_NAMES),
  encoding: optional(oneOf('quantified', 'ground', 'indexed')),
  claims: optional(listOf(CLAIM)),
  on: STRINGS,
  call: optional(COUNT),
  measure: optional(STRING),
  depth: optional(COUNT),
  facts: STRINGS,
  lemmas: STRINGS,
  steps: STRINGS,
  instances: optional(dictionaryOf(NAMED)),
  invariants: STRINGS,
  assumed: STRINGS,
});

const DERIVATION = record<DerivationText>({
  functions: listOf(
    record<FunctionsText>({
      name: optional(STRING),
      bundled: optional(STRING),
      parameters: STRINGS,
      definition: optional(STRING),
    }),
  ),
  termination: dictionaryOf(
    record<TerminationText>({
      measure: optional(STRING),
      domain: optional(STRING),
      partial: optional(BOOLEAN),
    }),
  ),
  program: optional(CLAIM),
  invariants: optional(dictionaryOf(record({ loop: COUNT, holds: STRING }))),
  steps: dictionaryOf(STEP),
});

const BODY_FIELDS = {
  bounds: record<SizeBounds>({ maxSize: optional(COUNT), maxDepth: optional(COUNT) }),
  properties: listOf(STRING),
  claims: listOf(
    record<CertifiedClaim>({
      ...ANSWER_CLAIM,
      rule: oneOf('derivation', 'circuit', 'exactness', 'cover', 'template'),
      theorem: optional(STRING),
      files: listOf(STRING),
      examples: optional(listOf(ANYTHING)),
    }),
  ),
  uncertified: listOf(record<UncertifiedClaim>({ ...ANSWER_CLAIM, reason: STRING })),
  derivation: optional(DERIVATION),
  table: optional(
    record<TableText>({ layouts: listOf(STRING), invariants: listOf(STRING), isCounted: BOOLEAN }),
  ),
};

export const BODY = record<CertificateBody>(BODY_FIELDS);

export const INDEX = record<CertificateIndex>({
  format: NUMBER,
  tightspec: STRING,
  translationOf: optional(STRING),
  assumptions: STRINGS,
  problem: record<ProblemSettings>({
    imports: optional(NAMED),
    translations: optional(NAMED),
    derived: optional(STRING),
    maxSize: optional(COUNT),
    goal: optional(oneOf('consequences', 'implicants')),
    disjuncts: optional(COUNT),
    withoutLaws: optional(BOOLEAN),
  }),
  ...BODY_FIELDS,
});
