/** How tightly a piece of text holds together, loosest first. */
export const Level = {
  /** Extends as far right as it can: `∀`, `if`, `let`. */
  open: 0,
  iff: 1,
  implies: 2,
  or: 3,
  and: 4,
  relation: 5,
  /** Operators with no customary precedence, such as `&` and `<<`. */
  other: 6,
  cons: 7,
  sum: 8,
  product: 9,
  prefix: 10,
  atom: 11,
} as const;

export interface Phrase {
  readonly text: string;
  readonly level: number;
  /** The level where nothing follows, for a phrase that ends in a quantifier. */
  readonly levelAtEnd?: number;
}

export function atom(text: string): Phrase {
  return { text, level: Level.atom };
}

/** The text, in parentheses if it holds together less tightly than `level`. */
export function at(level: number, phrase: Phrase): string {
  return phrase.level < level ? `(${phrase.text})` : phrase.text;
}

/** Operands between `symbol`s. The first may be as loose as `first`, and the others as `rest`. */
export function infix(
  symbol: string,
  operands: readonly Phrase[],
  level: number,
  first = level + 1,
  rest = level + 1,
): Phrase {
  return { text: operands.map((part, i) => at(i > 0 ? rest : first, part)).join(symbol), level };
}

export function applied(name: string, args: readonly Phrase[]): Phrase {
  return atom(args.length > 0 ? `${name}(${args.map(({ text }) => text).join(', ')})` : name);
}

export function prefixed(symbol: string, operand: Phrase, inner: number = Level.atom): Phrase {
  return { text: `${symbol}${at(inner, operand)}`, level: Level.prefix };
}

/** A user's name, between bars if it could be taken for something else. */
export function showName(name: string): string {
  const isPlain = /^['\p{L}_$][\p{L}\p{M}\p{N}_$'′.?!-]*$/u.test(name);
  return isPlain ? name : `|${name.replace(/\p{Cc}/gu, '�')}|`;
}
