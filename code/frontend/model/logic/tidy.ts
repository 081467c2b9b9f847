import type { Sexp } from '../../../../language/print/sexp.js';
import { casesOf, LET, mentions, STOP } from './code.js';
import {
  and,
  append,
  compare,
  isCall,
  isNil,
  isSame,
  ite,
  lengthOf,
  not,
  or,
  sizeOf,
} from './terms.js';

const THROWN = 'thrown';
const DIVISIONS = ['remainder', 'trunc-div', 'floor-div', 'div', 'mod'];
const SMALL = 12;

/**
 * Code as a plain term that is undefined where the code stops. `failing` are the calls that can.
 * Without them, the code is run only where it does not stop.
 */
export function tidy(code: Sexp, failing?: ReadonlySet<string>): Sexp {
  const canFail = (term: Sexp): boolean =>
    failing !== undefined && mentions(term, (atom) => atom === THROWN || failing.has(atom));

  const rebuild = (parts: Sexp[]): Sexp => {
    const [head, first, second, third] = parts;
    switch (head) {
      case STOP:
        return THROWN;
      case LET:
        return bind(first as string, second, third);
      case 'ite':
        if (second === THROWN && third === THROWN) return THROWN;
        // Only the other arm of an `ite` tells the sort of `thrown`.
        return canFail(first) || parts.includes(THROWN) ? parts : ite(first, second, third);
      case 'match':
        return first === THROWN || casesOf(parts).every(([, body]) => body === THROWN)
          ? THROWN
          : parts;
      case 'append':
        return joined(first, second);
      case 'not':
        return not(first);
      case 'and':
      case 'or':
        return (head === 'and' ? and : or)(...parts.slice(1));
      default:
        return parts;
    }
  };
  const inline = (term: Sexp, name: string, value: Sexp): Sexp => {
    if (typeof term === 'string') return term === name ? value : term;
    const parts = term.map((part) => inline(part, name, value));
    return parts.every((part, i) => part === term[i]) ? term : rebuild(parts);
  };
  const bind = (name: string, value: Sexp, body: Sexp): Sexp => {
    if (body === THROWN || (value === THROWN && failing)) return THROWN;
    const isEnough = !canFail(value) || needs(body, (part) => part === name);
    if (!isEnough) return ['let', [[name, value]], ['match', ['evaluated', name], [['_', body]]]];
    const isPlain = typeof value === 'string' || isNil(value) || occurrences(body, name) < 2;
    return isPlain ? inline(body, name, value) : ['let', [[name, value]], body];
  };
  const visit = (term: Sexp): Sexp => (typeof term === 'string' ? term : rebuild(term.map(visit)));
  return withoutIdleChecks(visit(code));
}

/** The test with comparisons in place of `has-index`, as a person would write it. */
export function plainTest(test: Sexp): Sexp {
  if (typeof test === 'string') return test;
  const [head, ...args] = test.map(plainTest);
  if (head === 'has-index')
    return and(compare('>=', args[1], '0'), compare('>', lengthOf(args[0]), args[1]));
  if (head === 'not')
    return isCall(args[0], 'and') ? or(...args[0].slice(1).map(not)) : not(args[0]);
  return head === 'and' || head === 'or' ? (head === 'and' ? and : or)(...args) : [head, ...args];
}

/** An element that is added only in one case is a `cons` in that case, which induction can follow. */
function joined(first: Sexp, rest: Sexp): Sexp {
  const isChoice = isCall(first, 'ite') && first.slice(2).some(isNil) && !first.includes(THROWN);
  if (!isChoice || sizeOf(rest) > SMALL) return append(first, rest);
  return ['ite', first[1], joined(first[2], rest), joined(first[3], rest)];
}

function occurrences(term: Sexp, name: string): number {
  if (typeof term === 'string') return Number(term === name);
  return term.reduce((total, part) => total + occurrences(part, name), 0);
}

/**
 * Whether the term is undefined if a sought part is, before it can start anything that might not
 * end. So only the first thing that is evaluated counts in a `let`, an `ite` or a `match`.
 */
function needs(term: Sexp, isSought: (part: Sexp) => boolean): boolean {
  if (isSought(term)) return true;
  if (typeof term === 'string') return false;
  const [head, first, second] = term;
  if (head === 'and' || head === 'or' || head === 'forall-in' || head === 'exists-in') return false;
  if (head === 'ite' || head === 'match') return needs(first, isSought);
  if (head !== 'let') return term.slice(1).some((arg) => needs(arg, isSought));
  const [[name, value]] = first as Sexp[][];
  return needs(value, isSought) && needs(second, (part) => part === name);
}

/** Drops a check of an index or a divisor where what follows is undefined in any case. */
function withoutIdleChecks(term: Sexp): Sexp {
  if (typeof term === 'string') return term;
  const parts = term.map(withoutIdleChecks);
  const [head, test, body, otherwise] = parts;
  if (head !== 'ite' || otherwise !== THROWN) return parts;
  const failsAlike = (part: Sexp): boolean => {
    if (isCall(test, 'has-index')) return isSame(part, ['nth', test[1], test[2]]);
    const isDivision = DIVISIONS.some((name) => isCall(part, name));
    return isDivision && isSame(test, ['distinct', part[2], '0']);
  };
  return needs(body, failsAlike) ? body : parts;
}
