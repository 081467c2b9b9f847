import { cached, type Derivation, INT, ruleBodies, subterms } from '../../../language/index.js';
import { magnitude } from '../../../search/linear.js';
import type { Family } from '../clauses/skeletons.js';
import { type Abstraction, modulo, saturating } from './abstractions.js';
import type { Constraint } from './constraint.js';
import { FormAnalysis, hasHoles } from './forms.js';
import { LinearGrammar } from './linear-grammar.js';
import { constant, Features, plus, UNIT } from './polynomial.js';

const LARGEST_MODULUS = 500n;
const MOST_MODULI = 8;
const LEAST_LIMIT = 32;
const LARGEST_LIMIT = 2 ** 16;

const known = new WeakMap<Family, Offsets>();

/** Which constants a family's comparisons can have, where they go in steps. */
export class Offsets {
  private readonly abstracted = new Map<string, LinearGrammar>();
  /** The magnitudes of the numbers in the rules, the least first. Each may be a step. */
  private readonly numbers: readonly bigint[];
  private lenient?: LinearGrammar;

  /** Each guard of a family asks the same, so they share one. */
  static of(family: Family, linear: LinearGrammar): Offsets {
    return cached(known, family, () => new Offsets(family, linear));
  }

  private constructor(
    private readonly family: Family,
    private readonly linear: LinearGrammar,
  ) {
    const features = new Features();
    const numbers = [...subterms(...ruleBodies(linear.grammar.nonterminals))]
      .filter((term) => term.sort === INT && !hasHoles(term))
      .map((term) => magnitude(features.polynomialOf(term).get(UNIT) ?? 0n));
    this.numbers = [...new Set(numbers)].sort((a, b) => Number(a - b));
  }

  /** False is a proof that no comparison of the family has just this form. */
  mayHave(constraint: Constraint): boolean {
    const offset = magnitude(constraint.form.get(UNIT) ?? 0n);
    let limit = LEAST_LIMIT;
    // Near the limit, a difference of greater constants could be anything.
    while (limit < 2n * offset && limit < LARGEST_LIMIT) limit *= 2;
    const moduli = this.numbers.filter((n) => n > 1n && n <= LARGEST_MODULUS).slice(0, MOST_MODULI);
    return [...moduli.map(Number).map(modulo), saturating(limit)].every((abstraction) =>
      this.isCovered(constraint, abstraction),
    );
  }

  /** The family has no comparison like this one with a constant from its own to just below the result. */
  nextConstant({ form, relation }: Constraint, highest: number): bigint {
    const first = form.get(UNIT) ?? 0n;
    let next = first;
    const isSkipped = () => !this.mayHave({ form: plus(form, constant(next - first)), relation });
    while (next <= highest && next - first < LARGEST_LIMIT && isSkipped()) next++;
    return next;
  }

  /** Tries harder than `LinearGrammar.write`: the steps may lead to the constant from a greater one. */
  write(constraint: Constraint): Derivation | undefined {
    const { family, linear, numbers } = this;
    const leeway = 2n * (numbers.at(-1) ?? 0n);
    this.lenient ??= new LinearGrammar(
      linear.grammar,
      [],
      new FormAnalysis(linear.features),
      leeway,
    );
    return this.lenient.write(family, constraint);
  }

  private isCovered({ form, relation }: Constraint, abstraction: Abstraction): boolean {
    const { family, linear, abstracted } = this;
    const own = cached(abstracted, abstraction.key, () => {
      const forms = new FormAnalysis(linear.features, abstraction);
      return new LinearGrammar(linear.grammar, [family], forms);
    });
    const reading = own.readings.get(family);
    // A rule that only the abstraction fails to read could have any form.
    if (reading?.others.rules.length !== linear.readings.get(family)?.others.rules.length)
      return true;
    return (
      reading?.patterns.some(
        (pattern) => pattern.relation === relation && abstraction.covers(pattern.box, form),
      ) ?? true
    );
  }
}
