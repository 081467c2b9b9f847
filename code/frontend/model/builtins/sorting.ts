import type { Sexp } from '../../../../language/print/sexp.js';
import { LET, leadingTo, mentions, STOP, substitute, withoutHoles } from '../logic/code.js';
import {
  and,
  compare,
  isCall,
  isSame,
  ite,
  listOf,
  literalOf,
  matchList,
  not,
  or,
} from '../logic/terms.js';
import { hasSlotsOf } from '../state/choose.js';
import { follow } from '../state/flow.js';
import type { Path } from '../state/path.js';
import { partOf } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { invoke } from '../syntax/calls.js';
import { isInteger, NEVER, NUMBER, STRING } from '../types/types.js';
import { textsInOrder } from '../values/comparisons.js';
import type { ListValue } from '../values/lists.js';

/** Sorting is stable, so a comparison of keys leaves just one order. */
export function sorted(list: ListValue, order: SymValue | undefined, path: Path): Sexp {
  const { unit } = path;
  const { element } = list.type;
  // Even with nothing to compare, JavaScript throws on a comparison that is no function.
  if (element === NEVER && (!order || typeof order.callee === 'object')) return list.term;
  if (element === NEVER)
    path.refuse('sorting nothing by what may be no function is not translated');
  const [a, b] = ['a', 'b'].map((name) => path.unknown(name, element));
  let isBefore: Sexp;
  if (order) {
    const areKeys = (key: Sexp, other: Sexp) =>
      !unit.symbols.localsIn(key).includes(b) && isSame(substitute(key, new Map([[a, b]])), other);
    const ranking =
      rankingIn(differenceOf(order, list, a, b, path), areKeys) ??
      path.refuse(
        'sorting is translated only if the comparison orders by one key, as `(a, b) => a - b` does',
      );
    const { low, high, isText } = ranking;
    if (!isText && low === a) return ['ascending', list.term];
    if (!isText && low === b) return ['reverse', ['ascending', list.term]];
    isBefore = unit.symbols.spelledOut((isText ? textsInOrder : compare)('<=', low, high));
  } else {
    if (!isInteger(element) && element !== STRING)
      path.refuse('sorting these without a comparison is not translated');
    unit.readsCodeUnits ||= element === STRING;
    const [x, y] = [a, b].map((side) => (element === STRING ? side : ['in-base', side, '10']));
    isBefore = textsInOrder('<=', x, y);
  }
  const outer = unit.symbols.localsIn(isBefore).filter((local) => local !== a && local !== b);
  const [insert, sort] = ['insert', 'sort'].map((name) =>
    unit.symbols.global(`${path.around.owner}.${name}`),
  );
  const [rest, others] = ['rest', 'others'].map((name) => path.unknown(name, list.type));
  const lists = unit.sortOf(list.type);
  const placed = ite(isBefore, ['cons', a, rest], ['cons', b, [insert, others, a, ...outer]]);
  unit.define({
    name: insert,
    parameters: [rest, a, ...outer],
    sort: lists,
    body: matchList(rest, listOf([a], lists), b, others, placed),
  });
  unit.define({
    name: sort,
    parameters: [rest, ...outer],
    sort: lists,
    body: matchList(rest, rest, a, others, [insert, [sort, others, ...outer], a, ...outer]),
  });
  return [sort, list.term, ...outer];
}

/** What the comparison gives, if it is one term and has no effect. */
function differenceOf(order: SymValue, list: ListValue, a: string, b: string, path: Path): Sexp {
  const { element: type } = list.type;
  const start = path.fork([]);
  start.around = { ...start.around, caught: undefined };
  // A change to an element shows here, even if no variable holds the list.
  start.slots.set({ name: 'items' }, list);
  const trial = start.fork();
  const code = trial.hole;
  let value: SymValue | undefined;
  follow(() => {
    value = invoke(
      order,
      [a, b].map((term) => ({ term, type, reference: partOf(list, type) })),
      trial,
    );
  });
  if (
    value?.type !== NUMBER ||
    value.present ||
    value.divisor ||
    value.isRoot ||
    !hasSlotsOf(trial, start)
  )
    return '0';
  trial.write(value.term);
  const plain = (part: Sexp): Sexp =>
    isCall(part, LET) ? substitute(plain(part[3]), new Map([[part[1] as string, part[2]]])) : part;
  const term = plain(withoutHoles(code, false));
  const failing = leadingTo(STOP, [...path.unit.definitions.values()]);
  return mentions(term, (atom) => atom === LET || failing.has(atom)) ? '0' : term;
}

/** A comparison is negative, zero or positive as `low` is before, at or after `high`. */
export interface SortKeys {
  readonly low: Sexp;
  readonly high: Sexp;
  readonly isText: boolean;
}

/** Whether these are one key of the first element and of the second. */
type AreKeys = (first: Sexp, second: Sexp) => boolean;

/** For which signs of the difference of its operands each test holds. */
const SIGNS: ReadonlyMap<Sexp, readonly number[]> = new Map([
  ['<', [-1]],
  ['sorts-before', [-1]],
  ['<=', [-1, 0]],
  ['=', [0]],
  ['distinct', [-1, 1]],
  ['>=', [0, 1]],
  ['>', [1]],
]);

/** The term is a difference of keys, or picks a number by comparing them. */
export function rankingIn(term: Sexp, areKeys: AreKeys): SortKeys | undefined {
  const isPair = ([, x, y, more]: readonly Sexp[]) =>
    y && !more && (areKeys(x, y) || areKeys(y, x));
  if (isCall(term, '-'))
    return isPair(term) ? { low: term[1], high: term[2], isText: false } : undefined;
  const test = orderIn(term);
  if (!test || !isPair(test)) return undefined;
  const [head, x, y] = test;
  const signs = [-1, 0, 1].map((sign) => Math.sign(Number(literalOf(decided(term, x, y, sign)))));
  const isText = head === 'sorts-before';
  if (`${signs}` === '-1,0,1') return { low: x, high: y, isText };
  return `${signs}` === '1,0,-1' ? { low: y, high: x, isText } : undefined;
}

function orderIn(term: Sexp): readonly Sexp[] | undefined {
  if (typeof term === 'string') return undefined;
  return /^([<>]=?|sorts-before)$/.test(`${term[0]}`) ? term : term.map(orderIn).find(Boolean);
}

/** The term where `x - y` has the sign. */
function decided(term: Sexp, x: Sexp, y: Sexp, sign: number): Sexp {
  if (typeof term === 'string') return term;
  const [head, ...args] = term;
  const signs = SIGNS.get(head);
  if (signs && isSame(args, [x, y])) return `${signs.includes(sign)}`;
  if (signs && isSame(args, [y, x])) return `${signs.includes(-sign)}`;
  const parts = args.map((arg) => decided(arg, x, y, sign));
  if (head === 'ite') return ite(parts[0], parts[1], parts[2]);
  if (head === 'not') return not(parts[0]);
  return head === 'and' || head === 'or' ? (head === 'and' ? and : or)(...parts) : term;
}
