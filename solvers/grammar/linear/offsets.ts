import { type Derivation, INT, subterms } from '../../../language/index.js';
import type { Family } from '../clauses/shapes.js';
import { type Abstraction, modulo, saturating } from './abstractions.js';
import { Arithmetic } from './arithmetic.js';
import type { Constraint } from './constraint.js';
import { Forms, hasHoles } from './forms.js';
import { constant, Features, magnitude, plus, UNIT } from './polynomial.js';

const LARGEST_MODULUS = 500n;
const MOST_MODULI = 8;
const LEAST_LIMIT = 32;
const LARGEST_LIMIT = 2 ** 16;

const known = new WeakMap<Family, Offsets>();

/** Which constants a family's comparisons can have, where they go in steps. */
export class Offsets {
  private readonly abstracted = new Map<string, Arithmetic>();
  /** The magnitudes of the numbers in the rules, the least first. Each may be a step. */
  private readonly numbers: readonly bigint[];
  private lenient?: Arithmetic;

  /** Each guard of a family asks the same, so they share one. */
  static of(family: Family, arithmetic: Arithmetic): Offsets {
    const offsets = known.get(family) ?? new Offsets(family, arithmetic);
    known.set(family, offsets);
    return offsets;
  }

  private constructor(
    private readonly family: Family,
    private readonly arithmetic: Arithmetic,
  ) {
    const bodies = arithmetic.grammar.nonterminals
      .flatMap(({ rules }) => rules)
      .flatMap((rule) => (rule.kind === 'term' ? [rule.body] : []));
    const features = new Features();
    const numbers = [...subterms(...bodies)]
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

  /** Tries harder than `Arithmetic.write`: the steps may lead to the constant from a greater one. */
  write(constraint: Constraint): Derivation | undefined {
    const { family, arithmetic, numbers } = this;
    const leeway = 2n * (numbers.at(-1) ?? 0n);
    this.lenient ??= new Arithmetic(arithmetic.grammar, [], new Forms(arithmetic.features), leeway);
    return this.lenient.write(family, constraint);
  }

  private isCovered({ form, relation }: Constraint, abstraction: Abstraction): boolean {
    const { family, arithmetic, abstracted } = this;
    const own =
      abstracted.get(abstraction.key) ??
      new Arithmetic(arithmetic.grammar, [family], new Forms(arithmetic.features, abstraction));
    abstracted.set(abstraction.key, own);
    const reading = own.readings.get(family);
    // A rule that only the abstraction fails to read could have any form.
    if (reading?.others.rules.length !== arithmetic.readings.get(family)?.others.rules.length)
      return true;
    return (
      reading?.patterns.some(
        (pattern) => pattern.relation === relation && abstraction.covers(pattern.box, form),
      ) ?? true
    );
  }
}
