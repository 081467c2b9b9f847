import type { Sexp } from '../../../../language/print/sexp.js';
import { add, and, append, drop, ite, not, TEXT } from '../logic/terms.js';
import { STRING } from '../types/types.js';
import type { Unit } from '../unit.js';
import type { RegexModel } from './pattern.js';

export const DOLLAR = `${'$'.charCodeAt(0)}`;

/** The text with the match that starts at a place, or nowhere, replaced. */
export function withFirstReplaced(text: Sexp, start: Sexp, size: Sexp, next: Sexp): Sexp {
  const changed = append(['take', text, start], append(next, drop(text, add(start, size))));
  return ite(['<', start, '0'], text, changed);
}

/**
 * Defines `NAME.test`, `NAME.replace`, `NAME.split` and `NAME.matches` for properties, as far as
 * the expression allows. Each is undefined where it would be wrong.
 */
export function wordsFor(pattern: RegexModel, unit: Unit): string[] {
  const [text, next] = ['text', 'replacement'].map((name) => unit.local(name, STRING));
  const define = (wanted: string, sort: Sexp, value: Sexp, parameters = [text]): string =>
    unit.helper(`${pattern.name}.${wanted}`, [], () => {
      const isPlain = parameters.includes(next) ? not(['member', DOLLAR, next]) : 'true';
      const test = and(pattern.covers(text), isPlain);
      return {
        parameters,
        sort,
        body: test === 'true' ? value : ['ite', test, value, ['as', 'thrown', sort]],
      };
    });
  const { expression, isNeverEmpty, syntax } = pattern;
  const replaced = expression.global
    ? isNeverEmpty && ['joined-by', pattern.between(text), next]
    : withFirstReplaced(text, pattern.start(text), pattern.size(text), next);
  return [
    define('test', 'Bool', ['>=', pattern.size(text), '0']),
    replaced && define('replace', TEXT, replaced, [text, next]),
    isNeverEmpty && !syntax.hasGroups && define('split', ['List', TEXT], pattern.between(text)),
    isNeverEmpty && expression.global && define('matches', ['List', TEXT], pattern.matches(text)),
  ].filter((name) => name !== false);
}
