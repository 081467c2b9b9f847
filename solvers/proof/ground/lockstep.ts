import type { Datatype } from '../../../language/index.js';
import { type Claim, instanceOf } from '../../../sygus-templates/induction/claim.js';
import type { Formula } from '../../../sygus-templates/induction/formula.js';
import type { GroundTheory } from '../../../sygus-templates/induction/ground/ground-theory.js';
import { product } from '../../grammar/clauses/listing.js';
import type { Budget } from '../budget.js';

const MOST_CASES = 16;

/** A value as one of its constructors, with those of its fields that have its own sort. */
interface Shape {
  readonly whole: Formula;
  readonly parts: readonly Formula[];
}

/**
 * Induction on several inputs at once. There is a case for each choice of their constructors, and
 * in it the claims are assumed where some of those inputs are smaller, and none is larger.
 */
export class Lockstep {
  constructor(
    private readonly theory: GroundTheory,
    private readonly budget: Budget,
    /** Gives the instance of a claim that is to be assumed. */
    private readonly assumed = (claim: Claim): Claim => claim,
  ) {}

  /** Without induction. `facts` are proved claims with the same variables. */
  follows(claim: Claim, facts: readonly Claim[]): boolean {
    return this.budget.refutesEasily(this.script([claim], facts, this.fresh(claim), []));
  }

  /**
   * All of the claims, which have the same variables, by one induction. Each of `inductions` has the
   * positions of the inputs to take apart; with none, the proof is outright.
   */
  proves(
    claims: readonly Claim[],
    inductions: readonly (readonly number[])[],
    facts: readonly Claim[] = [],
  ): boolean {
    return inductions.some((positions) => {
      const values = this.fresh(claims[0]);
      const choices = positions.map((i) => this.shapesOf(claims[0].variables[i].sort as Datatype));
      const cases = [...product(choices)];
      const placed = (chosen: readonly Formula[]): Formula[] =>
        values.map((value, i) => chosen[positions.indexOf(i)] ?? value);
      return (
        cases.length <= MOST_CASES &&
        cases.every((shapes) => {
          const wholes = shapes.map(({ whole }) => whole);
          const smaller = [...product(shapes.map(({ whole, parts }) => [whole, ...parts]))].filter(
            (chosen) => chosen.some((value, i) => value !== wholes[i]),
          );
          return this.budget.refutes(
            this.script(claims, facts, placed(wholes), smaller.map(placed)),
          );
        })
      );
    });
  }

  private script(
    claims: readonly Claim[],
    facts: readonly Claim[],
    values: readonly Formula[],
    smaller: readonly (readonly Formula[])[],
  ): string {
    const { translator } = this.theory;
    translator.restart();
    const at = (point: readonly Formula[], all: readonly Claim[]): Formula[] =>
      all.map((claim) => instanceOf(claim, point, translator));
    const hypotheses = [
      ...at(values, facts.map(this.assumed)),
      ...smaller.flatMap((point) => at(point, claims.map(this.assumed))),
    ];
    return this.theory.script(translator.formulas.and(...at(values, claims)), hypotheses, 0);
  }

  private fresh({ variables }: Claim): Formula[] {
    return variables.map(({ sort }) => this.theory.translator.signature.fresh(sort));
  }

  /** A proof that fails does so in its step, so the shapes with parts go first. */
  private shapesOf(datatype: Datatype): Shape[] {
    const { signature } = this.theory.translator;
    const shapes = datatype.constructors.map((tag) => {
      const fields = tag.fields.map(({ sort }) => signature.fresh(sort));
      const parts = fields.filter((_, i) => tag.fields[i].sort === datatype);
      return { whole: signature.construct(tag, fields), parts };
    });
    return shapes.sort((a, b) => b.parts.length - a.parts.length);
  }
}
