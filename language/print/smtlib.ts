import type { Integer } from '../core/integer.js';
import type { Constructor, Sort } from '../core/sort.js';
import type { Definition, Term, Variable } from '../core/term.js';
import { bindersOf } from '../core/traverse.js';
import { binderNames } from './binder-names.js';
import { flat, type Sexp } from './sexp.js';

const PLAIN_SYMBOL = /^[a-zA-Z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*$/;
const RESERVED = /^(-\d+|let|match|forall|exists|as|par|!)$/;

export function printSymbol(name: string): string {
  return PLAIN_SYMBOL.test(name) && !RESERVED.test(name) ? name : `|${name}|`;
}

export function printSort(sort: Sort): string {
  if (sort.kind === 'bitvec') return `(_ BitVec ${sort.width})`;
  if (sort.kind !== 'data') return sort.kind === 'int' ? 'Int' : 'Bool';
  return printList(printSymbol(sort.name), sort.parameters.map(printSort));
}

/** `(head args…)`, or `head` alone. */
export function printList(head: string, args: readonly string[]): string {
  return args.length > 0 ? `(${head} ${args.join(' ')})` : head;
}

export function printLiteral(value: boolean | Integer, sort: Sort): string {
  if (sort.kind !== 'bitvec')
    return typeof value !== 'boolean' && value < 0 ? `(- ${-value})` : `${value}`;
  if (sort.width % 4 === 0) return `#x${value.toString(16).padStart(sort.width / 4, '0')}`;
  return `#b${value.toString(2).padStart(sort.width, '0')}`;
}

export function printOperator(name: string, indices: readonly number[]): string {
  return indices.length > 0 ? `(_ ${name} ${indices.join(' ')})` : name;
}

/** How `sexpOf` writes the names in a term. */
export interface NameSpelling {
  variable(variable: Variable): string;
  definition(definition: Definition): string;
  tag(tag: Constructor): string;
  selector(tag: Constructor, field: number): string;
  /** Another form for a term whose arguments are written, if the usual one will not do. */
  instead(term: Term, args: readonly Sexp[]): Sexp | undefined;
}

export function sexpOf(term: Term, spelling: NameSpelling): Sexp {
  const args = term.args.map((arg) => sexpOf(arg, spelling));
  const other = spelling.instead(term, args);
  if (other) return other;
  const name = (variable: Variable): string => spelling.variable(variable);
  const applied = (head: Sexp, rest = args): Sexp => (rest.length > 0 ? [head, ...rest] : head);
  switch (term.kind) {
    case 'variable':
      return name(term);
    case 'literal':
      return printLiteral(term.value, term.sort);
    case 'operator':
      return applied(printOperator(term.operator.name, term.indices));
    case 'call':
      return applied(spelling.definition(term.definition));
    case 'construct':
      return applied(spelling.tag(term.tag));
    case 'select':
      return applied(spelling.selector(term.tag, term.field));
    case 'test':
      return applied(['_', 'is', spelling.tag(term.tag)]);
    case 'let':
      return ['let', term.binders.map((b, i) => [name(b), args[i]]), args[term.binders.length]];
    case 'match': {
      const cases = term.cases.map(({ tag, binders }, i) => {
        const names = binders.map(name);
        return [tag ? applied(spelling.tag(tag), names) : names[0], args[i + 1]];
      });
      return ['match', args[0], cases];
    }
    case 'forall':
    case 'exists':
    case 'each': {
      const form = term.kind === 'each' ? term.form : term.kind;
      return [`${form}-in`, [...bindersOf(term).map(name), args[0]], args[1]];
    }
    case 'hole':
      return '_';
  }
}

const AS_WRITTEN: Omit<NameSpelling, 'variable'> = {
  definition: ({ name }) => printSymbol(name),
  tag: ({ name }) => printSymbol(name),
  selector: ({ fields }, field) => printSymbol(fields[field].name),
  instead(term, args) {
    if (term.kind === 'literal') return term.spelling;
    if (term.kind !== 'construct' || !term.ascribed) return undefined;
    return printList(`(as ${printSymbol(term.tag.name)} ${printSort(term.sort)})`, args.map(flat));
  },
};

/** A term in the user's names, exactly as the grammar derives it. */
export function printTerm(term: Term): string {
  const nameOf = binderNames(term);
  return flat(sexpOf(term, { ...AS_WRITTEN, variable: (one) => printSymbol(nameOf(one)) }));
}
