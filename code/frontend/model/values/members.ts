import { quoted } from '../../../../language/errors.js';
import { compare, lengthOf } from '../logic/terms.js';
import { change } from '../state/changes.js';
import { byAlternative } from '../state/choose.js';
import type { Path } from '../state/path.js';

import type { Value } from '../state/value.js';
import { useMember } from '../syntax/classes.js';
import { isTable } from '../types/types.js';
import { textIn } from './comparisons.js';
import { elementAt, nthOf, setElement } from './elements.js';
import { asArray, type List } from './lists.js';
import { integer, withoutBigInt, writtenInteger } from './numbers.js';
import { propertyOf, setProperty } from './records.js';
import { setEntry, type Table, valueAt } from './tables.js';
import { isText, textValue } from './texts.js';
import { type Alternative, constantOf, constantValue, demand, integerValue } from './variants.js';

/** A key that is written out, as a property's name. */
function nameOf(key: Value, path: Path): string | undefined {
  const constant = constantOf(key, path);
  return constant && String(constant.is);
}

function refuseKey({ value }: Alternative, name: string | undefined, path: Path): never {
  const shown = path.unit.shapes.show(value.type);
  if (name === undefined) return path.refuse(`a computed key of ${shown} is not translated`);
  return path.refuse(`${shown} has no property ${quoted(name)} that is translated`, 'name');
}

/** `object[key]`. */
export function memberOf(object: Value, key: Value, outer: Path): Value {
  return byAlternative(demand(object, outer), outer, (one, path) => {
    const { variant, value } = one;
    const { type } = value;
    const [name, text] = [nameOf(key, path), textIn(one)];
    if (type.kind === 'dictionary') return valueAt(value as Table, key, path);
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
export function setMember(object: Value, key: Value, next: Value, outer: Path): void {
  byAlternative(demand(object, outer), outer, (one, path) => {
    const { variant, value } = one;
    const name = nameOf(key, path);
    const isField =
      variant.form === 'object' ||
      variant.fields.some((field) => field.name === name && variant.form === 'tuple');
    if (value.type.kind === 'dictionary') setEntry(value as Table, key, next, path);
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

function shorten(array: List, size: Value, path: Path): void {
  const length = path.share(integerValue(integer(withoutBigInt(size, path), path))).term;
  path.need(compare('>=', length, '0'), 'throw');
  path.need(compare('<=', length, lengthOf(array.term)), 'gap');
  change(path, array, { term: ['take', array.term, length], type: array.type });
}
