/** The opening of a group, a class, an escape, a quantifier, or else one character. */
export const TOKEN =
  /\((?:\?(?:<?[=!]|<\w+>|:))?|\[(?:\\.|[^\]\\])*\]|\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|k<\w+>|.)|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu;

/** Code units from one to another, both included. */
export type UnitRange = readonly [first: number, last: number];

export type Tree =
  | { readonly kind: 'unit'; readonly ranges: readonly UnitRange[] }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Tree[] }
  /** Once or not at all, or else any number of times. */
  | { readonly kind: 'option' | 'star'; readonly body: Tree; readonly isGreedy: boolean }
  | { readonly kind: 'ahead'; readonly body: Tree; readonly isWanted: boolean }
  | { readonly kind: 'edge'; readonly sign: string };

const MOST_RANGES = 12;
const MOST_PARTS = 200;
const LAST_ASCII = 127;
const LAST_BEFORE_SURROGATES = 0xd7ff;
const LAST_UNIT = 0xffff;

/** A regular expression, taken apart. */
export class Syntax {
  readonly tree: Tree;
  /** The tree is right for texts that have no higher code unit than this. */
  highest?: number;
  hasGroups = false;
  /** Whether it looks at the code unit before a place. */
  looksBack = false;
  private readonly tokens: readonly string[];
  private at = 0;

  constructor(
    private readonly expression: RegExp,
    private readonly refuse: (what: string) => never,
  ) {
    const { flags, source, unicode, ignoreCase } = expression;
    if (/[vy]/.test(flags)) refuse('the flag `v` or `y`');
    const unclear = unicode ? /\\ud[89a-f]/i : /\\[pPu]\{/;
    if (/[\ud800-\udfff]|\\(c|0\d)/.test(source) || unclear.test(source))
      refuse('such a character');
    // With `u` a pair of surrogates is one character, and with `i` too `\b` has other letters.
    if (unicode) this.highest = ignoreCase ? LAST_ASCII : LAST_BEFORE_SURROGATES;
    this.tokens = source.match(TOKEN) ?? [];
    this.tree = this.choice();
    if (sizeOf(this.tree) > MOST_PARTS) refuse('so many parts');
  }

  private choice(): Tree {
    const options: Tree[][] = [[]];
    while (this.at < this.tokens.length) {
      const token = this.tokens[this.at++];
      if (token === ')') break;
      if (token === '|') options.push([]);
      else options[options.length - 1].push(this.repeated(this.atom(token)));
    }
    return group(
      'choice',
      options.map((parts) => group('sequence', parts)),
    );
  }

  private atom(token: string): Tree {
    if (/^(\(\?<[=!]|\\[k1-9]|[?*+{])/.test(token)) this.refuse(`\`${token}\``);
    if (token.startsWith('(')) {
      this.hasGroups ||= !/[=!:]$/.test(token);
      const body = this.choice();
      return /[=!]$/.test(token) ? { kind: 'ahead', body, isWanted: token === '(?=' } : body;
    }
    if (!/^(\^|\$|\\[bB])$/.test(token)) return { kind: 'unit', ranges: this.rangesOf(token) };
    this.looksBack ||= token !== '$';
    return { kind: 'edge', sign: token };
  }

  /** JavaScript itself says what is in a class. Of a ragged one, only the part in ASCII is kept. */
  private rangesOf(token: string): UnitRange[] {
    const member = new RegExp(`^${token}$`, this.expression.flags.replace(/[^isu]/g, ''));
    const ranges: [number, number][] = [];
    for (let unit = 0; unit <= (this.highest ?? LAST_UNIT); unit++) {
      if (!member.test(String.fromCharCode(unit))) continue;
      const last = ranges.at(-1);
      if (last?.[1] === unit - 1) last[1] = unit;
      else if (unit <= LAST_ASCII || ranges.length < MOST_RANGES) ranges.push([unit, unit]);
      else {
        this.highest = LAST_ASCII;
        return ranges.filter(([first]) => first <= LAST_ASCII);
      }
    }
    return ranges;
  }

  private repeated(body: Tree): Tree {
    const match = /^(?:([*+?])|\{(\d+)(,(\d*))?\})(\??)$/.exec(this.tokens[this.at] ?? '');
    if (!match) return body;
    this.at++;
    const [, sign, from, comma, to, lazy] = match;
    const least = sign ? Number(sign === '+') : Number(from);
    const most = sign === '?' ? 1 : to ? Number(to) : sign || comma ? Infinity : least;
    if (mayBeEmpty(body)) this.refuse('a repeat of what may be empty');
    if (sizeOf(body) * (most < Infinity ? most : least) > MOST_PARTS) this.refuse('so many parts');
    const isGreedy = lazy === '';
    let rest: Tree[] = most === Infinity ? [{ kind: 'star', body, isGreedy }] : [];
    for (let count = least; most < Infinity && count < most; count++)
      rest = [{ kind: 'option', body: group('sequence', [body, ...rest]), isGreedy }];
    return group('sequence', [...Array<Tree>(least).fill(body), ...rest]);
  }
}

function group(kind: 'sequence' | 'choice', parts: readonly Tree[]): Tree {
  return parts.length === 1 ? parts[0] : { kind, parts };
}

function sizeOf(tree: Tree): number {
  const parts = 'parts' in tree ? tree.parts : 'body' in tree ? [tree.body] : [];
  return parts.reduce((size, part) => size + sizeOf(part), 1);
}

export function mayBeEmpty(tree: Tree): boolean {
  if (tree.kind === 'sequence') return tree.parts.every(mayBeEmpty);
  return tree.kind === 'choice' ? tree.parts.some(mayBeEmpty) : tree.kind !== 'unit';
}
