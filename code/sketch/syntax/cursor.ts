import { quoted } from '../../../language/errors.js';
import { fail, notTranslated, type Token } from './tokens.js';

/** What Sketch has beyond the subset that is translated, by the word that starts it. */
const FOREIGN = new Map(
  Object.entries({
    'an algebraic datatype': 'adt switch case',
    'synthesis inside the program': 'harness repeat minrepeat minimize implements',
    'another file; name it on the command line or in `files`': 'include',
    'an option of the Sketch solver': 'pragma',
    'a part of a package': 'package',
    'a jump that Sketch lacks too': 'break continue goto',
    'a type other than `int`, `boolean` and structs': 'char float double',
    inheritance: 'extends',
  }).flatMap(([what, words]) => words.split(' ').map((word) => [word, what] as const)),
);

/** A position in the tokens of one file. */
export class TokenCursor {
  position = 0;

  constructor(readonly tokens: readonly Token[]) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  sees(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.position++;
    return token;
  }

  take(text: string): Token | undefined {
    return this.sees(text) ? this.next() : undefined;
  }

  expect(text: string): Token {
    return this.take(text) ?? this.unexpected(quoted(text));
  }

  name(wanted = 'a name'): Token {
    return this.peek().kind === 'name' ? this.next() : this.unexpected(wanted);
  }

  /** Items with commas between them, up to and with the closing token. */
  list<Item>(close: string, item: () => Item): Item[] {
    if (this.take(close)) return [];
    const items = [item()];
    while (this.take(',')) items.push(item());
    return this.take(close) ? items : this.unexpected(`\`,\` or ${quoted(close)}`);
  }

  /** What stands before a closing token. */
  before<Item>(close: string, item: () => Item): Item {
    const read = item();
    this.expect(close);
    return read;
  }

  /** Items between braces. */
  braced<Item>(item: () => Item): Item[] {
    const open = this.expect('{');
    const items: Item[] = [];
    while (!this.take('}')) {
      if (this.peek().kind === 'end') fail(open, 'syntax', 'this `{` is never closed');
      items.push(item());
    }
    return items;
  }

  /** Refuses `what`, if the token that starts it comes next. */
  refuse(text: string, what: string): void {
    if (this.sees(text)) notTranslated(this.peek(), what);
  }

  refuseForeign(): void {
    const token = this.peek();
    const what = FOREIGN.get(token.text);
    if (what) fail(token, 'unsupported', `${quoted(token.text)} is not translated: it is ${what}`);
  }

  unexpected(wanted: string): never {
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end of the file' : quoted(token.text);
    return fail(token, 'syntax', `expected ${wanted}, but found ${found}`);
  }
}
