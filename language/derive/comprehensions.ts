import type { Names } from '../core/names.js';
import { type Term, type Variable, variable } from '../core/term.js';
import { freeVariables, substitute } from '../core/traverse.js';
import { LIMITS } from '../limits.js';
import { type Sexp, stringAtom } from '../print/sexp.js';
import { printSort, printSymbol, printTerm } from '../print/smtlib.js';
import { showTerm } from '../print/text.js';
import type { Sequence } from './views.js';

/** Each has its sort, its value on no element, its step, and its text around the term and the range. */
const KINDS = {
  'count-where': {
    sort: 'Int',
    empty: '0',
    step: (term: string, rest: Sexp) => ['+', ['ite', term, '1', '0'], rest],
    text: (term: string, range: string) => `count(${range}. ${term})`,
  },
  'sum-of': {
    sort: 'Int',
    empty: '0',
    step: (term: string, rest: Sexp) => ['+', term, rest],
    text: (term: string, range: string) => `sum(${range}. ${term})`,
  },
  'map-of': {
    sort: 'Integers',
    empty: 'no-integers',
    step: (term: string, rest: Sexp) => ['joined', ['only', term], rest],
    text: (term: string, range: string) => `map(${range}. ${term})`,
  },
};

/** Defines, on demand, functions that go through a list with one of the program's terms. */
export class Comprehensions {
  readonly commands: Sexp[] = [];
  private readonly known = new Map<string, string>();

  constructor(private readonly names: Names) {}

  /** The call on a sequence. `term` mentions `element`, and may mention inputs. */
  over(kind: keyof typeof KINDS, sequence: Sequence, element: Variable, term: Term): string {
    const inputs = [...freeVariables(term)].filter((used) => used !== element);
    const key = `${kind} ${printSort(element.sort)} ${printTerm(term)}`;
    const name = this.known.get(key) ?? this.define(kind, sequence, element, term, inputs);
    this.known.set(key, name);
    return `(${[name, sequence.text, ...inputs.map(printTerm)].join(' ')})`;
  }

  private define(
    kind: keyof typeof KINDS,
    { sort: list }: Sequence,
    element: Variable,
    term: Term,
    inputs: readonly Variable[],
  ): string {
    const { sort, empty, step, text } = KINDS[kind];
    const name = this.names.fresh(kind);
    const own = inputs.map((input, i) => variable(`x${i}`, input.sort));
    const over = (given: readonly Term[]) =>
      substitute(term, new Map(inputs.map((input, i) => [input, given[i]])));
    const parameters = [['items', list], ...own.map((v) => [v.name, printSort(v.sort)])];
    const rest = [name, 'others', ...own.map((v) => v.name)];
    const cases = [
      ['nil', empty],
      [['cons', printSymbol(element.name), 'others'], step(printTerm(over(own)), rest)],
    ];
    this.commands.push(['define-fun-rec', name, parameters, sort, ['match', 'items', cases]]);

    // A name in braces is printed between bars.
    const placeholders = own.map((v) => variable(`{${v.name}}`, v.sort));
    const shown = showTerm(over(placeholders)).replace(/\|(\{x\d+\})\|/g, '$1');
    const notation = text(shown, `${element.name}∈{items}`);
    if (notation.length <= LIMITS.notationLength)
      this.commands.push(['declare-notation', name, stringAtom(notation)]);
    return name;
  }
}
