/// <reference path="./sexpr-plus.d.ts" />
import sexprPlus, { type Node } from 'sexpr-plus';
import { ProblemError, type ProblemErrorCode, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Atom, SExpression } from './expression.js';
import type { Source } from './source.js';

/** A character of the outline: a parenthesis, or an `a` for a run of atoms. */
interface Mark {
  readonly character: string;
  readonly offset: number;
  readonly atoms: Atom[];
}

/**
 * Reads SMT-LIB S-expressions. sexpr-plus has other lexical rules than SMT-LIB, and is slow, so it
 * is given a short outline of the text, and the atoms are taken from the original.
 */
export function readExpressions(source: Source): SExpression[] {
  const marks = scan(source);
  const convert = (node: Node): SExpression | Atom[] => {
    const { offset, atoms } = marks[node.location.start.offset];
    if (node.type !== 'list') return atoms;
    return { kind: 'list', items: node.content.flatMap(convert), source, offset };
  };
  return sexprPlus.parse(marks.map(({ character }) => character).join('')).flatMap(convert);
}

/** Blanks (invisible characters too) and comments, a parenthesis, an atom, or an unclosed quote. */
const TOKEN =
  /(?<blank>[\s\u200B-\u200D\u2060]+|;[^\n]*|\cZ$)|[()]|(?<atom>\|[^|]*\||"[^"]*(?:""[^"]*)*"|[^\s\u200B-\u200D\u2060;()|"]+)|[|"]/gu;

/** Checks the lexical rules and the nesting. */
function scan(source: Source): Mark[] {
  const refuse = (offset: number, message: string, code: ProblemErrorCode = 'syntax'): never => {
    throw new ProblemError(code, message, source.placeOf(offset));
  };
  const marks: Mark[] = [];
  const mark = (character: string, offset: number) => marks.push({ character, offset, atoms: [] });
  const open: number[] = [];
  let atomEnd = -1;

  for (const { 0: text, index, groups } of source.text.matchAll(TOKEN)) {
    if (groups?.blank) continue;
    if (groups?.atom) {
      if (index === atomEnd) refuse(index, `expected a space before ${quoted(text)}`);
      atomEnd = index + text.length;
      const atom = classify(text, (message, code) => refuse(index, message, code));
      if (marks.at(-1)?.character !== 'a') mark('a', index);
      marks[marks.length - 1].atoms.push({
        kind: atom.kind,
        text: atom.text,
        source,
        offset: index,
      });
    } else if (text === '(') {
      if (open.push(index) > LIMITS.nesting) {
        refuse(index, `parentheses nest deeper than the limit of ${LIMITS.nesting}`, 'limit');
      }
      mark(text, index);
    } else if (text === ')') {
      if (open.pop() === undefined) refuse(index, 'this `)` closes nothing');
      mark(text, index);
    } else {
      refuse(index, `this ${quoted(text)} is never closed`);
    }
  }
  if (open.length > 0) refuse(open[open.length - 1], 'this `(` is never closed');
  return marks;
}

function classify(
  text: string,
  refuse: (message: string, code?: ProblemErrorCode) => never,
): Pick<Atom, 'kind' | 'text'> {
  if (text.startsWith('|')) return { kind: 'symbol', text: text.slice(1, -1).normalize() };
  if (text.startsWith('"'))
    return { kind: 'string', text: text.slice(1, -1).replaceAll('""', '"') };
  if (/\p{Cc}/u.test(text)) refuse('found a control character; is this a text file?');
  if (text.length > LIMITS.wordLength) {
    refuse(`a name or a number has at most ${LIMITS.wordLength} characters`, 'limit');
  }
  const lookalike = /[“”„]|^[−–](?=\d|$)/.exec(text)?.[0];
  if (lookalike) {
    refuse(`write ${quoted(/[−–]/.test(lookalike) ? '-' : '"')} in place of ${quoted(lookalike)}`);
  }
  if (text.startsWith(':')) return { kind: 'keyword', text };
  if (/^-?\d+$/.test(text)) return { kind: 'numeral', text };
  if (/^#(b[01]+|x[\da-fA-F]+)$/.test(text)) return { kind: 'bits', text };
  // An accent may be typed as one character or as two.
  return { kind: 'symbol', text: text.normalize() };
}
