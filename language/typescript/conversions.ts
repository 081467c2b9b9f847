import type { Node } from '@babel/types';
import type { Sexp } from '../print/sexp.js';
import type { Frame, Value } from './frame.js';
import { AND_THEN } from './strictness.js';
import { refuse } from './syntax.js';
import {
  BOOLEAN,
  type Constant,
  isInteger,
  isNullish,
  showType,
  type Type,
  type Variant,
} from './types.js';

/** One of the forms that a value may have. `fields` are defined only where `test` holds. */
export interface Alternative {
  readonly variant: Variant;
  readonly test: Sexp;
  readonly fields: readonly Value[];
}

/** The terms repeat the value's, so it should be held. */
export function alternativesOf({ term, type }: Value, { unit }: Frame): Alternative[] {
  return unit.types.variantsOf(type).map((variant) => {
    if (type.kind !== 'union') return { variant, test: 'true', fields: [{ term, type }] };
    const test = type.variants.length > 1 ? unit.datatypes.test(type, variant, term) : 'true';
    const fields = variant.fields.map((field, i) => ({
      term: unit.datatypes.select(type, variant, i, term),
      type: field.type,
    }));
    return { variant, test, fields };
  });
}

export function all(...tests: readonly Sexp[]): Sexp {
  const open = tests.filter((test) => test !== 'true');
  if (open.includes('false')) return 'false';
  return open.length > 0 ? open.reduce((a, b) => [AND_THEN, a, b]) : 'true';
}

/** The tests cannot fail. */
export function any(tests: readonly Sexp[]): Sexp {
  const open = tests.filter((test) => test !== 'false');
  return open.length > 1 ? ['or', ...open] : (open[0] ?? 'false');
}

export function negated(test: Sexp): Sexp {
  return Array.isArray(test) && test[0] === 'not' ? test[1] : ['not', test];
}

/** The term of the first case whose test holds, or else `otherwise`, or else the last one's. */
export function firstOf(cases: readonly (readonly [Sexp, Sexp])[], otherwise?: Sexp): Sexp {
  return (otherwise ? cases : cases.slice(0, -1)).reduceRight<Sexp>(
    (rest, [test, term]) => ['ite', test, term, rest],
    otherwise ?? cases[cases.length - 1][1],
  );
}

export function build(type: Type, variant: Variant, fields: readonly Sexp[], frame: Frame): Value {
  const term = type.kind === 'union' && frame.unit.datatypes.construct(type, variant, fields);
  return { term: term || fields[0], type, isOwned: true };
}

export function constantValue(constant: Constant, frame: Frame, hint?: Type): Value {
  const variant = frame.unit.types.constant(constant);
  const fits = hint?.kind === 'union' && hint.variants.includes(variant);
  return build(fits ? hint : frame.unit.types.unionOf([variant]), variant, [], frame);
}

export function admitsUndefined(type: Type | undefined): boolean {
  if (type?.kind !== 'union') return false;
  return type.variants.some((variant) => isNullish(variant) && variant.constant === undefined);
}

/** The value, on the assumption that it is there. */
export function assumePresent({ present, ...value }: Value, frame: Frame): Value {
  if (present) frame.unit.assumptions.add('reads');
  return value;
}

/** The value, with `undefined` in its type if it may be absent. */
export function explicit(value: Value, frame: Frame, at: Node): Value {
  return value.present ? convert(value, frame.unit.types.optional(value.type), frame, at) : value;
}

/** The same JavaScript value, in the representation of a wider or a narrower type. */
export function convert(value: Value, type: Type, frame: Frame, at: Node, depth = 0): Value {
  const { present, ...there } = value;
  if (present && admitsUndefined(type)) {
    const inner = frame.fork();
    const term = inner.wrap(convert(there, type, inner, at).term);
    return { term: ['ite', present, term, constantValue(undefined, frame, type).term], type };
  }
  if (value.type === type) return assumePresent(value, frame);
  const targets = frame.unit.types.variantsOf(type);
  const alternatives = alternativesOf(frame.hold(assumePresent(value, frame)), frame);
  const cases = alternatives.flatMap(({ variant, test, fields }): [Sexp, Sexp][] => {
    const target = targets.includes(variant) ? variant : targets.find((t) => isAlike(t, variant));
    if (!target || depth > DEEPEST_CONVERSION) return [];
    const inner = frame.fork();
    const terms = target.fields.map((field) => {
      const from = fields[variant.fields.findIndex(({ name }) => name === field.name)];
      return convert(from, field.type, inner, at, depth + 1).term;
    });
    return [[test, inner.wrap(build(type, target, terms, inner).term)]];
  });
  if (cases.length === 0) {
    const found = `expected ${showType(type)}, but this is ${showType(value.type)}`;
    return refuse(at, `${found}; if both are meant, declare one type for them`, 'sort');
  }
  const isNarrowing = cases.length < alternatives.length;
  if (isNarrowing) frame.unit.assumptions.add('narrowing');
  const term = firstOf(cases, isNarrowing ? frame.thrown(type) : undefined);
  return { term, type, isOwned: value.isOwned };
}

/** Two recursive types of one shape would be converted without end. */
const DEEPEST_CONVERSION = 6;

function isAlike(a: Variant, b: Variant): boolean {
  const shape = ({ form, tags, fields }: Variant): string =>
    JSON.stringify([form, [...tags].sort(), fields.map(({ name }) => name).sort()]);
  return (a.form === 'object' || a.form === 'tuple') && shape(a) === shape(b);
}

/** The one type that the value has when it is neither null nor undefined. */
export function withoutNullish(type: Type, { unit }: Frame): Type {
  const rest = unit.types.variantsOf(type).filter((variant) => !isNullish(variant));
  return rest.length > 0 ? unit.types.unionOf(rest) : type;
}

/** Whether a held value is neither null nor undefined. */
export function isSomething(value: Value, frame: Frame): Sexp {
  const empty = alternativesOf(value, frame).filter(({ variant }) => isNullish(variant));
  return all(value.present ?? 'true', ...empty.map(({ test }) => negated(test)));
}

export function truthOf(value: Value, frame: Frame): Sexp {
  const { present, term, type } = value;
  if (present) {
    const inner = frame.fork();
    return all(present, inner.wrap(truthOf({ term, type }, inner)));
  }
  if (type === BOOLEAN) return term;
  if (isInteger(type)) return ['distinct', term, '0'];
  const cases = alternativesOf(frame.hold(value), frame).map(({ variant, test, fields }) => {
    if (variant.form === 'constant') return variant.constant ? test : 'false';
    const isScalar = variant.form === 'plain' && fields[0].type.kind !== 'array';
    return isScalar ? all(test, truthOf(fields[0], frame)) : test;
  });
  return any(cases);
}
