import type { Sexp } from '../../../../language/print/sexp.js';
import { add, drop, lengthOf, subtract } from '../logic/terms.js';
import { change } from '../state/changes.js';
import type { Path } from '../state/path.js';
import { partOf } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { NEVER } from '../types/types.js';
import { convert } from '../values/conversions.js';
import { elementAt, setElement } from '../values/elements.js';
import {
  dense,
  gathered,
  type ListValue,
  lastIndexOf,
  referencesIn,
  spread,
  typeFor,
  widenedList,
} from '../values/lists.js';
import { countOf } from '../values/numbers.js';
import { constantValue, integerValue } from '../values/variants.js';
import { copyWith, indexFromEnd, positionIn } from './arrays.js';
import type { MethodRule, MethodRules } from './methods.js';
import { sorted } from './sorting.js';

function part(list: ListValue, term: Sexp): SymValue {
  return spread({ term, type: list.type });
}

const adding =
  (isAtEnd: boolean): MethodRule<ListValue> =>
  (self, items, path) => {
    const all = isAtEnd ? [spread(self), ...items] : [...items, spread(self)];
    const changed = change(path, self, gathered(all, path, self.type.element), referencesIn(items));
    return integerValue(lengthOf(changed.term));
  };

/** Takes the element at the index out, which leaves `rest`. */
function takeOut(self: ListValue, index: Sexp, rest: Sexp, path: Path): SymValue {
  const element = elementAt(self, index, path);
  change(path, self, { term: rest, type: self.type });
  return { ...element, reference: partOf(self, element.type) };
}

const splice: MethodRule<ListValue> = (self, args, path) => {
  const [first, second, ...items] = args;
  const start = positionIn(self.term, first, '0', path);
  const length = lengthOf(self.term);
  const count = args.length === 1 ? length : countOf(second, '0', path, length);
  const rest = path.share({ ...self, term: drop(self.term, start) }).term;
  const parts = [part(self, ['take', self.term, start]), ...items, part(self, drop(rest, count))];
  change(path, self, gathered(parts, path, self.type.element), referencesIn(items));
  return copyWith(['take', rest, count], self);
};

const fill: MethodRule<ListValue> = (self, [given, from, to], path) => {
  const value = given ?? constantValue(undefined, path.unit);
  const length = lengthOf(self.term);
  const element = typeFor([value], from ? self.type.element : NEVER, path);
  const item = convert(value, element, path).term;
  const type = path.unit.types.arrayOf(element);
  // An object that fills several places is in the array several times.
  const added = [value.reference, value.reference];
  if (!from) return change(path, self, { term: ['replicate', length, item], type }, added);
  const [start, end] = [
    positionIn(self.term, from, '0', path),
    positionIn(self.term, to, length, path),
  ];
  const count = path.name(
    integerValue(['max', '0', subtract(['min', end, length], start)]),
    'count',
  ).term;
  const parts = [
    part(self, ['take', self.term, start]),
    spread({ term: ['replicate', count, item], type }),
    part(self, drop(self.term, add(start, count))),
  ];
  return change(path, self, gathered(parts, path, element), added);
};

const sort: MethodRule<ListValue> = (self, [order], path) => {
  const { types } = path.unit;
  const full = dense(self, path);
  // `undefined` goes last whatever the comparison would say of it, and so is a gap.
  const defined = types
    .variantsOf(full.type.element)
    .filter((one) => one !== types.constant(undefined));
  const list = widenedList(full, types.unionOf(defined), path);
  return change(path, self, { term: sorted(list, order, path), type: list.type });
};

const reverse: MethodRule<ListValue> = (self, _, path) =>
  change(path, self, { term: ['reverse', self.term], type: self.type });

/** The method that leaves the array as it is, and gives a changed copy. */
const copying =
  (method: MethodRule<ListValue>): MethodRule<ListValue> =>
  (self, args, path) => {
    const list = dense(self, path);
    const copy = copyWith(list.term, list);
    return path.after(copy, () => method(copy, args, path));
  };

export const ARRAY_CHANGES: MethodRules<ListValue> = {
  push: adding(true),
  unshift: adding(false),
  pop: (self, _, path) =>
    takeOut(self, lastIndexOf(self), ['take', self.term, lastIndexOf(self)], path),
  shift: (self, _, path) => takeOut(self, '0', drop(self.term, '1'), path),
  splice,
  fill,
  sort,
  reverse,
  toSpliced: copying(splice),
  toSorted: copying(sort),
  toReversed: copying(reverse),
  with: copying((self, [at, value], path) => {
    const index = path.share(integerValue(indexFromEnd(self.term, at, path))).term;
    path.need(['has-index', self.term, index], 'throw');
    setElement(self, index, value ?? path.refuse('`with` needs a value', 'arity'), path);
    return self;
  }),
};
