import { cartesian, type Datatype } from '../../../language/index.js';
import { type Claim, instanceOf } from '../../../sygus-templates/induction/claim.js';
import type { GroundTheory } from '../../../sygus-templates/induction/ground/ground-theory.js';
import type { SmtTerm } from '../../../sygus-templates/induction/smt-term.js';
import { isOver } from './claims.js';
import type { Theorem } from './kernel.js';
import { Rules } from './rules.js';
import type { Allowance } from './solver.js';

export interface GroundOptions {
  /** Proved claims with variables of the same sorts. */
  readonly facts?: readonly Theorem<Claim>[];
  /** Values for some variables of a fact or a hypothesis, in place of those of the goal. */
  readonly instantiate?: (claim: Claim) => Claim['equations'];
}

/** Proofs without quantifiers: calls are unfolded and lemmas applied before z3 sees them. */
export class GroundRules extends Rules<GroundTheory> {
  /** The calls in the latest obligation, inner ones first. */
  get latestCalls(): readonly SmtTerm[] {
    return this.theory.latestCalls;
  }

  /** The claim as these rules see it, with the names of its variables. */
  unfold(claim: Claim): { values: SmtTerm[]; formula: SmtTerm } {
    const { theory } = this;
    const values = theory.fresh(claim.variables);
    theory.translator.restart();
    return { values, formula: instanceOf(claim, values, theory.translator) };
  }

  /**
   * All of the claims, by simultaneous induction on the variables at `positions`; with none, outright.
   * There is a case for each choice of their constructors, and in it the claims are assumed where
   * some of those variables are smaller, and none is larger.
   */
  induction<C extends Claim>(
    claims: readonly C[],
    positions: readonly number[],
    allowance: Allowance,
    { facts = [], instantiate = () => [] }: GroundOptions = {},
  ): Theorem<C>[] {
    const { theory } = this;
    const { translator } = theory;
    const known = facts.map(({ statement }) => statement);
    const instances = new Map([...known, ...claims].map((claim) => [claim, instantiate(claim)]));
    const rule = positions.length > 0 ? 'simultaneous induction' : 'solver';
    const step = this.begin(rule, claims, facts, { encoding: 'ground', positions, instances });
    const sorts = positions.map((i) => claims[0]?.variables[i]?.sort);
    // A hypothesis is about smaller values only if they are left as they are.
    const isFree = ([{ variables }, equations]: [Claim, Claim['equations']]): boolean =>
      equations.every(
        ({ variable, value }) =>
          variables.some((own, i) => own === variable && !positions.includes(i)) &&
          isOver(variables, variable.sort, value) &&
          step?.admitsTerms([value]),
      );
    const isFit =
      claims.length > 0 &&
      new Set(positions).size === positions.length &&
      sorts.every((sort) => sort?.kind === 'data') &&
      [...instances].every(isFree);
    if (!step || !isFit) return [];

    const values = theory.fresh(claims[0].variables);
    const at = (chosen: readonly SmtTerm[], claim: Claim): SmtTerm => {
      const point = values.map((value, i) => chosen[positions.indexOf(i)] ?? value);
      return instanceOf(claim, point, translator);
    };
    const assume = (chosen: readonly SmtTerm[], all: readonly Claim[]): SmtTerm[] =>
      all.map((one) =>
        at(chosen, { ...one, equations: [...(instances.get(one) ?? []), ...one.equations] }),
      );
    for (const shapes of cartesian(sorts.map((sort) => this.shapesOf(sort as Datatype)))) {
      const wholes = shapes.map(([whole]) => whole);
      const smaller = cartesian(shapes).filter((some) => some.some((v, i) => v !== wholes[i]));
      translator.restart();
      const hypotheses = [
        ...assume(wholes, known),
        ...smaller.flatMap((chosen) => assume(chosen, claims)),
      ];
      const goal = translator.smt.and(...claims.map((claim) => at(wholes, claim)));
      if (!step.refutes(theory.script(goal, hypotheses, 0), allowance)) return [];
    }
    return claims.map((claim) => step.conclude(claim));
  }

  /** For each constructor a value, and then those of its fields that have its own sort. */
  private shapesOf(datatype: Datatype): SmtTerm[][] {
    const shapes = datatype.constructors.map((tag) => {
      const fields = this.theory.fresh(tag.fields);
      const parts = fields.filter((_, i) => tag.fields[i].sort === datatype);
      return [this.theory.translator.signature.construct(tag, fields), ...parts];
    });
    // A proof that fails does so in its step, so that goes first.
    return shapes.sort((a, b) => b.length - a.length);
  }
}
