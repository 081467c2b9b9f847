import type { Term } from '../../../language/index.js';
import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import type { Theorem } from './kernel.js';
import type { Invariant, LoopRules } from './loops.js';
import type { Scheme } from './schemes.js';
import type { Obligation } from './solver.js';
import type { RankingFunction } from './termination.js';

/** ../README.md says what each of these asks for. */
export const RULE_NAMES = [
  'solver',
  'structural induction',
  'simultaneous induction',
  'well-founded induction',
  'induction on the run',
  'consecution',
  'loop induction',
  'entailment',
  'discharge',
  'cut',
  'termination',
  'soundness',
  'witnesses',
  'exact encoding',
] as const;

export type RuleName = (typeof RULE_NAMES)[number];

/** What a rule was given: all that it takes to apply it again. Each rule has only some of these. */
export interface RuleChoices {
  /** How the obligations were stated, where a rule has several ways. */
  readonly encoding?: 'quantified' | 'ground' | 'indexed';
  /** Those that were proved together. */
  readonly claims?: readonly Claim[];
  readonly facts?: readonly Theorem<Claim>[];
  /** Every lemma that the solver could have been given. */
  readonly lemmas?: readonly Theorem<Conjecture>[];
  readonly scheme?: Scheme;
  readonly depth?: number;
  /** Of the variables that a simultaneous induction takes apart. */
  readonly positions?: readonly number[];
  readonly instances?: ReadonlyMap<Claim, Claim['equations']>;
  readonly loops?: LoopRules;
  /** The offered invariants that had been proved already. */
  readonly given?: readonly Invariant[];
  readonly ranking?: RankingFunction;
  readonly witnesses?: readonly (readonly Term[])[];
}

/** The last step of a derivation. The premises have the earlier ones. */
export interface Proof {
  readonly rule: RuleName;
  /** One object for all the theorems of one step. */
  readonly choices: RuleChoices;
  readonly premises: readonly Theorem[];
  readonly obligations: readonly Obligation[];
}

/** The theorems and all that they rest on, each after its premises. */
export function derivationOf(theorems: readonly Theorem[]): Theorem[] {
  const ordered = new Set<Theorem>();
  const visit = (theorem: Theorem): void => {
    if (ordered.has(theorem)) return;
    theorem.proof.premises.forEach(visit);
    ordered.add(theorem);
  };
  theorems.forEach(visit);
  return [...ordered];
}
