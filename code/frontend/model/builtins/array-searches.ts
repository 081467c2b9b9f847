import type { Sexp } from '../../../../language/print/sexp.js';
import { add, drop, ite, plus } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { Value } from '../state/value.js';
import { BIGINT } from '../types/types.js';
import { dense, type List } from '../values/lists.js';
import { sought } from '../values/tables.js';
import { hasForm, integerValue, truthValue } from '../values/variants.js';
import { indexFromEnd, positionIn } from './arrays.js';
import type { Method, Methods } from './methods.js';

type Search = (list: Sexp, item: Sexp, from: Value | undefined, path: Path) => Sexp;

const searching =
  (found: Search, otherwise: Value): Method<List> =>
  (self, [item, from], path) => {
    if (!item) return path.refuse('this search needs a value', 'arity');
    if (from && hasForm(from, path, ({ value }) => value.type === BIGINT) !== 'false')
      path.refuse('this uses a bigint as a number', 'sort');
    const list = dense(self, path);
    const { test, term } = sought(item, list.type.element, path);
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

export const ARRAY_SEARCHES: Methods<List> = {
  includes: searching(includes, truthValue('false')),
  indexOf: searching(indexOf, integerValue('-1')),
  lastIndexOf: searching(lastIndexOf, integerValue('-1')),
};
