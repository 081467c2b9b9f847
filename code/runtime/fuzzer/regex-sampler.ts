import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import { TOKEN } from '../../frontend/model/patterns/tree.js';
import { ASCII, BEYOND_ASCII } from '../values/alphabets.js';

type Sampler = (random: Random) => string;

const LONGEST_SOURCE = 600;
const MOST_REPEATS = 40;
const MOST_KNOWN = 500;

const known = new Map<string, RegexSampler>();

/** Makes texts that a regular expression is likely to match. It never runs the whole expression. */
export class RegexSampler {
  /** A few from each of its classes. */
  readonly characters: string[] = [];
  readonly sample: Sampler;
  private at = 0;

  private constructor(
    private readonly tokens: readonly string[],
    private readonly flags: string,
  ) {
    this.sample = this.choice();
  }

  /** From a literal, with its slashes and flags. */
  static read(literal: string): RegexSampler | undefined {
    const end = literal.lastIndexOf('/');
    if (end > LONGEST_SOURCE) return undefined;
    const flags = literal.slice(end + 1).replace(/[^isuv]/g, '');
    if (known.size > MOST_KNOWN) known.clear();
    const sampler =
      known.get(literal) ?? new RegexSampler(literal.slice(1, end).match(TOKEN) ?? [], flags);
    known.set(literal, sampler);
    return sampler;
  }

  private choice(): Sampler {
    const options: Sampler[][] = [[]];
    while (this.at < this.tokens.length) {
      const token = this.tokens[this.at++];
      if (token === ')') break;
      if (token === '|') options.push([]);
      else options[options.length - 1].push(this.repeated(this.atom(token)));
    }
    return (random) => random.pick(options).reduce((text, part) => text + part(random), '');
  }

  private atom(token: string): Sampler {
    if (token.startsWith('(')) {
      const inside = this.choice();
      return /[=!]$/.test(token) ? () => '' : inside;
    }
    if (/^(\^|\$|\\[bBk1-9].*)$/.test(token)) return () => '';
    const members = /^[[\\.]/.test(token) ? this.membersOf(token) : [token];
    if (members.length === 0) return () => '';
    this.characters.push(members[0], members[members.length >> 1], members[members.length - 1]);
    // A wide class mostly stands for a word, which its punctuation would break up.
    const plain = members.length > 70 ? members.filter((one) => /[a-z\d]/.test(one)) : [];
    return (random) => random.pick(plain.length > 0 && random.chance(0.7) ? plain : members);
  }

  private membersOf(token: string): string[] {
    const escaped = [...token.matchAll(/\\[ux]\{?([\da-f]{2,4})/gi)].map(([, digits]) =>
      String.fromCharCode(Number.parseInt(digits, 16)),
    );
    try {
      const test = new RegExp(`^${token}$`, this.flags);
      const candidates = new Set([...ASCII, ...BEYOND_ASCII, ...token, ...escaped]);
      return [...candidates].filter((character) => test.test(character));
    } catch {
      return [];
    }
  }

  private repeated(part: Sampler): Sampler {
    const match = /^(?:([*+?])|\{(\d+)(,(\d*))?\})/.exec(this.tokens[this.at] ?? '');
    if (!match) return part;
    this.at++;
    const [, sign, from, comma, to] = match;
    const least = Math.min(MOST_REPEATS, sign ? Number(sign === '+') : Number(from));
    const most = sign === '?' ? 1 : to ? Number(to) : sign || comma ? least + 3 : least;
    return (random) => {
      let length = 0;
      const count = random.between(least, Math.min(most, least + 8));
      return times(count, () => {
        // Repeats inside repeats multiply.
        const text = length > 200 ? '' : part(random);
        length += text.length;
        return text;
      }).join('');
    };
  }
}
