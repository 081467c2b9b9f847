import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import type { Theory } from '../../../sygus-templates/induction/theory.js';
import { areAlike } from './claims.js';
import type { Core, Inference, Theorem } from './kernel.js';
import type { RuleChoices, RuleName } from './proof.js';

/** Rules that put their obligations to the solver in one encoding, with one set of lemmas. */
export class Rules<T extends Theory> {
  private readonly lemmas: Theorem<Conjecture>[] = [];

  constructor(
    protected readonly core: Core,
    protected readonly theory: T,
  ) {}

  get lemmaCount(): number {
    return this.lemmas.length;
  }

  /** Every later obligation gets the lemma, wherever its trigger occurs. */
  addLemma(lemma: Theorem<Conjecture>): boolean {
    const { core } = this;
    // The functions of a trigger bring in their equations, as those of a claim do.
    if (!core.owns(lemma) || core.termination.neededBy(lemma.statement.trigger).includes(undefined))
      return false;
    this.lemmas.push(lemma);
    this.theory.addLemma(lemma.statement);
    return true;
  }

  /** Starts on claims and facts that are all to be taken at the same values of their variables. */
  protected begin(
    rule: RuleName,
    claims: readonly Claim[],
    facts: readonly Theorem<Claim>[],
    choices: RuleChoices,
  ): Inference | undefined {
    const step = this.core.infer(rule, {
      claims: [...claims],
      facts: [...facts],
      lemmas: [...this.lemmas],
      ...choices,
    });
    const all = [...claims, ...facts.map(({ statement }) => statement)];
    const isFit =
      step.uses([...facts, ...this.lemmas]) &&
      all.every((other) => areAlike(all[0], other)) &&
      step.admits(claims);
    return isFit ? step : undefined;
  }
}
