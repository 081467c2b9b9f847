import type { Integer } from '../core/integer.js';
import type { Sort } from '../core/sort.js';
import type { Term, Variable } from '../core/term.js';
import { binderNames } from './binder-names.js';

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

/** A term in the user's names, exactly as the grammar derives it. */
export function printTerm(root: Term): string {
  const nameOf = binderNames(root);
  const name = (variable: Variable): string => printSymbol(nameOf(variable));
  const print = (term: Term): string => {
    const args = term.args.map(print);
    switch (term.kind) {
      case 'variable':
        return name(term);
      case 'literal':
        return term.spelling ?? printLiteral(term.value, term.sort);
      case 'operator':
        return printList(printOperator(term.operator.name, term.indices), args);
      case 'call':
        return printList(printSymbol(term.definition.name), args);
      case 'construct': {
        const tag = printSymbol(term.tag.name);
        return printList(term.ascribed ? `(as ${tag} ${printSort(term.sort)})` : tag, args);
      }
      case 'select':
        return printList(printSymbol(term.tag.fields[term.field].name), args);
      case 'test':
        return printList(`(_ is ${printSymbol(term.tag.name)})`, args);
      case 'let': {
        const bindings = term.binders.map((binder, i) => `(${name(binder)} ${args[i]})`);
        return `(let (${bindings.join(' ')}) ${args.at(-1)})`;
      }
      case 'match': {
        const cases = term.cases.map(({ tag, binders }, i) => {
          const names = binders.map(name);
          return `(${tag ? printList(printSymbol(tag.name), names) : names[0]} ${args[i + 1]})`;
        });
        return `(match ${args[0]} (${cases.join(' ')}))`;
      }
      case 'forall':
      case 'exists':
        return `(${term.kind}-in (${name(term.binder)} ${args[0]}) ${args[1]})`;
      case 'each':
        return `(${term.form}-in (${term.binders.map(name).join(' ')} ${args[0]}) ${args[1]})`;
      case 'hole':
        return '_';
    }
  };
  return print(root);
}
