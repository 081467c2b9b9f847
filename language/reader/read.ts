/// <reference path="./sexpr-plus.d.ts" />
import sexprPlus, { type Node } from 'sexpr-plus';
import { ProblemError, type ProblemErrorCode, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Atom, Expression } from './expression.js';
import type { Source } from './source.js';

/**
 * Reads SMT-LIB S-expressions. sexpr-plus has other lexical rules than SMT-LIB, so it is given
 * an outline of the text, with the same offsets, and the atoms are taken from the original.
 */
export function readExpressions(source: Source): Expression[] {
  const { outline, atoms } = scan(source);
  const convert = (node: Node): Expression => {
    const { offset } = node.location.start;
    if (node.type !== 'list') return atoms.get(offset) as Atom;
    return { kind: 'list', items: node.content.map(convert), source, offset };
  };
  return sexprPlus.parse(outline).map(convert);
}

/** Blanks (invisible characters too) and comments, a parenthesis, an atom, or an unclosed quote. */
const TOKEN =
  /(?<blank>[\s\u200B-\u200D\u2060]+|;.*)|[()]|(?<atom>\|[^|]*\||"[^"]*(?:""[^"]*)*"|[^\s\u200B-\u200D\u2060;()|"]+)|[|"]/gu;

/** Checks the lexical rules and the nesting, and blanks all but parentheses and atoms' starts. */
function scan(source: Source): { outline: string; atoms: Map<number, Atom> } {
  const refuse = (offset: number, message: string, code: ProblemErrorCode = 'syntax'): never => {
    throw new ProblemError(code, message, source.placeOf(offset));
  };
  const outline: string[] = [];
  const atoms = new Map<number, Atom>();
  const open: number[] = [];
  let atomEnd = -1;

  for (const { 0: text, index, groups } of source.text.matchAll(TOKEN)) {
    if (groups?.blank) {
      outline.push(' '.repeat(text.length));
    } else if (groups?.atom) {
      if (index === atomEnd) refuse(index, `expected a space before ${quoted(text)}`);
      atomEnd = index + text.length;
      const atom = classify(text, (message) => refuse(index, message));
      atoms.set(index, { ...atom, source, offset: index });
      outline.push('a'.padEnd(text.length));
    } else if (text === '(') {
      if (open.push(index) > LIMITS.nesting) {
        refuse(index, `parentheses nest deeper than the limit of ${LIMITS.nesting}`, 'limit');
      }
      outline.push(text);
    } else if (text === ')') {
      if (open.pop() === undefined) refuse(index, 'this `)` closes nothing');
      outline.push(text);
    } else {
      refuse(index, `this ${quoted(text)} is never closed`);
    }
  }
  if (open.length > 0) refuse(open[open.length - 1], 'this `(` is never closed');
  return { outline: outline.join(''), atoms };
}

function classify(text: string, refuse: (message: string) => never): Pick<Atom, 'kind' | 'text'> {
  if (text.startsWith('|')) return { kind: 'symbol', text: text.slice(1, -1) };
  if (text.startsWith('"'))
    return { kind: 'string', text: text.slice(1, -1).replaceAll('""', '"') };
  if (/\p{Cc}/u.test(text)) refuse('found a control character; is this a text file?');
  if (text.startsWith(':')) return { kind: 'keyword', text };
  if (/^-?\d+$/.test(text)) return { kind: 'numeral', text };
  if (/^#(b[01]+|x[\da-fA-F]+)$/.test(text)) return { kind: 'bits', text };
  return { kind: 'symbol', text };
}
