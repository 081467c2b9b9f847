import { type PropertyToken, tokensOf } from './tokens.js';

/** A token, or brackets with what is between them. Its `text` is then the opening one. */
export interface TokenTree extends PropertyToken {
  readonly end: number;
  /** Absent for braces and template literals, where `=` is JavaScript's. */
  readonly items?: readonly TokenTree[];
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '`': '`' };

/** The tokens of a text, nested by their brackets. */
export function treeOf(text: string): TokenTree[] {
  const tokens = tokensOf(text);
  let at = 0;
  const until = (closer?: string): TokenTree[] => {
    const items: TokenTree[] = [];
    while (at < tokens.length && tokens[at].written !== closer) {
      const token = tokens[at++];
      const isOpening = token.kind === 'sign' && Object.hasOwn(CLOSERS, token.text);
      const inside = isOpening ? until(CLOSERS[token.text]) : undefined;
      const last = isOpening ? tokens[at++] : token;
      const end = last ? last.offset + last.written.length : text.length;
      items.push({ ...token, end, items: /^[([]$/.test(token.text) ? inside : undefined });
    }
    return items;
  };
  return until();
}

/** The runs of items between those that are separators, and those. */
export function split(
  items: readonly TokenTree[],
  isSeparator: (item: TokenTree, at: number) => boolean,
) {
  const parts: TokenTree[][] = [[]];
  const separators: TokenTree[] = [];
  for (const [at, item] of items.entries()) {
    if (!isSeparator(item, at)) parts[parts.length - 1].push(item);
    else {
      separators.push(item);
      parts.push([]);
    }
  }
  return { parts, separators };
}

/** Whether it has `a < b < c` or `a <= b <= c` anywhere. */
export function hasChain(text: string): boolean {
  const visit = (items: readonly TokenTree[]): boolean =>
    split(items, ({ text: sign }) => /^([,?:∧∨⇒⇔=≠]|\?\?|\. )$/.test(sign)).parts.some(
      (part) => part.filter(({ text: sign }) => sign === '<' || sign === '≤').length > 1,
    ) || items.some((item) => visit(item.items ?? []));
  return visit(treeOf(text));
}
