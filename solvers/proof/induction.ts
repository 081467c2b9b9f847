import { type Claim, instanceOf } from '../../sygus-templates/induction/claim.js';
import type { Theory } from '../../sygus-templates/induction/theory.js';
import type { Budget } from './budget.js';
import { type Scheme, Schemes } from './schemes.js';
import type { Termination } from './termination.js';

const SHORT_RUN = 3;

/** Proves claims for all inputs, outright or by induction. Their functions must terminate. */
export class Induction {
  private readonly schemes: Schemes;

  constructor(
    private readonly theory: Theory,
    termination: Termination,
    private readonly budget: Budget,
  ) {
    this.schemes = new Schemes(theory, termination);
  }

  /** `facts` are proved claims with the same variables. `depth` is how far calls are unfolded. */
  proves(claim: Claim, facts: readonly Claim[], depth: number, mayBeDirect = true): boolean {
    const schemes = this.schemes.for(claim);
    const direct: Scheme = [
      {
        values: this.schemes.fresh(claim),
        hypotheses: () => [],
        isGamble: depth === 1 && schemes.length > 0,
      },
    ];
    const attempts = schemes.length === 0 ? [direct] : mayBeDirect ? [direct, ...schemes] : schemes;
    return attempts.some((scheme) => this.follows(claim, [claim], facts, scheme, depth));
  }

  /** Without induction, for a claim about runs that end within a few calls. */
  unfolds(claim: Claim, facts: readonly Claim[]): boolean {
    const outright = { values: this.schemes.fresh(claim), hypotheses: () => [] };
    return this.follows(claim, [], facts, [outright], SHORT_RUN);
  }

  /** The largest subset of claims, all with the same variables, that one induction proves together. */
  provesTogether(
    claims: readonly Claim[],
    facts: readonly Claim[],
    depth: number,
  ): readonly Claim[] {
    for (const scheme of this.schemes.for(claims[0])) {
      let kept = claims;
      for (let before = 0; kept.length !== before && kept.length > 1 && !this.budget.isSpent; ) {
        const assumed = kept;
        before = assumed.length;
        kept = assumed.filter((claim) => this.follows(claim, assumed, facts, scheme, depth));
        if (kept.length === before) return kept;
      }
    }
    return [];
  }

  private follows(
    claim: Claim,
    assumed: readonly Claim[],
    facts: readonly Claim[],
    scheme: Scheme,
    depth: number,
  ): boolean {
    const { theory } = this;
    const { translator } = theory;
    return scheme.every(({ values, hypotheses, isGamble }) => {
      const goal = instanceOf(claim, values, translator);
      if (goal === translator.formulas.true) return true;

      const known = facts.flatMap((fact) => [
        instanceOf(fact, values, translator),
        ...hypotheses(fact),
      ]);
      const script = theory.script(goal, [...known, ...assumed.flatMap(hypotheses)], depth);
      return isGamble ? this.budget.refutesEasily(script) : this.budget.refutes(script);
    });
  }
}
