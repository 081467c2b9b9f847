import { flat, type Sexp } from '../../../../language/print/sexp.js';

// Terms, folded as they are built. None of them can fail: only code can, which is made of `ite`,
// `match`, calls of definitions and the forms in `code.ts`.

export function numeral(n: number | bigint): string {
  return `${BigInt(n)}`;
}

export function literalOf(term: Sexp): bigint | undefined {
  return typeof term === 'string' && /^-?\d+$/.test(term) ? BigInt(term) : undefined;
}

export function isCall(term: Sexp, head: string): term is Sexp[] {
  return typeof term !== 'string' && term[0] === head;
}

export function isSame(a: Sexp, b: Sexp): boolean {
  if (typeof a === 'string' || typeof b === 'string') return a === b;
  return a.length === b.length && a.every((part, i) => isSame(part, b[i]));
}

export function sizeOf(term: Sexp): number {
  return typeof term === 'string' ? 1 : term.reduce((size, part) => size + sizeOf(part), 0);
}

export function applied(head: string, args: readonly Sexp[]): Sexp {
  return args.length > 0 ? [head, ...args] : head;
}

const OPPOSITES = new Map<Sexp, string>([
  ['=', 'distinct'],
  ['distinct', '='],
  ['<', '>='],
  ['>=', '<'],
  ['>', '<='],
  ['<=', '>'],
]);

export function not(test: Sexp): Sexp {
  if (test === 'true' || test === 'false') return `${test === 'false'}`;
  if (isCall(test, 'not')) return test[1];
  const [head, a, b, more]: readonly Sexp[] = typeof test === 'string' ? [] : test;
  const opposite = !more && OPPOSITES.get(head);
  return opposite ? [opposite, a, b] : ['not', test];
}

function connective(head: string, neutral: string, tests: readonly Sexp[]): Sexp {
  const parts = tests.flatMap((test) => (isCall(test, head) ? test.slice(1) : [test]));
  const open = parts.filter((test) => test !== neutral);
  if (open.includes(not(neutral))) return not(neutral);
  if (open.length < 2) return open[0] ?? neutral;
  const distinct = [...new Map(open.map((test) => [flat(test), test])).values()];
  return distinct.length > 1 ? [head, ...distinct] : distinct[0];
}

export function and(...tests: readonly Sexp[]): Sexp {
  return connective('and', 'true', tests);
}

export function or(...tests: readonly Sexp[]): Sexp {
  return connective('or', 'false', tests);
}

export function ite(test: Sexp, yes: Sexp, no: Sexp): Sexp {
  if (test === 'true' || isSame(yes, no)) return yes;
  if (test === 'false') return no;
  if (yes === 'true' || yes === 'false') return yes === 'true' ? or(test, no) : and(not(test), no);
  if (no === 'true' || no === 'false') return no === 'true' ? or(not(test), yes) : and(test, yes);
  return ['ite', test, yes, no];
}

/** The term of the first case whose test holds. The last one's test is taken for granted. */
export function firstOf(cases: readonly { test: Sexp; term: Sexp }[]): Sexp {
  return cases
    .slice(0, -1)
    .reduceRight((rest, { test, term }) => ite(test, term, rest), cases[cases.length - 1].term);
}

/** A term as something plus a constant. That something is `0` for a numeral. */
export function offsetOf(term: Sexp): readonly [Sexp, bigint] {
  const whole = literalOf(term);
  if (whole !== undefined) return ['0', whole];
  const isSum = (isCall(term, '+') || isCall(term, '-')) && term.length === 3;
  const last = isSum ? literalOf(term[2]) : undefined;
  return last === undefined ? [term, 0n] : [term[1], term[0] === '+' ? last : -last];
}

export function plus(term: Sexp, by: number | bigint): Sexp {
  const [base, offset] = offsetOf(term);
  const total = offset + BigInt(by);
  if (base === '0') return numeral(total);
  return total === 0n ? base : total > 0n ? ['+', base, `${total}`] : ['-', base, `${-total}`];
}

export function add(a: Sexp, b: Sexp): Sexp {
  const [[x, i], [y, j]] = [offsetOf(a), offsetOf(b)];
  return plus(x === '0' ? y : y === '0' ? x : ['+', x, y], i + j);
}

export function subtract(a: Sexp, b: Sexp): Sexp {
  const [[x, i], [y, j]] = [offsetOf(a), offsetOf(b)];
  if (isSame(x, y)) return numeral(i - j);
  if (x === '0') return i === j ? minus(y) : ['-', numeral(i - j), y];
  return plus(y === '0' ? x : ['-', x, y], i - j);
}

export function minus(term: Sexp): Sexp {
  const literal = literalOf(term);
  if (literal !== undefined) return numeral(-literal);
  return isCall(term, '-') && term.length === 2 ? term[1] : ['-', term];
}

export function multiply(a: Sexp, b: Sexp): Sexp {
  const [x, y] = [literalOf(a), literalOf(b)];
  if (x !== undefined && y !== undefined) return numeral(x * y);
  return x === 1n ? b : y === 1n ? a : ['*', a, b];
}

export type Order = '<' | '<=' | '>' | '>=';

export function compare(order: Order, a: Sexp, b: Sexp): Sexp {
  const [[x, i], [y, j]] = [offsetOf(a), offsetOf(b)];
  if (!isSame(x, y)) return [order, a, b];
  return `${{ '<': i < j, '<=': i <= j, '>': i > j, '>=': i >= j }[order]}`;
}

export function equals(a: Sexp, b: Sexp): Sexp {
  if (isCall(a, 'only') && isCall(b, 'only')) return equals(a[1], b[1]);
  const [[x, i], [y, j]] = [offsetOf(a), offsetOf(b)];
  if (isSame(x, y)) return `${i === j}`;
  if (b === 'true' || b === 'false') return b === 'true' ? a : not(a);
  return ['=', a, b];
}

export function nil(sort: Sexp): Sexp {
  return ['as', 'nil', sort];
}

export function isNil(term: Sexp): boolean {
  return isCall(term, 'as') && term[1] === 'nil';
}

/** A longer chain of `cons` would soon pass the limit on nesting. */
const LONGEST_CHAIN = 64;

export function listOf(elements: readonly Sexp[], sort: Sexp): Sexp {
  if (elements.length <= LONGEST_CHAIN)
    return elements.reduceRight((rest, element) => ['cons', element, rest], nil(sort));
  const half = elements.length >> 1;
  return ['append', listOf(elements.slice(0, half), sort), listOf(elements.slice(half), sort)];
}

export function append(a: Sexp, b: Sexp): Sexp {
  if (isNil(a) || isNil(b)) return isNil(a) ? b : a;
  if (isCall(a, 'only')) return ['cons', a[1], b];
  return isCall(a, 'cons') && isNil(a[2]) ? ['cons', a[1], b] : ['append', a, b];
}

export function lengthOf(list: Sexp): Sexp {
  if (isNil(list)) return '0';
  if (isCall(list, 'only')) return '1';
  if (isCall(list, 'cons')) return plus(lengthOf(list[2]), 1);
  if (isCall(list, 'replicate')) return list[1];
  return isCall(list, 'replace-at') ? lengthOf(list[1]) : ['length', list];
}

export function drop(list: Sexp, count: Sexp): Sexp {
  return count === '0' ? list : ['drop', list, count];
}

export const TEXT: Sexp = ['List', 'Int'];

export function textOf(text: string): Sexp {
  const units = text.split('').map((unit) => `${unit.charCodeAt(0)}`);
  return units.length === 1 ? ['only', units[0]] : listOf(units, TEXT);
}

export function matchList(list: Sexp, empty: Sexp, head: Sexp, tail: Sexp, otherwise: Sexp): Sexp {
  const cases = [
    ['nil', empty],
    [['cons', head, tail], otherwise],
  ];
  return ['match', list, cases];
}

export function forAll(element: string, list: Sexp, test: Sexp): Sexp {
  return test === 'true' || isNil(list) ? 'true' : ['forall-in', [element, list], test];
}
