/** How tightly a form holds together, from the loosest. The order is JavaScript's. */
export const Precedence = {
  quantifier: 0,
  choice: 1,
  iff: 2,
  implies: 3,
  or: 4,
  and: 5,
  bitOr: 6,
  bitXor: 7,
  bitAnd: 8,
  relation: 9,
  shift: 10,
  sum: 11,
  product: 12,
  power: 13,
  prefix: 14,
  atom: 15,
} as const;

export interface Printed {
  readonly text: string;
  readonly precedence: number;
}

const INFIX: readonly [number, RegExp][] = [
  [Precedence.choice, / \? /],
  [Precedence.iff, / ⇔ /],
  [Precedence.implies, / ⇒ /],
  [Precedence.or, / (∨|\|\||\?\?) /],
  [Precedence.and, / (∧|&&) /],
  [Precedence.bitOr, / \| /],
  [Precedence.bitXor, / \^ /],
  [Precedence.bitAnd, / & /],
  [Precedence.relation, / ([=≠≈≤≥∈∉⊆<>]|[<>]=|[=!]==|is|in|divides) /],
  [Precedence.shift, / (<<|>>>?) /],
  [Precedence.sum, / (\+\+?|-) /],
  [Precedence.product, / [·*/%] /],
  [Precedence.power, / \*\* /],
];

export interface Placeholder {
  /** `0`, `1`, … or `e`. */
  readonly name: string;
  /** `=` or `*` in JavaScript, and else empty. */
  readonly mark: string;
  /** The loosest phrase that can stand here without parentheses. */
  readonly precedence: number;
}

export interface WordFormat {
  readonly pieces: readonly (string | Placeholder)[];
  readonly precedence: number;
}

const SLOT = /\{([=*]?)(\d+|e)\}/g;
const known = new Map<string, WordFormat>();

/** Finds the precedence of a form, and of each of its operands, from the signs in it. */
export function formatOf(text: string): WordFormat {
  let format = known.get(text);
  if (!format) {
    format = analyse(text);
    known.set(text, format);
  }
  return format;
}

function analyse(text: string): WordFormat {
  const pieces: (string | Placeholder)[] = [];
  let from = 0;
  for (const { 0: whole, 1: mark, 2: name, index } of text.matchAll(SLOT)) {
    const precedence = precedenceBetween(text.slice(0, index), text.slice(index + whole.length));
    pieces.push(text.slice(from, index), { name, mark, precedence });
    from = index + whole.length;
  }
  return {
    pieces: [...pieces, text.slice(from)].filter((piece) => piece !== ''),
    precedence: precedenceOf(text),
  };
}

function precedenceOf(text: string): number {
  if (/^[∀∃]/.test(text)) return Precedence.quantifier;
  let outside = text.replace(/"(\\.|[^"])*"/g, '_');
  for (let before = ''; before !== outside; ) {
    before = outside;
    outside = outside.replace(/\([^()]*\)|\[[^[\]]*\]/g, '_');
  }
  const infix = INFIX.find(([, sign]) => sign.test(outside));
  return infix?.[0] ?? (/^([-¬!~]|typeof )/.test(outside) ? Precedence.prefix : Precedence.atom);
}

function precedenceBetween(before: string, after: string): number {
  if (/^(\.[a-z]|\?\.|[[(])/.test(after) || before.endsWith('∈')) return Precedence.atom;
  if (/([-¬!~]|typeof )$/.test(before)) return Precedence.prefix;
  const signBefore = / (\S+|is a \w+ of) $/.exec(before)?.[0].replace(/ a \w+ of/, '') ?? '';
  const signAfter = /^ \S+ /.exec(after)?.[0] ?? '';
  const [left, right] = [signBefore, signAfter].map(
    (sign) => INFIX.find(([, pattern]) => pattern.test(sign))?.[0] ?? -1,
  );
  // `⇒` groups to the right; `⇔`, `?`, `**` and the relations do not group; the rest to the left.
  const groupsLeft =
    right > Precedence.implies && right !== Precedence.relation && right !== Precedence.power;
  const fromRight = right === Precedence.power ? Precedence.atom : right + Number(!groupsLeft);
  return Math.max(left + Number(left !== Precedence.implies), fromRight);
}

export function fill(
  { pieces, precedence }: WordFormat,
  phraseFor: (slot: Placeholder) => Printed,
): Printed {
  if (pieces.length === 1 && typeof pieces[0] !== 'string') return phraseFor(pieces[0]);
  const texts = pieces.map((piece, i) => {
    if (typeof piece === 'string') return piece;
    const phrase = phraseFor(piece);
    // `--x` would be another operator, and `2.toString()` a fraction.
    const isClash =
      (pieces[i - 1] === '-' && phrase.text[0] === '-') ||
      (piece.precedence === Precedence.atom &&
        /^\d+$/.test(phrase.text) &&
        /^\./.test(`${pieces[i + 1]}`));
    return phrase.precedence < piece.precedence || isClash ? `(${phrase.text})` : phrase.text;
  });
  return { text: texts.join(''), precedence };
}

export function atom(text: string): Printed {
  return { text, precedence: text[0] === '-' ? Precedence.prefix : Precedence.atom };
}
