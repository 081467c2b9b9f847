import {
  type Place,
  ProblemError,
  type ProblemErrorCode,
  quoted,
} from '../../../language/errors.js';
import { LIMITS } from '../../../language/limits.js';
import type { Source } from '../../../language/reader/source.js';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'symbol' | 'end';
  readonly text: string;
  readonly source: Source;
  readonly offset: number;
}

type Macros = Map<string, readonly Token[]>;

const BLANK = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const TOKEN =
  /(?<name>[A-Za-z_]\w*)|(?<number>\d[\w.]*)|(?<string>"[^"\n]*")|\?\?|->|::|&&|\|\||\+\+|--|<<|>>|[-+*/%&|^<>=!]=?|[(){}[\],;.?:~@#]/y;
const MOST_TOKENS = 500_000;

export function placeOf({ source, offset }: Token): Place {
  return source.placeOf(offset);
}

export function fail(at: Token, code: ProblemErrorCode, message: string): never {
  throw new ProblemError(code, message, placeOf(at));
}

/** Refuses a part of Sketch that is outside the subset. */
export function notTranslated(at: Token, what: string): never {
  return fail(at, 'unsupported', `${what} is not translated`);
}

/** The tokens of each file, with the macros of all of them written out. Each list has an `end`. */
export function tokensOf(sources: readonly Source[]): Token[][] {
  const macros: Macros = new Map();
  let left = MOST_TOKENS;
  const expand = (token: Token, open: readonly string[]): Token[] => {
    if (--left < 0) fail(token, 'limit', 'with its macros written out, the problem is too long');
    const body = open.includes(token.text) ? undefined : macros.get(token.text);
    const { source, offset } = token;
    return (
      body?.flatMap((part) => expand({ ...part, source, offset }, [...open, token.text])) ?? [token]
    );
  };
  return sources
    .map((source) => withoutDirectives(scan(source), macros))
    .map((tokens) => tokens.flatMap((token) => expand(token, [])));
}

function scan(source: Source): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length; ) {
    BLANK.lastIndex = TOKEN.lastIndex = offset;
    if (BLANK.test(text)) {
      offset = BLANK.lastIndex;
      continue;
    }
    const match = TOKEN.exec(text);
    const kind = (['name', 'number', 'string'] as const).find((one) => match?.groups?.[one]);
    const token: Token = { kind: kind ?? 'symbol', text: match?.[0] ?? '', source, offset };
    if (text.startsWith('/*', offset)) fail(token, 'syntax', 'this comment is never closed');
    if (!match) {
      const character = String.fromCodePoint(text.codePointAt(offset) as number);
      fail(token, 'syntax', `unexpected character ${quoted(character)}`);
    }
    if (token.text.length > LIMITS.wordLength)
      fail(token, 'limit', `a number or a name has at most ${LIMITS.wordLength} characters`);
    tokens.push(token);
    offset += token.text.length;
  }
  return [...tokens, { kind: 'end', text: '', source, offset: text.trimEnd().length }];
}

function withoutDirectives(tokens: readonly Token[], macros: Macros): Token[] {
  const kept: Token[] = [];
  for (let i = 0; i < tokens.length; ) {
    const first = tokens[i++];
    if (first.text !== '#') {
      kept.push(first);
      continue;
    }
    const lineEnd = first.source.text.indexOf('\n', first.offset);
    const line: Token[] = [];
    while (tokens[i].kind !== 'end' && (lineEnd < 0 || tokens[i].offset < lineEnd))
      line.push(tokens[i++]);
    const [directive, name, ...body] = line;
    if (directive?.text !== 'define' || name?.kind !== 'name')
      fail(first, 'unsupported', 'the only directive that is read is `#define NAME VALUE`');
    if (body[0]?.text === '(' && body[0].offset === name.offset + name.text.length)
      fail(name, 'unsupported', 'a macro with parameters is not translated; write a function');
    if (macros.has(name.text)) fail(name, 'name', `${quoted(name.text)} is already defined`);
    macros.set(name.text, body);
  }
  return kept;
}
