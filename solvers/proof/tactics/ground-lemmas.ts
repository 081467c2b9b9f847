import {
  type Datatype,
  type Definition,
  definitionsUsedBy,
  mayRunAway,
  memoized,
  subterms,
  type Term,
} from '../../../language/index.js';
import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import { Budget, GENEROUS } from '../budget.js';
import { Explorer } from '../conjectures/exploration.js';
import { operationOf, subjectsOf } from '../conjectures/vocabulary.js';
import type { GroundOptions, GroundRules } from '../kernel/ground.js';
import type { Theorem } from '../kernel/kernel.js';
import type { ProofState } from '../proof-state.js';
import { adopt, type InductionSetting } from './induction.js';

const MOST_CASES = 16;

/** Whether the terms suit the ground rules: all recursion is structural, and none is quantified. */
export function areGround(terms: readonly Term[]): boolean {
  const parts = subterms(...terms, ...[...definitionsUsedBy(...terms)].map(({ body }) => body));
  return (
    !terms.some(mayRunAway) &&
    ![...parts].some(({ kind }) => kind === 'forall' || kind === 'exists' || kind === 'each')
  );
}

/** What the tactics without quantifiers share: a budget, and lemmas that would distract the others. */
export class GroundLemmas {
  readonly rules: GroundRules;
  readonly budget: Budget;
  /** For the laws that take induction on one input. */
  private readonly setting: InductionSetting;

  constructor(private readonly state: ProofState) {
    const { kernel, fuel } = state;
    this.rules = kernel.groundRules();
    this.budget = new Budget(fuel, GENEROUS);
    this.setting = { kernel, rules: kernel.quantifiedRules(), budget: this.budget };
  }

  /** All of the claims, by the first of the inductions that serves. Each lists what it takes apart. */
  prove<C extends Claim>(
    claims: readonly C[],
    inductions: readonly (readonly number[])[],
    options?: GroundOptions,
  ): Theorem<C>[] {
    for (const positions of inductions) {
      const sorts = positions.map((i) => claims[0].variables[i].sort as Datatype);
      const cases = sorts.reduce((count, { constructors }) => count * constructors.length, 1);
      if (cases > MOST_CASES) continue;
      const theorems = this.rules.induction(claims, positions, this.budget, options);
      if (theorems.length > 0) return theorems;
    }
    return [];
  }

  adopt(laws: readonly Conjecture[]): void {
    for (const law of laws) {
      const lemma = !this.budget.isSpent && adopt(law, this.setting);
      if (lemma) this.rules.addLemma(lemma);
    }
  }

  /** Of a size on its own, and of the size of what each of the makers gives. */
  ofSizes(size: Definition, makers: readonly Definition[]): void {
    const { state } = this;
    const measured = makers.filter(({ sort }) => sort === size.parameters[0].sort);
    const vocabulary = { functions: [size, ...measured].map(operationOf), constructors: [] };
    for (const subject of subjectsOf(vocabulary)) {
      const { outer, inner } = subject;
      const maker = inner?.kind === 'call' ? inner.definition : size;
      if (outer.definition === size && state.isNew('size', size, maker))
        this.adopt(new Explorer(subject, vocabulary, state.evaluator).laws(state.kernel.domains));
    }
  }
}

export const groundLemmasOf = memoized((state: ProofState) => new GroundLemmas(state));
