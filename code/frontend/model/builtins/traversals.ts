import type { Sexp } from '../../../../language/print/sexp.js';
import { compare, isSame, lengthOf, not } from '../logic/terms.js';
import { choose } from '../state/choose.js';
import { divert } from '../state/control.js';
import type { Path } from '../state/path.js';
import { copyOf } from '../state/references.js';
import { fold, traverse, type Visit } from '../state/traverse.js';
import type { SymValue } from '../state/value.js';
import { demandFunction, invoke } from '../syntax/calls.js';
import { isResultChanged } from '../syntax/variables.js';
import { elementAt } from '../values/elements.js';
import {
  dense,
  emptyArray,
  gathered,
  type ListValue,
  lastIndexOf,
  spread,
} from '../values/lists.js';
import { constantValue, integerValue, truthOf, truthValue } from '../values/variants.js';
import { spreadIfArray } from './arrays.js';
import type { MethodRule, MethodRules } from './methods.js';

function apply(
  [callback]: readonly SymValue[],
  { element, index, array }: Visit,
  path: Path,
  ...first: SymValue[]
): SymValue {
  return invoke(callback, [...first, element, index, array], path);
}

const collecting =
  (kind: string, item: (image: SymValue, path: Path) => SymValue): MethodRule<ListValue> =>
  (self, args, path) =>
    fold(path, { kind, over: dense(self, path) }, emptyArray(path), (total, visit, inner) => {
      const added = item(apply(args, visit, inner), inner);
      const list = total() as ListValue;
      return gathered([spread(list), added], inner, list.type.element);
    });

/** Stops at the first element for which the callback gives `wanted`. */
const finding =
  (
    kind: string,
    wanted: boolean,
    found: (visit: Visit) => SymValue,
    otherwise: (path: Path) => SymValue,
  ): MethodRule<ListValue> =>
  (self, args, path) =>
    traverse(path, {
      kind,
      over: dense(self, path),
      isBackwards: kind.includes('Last'),
      last: otherwise,
      visit(inner, visit) {
        let test: Sexp = 'false';
        const element = inner.after(visit.element, () => {
          test = truthOf(apply(args, visit, inner), inner);
        });
        divert(wanted ? test : not(test), inner, (done) =>
          done.jump(visit.end, found({ ...visit, element })),
        );
      },
    }) as SymValue;

const reducing =
  (isBackwards: boolean): MethodRule<ListValue> =>
  (self, args, path) => {
    const over = path.share(dense(self, path)) as ListValue;
    const skipped = Number(args.length < 2);
    if (skipped) path.need(compare('>', lengthOf(over.term), '0'), 'throw', 'TypeError');
    const first = args[1] ?? elementAt(over, isBackwards ? lastIndexOf(over) : '0', path);
    return fold(
      path,
      { kind: 'reduce', over, isBackwards, skipped },
      first,
      (total, visit, inner) => apply(args, visit, inner, total()),
    );
  };

const missing = ({ unit }: Path): SymValue => constantValue(undefined, unit);

const METHODS: MethodRules<ListValue> = {
  map: collecting('map', (image) => image),
  flatMap: collecting('flatMap', spreadIfArray),
  filter(self, args, path) {
    const over = dense(self, path);
    const kept = fold(
      path,
      { kind: 'filter', over },
      emptyArray(path, over.type.element),
      (total, visit, inner) => {
        const test = truthOf(apply(args, visit, inner), inner);
        const add = (at: Path): SymValue =>
          gathered(
            [spread(total()), { ...visit.element, reference: undefined }],
            at,
            over.type.element,
          );
        return choose(inner, test, add, total);
      },
    );
    return { ...kept, reference: copyOf(over) };
  },
  forEach(self, args, path) {
    traverse(path, {
      kind: 'loop',
      over: dense(self, path),
      visit: (inner, visit) => void apply(args, visit, inner),
    });
    return missing(path);
  },
  some: finding(
    'some',
    true,
    () => truthValue('true'),
    () => truthValue('false'),
  ),
  every: finding(
    'every',
    false,
    () => truthValue('false'),
    () => truthValue('true'),
  ),
  find(self, args, path) {
    // Only an element that is read by its index has a place, to which a change can be carried.
    if (!isResultChanged(path))
      return finding('find', true, ({ element }) => element, missing)(self, args, path);
    const [list, index] = path.inOrder([() => self, () => METHODS.findIndex(self, args, path)]);
    if (!isSame(list.term, self.term))
      path.refuse('the callback may replace the element that `find` gives');
    return elementAt(list as ListValue, index.term, path);
  },
  findLast: finding('findLast', true, ({ element }) => element, missing),
  findIndex: finding(
    'findIndex',
    true,
    ({ index }) => index,
    () => integerValue('-1'),
  ),
  findLastIndex: finding(
    'findLastIndex',
    true,
    ({ index }) => index,
    () => integerValue('-1'),
  ),
  reduce: reducing(false),
  reduceRight: reducing(true),
};

/** A missing callback is an error even if there is no element to call it with. */
const checking =
  (method: MethodRule<ListValue>): MethodRule<ListValue> =>
  (self, [callback, ...more], path) =>
    method(self, [demandFunction(callback ?? missing(path), path), ...more], path);

export const TRAVERSALS: MethodRules<ListValue> = Object.fromEntries(
  Object.entries(METHODS).map(([name, method]) => [name, checking(method)]),
);
