import { quoted } from '../../../../language/errors.js';
import type { Sexp } from '../../../../language/print/sexp.js';
import { compare, equals, lengthOf } from '../logic/terms.js';
import { change } from '../state/changes.js';
import { byAlternative, choose } from '../state/choose.js';
import type { Path } from '../state/path.js';

import type { SymValue } from '../state/value.js';
import { refuseGetter, useMember } from '../syntax/classes.js';
import { isTable, NUMBER } from '../types/types.js';
import { textIn } from './comparisons.js';
import { elementAt, nthOf, setElement } from './elements.js';
import { asArray, type ListValue } from './lists.js';
import { integer, withoutBigInt, writtenInteger } from './numbers.js';
import { keysOf, propertyOf, setProperty } from './records.js';
import { setEntry, type TableValue, valueAt } from './tables.js';
import { isText, textValue } from './texts.js';
import { constantOf, constantValue, demand, integerValue, type ValueCase } from './variants.js';

/** A key that is written out, as a property's name. */
function nameOf(key: SymValue, path: Path): string | undefined {
  const constant = constantOf(key, path);
  return constant && String(constant.is);
}

function refuseKey({ value }: ValueCase, name: string | undefined, path: Path): never {
  const shown = path.unit.shapes.show(value.type);
  if (name === undefined) return path.refuse(`a computed key of ${shown} is not translated`);
  return path.refuse(`${shown} has no property ${quoted(name)} that is translated`, 'name');
}

function isOneOfConstants({ type, present }: SymValue): boolean {
  return (
    !present && type.kind === 'union' && type.variants.every(({ form }) => form === 'constant')
  );
}

function numbersIn({ variant }: ValueCase): string[] {
  return keysOf(variant).filter((key) => /^(0|[1-9]\d{0,8})$/.test(key));
}

/** For a table by a numeric enum. Any other number is a gap, as the object may have more than it declares. */
function memberAt(
  of: ValueCase,
  key: Sexp,
  [first, ...rest]: readonly string[],
  path: Path,
): SymValue {
  if (first === undefined) return path.stop('gap');
  return choose(
    path,
    equals(key, first),
    (inner) => propertyOf(of, first, inner),
    (inner) => memberAt(of, key, rest, inner),
  );
}

/** `object[key]`. */
export function memberOf(object: SymValue, key: SymValue, outer: Path): SymValue {
  return byAlternative(demand(object, outer), outer, (one, path) => {
    const { variant, value } = one;
    const { type } = value;
    const [name, text] = [nameOf(key, path), textIn(one)];
    if (type.kind === 'dictionary') return valueAt(value as TableValue, key, path);
    if (name === 'length' && variant.form === 'tuple')
      return integerValue(`${variant.fields.length}`);
    if (name === 'length' && (text || type.kind === 'array'))
      return integerValue(lengthOf(text ?? value.term));
    if (name === 'size' && (type.kind === 'set' || isTable(type)))
      return integerValue(lengthOf(value.term));
    const member = name !== undefined && useMember(one, name, undefined, path);
    if (member) return member;
    const isIndex = !isText(key, path);
    if (name !== undefined && (variant.form === 'object' || (variant.form === 'tuple' && isIndex)))
      return propertyOf(one, name, path);
    if (variant.form === 'object' && isOneOfConstants(key))
      return byAlternative(key, path, (own, inner) =>
        memberOf(object, constantValue(own.variant.constant, inner.unit), inner),
      );
    if (variant.form === 'object' && key.type === NUMBER && numbersIn(one).length > 0)
      return memberAt(one, writtenInteger(key, path), numbersIn(one), path);
    if (name === 'length' && /^(number|boolean)$/.test(type.kind))
      return constantValue(undefined, path.unit);
    if (text && isIndex) {
      const index = path.share(integerValue(writtenInteger(key, path))).term;
      const { term, present } = nthOf(path.share(textValue(text)).term, index, path);
      return { ...textValue(['only', term]), present };
    }
    const array = (isIndex && asArray(value, path)) || refuseKey(one, name, path);
    return elementAt(array, writtenInteger(key, path), path);
  });
}

/** `object[key] = value`. */
export function setMember(object: SymValue, key: SymValue, next: SymValue, outer: Path): void {
  byAlternative(demand(object, outer), outer, (one, path) => {
    const { variant, value } = one;
    const name = nameOf(key, path);
    if (name !== undefined) refuseGetter(one, name, path);
    const isField =
      variant.form === 'object' ||
      variant.fields.some((field) => field.name === name && variant.form === 'tuple');
    if (value.type.kind === 'dictionary') setEntry(value as TableValue, key, next, path);
    else if (name !== undefined && isField) setProperty(one, name, next, path);
    else {
      const array =
        ((name === 'length' || !isText(key, path)) && asArray(value, path)) ||
        refuseKey(one, name, path);
      if (name === 'length') shorten(array, next, path);
      else setElement(array, writtenInteger(key, path), next, path);
    }
    return constantValue(undefined, path.unit);
  });
}

function shorten(array: ListValue, size: SymValue, path: Path): void {
  const length = path.share(integerValue(integer(withoutBigInt(size, path), path))).term;
  path.need(compare('>=', length, '0'), 'throw');
  path.need(compare('<=', length, lengthOf(array.term)), 'gap');
  change(path, array, { term: ['take', array.term, length], type: array.type });
}
