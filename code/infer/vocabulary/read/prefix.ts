import type { SExpression } from '../../../../language/reader/expression.js';
import { readExpressions } from '../../../../language/reader/read.js';
import { Source } from '../../../../language/reader/source.js';
import { WORDS } from '../table.js';

const INFIX: Readonly<Record<string, string>> = {
  and: '∧',
  or: '∨',
  '=>': '⇒',
  '+': '+',
  '-': '-',
  '*': '·',
  '<': '<',
  '<=': '≤',
  '>': '>',
  '>=': '≥',
  '=': '=',
  distinct: '≠',
};

/** Words of SMT-LIB and of the list library that no row writes. */
const OTHERS: readonly [string, string][] = [
  ['(len {0})', '{0}.length'],
  ['(is-empty {0})', '{0}.length = 0'],
  ['(head {0})', '{0}[0]'],
  ['(tail {0})', '{0}[1..]'],
  ['(append {0} {1})', '{0} ++ {1}'],
  ['(mod {0} {1})', '({0} % {1} + abs({1})) % {1}'],
  ['(div {0} {1})', 'sign({1}) · floor({0} / abs({1}))'],
  ['((_ is {0}) {1})', '{1} = {0}'],
];

let patterns: (readonly [SExpression, string])[] | undefined;

function read(text: string): readonly SExpression[] {
  return readExpressions(new Source('property', text));
}

/** Whether the text is meant as one SMT-LIB term, as opposed to infix in parentheses. */
export function isPrefix(text: string): boolean {
  const isInfix = /^\s*\(\s*[\w$.]+\s+([-+*/%<>=!&|?^·≤≥≠∧∨⇒⇔∈∉⊆]+\s|is\s|in\s|divides\s)/;
  return (
    /^\s*\(\s*([-+*<>=]+|[\w|][\w.|-]*|\(_ [^()]*\))(\s+\S|\s*$)/.test(text) && !isInfix.test(text)
  );
}

/** An SMT-LIB term as text for `Reader`, by the table's own logic. Throws if it is not one term. */
export function fromPrefix(text: string): string {
  patterns ??= [
    ...WORDS.flatMap(({ logic, text }): [string, string][] =>
      typeof logic === 'string' && logic[0] === '(' && logic !== '(= {0} {0})'
        ? [[logic, text]]
        : [],
    ),
    ...OTHERS,
  ].map(([logic, spelled]) => [read(logic.replace(/\{(\w)\}/g, '?$1'))[0], spelled]);
  return read(text).map(infixOf).join(' ');
}

function infixOf(term: SExpression): string {
  if (term.kind !== 'list') return term.kind === 'string' ? JSON.stringify(term.text) : term.text;
  const [head, ...args] = term.items;
  const name = head && head.kind !== 'list' ? head.text : '';
  if (Object.hasOwn(INFIX, name) && args.length > 1)
    return `(${args.map(infixOf).join(` ${INFIX[name]} `)})`;
  for (const [pattern, spelled] of patterns ?? []) {
    const holes = new Map<string, SExpression>();
    if (matches(pattern, term, holes)) {
      return `(${spelled.replace(/\{(\w)\}/g, (_, hole) => `${hole === '1' && holes.has('e') && !spelled.includes('{e}') ? `${infixOf(holes.get('e') as SExpression)} => ` : ''}${infixOf(holes.get(hole) as SExpression)}`)})`;
    }
  }
  if (name.startsWith('get-') && args.length === 1)
    return `${infixOf(args[0])}${name === 'get-value' ? '' : `.${name.slice(4)}`}`;
  return `${name}(${args.map(infixOf).join(', ')})`;
}

function matches(
  pattern: SExpression,
  term: SExpression,
  holes: Map<string, SExpression>,
): boolean {
  if (pattern.kind === 'list') {
    return (
      term.kind === 'list' &&
      term.items.length === pattern.items.length &&
      pattern.items.every((item, i) => matches(item, term.items[i], holes))
    );
  }
  if (pattern.text[0] !== '?') return term.kind !== 'list' && term.text === pattern.text;
  const earlier = holes.get(pattern.text[1]);
  holes.set(pattern.text[1], term);
  return !earlier || infixOf(earlier) === infixOf(term);
}
