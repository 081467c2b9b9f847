import {
  apply,
  cached,
  INT,
  Integers,
  isApplicationOf,
  literal,
  Shapes,
  type Term,
} from '../../../language/index.js';
import { magnitude } from '../../../search/linear.js';

/** A product of features, as their numbers in order, joined by `*`. */
export type Monomial = string;

/** The empty product, whose coefficient is the constant. */
export const UNIT: Monomial = '';

/** The coefficient of each monomial. None is zero. */
export type Polynomial = ReadonlyMap<Monomial, bigint>;

export const ZERO: Polynomial = new Map();

/** A product that would have more summands than this is not multiplied out. */
const MOST_SUMMANDS = 64;

export function polynomial(entries: Iterable<readonly [Monomial, bigint]>): Polynomial {
  const sum = new Map<Monomial, bigint>();
  for (const [monomial, n] of entries) sum.set(monomial, (sum.get(monomial) ?? 0n) + n);
  for (const [monomial, n] of sum) if (n === 0n) sum.delete(monomial);
  return sum;
}

export const integerTerm = (n: number | bigint): Term => literal(Integers.integer(BigInt(n)), INT);

export const constant = (n: bigint): Polynomial => polynomial([[UNIT, n]]);

export function scaled(a: Polynomial, factor: bigint): Polynomial {
  return factor === 1n ? a : plus(ZERO, a, factor);
}

/** `a + factor·b`. */
export function plus(a: Polynomial, b: Polynomial, factor = 1n): Polynomial {
  const sum = new Map(a);
  for (const [monomial, n] of b) {
    const total = (sum.get(monomial) ?? 0n) + factor * n;
    if (total === 0n) sum.delete(monomial);
    else sum.set(monomial, total);
  }
  return sum;
}

export function times(a: Polynomial, b: Polynomial): Polynomial {
  return polynomial([...a].flatMap(([x, m]) => [...b].map(([y, n]) => [productOf(x, y), m * n])));
}

export const factorsOf = (monomial: Monomial): string[] => (monomial ? monomial.split('*') : []);

export function productOf(...monomials: readonly Monomial[]): Monomial {
  return monomials.flatMap(factorsOf).sort().join('*');
}

/** The polynomial without its constant. */
export function directionOf(a: Polynomial): Polynomial {
  return new Map([...a].filter(([monomial]) => monomial !== UNIT));
}

export function normOf(a: Polynomial): bigint {
  return [...a.values()].reduce((sum, n) => sum + magnitude(n), 0n);
}

export function keyOf(a: Polynomial): string {
  let key = '';
  for (const monomial of [...a.keys()].sort()) key += `${monomial}:${a.get(monomial)} `;
  return key;
}

/** The operands of a sum or a difference, each with its sign. */
export function summandsOf(term: Term): (readonly [Term, bigint])[] | undefined {
  const { args } = term;
  if (isApplicationOf(term, '+')) return args.map((arg) => [arg, 1n]);
  if (!isApplicationOf(term, '-')) return undefined;
  return args.map((arg, i) => [arg, i === 0 && args.length > 1 ? 1n : -1n]);
}

/** The features: the Int terms that arithmetic does not look into, such as `x` and `(len l)`. */
export class Features {
  private readonly shapes = new Shapes();
  private readonly terms = new Map<string, Term>();
  private readonly known = new WeakMap<Term, Polynomial>();

  /** Those met so far, even where they cancelled. */
  get all(): Term[] {
    return [...this.terms.values()];
  }

  /** The value of a term without holes, wherever its features are defined. */
  polynomialOf(term: Term): Polynomial {
    return cached(this.known, term, () => this.expand(term));
  }

  termOf(monomial: Monomial): Term {
    const factors = factorsOf(monomial).map((feature) => this.terms.get(feature) as Term);
    return factors.length > 1 ? apply('*', factors) : (factors[0] ?? literal(1, INT));
  }

  sumOf(a: Polynomial): Term {
    const summands = [...a].map(([m, n]) => apply('*', [integerTerm(n), this.termOf(m)]));
    return apply('+', [literal(0, INT), ...summands]);
  }

  private expand(term: Term): Polynomial {
    if (term.kind === 'literal') return constant(BigInt(term.value));
    const summands = summandsOf(term);
    if (summands)
      return summands.reduce((sum, [part, sign]) => plus(sum, this.polynomialOf(part), sign), ZERO);
    if (isApplicationOf(term, '*')) {
      const factors = term.args.map((arg) => this.polynomialOf(arg));
      if (factors.reduce((count, { size }) => count * size, 1) <= MOST_SUMMANDS)
        return factors.reduce(times);
    }
    const feature = `${this.shapes.of(term)}`;
    this.terms.set(feature, term);
    return new Map([[feature, 1n]]);
  }
}
