import { type Place, ProblemError, type ProblemErrorCode, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Source } from './source.js';

interface Located {
  readonly source: Source;
  readonly offset: number;
}

export interface Atom extends Located {
  readonly kind: 'symbol' | 'numeral' | 'bits' | 'keyword' | 'string';
  /** Without the bars of a quoted symbol or the quotes of a string. */
  readonly text: string;
}

export interface ListExpression extends Located {
  readonly kind: 'list';
  readonly items: readonly SExpression[];
}

/** An S-expression that knows where it was written. */
export type SExpression = Atom | ListExpression;

export function placeOf(expression: SExpression): Place {
  return expression.source.placeOf(expression.offset);
}

export function fail(at: SExpression, code: ProblemErrorCode, message: string): never {
  throw new ProblemError(code, message, placeOf(at));
}

export function isSymbol(expression: SExpression | undefined, text: string): boolean {
  return expression?.kind === 'symbol' && expression.text === text;
}

/** The symbol that a list starts with, if it does. */
export function headOf(expression: SExpression | undefined): string | undefined {
  const head = expression?.kind === 'list' ? expression.items[0] : undefined;
  return head?.kind === 'symbol' ? head.text : undefined;
}

export function unexpected(found: SExpression, wanted: string): never {
  const shown = found.kind === 'list' ? 'a list' : quoted(found.text);
  return fail(found, 'syntax', `expected ${wanted}, but found ${shown}`);
}

export function expectSymbol(expression: SExpression, wanted = 'a name'): string {
  return expression.kind === 'symbol' ? expression.text : unexpected(expression, wanted);
}

export function expectList(expression: SExpression, wanted: string): readonly SExpression[] {
  return expression.kind === 'list' ? expression.items : unexpected(expression, wanted);
}

/** The items of a list of a fixed length. `form` shows how the list is written. */
export function expectForm(
  expression: SExpression,
  length: number,
  form: string,
): readonly SExpression[] {
  const items = expectList(expression, form);
  if (items.length < length) fail(expression, 'syntax', `a part is missing; expected ${form}`);
  if (items.length > length) fail(items[length], 'syntax', `one part too many; expected ${form}`);
  return items;
}

/** A list of pairs, each of which starts with a name of its own. */
export function expectNamed(list: SExpression, wanted: string, form: string) {
  const pairs = expectList(list, wanted).map((pair) => expectForm(pair, 2, form));
  expectDistinct(pairs.map(([name]) => name));
  return pairs;
}

export function expectNumber(expression: SExpression, low: number, high: number): number {
  const wanted = `a whole number from ${low} to ${high}`;
  if (expression.kind !== 'numeral') return unexpected(expression, wanted);
  const value = Number(expression.text);
  return value >= low && value <= high ? value : fail(expression, 'limit', `expected ${wanted}`);
}

/** Refuses the first item past the limit, with "`owner` at most `limit` `things`". */
export function expectAtMost(
  items: readonly SExpression[],
  limit: number,
  owner: string,
  things: string,
): void {
  if (items.length > limit) fail(items[limit], 'limit', `${owner} at most ${limit} ${things}`);
}

/** Refuses the second of two equal names. */
export function expectDistinct(names: readonly SExpression[]): void {
  expectAtMost(names, LIMITS.operands, 'a list has', 'names');
  const seen = new Set<string>();
  for (const name of names) {
    const text = expectSymbol(name);
    if (seen.has(text)) fail(name, 'name', `${quoted(text)} is declared twice here`);
    seen.add(text);
  }
}
