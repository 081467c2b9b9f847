import type { Sexp } from '../../../../language/print/sexp.js';
import { firstOf, isCall, isNil, ite, literalOf, textOf } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { BOOLEAN, isInteger, NUMBER, STRING } from '../types/types.js';
import { assumeSizes } from './limits.js';
import { whole } from './numbers.js';
import { alternativesOf } from './variants.js';

export function textValue(term: Sexp): SymValue {
  return { term, type: STRING };
}

/** A string that is made of others, and so may be longer than the engine allows. */
export function grownText(term: Sexp, path: Path): SymValue {
  if (writtenText(term) === undefined) assumeSizes([textValue(term)], path);
  return textValue(term);
}

/** The string that a term spells out, if it does. */
export function writtenText(term: Sexp): string | undefined {
  if (isNil(term)) return '';
  if (!isCall(term, 'cons') && !isCall(term, 'only')) return undefined;
  const [unit, rest] = [literalOf(term[1]), term[2] ? writtenText(term[2]) : ''];
  return unit === undefined || rest === undefined
    ? undefined
    : String.fromCharCode(Number(unit)) + rest;
}

/** What `String(value)` gives. A value that may be absent is a gap where it is. */
export function textOfValue(given: SymValue, path: Path): Sexp {
  if (given.present) path.need(given.present, 'gap');
  const exact = whole(given, path);
  const shared = exact.type.kind === 'union' ? path.share(exact) : exact;
  const cases = alternativesOf(shared, path).map(({ variant, test, value: { term, type } }) => {
    if (variant.form === 'constant') return { test, term: textOf(String(variant.constant)) };
    if (type === BOOLEAN) return { test, term: ite(term, textOf('true'), textOf('false')) };
    if (type === STRING) return { test, term };
    if (!isInteger(type))
      path.refuse(`turning ${path.unit.shapes.show(type)} into a string is not translated`);
    const literal = literalOf(term);
    if (literal === undefined) return { test, term: ['in-base', term, '10'] };
    return { test, term: textOf(`${type === NUMBER ? Number(literal) : literal}`) };
  });
  return cases.length > 0 ? firstOf(cases) : path.stop('gap');
}

/** Whether the value is a string wherever it is neither null nor undefined. */
export function isText(value: SymValue, path: Path): boolean {
  const some = alternativesOf(value, path).filter(
    ({ variant }) => variant.form !== 'constant' || variant.constant != null,
  );
  return (
    some.length > 0 &&
    some.every(
      ({ variant, value }) => value.type === STRING || typeof variant.constant === 'string',
    )
  );
}
