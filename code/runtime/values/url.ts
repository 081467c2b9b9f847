// `URL`, and the two lists of names and values: `URLSearchParams` and `Headers`. The sandbox makes
// these classes when they are first named, so a codec knows its values by their tag.
import { STRING } from '../../frontend/signature/shape.js';
import type { Draw } from './draw.js';
import { generate, showValue, sizeOf } from './index.js';
import type { BuiltinKind } from './kind.js';
import { mutatedList, shorterLists } from './lists.js';
import { string } from './string.js';

type Entry = [name: string, value: string];
type List = URLSearchParams | Headers;

const PLAINEST = 'http://a.co/';
const SCHEMES = ['https', 'https', 'https', 'http', 'http', 'ws', 'ftp'];
const HOSTS = ['example.com', 'www.example.com', 'a.co', 'localhost', '127.0.0.1', '[::1]'];
const NAMES = ['a', 'b', 'q', 'id', 'page'];

function isTagged(this: { readonly name: string }, value: unknown): boolean {
  return Object.prototype.toString.call(value) === `[object ${this.name}]`;
}

function textFor(draw: Draw): string {
  return generate(draw, STRING, draw.random.between(0, 1)) as string;
}

/** Mostly one that the code or another argument has. */
function nameFor(draw: Draw): string {
  const { random, strings, space } = draw;
  const known = random.pick([space.literals.words, space.literals.words, strings, NAMES]);
  const name = random.pick(known.length > 0 ? known : NAMES);
  strings.push(name);
  return name;
}

function entryFor(draw: Draw): Entry {
  return [nameFor(draw), textFor(draw)];
}

function makeUrl(draw: Draw): URL {
  const { random } = draw;
  const made = new URL(`${random.pick(SCHEMES)}://${random.pick(HOSTS)}`);
  // A setter ignores what it cannot use.
  if (random.chance(0.2)) made.hostname = nameFor(draw);
  if (random.chance(0.15)) made.port = random.pick(['80', '443', '3000', '8080']);
  if (random.chance(0.05)) [made.username, made.password] = entryFor(draw);
  const segments = draw.several(1, () => (random.chance(0.5) ? nameFor(draw) : textFor(draw)));
  made.pathname = segments.join('/') + (random.chance(0.2) ? '/' : '');
  if (random.chance(0.5))
    made.search = `${new URLSearchParams(draw.several(1, () => entryFor(draw)))}`;
  if (random.chance(0.2)) made.hash = textFor(draw);
  return made;
}

const url: BuiltinKind<URL, string> = {
  name: 'URL',
  is: isTagged,
  encode: ({ href }) => href,
  decode: (href) => new URL(href),
  generate: makeUrl,
  mutate({ href }, draw) {
    const changed = new URL(href);
    const part = draw.random.pick(['pathname', 'pathname', 'search', 'hash', 'host'] as const);
    changed[part] = string.mutate?.(changed[part], draw) ?? '';
    return changed;
  },
  *shrink({ href, origin }) {
    const texts = [href.replace(`${origin}/`, PLAINEST), ...(string.shrink?.(href, STRING) ?? [])];
    for (const text of texts)
      if (/^(https?|ws|ftp):\/\/./.test(text) && URL.canParse(text)) yield new URL(text);
  },
  perturb: ({ href }) => new URL(`${href}x`.replace(/^[^/]*$/, PLAINEST), PLAINEST),
  fastCheck: ({ fc }) => `${fc}.webUrl({ withQueryParameters: true }).map((href) => new URL(href))`,
  size: ({ href }) => sizeOf(href) / 2,
  keyCode: 'v.href',
  show: ({ href }) => `new URL(${showValue(href)})`,
};

/** `isAllowed` tells the entries that the class takes. */
function list(name: string, isAllowed: (entry: Entry) => boolean): BuiltinKind<List, Entry[]> {
  // `Headers` joins the values of one name, and trims the result only when it is copied.
  const make = (entries: Entry[]): List => kind.decode([...kind.decode(entries.filter(isAllowed))]);
  const kind: BuiltinKind<List, Entry[]> = {
    name,
    is: isTagged,
    encode: (entries) => [...entries],
    decode(entries) {
      return this.name === 'Headers' ? new Headers(entries) : new URLSearchParams(entries);
    },
    generate: (draw) => make(draw.several(1, () => entryFor(draw))),
    mutate(entries, draw) {
      const change = ([key, text]: Entry): Entry => [key, string.mutate?.(text, draw) ?? ''];
      return make(mutatedList(draw, [...entries], () => entryFor(draw), change));
    },
    *shrink(value) {
      const entries = [...value];
      for (const fewer of shorterLists(entries)) yield make(fewer);
      for (const [i, [key, text]] of entries.entries())
        for (const less of string.shrink?.(text, STRING) ?? [])
          yield make(entries.with(i, [key, less]));
    },
    perturb: (entries) => make([...entries, ['x', 'x']]),
    fastCheck: ({ fc }) =>
      `${fc}.array(${fc}.tuple(${fc}.constantFrom('a', 'b', 'id'), ${fc}.string())).map((pairs) => new ${name}(pairs))`,
    size: (entries) => sizeOf([...entries]),
    keyCode: 'JSON.stringify([...v])',
    show: (entries) => `new ${name}(${showValue([...entries]).replace(/^\[\]$/, '')})`,
  };
  return kind;
}

export const URLS: readonly BuiltinKind[] = [
  url,
  list('URLSearchParams', () => true),
  list('Headers', ([key, text]) => /^[\w!#$%&'*+.^`|~-]+$/.test(key) && /^[\t -~]*$/.test(text)),
];
