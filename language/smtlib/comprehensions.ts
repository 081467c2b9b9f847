import {
  BOOL,
  type Datatype,
  elementSort,
  INT,
  listConstructors,
  type Sort,
} from '../core/sort.js';
import { type Comprehension, type Term, variable } from '../core/term.js';
import { printSort } from '../print/smtlib.js';
import {
  expectDistinct,
  expectForm,
  expectList,
  expectSymbol,
  fail,
  type SExpression,
} from '../reader/expression.js';
import { type Context, type TermReader, withVariables } from './context.js';
import { instantiate } from './sort-pattern.js';

/** The sorts of the body and of the whole, where they are fixed. */
const SORTS: Record<Comprehension, { readonly body?: Sort; readonly whole?: Sort }> = {
  forall: { body: BOOL, whole: BOOL },
  exists: { body: BOOL, whole: BOOL },
  map: {},
  filter: { body: BOOL },
  count: { body: BOOL, whole: INT },
  sum: { body: INT, whole: INT },
  index: { body: BOOL, whole: INT },
};

/** `map` for `map-in`, and so on. */
export function comprehensionNamed(name: string): Comprehension | undefined {
  return (Object.keys(SORTS) as Comprehension[]).find((form) => name === `${form}-in`);
}

export function readComprehension(
  form: Comprehension,
  list: SExpression,
  context: Context,
  read: TermReader,
): Term {
  const [, binding, bodyAt] = expectForm(list, 3, `(${form}-in (NAME COLLECTION) BODY)`);
  const usage = '(NAME COLLECTION) or (NAME INDEX LIST)';
  const parts = expectForm(binding, expectList(binding, usage).length === 3 ? 3 : 2, usage);
  const [names, collectionAt] = [parts.slice(0, -1), parts[parts.length - 1]];
  expectDistinct(names);
  const isQuantifier = (form === 'forall' || form === 'exists') && names.length === 1;

  const collection = read(collectionAt, context);
  const isAccepted = isQuantifier
    ? collection.sort.kind === 'data'
    : listConstructors(collection.sort);
  const element = isAccepted && elementSort(collection.sort as Datatype);
  if (!element) {
    const wanted = isQuantifier ? 'a list or a tree with elements of one sort' : 'a list';
    fail(collectionAt, 'sort', `expected ${wanted}, but got ${printSort(collection.sort)}`);
  }
  const binders = names.map((name, i) => variable(expectSymbol(name), i > 0 ? INT : element));
  const wanted = SORTS[form].body;
  const body = read(bodyAt, withVariables(context, binders), wanted);
  if (wanted && body.sort !== wanted) {
    fail(bodyAt, 'sort', `the body must be ${printSort(wanted)}, but is ${printSort(body.sort)}`);
  }
  const args = [collection, body];
  if (isQuantifier) return { kind: form, binder: binders[0], sort: BOOL, args };
  const keepsSort = form !== 'map' || body.sort === element;
  const sort =
    SORTS[form].whole ?? (keepsSort ? collection.sort : listOf(body.sort, bodyAt, context));
  return { kind: 'each', form, binders, sort, args };
}

function listOf(element: Sort, at: SExpression, { scope }: Context): Sort {
  const symbol = scope.sortNamed('List');
  const sort = symbol?.arity === 1 ? instantiate(symbol.apply([element])) : undefined;
  if (sort && listConstructors(sort)?.cons.fields[0].sort === element) return sort;
  const wanted = `(List ${printSort(element)})`;
  return fail(at, 'sort', `the result needs the sort ${wanted}; add (import list)`);
}
