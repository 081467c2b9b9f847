import {
  comparisonTerm,
  EQUAL,
  GREATER,
  isOrdering,
  LESS,
  mirror,
  swapSides,
  type TermComparison,
  UNEQUAL,
} from '../core/comparison.js';
import { gcd, integer } from '../core/integer.js';
import { BOOL, INT } from '../core/sort.js';
import { literal, type Term } from '../core/term.js';
import { type Facts, Role } from './facts.js';
import { mapCoefficients, type Sum, type Summand, sumOf, sumTerm } from './linear.js';
import { negation } from './logic.js';

/** A sum compared with zero. */
interface Constraint extends Sum {
  readonly holds: number;
}

/** The normal form of a comparison whose sides are simplified already. */
export function simplifyComparison(comparison: TermComparison, facts: Facts): Term {
  const { left, right, holds } = comparison;
  const difference = left.sort === INT ? sumOf(facts, left, right) : undefined;
  if (difference) return simplifyConstraint({ ...difference, holds }, facts);
  if (facts.shapeOf(left) === facts.shapeOf(right) && facts.isTotal(left)) {
    return literal((holds & EQUAL) !== 0, BOOL);
  }
  const isBuilt = (side: Term): number => Number(side.kind === 'construct');
  // Bit-vectors wrap around, so their sides may change places but no term may change sides.
  const order =
    Number(left.kind === 'literal') - Number(right.kind === 'literal') ||
    facts.roleOf(left) - facts.roleOf(right) ||
    (isOrdering(comparison) ? 0 : isBuilt(left) - isBuilt(right) || facts.compare(left, right));
  const oriented = order > 0 ? swapSides(comparison) : comparison;
  if (oriented.right.kind === 'literal' && left.sort === BOOL) {
    return oriented.right.value === (holds === EQUAL) ? oriented.left : negation(oriented.left);
  }
  return comparisonTerm(oriented);
}

function simplifyConstraint(original: Constraint, facts: Facts): Term {
  const { summands, constant, holds } = original;
  if (summands.length === 0) {
    const outcome = constant < 0n ? LESS : constant > 0n ? GREATER : EQUAL;
    return literal((holds & outcome) !== 0, BOOL);
  }
  const role = Math.min(...summands.map(({ term }) => facts.roleOf(term)));
  const subjects = summands.filter(({ term }) => facts.roleOf(term) === role);
  const reduced = withoutFactor(subjects[0].coefficient < 0n ? negated(original) : original);
  // `i > -1` reads better as `i ≥ 0`, but `n ≥ 1` is as plain as `n > 0`.
  const constraint =
    summands.length > 1 || reduced.holds === GREATER ? withoutUnit(reduced) : reduced;
  const isSolved = subjects.length === 1 && role < Role.input;
  const [left, right] = sidesOf(constraint, isSolved ? subjects[0].term : undefined);
  return comparisonTerm({ left, right, holds: constraint.holds, signed: false });
}

function negated({ summands, constant, holds }: Constraint): Constraint {
  return {
    summands: mapCoefficients(summands, (n) => -n),
    constant: -constant,
    holds: mirror(holds),
  };
}

/** `2x < 5` is `x ≤ 2`. */
function withoutFactor(constraint: Constraint): Constraint {
  const { summands, constant, holds } = constraint;
  const factor = BigInt(summands.map(({ coefficient }) => integer(coefficient)).reduce(gcd, 0));
  const divided = mapCoefficients(summands, (n) => n / factor);
  if (constant % factor === 0n) return { summands: divided, constant: constant / factor, holds };
  if (holds === EQUAL || holds === UNEQUAL) return constraint;
  const floor = constant / factor - (constant < 0n ? 1n : 0n);
  return { summands: divided, constant: holds & LESS ? floor + 1n : floor, holds: holds | EQUAL };
}

/** `x + 1 ≤ y` is `x < y`, and `x < y + 1` is `x ≤ y`. */
function withoutUnit(constraint: Constraint): Constraint {
  const { constant, holds } = constraint;
  const absorbs =
    (constant === 1n && (holds === (LESS | EQUAL) || holds === GREATER)) ||
    (constant === -1n && (holds === (GREATER | EQUAL) || holds === LESS));
  return absorbs ? { ...constraint, constant: 0n, holds: holds ^ EQUAL } : constraint;
}

/** A subject stands alone, as in `o = x - y`. Without one, every coefficient is positive. */
function sidesOf({ summands, constant }: Sum, subject?: Term): Term[] {
  const isLeft = ({ term, coefficient }: Summand) =>
    subject ? term === subject : coefficient > 0n;
  const right = mapCoefficients(
    summands.filter((summand) => !isLeft(summand)),
    (n) => -n,
  );
  const kept = !subject && right.length > 0 && constant > 0n ? constant : 0n;
  return [
    sumTerm({ summands: summands.filter(isLeft), constant: kept }, INT),
    sumTerm({ summands: right, constant: kept - constant }, INT),
  ];
}
