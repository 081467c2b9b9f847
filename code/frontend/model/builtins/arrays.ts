import type { Sexp } from '../../../../language/print/sexp.js';
import { add, compare, drop, isSame, ite, lengthOf, plus, textOf } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import { copyOf } from '../state/references.js';
import { fold } from '../state/traverse.js';
import type { SymValue } from '../state/value.js';
import { isNullish, NUMBER, STRING } from '../types/types.js';
import { elementAt } from '../values/elements.js';
import {
  arrayValue,
  asArray,
  dense,
  emptyArray,
  gathered,
  type ListValue,
  spread,
} from '../values/lists.js';
import { countOf } from '../values/numbers.js';
import { compose } from '../values/records.js';
import { sought } from '../values/tables.js';
import { textOfValue, textValue } from '../values/texts.js';
import {
  alternativesOf,
  constantOf,
  integerValue,
  refined,
  truthValue,
} from '../values/variants.js';
import type { MethodRule, MethodRules } from './methods.js';

/** An argument that counts from the end if it is negative. It may lie past the end. */
export function positionIn(
  list: Sexp,
  value: SymValue | undefined,
  fallback: Sexp,
  path: Path,
): Sexp {
  const count = countOf(value, fallback, path, lengthOf(list));
  return path.knows(compare('>=', count, '0'))
    ? count
    : path.share(integerValue(['position', list, count])).term;
}

export function sliced(list: Sexp, [from, to]: readonly SymValue[], path: Path): Sexp {
  const [start, end] = [
    positionIn(list, from, '0', path),
    positionIn(list, to, lengthOf(list), path),
  ];
  return drop(isSame(end, lengthOf(list)) ? list : ['take', list, end], start);
}

export function indexFromEnd(list: Sexp, value: SymValue | undefined, path: Path): Sexp {
  const index = countOf(value, '0', path);
  const isNegative = path.knows(compare('>=', index, '0')) ? 'false' : compare('<', index, '0');
  return ite(isNegative, add(lengthOf(list), index), index);
}

/** A new array with some of the elements. */
export function copyWith(term: Sexp, array: ListValue): ListValue {
  return { term, type: array.type, reference: copyOf(array) };
}

/** A view of a collection, which a change to that spoils. */
export function iteratorOver(items: ListValue, source: SymValue, path: Path): SymValue {
  const own = [{}, ...(source.reference?.own ?? [])];
  return {
    term: items.term,
    type: path.unit.types.listOf('iterable', items.type.element),
    reference: { ...copyOf(items), own },
  };
}

export function pairOf(first: SymValue, second: SymValue, path: Path): SymValue {
  return compose(
    'tuple',
    new Map([
      ['0', first],
      ['1', second],
    ]),
    path,
  );
}

export function mapped(
  over: ListValue,
  path: Path,
  image: (element: SymValue, index: SymValue, path: Path) => SymValue,
  source?: SymValue,
): ListValue {
  const plan = { kind: 'map', over, source };
  return fold(path, plan, emptyArray(path), (total, { element, index }, inner) => {
    const item = image(element, index, inner);
    const list = total() as ListValue;
    return gathered([spread(list), item], inner, list.type.element);
  }) as ListValue;
}

function flattened(self: ListValue, path: Path): ListValue {
  return fold(
    path,
    { kind: 'flat', over: dense(self, path) },
    emptyArray(path),
    (total, { element }, inner) => {
      const list = total() as ListValue;
      return gathered([spread(list), spreadIfArray(element, inner)], inner, list.type.element);
    },
  ) as ListValue;
}

/** What `concat` and `flat` make of a value. */
export function spreadIfArray(given: SymValue, path: Path): SymValue {
  const value = refined(given, path);
  const isArray = alternativesOf(value, path).map(
    ({ variant, value: one }) =>
      variant.form === 'tuple' || /^(array|iterable)$/.test(one.type.kind),
  );
  if (!isArray.includes(true)) return value;
  if (value.present) path.need(value.present, 'gap');
  const array = asArray(refined(value, path), path);
  return array ? spread(dense(array, path)) : path.refuse('this may or may not be an array');
}

type Search = (list: Sexp, item: Sexp, from: SymValue | undefined, path: Path) => Sexp;

const searching =
  (found: Search, otherwise: SymValue): MethodRule<ListValue> =>
  (self, [item, from], path) => {
    if (!item) return path.refuse('this search needs a value', 'arity');
    const list = dense(self, path);
    const { test, term } = sought(item, list.type.element, path);
    // JavaScript makes a number of the start even where nothing can be found.
    if (!term) countOf(from, '0', path, '0');
    const answer = term && found(list.term, term, from, path);
    return answer ? { ...otherwise, term: ite(test, answer, otherwise.term) } : otherwise;
  };

const includes: Search = (list, item, from, path) => [
  'member',
  item,
  drop(list, positionIn(list, from, '0', path)),
];

const indexOf: Search = (list, item, from, path) => {
  const start = positionIn(list, from, '0', path);
  const at = ['index-of', drop(list, start), item];
  return start === '0' ? at : ite(['<', at, '0'], '-1', add(at, start));
};

const lastIndexOf: Search = (list, item, from, path) => [
  'last-index-of',
  from ? ['take', list, plus(indexFromEnd(list, from, path), 1)] : list,
  item,
];

export const ARRAY_METHODS: MethodRules<ListValue> = {
  includes: searching(includes, truthValue('false')),
  indexOf: searching(indexOf, integerValue('-1')),
  lastIndexOf: searching(lastIndexOf, integerValue('-1')),
  at: (self, [index], path) => elementAt(self, indexFromEnd(self.term, index, path), path),
  slice: (self, args, path) => copyWith(sliced(self.term, args, path), self),
  concat: (self, args, path) =>
    gathered(
      [spread(self), ...args.map((arg) => spreadIfArray(arg, path))],
      path,
      self.type.element,
    ),
  flat(self, [depth], path) {
    const levels = depth ? constantOf(depth, path)?.is : 1;
    if (typeof levels !== 'number')
      return path.refuse('`flat` to a depth that is not a constant is not translated');
    let list = copyWith(dense(self, path).term, dense(self, path));
    const isNested = () =>
      path.unit.types
        .variantsOf(list.type.element)
        .some(
          ({ form, fields }) =>
            form === 'tuple' ||
            (form === 'plain' && /^(array|iterable)$/.test(fields[0].type.kind)),
        );
    for (let level = 0; level < levels && isNested(); level++) list = flattened(list, path);
    return list;
  },
  join(self, [separator], path) {
    const list = dense(self, path);
    const isGiven = separator && constantOf(separator, path)?.is !== undefined;
    if (separator && !isGiven && separator.type !== STRING)
      path.refuse('this separator may be missing');
    if (path.unit.types.variantsOf(list.type.element).some(isNullish))
      path.refuse('joining `null` or `undefined` is not translated');
    const texts =
      list.type.element === STRING
        ? list
        : mapped(list, path, (element, _, inner) => textValue(textOfValue(element, inner)));
    const between = separator ? textOfValue(separator, path) : textOf(',');
    return textValue(
      texts.type.element === STRING ? ['joined-by', texts.term, between] : textOf(''),
    );
  },
  keys: (self, _, path) =>
    iteratorOver(arrayValue(['counting-up', '0', lengthOf(self.term)], NUMBER, path), self, path),
  values: (self, _, path) => iteratorOver(dense(self, path), self, path),
  entries: (self, _, path) =>
    iteratorOver(
      mapped(dense(self, path), path, (element, index, inner) => pairOf(index, element, inner)),
      self,
      path,
    ),
};
