import { type Claim, instanceOf } from '../../../sygus-templates/induction/claim.js';
import type { Theory } from '../../../sygus-templates/induction/theory.js';
import type { Inference, Theorem } from './kernel.js';
import { Rules } from './rules.js';
import { type ClaimCall, type InductionCase, InductionSchemes, type Scheme } from './schemes.js';
import type { Allowance } from './solver.js';

export interface ObligationOptions {
  /** Proved claims with variables of the same sorts. */
  readonly facts?: readonly Theorem<Claim>[];
  /** How far the calls in the goal are unfolded. */
  readonly depth?: number;
}

/** Proofs in which z3 instantiates the equations, lemmas and hypotheses, by their triggers. */
export class QuantifiedRules extends Rules<Theory> {
  private readonly schemes = new InductionSchemes(this.theory);

  callsIn(claim: Claim): ClaimCall[] {
    return this.schemes.callsIn(claim);
  }

  /** Without induction. */
  solve<C extends Claim>(
    claim: C,
    allowance: Allowance,
    options: ObligationOptions = {},
  ): Theorem<C> | undefined {
    const { facts = [], depth } = options;
    const step = this.begin('solver', [claim], facts, { encoding: 'quantified', depth });
    const only = { values: this.theory.fresh(claim.variables), hypotheses: () => [] };
    return step && this.follows(step, claim, [], [only], allowance, options)
      ? step.conclude(claim)
      : undefined;
  }

  /**
   * Mutual induction: each claim may assume them all of smaller values. `inductive` has those
   * that then follow. Only if all do are there `theorems`.
   */
  induction<C extends Claim>(
    claims: readonly C[],
    scheme: Scheme,
    allowance: Allowance,
    options: ObligationOptions = {},
  ): { inductive: C[]; theorems: Theorem<C>[] } {
    const { facts = [], depth } = options;
    const step = this.begin(scheme.rule, claims, facts, { encoding: 'quantified', scheme, depth });
    const isAdmitted = step?.admitsTerms('measure' in scheme ? [scheme.measure] : []);
    const cases = isAdmitted && claims.length > 0 && this.schemes.casesOf(scheme, claims[0]);
    if (!step || !cases) return { inductive: [], theorems: [] };
    const inductive = claims.filter((claim) =>
      this.follows(step, claim, claims, cases, allowance, options),
    );
    const proved = inductive.length === claims.length ? claims : [];
    return { inductive, theorems: proved.map((claim) => step.conclude(claim)) };
  }

  private follows(
    step: Inference,
    claim: Claim,
    assumed: readonly Claim[],
    cases: readonly InductionCase[],
    allowance: Allowance,
    { facts = [], depth = 1 }: ObligationOptions,
  ): boolean {
    const { theory } = this;
    const { translator } = theory;
    return cases.every(({ values, hypotheses }) => {
      const goal = instanceOf(claim, values, translator);
      if (goal === translator.smt.true) return true;
      const known = facts.flatMap(({ statement }) => [
        instanceOf(statement, values, translator),
        ...hypotheses(statement),
      ]);
      const script = theory.script(goal, [...known, ...assumed.flatMap(hypotheses)], depth);
      return step.refutes(script, allowance);
    });
  }
}
