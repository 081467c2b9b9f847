import type { Sexp } from '../../../../language/print/sexp.js';
import { and, equals, isCall, isNil, ite, listOf, matchList, nil, or } from '../logic/terms.js';
import { change, changeAt } from '../state/changes.js';
import type { Path } from '../state/path.js';
import { holding, type PartKey, partOf } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { fits } from '../types/join.js';
import {
  BIGINT,
  isComparable,
  NEVER,
  NUMBER,
  STRING,
  type TableType,
  type Type,
} from '../types/types.js';
import type { Unit } from '../unit.js';
import { cast, convert } from './conversions.js';
import { typeFor } from './lists.js';
import { whole } from './numbers.js';
import { textOfValue, writtenText } from './texts.js';
import { constantValue, refined } from './variants.js';

export type TableValue = SymValue & { readonly type: TableType };

export function emptyTable(kind: TableType['kind'], path: Path): TableValue {
  const type = path.unit.types.tableOf(kind, NEVER, NEVER);
  return { term: nil(path.unit.sortOf(type)), type, reference: holding() };
}

/** The functions on tables of one type. Each is defined when it is first asked for. */
export function functionsOn(type: TableType, unit: Unit) {
  const { element } = type;
  const [pair] = element.variants;
  const sort = unit.sortOf(type);
  const part = (i: number, entry: Sexp): Sexp => unit.datatypes.select(element, pair, i, entry);
  type Cases = (
    table: string,
    first: string,
    again: Sexp,
    more: string[],
    others: string,
  ) => readonly [Sexp, Sexp];
  const recursion = (name: string, extra: readonly Type[], result: Sexp, cases: Cases): string =>
    unit.helper(name, [type], (self) => {
      const [table, first, others] = [
        unit.local('entries', type),
        unit.local('entry', element),
        unit.local('others', type),
      ];
      const more = extra.map((of, i) => unit.local(i > 0 ? 'value' : 'key', of));
      const [empty, otherwise] = cases(table, first, [self, others, ...more], more, others);
      return {
        parameters: [table, ...more],
        sort: result,
        body: matchList(table, empty, first, others, otherwise),
      };
    });
  const isAt = (entry: Sexp, key: Sexp): Sexp => equals(part(0, entry), key);
  const column = (name: string, i: number, of: Type): string => {
    const list = ['List', unit.sortOf(of)];
    return recursion(name, [], list, (_, first, again) => [
      nil(list),
      ['cons', part(i, first), again],
    ]);
  };
  return {
    keys: () => column('keys-of', 0, type.key),
    values: () => column('values-of', 1, type.value),
    has: () =>
      recursion('has-key', [type.key], 'Bool', (_, first, again, [key]) => [
        'false',
        or(isAt(first, key), again),
      ]),
    /** Undefined if there is no such key. */
    get: () =>
      recursion('value-at', [type.key], unit.sortOf(type.value), (table, first, again, [key]) => [
        part(1, ['head', table]),
        ite(isAt(first, key), part(1, first), again),
      ]),
    remove: () =>
      recursion('without-key', [type.key], sort, (table, first, again, [key], others) => [
        table,
        ite(isAt(first, key), others, ['cons', first, again]),
      ]),
    set: () =>
      recursion(
        'with-entry',
        [type.key, type.value],
        sort,
        (table, first, again, [key, value], others) => {
          const entry = unit.datatypes.construct(element, pair, [key, value]);
          // A plain object lists the keys that are array indices first, in ascending order.
          const order = type.key === NUMBER ? 'index-goes-before' : 'key-goes-before';
          const isEarlier = type.kind === 'dictionary' ? [order, key, part(0, first)] : 'false';
          const later = ite(isEarlier, ['cons', entry, table], ['cons', first, again]);
          return [listOf([entry], sort), ite(isAt(first, key), ['cons', entry, others], later)];
        },
      ),
  };
}

/** A key as the table holds it: a plain object turns keys into strings. */
function keyFor({ type }: TableValue, given: SymValue, path: Path): SymValue {
  const key = whole(type.kind === 'map' ? given : refined(given, path), path);
  if (type.kind === 'map') return comparable(key, path);
  // Where paths meet, the keys may be numbers on one and strings on the other.
  const hasNumbers = fits(NUMBER, type.key, path.unit.types);
  if (key.type === NUMBER && (type.key === NUMBER || type.key === NEVER))
    return convert(key, NUMBER, path);
  if (hasNumbers) path.refuse('this object has both numbers and strings as keys');
  return { term: textOfValue(key, path), type: STRING };
}

export function comparable(value: SymValue, path: Path): SymValue {
  const now = refined(whole(value, path), path);
  return isComparable(now.type) ? now : path.refuse('this compares arrays or records by identity');
}

/** A key in the type that is held, and the test that it has that type. */
export function sought(key: SymValue, held: Type, path: Path): { test: Sexp; term?: Sexp } {
  if (held === NEVER) return { test: 'false' };
  if (!isComparable(held)) path.refuse('this compares arrays or records by identity');
  return cast(path.share(comparable(key, path)), held, path);
}

/** A gap where a plain object has the key without having been given it. */
function avoid(
  test: 'is-inherited' | 'is-proto',
  { type }: TableValue,
  key: SymValue,
  path: Path,
): void {
  if (type.kind === 'map' || key.type !== STRING || isCall(key.term, 'only')) return;
  const written = writtenText(key.term);
  if (written === undefined) path.need(['not', [test, key.term]], 'gap');
  else if (test === 'is-proto' ? written === '__proto__' : written in {}) path.stop('gap');
}

/** The model does not know which objects have no prototype, and calling an inherited method of one throws. */
export function notePrototype(use: 'dropped' | 'called', path: Path): void {
  const { prototypeUses, hasEndings } = path.unit;
  if (prototypeUses.add(use).size > 1 && hasEndings)
    path.refuse('`hasOwnProperty` may be called on an object from `Object.create(null)`');
}

/** With `isOwn`, what a plain object inherits does not count. */
export function hasKey(table: TableValue, given: SymValue, path: Path, isOwn = false): Sexp {
  const key = path.share(keyFor(table, given, path));
  if (!isOwn) avoid('is-inherited', table, key, path);
  const { test, term } = sought(key, table.type.key, path);
  return term && !isNil(table.term)
    ? and(test, [functionsOn(table.type, path.unit).has(), table.term, term])
    : 'false';
}

export function valueAt(given: TableValue, wanted: SymValue, path: Path): SymValue {
  const table = path.share(given) as TableValue;
  const key = path.share(keyFor(table, wanted, path));
  const present = hasKey(
    table,
    key,
    path,
    table.type.key !== NEVER && path.knows(hasKey(table, key, path, true)),
  );
  if (present === 'false') return constantValue(undefined, path.unit);
  const { value: type } = table.type;
  const term = [
    functionsOn(table.type, path.unit).get(),
    table.term,
    sought(key, table.type.key, path).term as Sexp,
  ];
  const reference = partOf(table, type, spotOf(key));
  return refined({ term, type, present, reference }, path);
}

function spotOf(key: SymValue): PartKey {
  return {
    // `1` and `1n` are two keys with one term.
    key: key.type === BIGINT ? ['bigint', key.term] : key.term,
    put: (whole, part, path) => withEntry(whole as TableValue, key, part, path),
  };
}

function withEntry(table: TableValue, given: SymValue, value: SymValue, path: Path): TableValue {
  const { kind, key: keys, value: values } = table.type;
  const key = path.share(keyFor(table, given, path));
  avoid('is-proto', table, key, path);
  const type = path.unit.types.tableOf(
    kind,
    typeFor([key], keys, path),
    typeFor([value], values, path),
  );
  const args = [
    convert(table, type, path),
    convert(key, type.key, path),
    convert(value, type.value, path),
  ];
  return { term: [functionsOn(type, path.unit).set(), ...args.map(({ term }) => term)], type };
}

export function setEntry(
  table: TableValue,
  given: SymValue,
  value: SymValue,
  path: Path,
): SymValue {
  const key = path.share(keyFor(table, given, path));
  const changed = changeAt(path, table, withEntry(table, key, value, path), value, spotOf(key));
  path.assume(hasKey(changed as TableValue, key, path, true));
  return changed;
}

/** Gives the test that the key was there. */
export function removeEntry(table: TableValue, given: SymValue, path: Path): Sexp {
  const key = path.share(keyFor(table, given, path));
  const had = hasKey(table, key, path, true);
  if (had === 'false') return had;
  const { test, term } = sought(key, table.type.key, path);
  const rest = [functionsOn(table.type, path.unit).remove(), table.term, term as Sexp];
  change(path, table, { term: ite(test, rest, table.term), type: table.type });
  return had;
}
