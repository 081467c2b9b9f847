import type { Sexp } from '../../../../language/print/sexp.js';
import type { Constant } from '../../signature/shape.js';
import { and, equals, lengthOf, literalOf, not, numeral, or } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import {
  BIGINT,
  BOOLEAN,
  isInteger,
  isNullish,
  NUMBER,
  plainIn,
  type Type,
  type TypeVariant,
} from '../types/types.js';
import type { Unit } from '../unit.js';

/** What there is to know when a value is taken apart: a path, or nothing but the unit. */
export type Knowledge = Pick<Path, 'unit'> & Partial<Pick<Path, 'facts'>>;

/** One of the forms that a value may have. Its parts are defined only where `test` holds. */
export interface ValueCase {
  readonly variant: TypeVariant;
  readonly test: Sexp;
  /** The value in this case: for a plain variant, what it holds. */
  readonly value: SymValue;
}

export function integerValue(term: Sexp): SymValue {
  return { term, type: NUMBER };
}

export function truthValue(term: Sexp): SymValue {
  return { term, type: BOOLEAN };
}

export function construct(
  type: Type,
  variant: TypeVariant,
  fields: readonly Sexp[],
  unit: Unit,
): SymValue {
  const term = type.kind === 'union' ? unit.datatypes.construct(type, variant, fields) : fields[0];
  return { term, type };
}

/** A number among these is an integer, or is not finite. */
export function constantValue(constant: Constant, unit: Unit): SymValue {
  if (typeof constant === 'boolean') return truthValue(`${constant}`);
  if (typeof constant === 'bigint') return { term: numeral(constant), type: BIGINT };
  if (Number.isInteger(constant)) return integerValue(numeral(constant as number));
  const variant = unit.types.constant(constant);
  return construct(unit.types.unionOf([variant]), variant, [], unit);
}

/** The one value that this can be, if that is evident. */
export function constantOf(value: SymValue, known: Knowledge): { is: Constant } | undefined {
  const [only, other] = alternativesOf(value, known);
  if (!only || other || value.divisor || value.isRoot) return undefined;
  if (only.variant.form === 'constant') return { is: only.variant.constant };
  const { term, type } = only.value;
  if (type === BOOLEAN)
    return term === 'true' || term === 'false' ? { is: term === 'true' } : undefined;
  const literal = isInteger(type) ? literalOf(term) : undefined;
  return literal === undefined ? undefined : { is: type === BIGINT ? literal : Number(literal) };
}

/** Those that the facts allow. The terms repeat the value's. */
export function alternativesOf(whole: SymValue, { unit, facts }: Knowledge): ValueCase[] {
  const { present: given = 'true', term, type } = whole;
  const value = whole.present ? { ...whole, present: undefined } : whole;
  if (!whole.present && type.kind !== 'union')
    return [{ variant: unit.types.variantsOf(type)[0], test: 'true', value }];
  const settle = (test: Sexp): Sexp => facts?.simplest(test) ?? test;
  const present = settle(given);
  const all = unit.types.variantsOf(type).map((variant): ValueCase => {
    if (type.kind !== 'union') return { variant, test: 'true', value };
    const test = settle(unit.datatypes.test(type, variant, term));
    const plain = plainIn(variant);
    if (!plain) return { variant, test, value };
    const inner = unit.datatypes.select(type, variant, 0, term);
    const reference = 'element' in plain ? value.reference : undefined;
    return { variant, test, value: { term: inner, type: plain, reference } };
  });
  const sure = all.find(({ test }) => test === 'true');
  const open = sure ? [sure] : all.filter(({ test }) => test !== 'false');
  // Where the facts contradict each other no run comes, and any answer will do.
  const some = open.length > 0 ? open : all.slice(0, 1);
  const there = some.map((one) => ({
    ...one,
    test: and(present, some.length > 1 ? one.test : 'true'),
  }));
  if (present === 'true') return there;
  const absent = {
    variant: unit.types.constant(undefined),
    test: not(present),
    value: constantValue(undefined, unit),
  };
  return present === 'false' ? [absent] : [absent, ...there];
}

/** The value in the plainest form that the facts allow. */
export function refined(value: SymValue, known: Knowledge): SymValue {
  if (!value.present && value.type.kind !== 'union') return value;
  const alternatives = alternativesOf(value, known);
  if (alternatives.length === 1) return alternatives[0].value;
  return value.present && known.facts?.simplest(value.present) === 'true'
    ? { ...value, present: undefined }
    : value;
}

/** The test that the value has one of the forms that are picked. */
export function hasForm(
  value: SymValue,
  known: Knowledge,
  pick: (one: ValueCase) => boolean,
): Sexp {
  const all = alternativesOf(value, known);
  const [picked, others] = [all.filter(pick), all.filter((one) => !pick(one))];
  const tests = (some: readonly ValueCase[]): Sexp[] => some.map(({ test }) => test);
  return others.length <= picked.length && picked.length > 0
    ? and(...tests(others).map(not))
    : or(...tests(picked));
}

export function isSomething(value: SymValue, known: Knowledge): Sexp {
  return hasForm(value, known, ({ variant }) => !isNullish(variant));
}

/** The value where JavaScript throws on `null` and `undefined`. */
export function demand(given: SymValue, path: Path): SymValue {
  if (!given.present && given.type.kind !== 'union') return given;
  const value = path.share(given);
  path.need(isSomething(value, path), 'throw', 'TypeError');
  return refined({ ...value, present: undefined }, path);
}

export function truthOf(given: SymValue, path: Path): Sexp {
  const value = given.type.kind === 'union' ? path.share(given) : given;
  const cases = alternativesOf(value, path).map(
    ({ variant, test, value: { term, type, isRoot } }) => {
      if (variant.form === 'constant') return variant.constant ? test : 'false';
      if (type === BOOLEAN) return and(test, term);
      if (isRoot) return and(test, ['>', term, '0']);
      if (isInteger(type)) return and(test, not(equals(term, '0')));
      return type.kind === 'string' ? and(test, not(equals(lengthOf(term), '0'))) : test;
    },
  );
  return or(...cases);
}
