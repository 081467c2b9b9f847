/** How tightly a form holds together, from the loosest. The order is JavaScript's. */
export const Level = {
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

export interface Phrase {
  readonly text: string;
  readonly level: number;
}

const INFIX: readonly [number, RegExp][] = [
  [Level.choice, / \? /],
  [Level.iff, / ⇔ /],
  [Level.implies, / ⇒ /],
  [Level.or, / (∨|\|\||\?\?) /],
  [Level.and, / (∧|&&) /],
  [Level.bitOr, / \| /],
  [Level.bitXor, / \^ /],
  [Level.bitAnd, / & /],
  [Level.relation, / ([=≠≈≤≥∈∉⊆<>]|[<>]=|[=!]==|is|in|divides) /],
  [Level.shift, / (<<|>>>?) /],
  [Level.sum, / (\+\+?|-) /],
  [Level.product, / [·*/%] /],
  [Level.power, / \*\* /],
];

export interface Slot {
  /** `0`, `1`, … or `e`. */
  readonly name: string;
  /** `=` or `*` in JavaScript, and else empty. */
  readonly mark: string;
  /** The loosest phrase that can stand here without parentheses. */
  readonly level: number;
}

export interface Template {
  readonly pieces: readonly (string | Slot)[];
  readonly level: number;
}

const SLOT = /\{([=*]?)(\d+|e)\}/g;
const known = new Map<string, Template>();

/** Finds the precedence of a form, and of each of its operands, from the signs in it. */
export function templateOf(text: string): Template {
  let template = known.get(text);
  if (!template) {
    template = analyse(text);
    known.set(text, template);
  }
  return template;
}

function analyse(text: string): Template {
  const pieces: (string | Slot)[] = [];
  let from = 0;
  for (const { 0: whole, 1: mark, 2: name, index } of text.matchAll(SLOT)) {
    const level = levelBetween(text.slice(0, index), text.slice(index + whole.length));
    pieces.push(text.slice(from, index), { name, mark, level });
    from = index + whole.length;
  }
  return {
    pieces: [...pieces, text.slice(from)].filter((piece) => piece !== ''),
    level: levelOf(text),
  };
}

function levelOf(text: string): number {
  if (/^[∀∃]/.test(text)) return Level.quantifier;
  let outside = text.replace(/"(\\.|[^"])*"/g, '_');
  for (let before = ''; before !== outside; ) {
    before = outside;
    outside = outside.replace(/\([^()]*\)|\[[^[\]]*\]/g, '_');
  }
  const infix = INFIX.find(([, sign]) => sign.test(outside));
  return infix?.[0] ?? (/^([-¬!~]|typeof )/.test(outside) ? Level.prefix : Level.atom);
}

function levelBetween(before: string, after: string): number {
  if (/^(\.[a-z]|\?\.|[[(])/.test(after) || before.endsWith('∈')) return Level.atom;
  if (/([-¬!~]|typeof )$/.test(before)) return Level.prefix;
  const signBefore = / (\S+|is a \w+ of) $/.exec(before)?.[0].replace(/ a \w+ of/, '') ?? '';
  const signAfter = /^ \S+ /.exec(after)?.[0] ?? '';
  const [left, right] = [signBefore, signAfter].map(
    (sign) => INFIX.find(([, pattern]) => pattern.test(sign))?.[0] ?? -1,
  );
  // `⇒` groups to the right; `⇔`, `?`, `**` and the relations do not group; the rest to the left.
  const groupsLeft = right > Level.implies && right !== Level.relation && right !== Level.power;
  const fromRight = right === Level.power ? Level.atom : right + Number(!groupsLeft);
  return Math.max(left + Number(left !== Level.implies), fromRight);
}

export function fill({ pieces, level }: Template, phraseFor: (slot: Slot) => Phrase): Phrase {
  if (pieces.length === 1 && typeof pieces[0] !== 'string') return phraseFor(pieces[0]);
  const texts = pieces.map((piece, i) => {
    if (typeof piece === 'string') return piece;
    const phrase = phraseFor(piece);
    // `--x` would be another operator, and `2.toString()` a fraction.
    const isClash =
      (pieces[i - 1] === '-' && phrase.text[0] === '-') ||
      (piece.level === Level.atom && /^\d+$/.test(phrase.text) && /^\./.test(`${pieces[i + 1]}`));
    return phrase.level < piece.level || isClash ? `(${phrase.text})` : phrase.text;
  });
  return { text: texts.join(''), level };
}

export function atom(text: string): Phrase {
  return { text, level: text[0] === '-' ? Level.prefix : Level.atom };
}
