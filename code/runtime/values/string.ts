import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import { ASCII, BEYOND_ASCII, DIGITS, LOWER, PUNCTUATION, SPACES, UPPER } from './alphabets.js';
import type { Draw } from './draw.js';
import { FORMATS, type Format } from './formats.js';
import type { Arbitrary, Representation } from './kind.js';
import { mutatedList, relatedList, shorterLists } from './lists.js';
import { fillerOf, nearMiss, separated } from './texts.js';

const WORDS = "a I an to the foo bar baz http Hello World XML id level noon v2 42 it's".split(' ');
const SEPARATORS = [' ', ' ', ' ', '', '', '-', '_', '  ', ', ', '.', '/', '\n'];
const WIDE = [LOWER, LOWER, UPPER, UPPER, DIGITS, PUNCTUATION, SPACES, BEYOND_ASCII, BEYOND_ASCII];
const SAMPLES = [
  ...['0', '-1', '+7', '007', '3.14', '-0.5', '1e3', '0x1F', '1,000', '12px', '1.2.3', '50%'],
  ...['2024-02-29', '12:30:05', 'a@b.co', 'http://a.b/c?d=1&e=2#f', '/a/b.txt', '../a', '#ff00aa'],
  ...['127.0.0.1', '<b>a</b>', '{"a":[1]}', 'a=1', 'true', 'null', '%20', '$&', 'a\\b'],
];
const BRACKETS = ['()', '[]', '{}', '<>'];

export const string: Arbitrary<string> & Representation<string> = {
  fits: (value) => typeof value === 'string',
  generate: (draw, _, depth) => makeString(draw, depth > 0),
  mutate(text, draw) {
    const { random } = draw;
    const piece = () => (random.chance(0.75) ? makeCharacter(draw) : makeString(draw, true));
    const change = (old: string): string =>
      random.pick([piece(), piece(), old.toUpperCase(), old.toLowerCase()]);
    return mutatedList(draw, [...text], piece, change).join('');
  },
  *shrink(text) {
    for (const fewer of shorterLists([...text])) yield fewer.join('');
    for (const old of new Set(text)) for (const plain of 'ab') yield text.replaceAll(old, plain);
  },
  fastCheck: (emitter) => emitter.string,
  size(text) {
    let size = 0;
    for (let i = 0; i < text.length; i++) size += characterSize(text.charCodeAt(i));
    return size;
  },
  key: (text) => JSON.stringify(text),
  show(text) {
    const escaped = (unit: string): string =>
      `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return JSON.stringify(text).replace(/(?! )[\p{C}\p{Z}\p{M}]/gu, (invisible) =>
      invisible.split('').map(escaped).join(''),
    );
  },
};

/** The texts of one call are mostly of one kind, so that they have something in common. */
function makeString(draw: Draw, isElement: boolean): string {
  const { random, strings } = draw;
  if (!draw.nextText || random.chance(0.12)) draw.nextText = textMaker(draw);
  const isRelated = strings.length > 0 && random.chance(isElement ? 0.25 : 0.45);
  let text = isRelated ? relatedTo(random.pick(strings), draw) : draw.nextText();
  if (isElement && !isRelated && random.chance(0.6)) {
    const isWord = draw.space.literals.words.includes(text);
    if (!isWord) text = [...text].slice(0, random.pick([1, 1, 2, 3])).join('');
  }
  strings.push(text);
  if (!isElement) draw.lengths.push(text.length);
  return text;
}

function makeCharacter(draw: Draw): string {
  const { random } = draw;
  const { characters } = draw.space.literals;
  if (characters.length > 0 && random.chance(0.4)) return random.pick(characters);
  return random.pick(random.pick(WIDE));
}

function textMaker(draw: Draw): () => string {
  const { random, scale } = draw;
  const { characters, words, patterns, formats, separators } = draw.space.literals;
  const over = (alphabet: readonly string[]) => () => {
    const text = times(draw.length(), () => random.pick(alphabet));
    if (!random.chance(0.1)) return text.join('');
    const half = text.slice(0, Math.ceil(text.length / 2));
    return [...half, ...half.toReversed().slice(text.length % 2)].join('');
  };
  const few = (pick: () => string) => over(times(random.between(1, 4), pick));
  const pieces = (): number => random.between(1, Math.round(2 + 3 * scale));
  const formatted = (among: readonly Format[]) => {
    const { make } = random.pick(among);
    return () => {
      const text = make(fillerOf(draw));
      return random.chance(0.15) ? nearMiss(text, draw) : text;
    };
  };
  if (formats.length > 0 && random.chance(0.25)) return formatted(formats);
  if (separators.length > 0 && random.chance(0.15)) return () => separated(draw);
  if (words.length + characters.length > 0 && random.chance(0.4)) {
    const pairs = BRACKETS.filter((pair) => [...pair].every((one) => characters.includes(one)));
    const token = (): string => {
      if (patterns.length > 0 && random.chance(0.45)) return random.pick(patterns).sample(random);
      if (words.length > 0 && random.chance(0.6)) return random.pick(words);
      return random.chance(0.5) ? random.pick(characters) : random.pick(['a', 'b', '1', ' ', 'A']);
    };
    const own = [
      token,
      () => times(pieces(), token).join(''),
      () => times(pieces(), token).join(random.pick(['', ' '])),
      over(characters),
      few(() => random.pick(characters)),
      over([...times(3, () => random.pick(characters)), 'a', 'b']),
    ];
    if (pairs.length > 0) own.push(() => nested(pairs, draw.length() >> 1, random));
    return random.pick(own);
  }
  const choice = random.fraction();
  if (choice < 0.22) return over(random.pick([['a', 'b'], ['a', 'b'], ['a', 'b', 'c'], ['a']]));
  if (choice < 0.3) return over(random.pick([['0', '1'], DIGITS]));
  if (choice < 0.38)
    return over(random.pick([LOWER, LOWER, UPPER, [...'aAbB'], [...'ab '], [...'ab😀']]));
  if (choice < 0.58) return () => phrase(pieces(), random);
  if (choice < 0.61 && scale > 0.3) return () => random.pick(SAMPLES);
  if (choice < 0.64 && scale > 0.3) return formatted(Object.values(FORMATS));
  if (choice < 0.75) return few(() => makeCharacter(draw));
  if (choice < 0.82 || scale < 0.2) return over(ASCII);
  return () => times(draw.length(), () => makeCharacter(draw)).join('');
}

function phrase(count: number, random: Random): string {
  const separator = random.pick(SEPARATORS);
  const cased = (word: string): string =>
    random.pick([word, word, word, word[0].toUpperCase() + word.slice(1), word.toUpperCase()]);
  const word = (): string =>
    random.chance(0.08) ? random.pick(BEYOND_ASCII) + random.pick(WORDS) : random.pick(WORDS);
  const edge = (): string => (random.chance(0.15) ? random.pick([separator, ' ', '!']) : '');
  return edge() + times(count, () => cased(word())).join(separator) + edge();
}

function nested(pairs: readonly string[], count: number, random: Random): string {
  if (count <= 0) return random.chance(0.15) ? 'a' : '';
  const [[open, close], inside] = [random.pick(pairs), random.between(0, count - 1)];
  return open + nested(pairs, inside, random) + close + nested(pairs, count - 1 - inside, random);
}

function relatedTo(text: string, draw: Draw): string {
  const { random } = draw;
  const other = (): string => draw.nextText?.() ?? '';
  const changed = relatedList([...text], random, () => [...other()]).join('');
  return random.chance(0.06) ? random.pick([text.toUpperCase(), text.toLowerCase()]) : changed;
}

function characterSize(code: number): number {
  if (code >= 97 && code <= 122) return 2 + Math.min(code - 97, 5) / 10;
  return code >= 32 && code < 127 ? 3 : 4;
}
