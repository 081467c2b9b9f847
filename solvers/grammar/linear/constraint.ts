import { apply, INT, literal, type Term } from '../../../language/index.js';
import { gcd } from '../../../search/linear.js';
import {
  constant,
  directionOf,
  type Features,
  keyOf,
  type Polynomial,
  plus,
  scaled,
  UNIT,
} from './polynomial.js';

export type SignRelation = '>=' | '=' | 'distinct';

/** `form` stands in the relation to zero. */
export interface Constraint {
  readonly form: Polynomial;
  readonly relation: SignRelation;
}

/** A comparison says that `greater − lesser − margin` stands in the relation to zero. */
export interface IntComparison {
  readonly greater: Term;
  readonly lesser: Term;
  readonly margin: bigint;
  readonly relation: SignRelation;
}

/** The term, or its negation, if it compares two integers. */
export function comparisonOf(term: Term, negated = false): IntComparison | undefined {
  if (term.kind !== 'operator' || term.args.length !== 2 || term.args[0].sort !== INT)
    return undefined;
  const { name } = term.operator;
  const [left, right] = term.args;
  if (name === '=' || name === 'distinct') {
    const relation = (name === '=') !== negated ? '=' : 'distinct';
    return { greater: left, lesser: right, margin: 0n, relation };
  }
  if (!['<', '<=', '>', '>='].includes(name)) return undefined;
  const [greater, lesser] = name.startsWith('>') !== negated ? [left, right] : [right, left];
  return { greater, lesser, margin: name.endsWith('=') === negated ? 1n : 0n, relation: '>=' };
}

/** Of a comparison without holes. */
export function constraintOf(comparison: IntComparison, features: Features): Constraint {
  const { greater, lesser, margin, relation } = comparison;
  const difference = plus(features.polynomialOf(greater), features.polynomialOf(lesser), -1n);
  return { form: plus(difference, constant(-margin)), relation };
}

export function holdsAt(value: bigint, relation: SignRelation): boolean {
  return { '>=': value >= 0n, '=': value === 0n, distinct: value !== 0n }[relation];
}

export function negation({ form, relation }: Constraint): Constraint {
  if (relation === '>=') return { form: plus(constant(-1n), form, -1n), relation };
  return { form, relation: relation === '=' ? 'distinct' : '=' };
}

/** The same constraint on integers, with the smallest coefficients: `2x − 1 ≥ 0` is `x − 1 ≥ 0`. */
export function reduced({ form, relation }: Constraint): Constraint {
  const divisor = gcd((relation === '>=' ? directionOf(form) : form).values()) || 1n;
  const offset = form.get(UNIT) ?? 0n;
  const rounded = plus(form, constant(((offset % divisor) + divisor) % divisor), -1n);
  return { form: new Map([...rounded].map(([monomial, n]) => [monomial, n / divisor])), relation };
}

/** A text that only equivalent constraints share. */
export function meaningOf(constraint: Constraint): string {
  const { form, relation } = reduced(constraint);
  const forms = relation === '>=' ? [form] : [form, scaled(form, -1n)];
  return `${relation} ${forms.map(keyOf).sort()[0]}`;
}

export function constraintTerm({ form, relation }: Constraint, features: Features): Term {
  return apply(relation, [features.sumOf(form), literal(0, INT)]);
}
