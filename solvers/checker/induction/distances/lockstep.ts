import { type Datatype, shrinkingParameters } from '../../../../language/index.js';
import { type Claim, instanceOf } from '../../../../sygus-templates/induction/claim.js';
import { type Formula, partsOf } from '../../../../sygus-templates/induction/formula.js';
import type { GroundTheory } from '../../../../sygus-templates/induction/ground/ground-theory.js';
import { product } from '../../clauses/listing.js';
import type { Budget } from '../budget.js';
import { isDistance, tightened } from './distance.js';

const MOST_PAIRS = 2;
const MOST_CASES = 16;

/** A value as one of its constructors, with those of its fields that have its own sort. */
interface Shape {
  readonly whole: Formula;
  readonly parts: readonly Formula[];
}

/**
 * Induction on two inputs at once. There is a case for each pair of constructors, and in it the
 * claims are assumed where one input or both are smaller, and neither is larger.
 */
export class Lockstep {
  constructor(
    private readonly theory: GroundTheory,
    private readonly budget: Budget,
  ) {}

  /** Without induction. `facts` are proved claims with the same variables. */
  follows(claim: Claim, facts: readonly Claim[]): boolean {
    return this.budget.refutesEasily(this.script([claim], facts, this.fresh(claim), []));
  }

  /** All of the claims, which have the same variables, by one induction. */
  proves(claims: readonly Claim[], facts: readonly Claim[] = []): boolean {
    return this.inputsFor(claims[0]).some((positions) => {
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
      ...at(values, facts.map(tightened)),
      ...smaller.flatMap((point) => at(point, claims.map(tightened))),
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

  /** For each distance in the claim, outermost first, the inputs that its two sides are made from. */
  private inputsFor(claim: Claim): number[][] {
    const values = this.fresh(claim);
    const origins = (part: Formula): number[] => {
      const position = values.indexOf(part);
      if (position >= 0) return claim.variables[position].sort.kind === 'data' ? [position] : [];
      const { meaning, args } = part;
      if (meaning?.kind !== 'call') return meaning ? args.flatMap(origins) : [];
      return shrinkingParameters(meaning.definition).flatMap((i) => origins(args[i]));
    };
    this.theory.translator.restart();
    const pairs = partsOf(instanceOf(claim, values, this.theory.translator))
      .filter(({ meaning }) => meaning?.kind === 'call' && isDistance(meaning.definition))
      .sort((a, b) => partsOf(b).length - partsOf(a).length)
      .map((call) => [...new Set(origins(call))].sort((a, b) => a - b))
      .filter((positions) => positions.length > 0);
    return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()].slice(0, MOST_PAIRS);
  }
}
