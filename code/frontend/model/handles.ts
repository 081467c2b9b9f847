import type { Sexp } from '../../../language/print/sexp.js';
import {
  arrayOf,
  isNullish,
  isUndefined,
  optionsOf,
  type Shape,
  STRING,
  shapesIn,
  unionOf,
  without,
} from '../signature/shape.js';
import type { ModelPrinter } from './logic/printer.js';
import { and, equals, firstOf, listOf, numeral, or, textOf } from './logic/terms.js';
import type { Handle } from './model.js';
import type { SymValue } from './state/value.js';
import { byDetail, itemsIn, partsIn } from './types/data.js';
import { homeOf } from './types/join.js';
import { foreignPart } from './types/shapes.js';
import { isTable, type Type } from './types/types.js';
import type { Unit } from './unit.js';
import { applierOf } from './values/callbacks.js';
import { cast, propertyIn } from './values/conversions.js';
import { functionsOn } from './values/tables.js';
import { alternativesOf, constantValue, type ValueCase } from './values/variants.js';

/** The sorts and the functions that terms about values of these shapes may need. */
export function toolsFor(roots: readonly Shape[], unit: Unit): Sexp[] {
  const narrower = (shape: Shape): Shape[] => [
    shape,
    without(shape, isNullish),
    without(shape, isUndefined),
  ];
  const shapes = [...shapesIn(roots)];
  return [...shapes, ...shapes.flatMap(sharedFieldsOf)].flatMap(narrower).flatMap((shape) => {
    const type = unit.shapes.typeOf(shape);
    if (shape.kind === 'constant' && !roots.includes(shape)) return [];
    if (type.kind === 'callback') return [applierOf(type, unit)];
    return isTable(type) ? [functionsOn(type, unit).get()] : [unit.sortOf(type)];
  });
}

/** Of an item or a field that every option has. */
function partShapeOf(whole: Shape, key: string | number): Shape | undefined {
  const shapes = optionsOf(whole).map((option) => {
    if (option.kind === 'tuple') return option.items[Number(key)];
    return option.kind === 'record'
      ? option.fields.find(({ name }) => name === `${key}`)?.shape
      : undefined;
  });
  if (shapes.includes(undefined)) return undefined;
  return shapes.length > 1 ? unionOf(shapes as Shape[]) : shapes[0];
}

/** The tag of a union of records has a type that is written nowhere. */
function sharedFieldsOf(shape: Shape): Shape[] {
  const whole = without(shape, isNullish);
  const [first, second] = optionsOf(whole);
  const fields = second && first.kind === 'record' ? first.fields : [];
  return fields.flatMap(({ name }) => partShapeOf(whole, name) ?? []);
}

/** The test that a value is one of those that an option of its union stands for. */
export function isOption(value: SymValue, option: Shape, unit: Unit): Sexp {
  const alternatives = alternativesOf(value, { unit });
  const tests = optionsOf(option).flatMap((one) => {
    const [variant] = unit.types.variantsOf(unit.shapes.typeOf(one));
    const home = variant && homeOf(variant, value.type, unit.types);
    const found = alternatives.find((alternative) => alternative.variant === home);
    if (!found || one.kind !== 'constant' || home?.form === 'constant')
      return found ? [found.test] : [];
    const wanted =
      typeof one.value === 'string' ? textOf(one.value) : constantValue(one.value, unit).term;
    return [and(found.test, equals(found.value.term, wanted))];
  });
  return or(...tests);
}

/** Builds terms about a model's variables. The terms that it is handed are text, and stay atoms. */
export class Handles {
  /** A record that has been narrowed is still read through the selectors of its union. */
  private readonly origins = new Map<string, ValueCase>();

  constructor(
    private readonly unit: Unit,
    private readonly printer: ModelPrinter,
  ) {}

  sortOf = (shape: Shape): string | undefined => {
    const type = this.typeOf(shape);
    return type && this.printer.print(this.unit.sortOf(type));
  };

  constant = (data: unknown, shape: Shape): string | undefined => {
    if (data instanceof RegExp) return this.unit.patterns.get(`${data}`)?.name;
    const type = this.typeOf(shape);
    const term = type && this.termFor(data, type);
    return term && this.printer.print(term);
  };

  part = (handle: Handle, key: string | number): Handle | undefined => {
    const { unit } = this;
    const value = this.valueIn(handle);
    const shape = partShapeOf(handle.shape, key);
    if (!value || !shape) return undefined;
    const origin = this.origins.get(handle.term);
    const cases = (origin ? [origin] : alternativesOf(value, { unit })).map((one) => {
      const part = propertyIn(one, `${key}`, { unit });
      return { test: one.test, term: part && cast(part, unit.shapes.typeOf(shape), { unit }).term };
    });
    return cases.every(({ term }) => term)
      ? this.handle(firstOf(cases as { test: Sexp; term: Sexp }[]), shape)
      : undefined;
  };

  is = (handle: Handle, option: Shape): string | undefined => {
    const value = this.valueIn(handle);
    return value && this.typeOf(option) && this.printer.print(isOption(value, option, this.unit));
  };

  narrow = (handle: Handle, option: Shape): Handle | undefined => {
    const { unit } = this;
    const [value, type] = [this.valueIn(handle), this.typeOf(option)];
    const term = value && type && cast(value, type, { unit }).term;
    if (!value || !type || !term) return undefined;
    const [only, other] = unit.types.variantsOf(type);
    const origin =
      !other && alternativesOf(value, { unit }).find(({ variant }) => variant === only);
    // A selector is itself undefined on the other options.
    const isSelected =
      origin &&
      only.fields.length > 0 &&
      optionsOf(option).every(({ kind }) => kind !== 'constant');
    const test = isSelected ? 'true' : isOption(value, option, unit);
    const narrowed = this.handle(
      test === 'true' ? term : ['ite', test, term, ['as', 'thrown', unit.sortOf(type)]],
      option,
    );
    if (narrowed && isSelected && only.form !== 'plain') this.origins.set(narrowed.term, origin);
    return narrowed;
  };

  widen = (handle: Handle, union: Shape): Handle | undefined => {
    const [value, type] = [this.valueIn(handle), this.typeOf(union)];
    const { test, term } =
      value && type ? cast(value, type, { unit: this.unit }) : { test: 'false' };
    return term && test === 'true' ? this.handle(term, union) : undefined;
  };

  elements = ({ term, shape }: Handle): Handle | undefined => {
    if ('element' in shape) return { term, shape: arrayOf(shape.element) };
    if (!('key' in shape)) return undefined;
    const key = shape.kind === 'map' || shape.key.kind === 'number' ? shape.key : STRING;
    return { term, shape: arrayOf({ kind: 'tuple', items: [key, shape.value] }) };
  };

  lookup = ({ term, shape }: Handle, key: string): Handle | undefined => {
    const type = this.typeOf(shape);
    if (!type || !isTable(type) || !('key' in shape)) return undefined;
    return this.handle([functionsOn(type, this.unit).get(), term, key], shape.value);
  };

  /** There is a term only for a call with all the arguments that the callback's type declares. */
  apply = ({ term, shape }: Handle, args: readonly string[]): Handle | undefined => {
    const type = this.typeOf(shape);
    if (
      type?.kind !== 'callback' ||
      shape.kind !== 'function' ||
      args.length < type.parameters.length
    )
      return undefined;
    return this.handle(
      [applierOf(type, this.unit), term, ...args.slice(0, type.parameters.length)],
      shape.result,
    );
  };

  private typeOf(shape: Shape): Type | undefined {
    return foreignPart(shape) ? undefined : this.unit.shapes.typeOf(shape);
  }

  private valueIn({ term, shape }: Handle): SymValue | undefined {
    const type = this.typeOf(shape);
    return type && { term, type };
  }

  private handle(sexp: Sexp, shape: Shape): Handle | undefined {
    const term = this.printer.print(sexp);
    return term === undefined ? undefined : { term, shape };
  }

  private termFor(data: unknown, type: Type): Sexp | undefined {
    const { datatypes } = this.unit;
    if (type.kind === 'union') {
      for (const variant of byDetail(type.variants)) {
        const fields = partsIn(data, variant)?.map((part, i) =>
          this.termFor(part, variant.fields[i].type),
        );
        if (fields && !fields.includes(undefined))
          return datatypes.construct(type, variant, fields as Sexp[]);
      }
    } else if ('element' in type) {
      const items = itemsIn(data, type)?.map((item) => this.termFor(item, type.element));
      if (items && !items.includes(undefined))
        return listOf(items as Sexp[], datatypes.sortOf(type));
    } else if (typeof data === type.kind) {
      if (typeof data === 'string') return textOf(data);
      if (typeof data === 'boolean') return `${data}`;
      if (typeof data === 'bigint' || Number.isSafeInteger(data)) return numeral(data as number);
    }
    return undefined;
  }
}
