import { and, ite, listOf, nil, not } from '../logic/terms.js';
import { change } from '../state/changes.js';
import type { Path } from '../state/path.js';
import { copyOf, holding } from '../state/references.js';
import { fold, traverse } from '../state/traverse.js';
import type { SymValue } from '../state/value.js';
import { demandFunction, invoke } from '../syntax/calls.js';
import { isComparable, isMutable, NEVER, STRING, type TableType } from '../types/types.js';
import { textIn } from '../values/comparisons.js';
import { convert } from '../values/conversions.js';
import { assumeSizes } from '../values/limits.js';
import {
  arrayValue,
  emptyArray,
  itemsOf,
  type ListValue,
  typeFor,
  widenedList,
} from '../values/lists.js';
import { memberOf } from '../values/members.js';
import {
  comparable,
  emptyTable,
  functionsOn,
  hasKey,
  removeEntry,
  setEntry,
  sought,
  type TableValue,
  valueAt,
} from '../values/tables.js';
import { textOfValue, textValue } from '../values/texts.js';
import { constantValue, demand, hasForm, isSomething, truthValue } from '../values/variants.js';
import { iteratorOver, mapped, pairOf } from './arrays.js';
import type { FunctionRule } from './globals.js';
import type { MethodRule, MethodRules } from './methods.js';

function argument(value: SymValue | undefined, { unit }: Path): SymValue {
  return value ?? constantValue(undefined, unit);
}

/** What a collection is made from: nothing, if that is `null` or `undefined`. */
function contentsOf(source: SymValue | undefined, path: Path): ListValue {
  const isGiven = source ? isSomething(source, path) : 'false';
  if (!source || isGiven === 'false') return emptyArray(path);
  path.need(isGiven, 'gap');
  return itemsOf(source, path);
}

function has(set: ListValue, value: SymValue | undefined, path: Path) {
  const { test, term } = sought(argument(value, path), set.type.element, path);
  return { term, isThere: term ? and(test, ['member', term, set.term]) : 'false', test };
}

const clear: MethodRule = (self, _, path) => {
  change(path, self, { term: nil(path.unit.sortOf(self.type)), type: self.type });
  return constantValue(undefined, path.unit);
};

const forEach =
  (valueAndKey: (element: SymValue, path: Path) => SymValue[]): MethodRule =>
  (source, [given], path) => {
    const callback = demandFunction(argument(given, path), path);
    const visit = (inner: Path, { element }: { element: SymValue }) =>
      void invoke(callback, [...valueAndKey(element, inner), source], inner);
    traverse(path, { kind: 'loop', over: itemsOf(source, path), source, visit });
    return constantValue(undefined, path.unit);
  };

const elements: MethodRule = (self, _, path) => iteratorOver(itemsOf(self, path), self, path);

export const SET_METHODS: MethodRules<ListValue> = {
  has: (self, [value], path) => truthValue(has(self, value, path).isThere),
  add(self, [given], path) {
    const value = comparable(argument(given, path), path);
    const { term, type } = path.share(
      widenedList(self, typeFor([value], self.type.element, path), path),
    ) as ListValue;
    const item = path.share(convert(value, type.element, path)).term;
    const longer = ['append', term, listOf([item], path.unit.sortOf(type))];
    return change(path, self, { term: ite(['member', item, term], term, longer), type });
  },
  delete(self, [value], path) {
    const { term, test, isThere } = has(self, value, path);
    if (term)
      change(path, self, {
        term: ite(test, ['without', self.term, term], self.term),
        type: self.type,
      });
    return truthValue(isThere);
  },
  clear,
  forEach: forEach((element) => [element, element]),
  keys: elements,
  values: elements,
};

function itemAt(pair: SymValue, i: number, path: Path): SymValue {
  return memberOf(pair, constantValue(i, path.unit), path);
}

function column(table: TableValue, which: 'keys' | 'values', path: Path): ListValue {
  const { type } = table;
  const term = [functionsOn(type, path.unit)[which](), table.term];
  return which === 'keys'
    ? arrayValue(term, type.key, path, isMutable(type.key) ? copyOf(table) : holding())
    : arrayValue(term, type.value, path, copyOf(table));
}

export const MAP_METHODS: MethodRules<TableValue> = {
  has: (self, [key], path) => truthValue(hasKey(self, argument(key, path), path)),
  get: (self, [key], path) => valueAt(self, argument(key, path), path),
  set: (self, [key, value], path) =>
    setEntry(self, argument(key, path), argument(value, path), path),
  delete: (self, [key], path) => truthValue(removeEntry(self, argument(key, path), path)),
  clear,
  forEach: forEach((entry, path) => [itemAt(entry, 1, path), itemAt(entry, 0, path)]),
  keys: (self, _, path) => iteratorOver(column(self, 'keys', path), self, path),
  values: (self, _, path) => iteratorOver(column(self, 'values', path), self, path),
  entries: elements,
};

const fromEntries =
  (kind: TableType['kind']): FunctionRule =>
  ([source], path) => {
    const over = kind === 'map' ? contentsOf(source, path) : itemsOf(argument(source, path), path);
    if (over.type.element === NEVER) return emptyTable(kind, path);
    return fold(
      path,
      { kind: 'entries', over },
      emptyTable(kind, path),
      (total, { element }, inner) => {
        inner.need(not(hasForm(element, inner, (one) => textIn(one) !== undefined)), 'throw');
        const [key, value] = [0, 1].map((i) => itemAt(element, i, inner));
        return setEntry(total() as TableValue, key, value, inner);
      },
    );
  };

/** A function of the keys, as strings, and the values of a plain object. */
const listing =
  (list: (table: TableValue, path: Path) => SymValue): FunctionRule =>
  ([given], path) => {
    const value = demand(argument(given, path), path);
    if (value.type.kind !== 'dictionary')
      path.refuse(
        `listing the properties of ${path.unit.shapes.show(value.type)} is not translated`,
      );
    return list(path.share(value) as TableValue, path);
  };

export const COLLECTION_FUNCTIONS: Readonly<Record<string, FunctionRule>> = {
  'new Set'([source], path) {
    const { term, type } = contentsOf(source, path);
    if (!isComparable(type.element))
      path.refuse('a set of arrays or records compares them by identity');
    assumeSizes([{ type }], path);
    const distinct = type.element === NEVER ? term : ['first-occurrences', term];
    return {
      term: distinct,
      type: path.unit.types.listOf('set', type.element),
      reference: holding(),
    };
  },
  'new Map': fromEntries('map'),
  'Object.fromEntries': fromEntries('dictionary'),
  'Object.keys': listing((table, path) => {
    const keys = column(table, 'keys', path);
    return keys.type.element === STRING
      ? keys
      : mapped(keys, path, (key, _, inner) => textValue(textOfValue(key, inner)));
  }),
  'Object.values': listing((table, path) => column(table, 'values', path)),
  'Object.entries': listing((table, path) => {
    const entries = arrayValue(table.term, table.type.element, path, copyOf(table));
    return mapped(entries, path, (entry, _, inner) =>
      pairOf(
        textValue(textOfValue(itemAt(entry, 0, inner), inner)),
        itemAt(entry, 1, inner),
        inner,
      ),
    );
  }),
};
