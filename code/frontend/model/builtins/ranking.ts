import type { Sexp } from '../../../../language/print/sexp.js';
import { and, isCall, isSame, ite, literalOf, not, or } from '../logic/terms.js';

/** A comparison is negative, zero or positive as `low` is before, at or after `high`. */
export interface Ranking {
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
export function rankingIn(term: Sexp, areKeys: AreKeys): Ranking | undefined {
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
