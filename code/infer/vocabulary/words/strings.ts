import { bool, char, listOf, num, pattern, str } from '../types.js';
import { LONGEST, MISSING, outOfReach, type Word, word } from '../word.js';

type Method = 'toLowerCase' | 'toUpperCase' | 'trim' | 'trimStart' | 'trimEnd';

function method(name: Method, logic: string, cost: number): Word {
  return word([str], str, (s) => s[name](), { text: `{0}.${name}()`, logic, cost });
}

function pad(name: 'padStart' | 'padEnd', logic: string): Word {
  return word(
    [str, num, str],
    str,
    (s, n, fill) => (n > LONGEST ? outOfReach() : s[name](n, fill)),
    {
      text: `{0}.${name}({1}, {2})`,
      logic,
      cost: 2,
    },
  );
}

/** With the flag `g`, `test` would go on from where it last stopped. */
function matches(expression: RegExp, s: string): boolean {
  return s.search(expression) >= 0;
}

export const STRINGS = {
  characters: word([str], listOf(char), (s) => s.split(''), {
    text: '{0}',
    js: "{0}.split('')",
    logic: '{0}',
  }),
  string: word([char], str, (c) => c, { text: '{0}', logic: '(only {0})' }),
  codePoints: word([str], listOf(str), (s) => [...s], {
    text: '[...{0}]',
    logic: '(code-points {0})',
    cost: 2,
  }),
  code: word([char], num, (c) => c.charCodeAt(0), {
    text: '{0}.charCodeAt(0)',
    logic: '{0}',
    cost: 2,
  }),
  codeAt: word([str, num], num, (s, i) => s.charCodeAt(i), {
    text: '{0}.charCodeAt({1})',
    logic: '(nth {0} {1})',
  }),
  fromCode: word([num], char, String.fromCharCode, {
    text: 'String.fromCharCode({0})',
    logic: '(mod {0} 65536)',
  }),
  lower: method('toLowerCase', '(lower-case (if-ascii {0}))', 1),
  upper: method('toUpperCase', '(upper-case (if-ascii {0}))', 1),
  trim: method('trim', '(trimmed-start (trimmed-end {0}))', 1.5),
  trimStart: method('trimStart', '(trimmed-start {0})', 2),
  trimEnd: method('trimEnd', '(trimmed-end {0})', 2),
  padStart: pad('padStart', '(joined (padding {0} {1} {2}) {0})'),
  padEnd: pad('padEnd', '(joined {0} (padding {0} {1} {2}))'),
  repeat: word(
    [str, num],
    str,
    (s, n) => (n < 0 ? MISSING : n * s.length <= LONGEST ? s.repeat(n) : outOfReach()),
    { text: '{0}.repeat({1})', logic: '(repeated {0} {1})', cost: 2 },
  ),
  split: word([str, str], listOf(str), (s, gap) => s.split(gap), {
    text: '{0}.split({1})',
    logic: '(split-at {0} {1})',
    cost: 1.5,
  }),
  splitBy: word([str, pattern], listOf(str), (s, gap) => s.split(gap).map((part) => part ?? ''), {
    text: '{0}.split({1})',
    js: "{0}.split({1}).map((part) => part ?? '')",
    logic: '({1}.split {0})',
    cost: 1.5,
  }),
  join: word([listOf(str), str], str, (parts, gap) => parts.join(gap), {
    text: '{0}.join({1})',
    logic: '(joined-by {0} {1})',
    cost: 1,
  }),
  joinCharacters: word([listOf(char), str], str, (parts, gap) => parts.join(gap), {
    text: '{0}.join({1})',
    logic: '(joined-by (code-units {0}) {1})',
  }),
  joinNumbers: word([listOf(num), str], str, (parts, gap) => parts.join(gap), {
    text: '{0}.join({1})',
    logic: '(joined-by (map-in (|a number| {0}) (in-base |a number| 10)) {1})',
    cost: 2,
  }),
  contains: word([str, str], bool, (s, part) => s.includes(part), {
    text: '{0}.includes({1})',
    logic: '(>= (place-of {0} {1}) 0)',
    cost: 1,
  }),
  placeOf: word([str, str], num, (s, part) => s.indexOf(part), {
    text: '{0}.indexOf({1})',
    logic: '(place-of {0} {1})',
    cost: 1.5,
  }),
  replaceAll: word([str, str, str], str, (s, from, to) => s.replaceAll(from, to), {
    text: '{0}.replaceAll({1}, {2})',
    logic: '(replaced-everywhere {0} {1} {2})',
    cost: 2,
  }),
  replace: word([str, pattern, str], str, (s, from, to) => s.replace(from, to), {
    text: '{0}.replace({1}, {2})',
    logic: '({1}.replace {0} {2})',
    cost: 1.5,
  }),
  isAscii: word([str], bool, (s) => /^\p{ASCII}*$/u.test(s), {
    text: '{0} is ASCII',
    js: '/^\\p{ASCII}*$/u.test({0})',
    logic: '(is-ascii {0})',
  }),
  matches: word([pattern, str], bool, matches, { text: '{0}.test({1})', logic: '({0}.test {1})' }),
  allMatches: word(
    [str, pattern],
    listOf(str),
    (s, p) => (p.global ? [...(s.match(p) ?? [])] : MISSING),
    {
      text: 'matches({0}, {1})',
      js: '({0}.match({1}) ?? [])',
      also: ['{0}.match({1}) ?? []', '{0}.match({1}) ∨ []'],
      logic: '({1}.matches {0})',
      cost: 1.5,
    },
  ),
};
