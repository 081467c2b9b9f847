import type { Sexp } from '../../../language/print/sexp.js';
import { optionsOf, type Shape } from '../signature/shape.js';
import { isOption } from './handles.js';
import { and, forAll, lengthOf, not, or } from './logic/terms.js';
import type { SymValue } from './state/value.js';
import { isComparable, isTable, NUMBER } from './types/types.js';
import type { Unit } from './unit.js';
import { propertyIn } from './values/conversions.js';
import { functionsOn } from './values/tables.js';
import { alternativesOf } from './values/variants.js';

const LAST_CODE_UNIT = '65535';

/**
 * What every value of the shape meets, though its sort does not say so. This may leave something
 * out, as it does deep in a recursive type: a proof for more values is still a proof.
 */
export function validity(
  value: SymValue,
  shape: Shape,
  unit: Unit,
  around: readonly Shape[] = [],
): Sexp {
  if (around.includes(shape)) return 'true';
  const { term, type } = value;
  const inside = (part: SymValue, of: Shape): Sexp => validity(part, of, unit, [...around, shape]);
  if (shape.kind === 'string') {
    const code = unit.local('unit', NUMBER);
    return unit.readsCodeUnits ? forAll(code, term, ['<=', '0', code, LAST_CODE_UNIT]) : 'true';
  }
  if ('element' in type && shape.kind !== 'union') {
    const element = unit.local('element', type.element);
    const isMap = shape.kind === 'map' || shape.kind === 'dictionary';
    const of: Shape = isMap
      ? {
          kind: 'tuple',
          items: [shape.kind === 'map' ? shape.key : { kind: 'unknown' }, shape.value],
        }
      : (shape as { element: Shape }).element;
    const keys = isTable(type)
      ? isComparable(type.key) && [functionsOn(type, unit).keys(), term]
      : type.kind === 'set' && isComparable(type.element) && term;
    const minLength = shape.kind === 'array' && shape.minLength;
    return and(
      minLength ? ['>=', lengthOf(term), `${minLength}`] : 'true',
      keys ? ['unique', keys] : 'true',
      forAll(element, term, inside({ term: element, type: type.element }, of)),
    );
  }
  if (shape.kind === 'record' || shape.kind === 'tuple') {
    const [variant] = unit.types.variantsOf(
      shape.kind === 'record' ? unit.shapes.typeOf(shape) : type,
    );
    const from = { variant, test: 'true', value };
    const parts =
      shape.kind === 'record'
        ? shape.fields
        : shape.items.map((item, i) => ({ name: `${i}`, shape: item }));
    const held = parts.filter(({ name }) => !variant.tags.has(name));
    return and(
      ...held.map(({ name, shape: of }) =>
        inside(propertyIn(from, name, { unit }) as SymValue, of),
      ),
    );
  }
  if (shape.kind !== 'union' && shape.kind !== 'constant') return 'true';
  const cases = alternativesOf(value, { unit }).map(({ variant, test, value: held }) => {
    if (variant.form === 'constant' || variant.form === 'tuple') return 'true';
    const options = optionsOf(shape).filter((option) =>
      unit.types.variantsOf(unit.shapes.typeOf(option)).includes(variant),
    );
    const ways = options.map((option) =>
      option.kind === 'constant' ? isOption(held, option, unit) : inside(held, option),
    );
    return or(not(test), ...ways);
  });
  return and(...cases);
}
