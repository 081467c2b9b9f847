// Texts in the formats that programs read, which random characters would never form.
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import { BEYOND_ASCII, DIGITS, LOWER, UPPER } from './alphabets.js';

/** What a format fills its free parts with. */
export interface Filler {
  readonly random: Random;
  /** A word of the code, a part of another argument, or a plain one. */
  word(): string;
  /** A property that the code reads, or two with a dot. */
  key(): string;
}

export interface Format {
  /** Matches a word in the names or strings of code that deals with the format, in lower case. */
  readonly cue: RegExp;
  /** Matches the built-ins that parse it. */
  readonly reader?: RegExp;
  make(filler: Filler): string;
}

const HEX = [...'0123456789abcdef'];
const some = <T>(random: Random, most: number, make: () => T): T[] =>
  times(random.between(1, most), make);
const oneOf = (random: Random, options: string): string => random.pick(options.split(' '));
const seldom = (random: Random, text: string): string => (random.chance(0.3) ? text : '');
const hex = (random: Random, length: number): string =>
  times(length, () => random.pick(HEX)).join('');
const twoDigits = (n: number): string => `${n}`.padStart(2, '0');

function percent({ random, word }: Filler): string {
  const escaped = (): string =>
    random.chance(0.85)
      ? oneOf(random, '%20 %20 %41 %2F %2f %25 %2520 %3D %26 %3F %2B %0A %C3%A9 %E2%82%AC + +')
      : oneOf(random, '% %2 %zz %C3 %E0%A4%A %F0%9F%98%80 %00');
  return (
    some(random, 3, () => seldom(random, word()) + escaped()).join('') + seldom(random, word())
  );
}

function query(filler: Filler): string {
  const { random, word } = filler;
  const part = (): string => (random.chance(0.2) ? percent(filler) : word());
  return some(
    random,
    3,
    () => part() + (random.chance(0.85) ? `=${part()}` : seldom(random, '=')),
  ).join('&');
}

function path(filler: Filler): string {
  const { random, word } = filler;
  const segment = (): string =>
    random.chance(0.75) ? word() : random.pick(['', '.', '..', '*', `:${word()}`, percent(filler)]);
  const end = random.pick(['', '', '', '/', `.${word()}`, '.html', '.tar.gz', '.PNG']);
  return (random.chance(0.75) ? '/' : '') + some(random, 3, segment).join('/') + end;
}

function host({ random, word }: Filler): string {
  const name = oneOf(
    random,
    'example.com www.example.com a.b.co.uk localhost EXAMPLE.org 192.0.2.1',
  );
  return random.chance(0.25) ? `${word()}.${oneOf(random, 'com org io')}` : name;
}

function url(filler: Filler): string {
  const { random, word } = filler;
  const scheme = oneOf(
    random,
    'https:// https:// https:// http:// http:// ws:// // mailto: file:///',
  );
  const origin = scheme + (random.chance(0.05) ? 'a:b@' : '') + host(filler);
  return (
    (random.chance(0.9) ? origin + seldom(random, oneOf(random, ':80 :443 :8080')) : '') +
    (random.chance(0.8) ? path(filler).replace(/^\/?/, '/') : '') +
    (random.chance(0.6) ? `?${query(filler)}` : '') +
    (random.chance(0.15) ? `#${word()}${seldom(random, `?${query(filler)}`)}` : '')
  );
}

function json({ random, word, key }: Filler): string {
  const plain = () =>
    random.pick([word(), word(), word(), random.between(-2, 20), 1.5, true, null]);
  const value = (depth: number): unknown => {
    if (depth > 1 || random.chance(depth === 0 ? 0.12 : 0.8)) return plain();
    if (random.chance(0.25)) return times(random.between(0, 3), () => value(depth + 1));
    const fields = new Map<string, unknown>();
    for (const path of times(random.between(0, 6), key)) {
      const [name, inner] = path.split('.');
      const old = inner === undefined ? undefined : fields.get(name);
      const others = typeof old === 'object' ? old : {};
      fields.set(name, inner === undefined ? value(depth + 1) : { ...others, [inner]: plain() });
    }
    return Object.fromEntries(fields);
  };
  return JSON.stringify(value(0), null, random.chance(0.1) ? 1 : 0);
}

function time({ random }: Filler): string {
  const parts = [random.pick([0, 9, 12, 23]), random.pick([0, 5, 30, 59]), random.between(0, 59)];
  return parts.slice(0, random.between(2, 3)).map(twoDigits).join(':');
}

function date(filler: Filler): string {
  const { random } = filler;
  const year = random.pick([1970, 1999, 2000, 2023, 2024, 2024, random.between(1950, 2060)]);
  const month = random.pick([1, 2, 12, random.between(1, 12)]);
  const day = random.pick([1, 28, 29, 31, random.between(1, 28), random.between(1, 28)]);
  const iso = `${year}-${twoDigits(month)}-${twoDigits(day)}`;
  const instant = new Date(Date.UTC(year, month - 1, day, random.between(0, 23)));
  const zone = random.pick(['', 'Z', 'Z', '+02:00', '-05:00']);
  return random.pick([
    ...[iso, iso, iso, `${iso}T${time(filler)}${zone}`, `${iso} ${time(filler)}`],
    ...[instant.toISOString(), instant.toISOString(), instant.toUTCString(), iso.slice(0, 7)],
  ]);
}

function numeral({ random }: Filler): string {
  const whole = `${random.between(0, random.pick([3, 12, 100, 300, 70_000]))}`;
  if (random.chance(0.5)) return whole;
  const sign = seldom(random, oneOf(random, '- - + 0'));
  const end = oneOf(random, '.5 .25 .99 .0 .005 . ,5 ,000 ,000.50 e3 px %');
  return random.chance(0.1)
    ? oneOf(random, '0x1F Infinity NaN -0 .5 1e21')
    : sign + whole + (random.chance(0.7) ? end : '');
}

function base64({ random, word }: Filler): string {
  const bytes = random.chance(0.5)
    ? Buffer.from(some(random, 2, word).join(':'))
    : Buffer.from(
        times(random.between(1, 9), () => random.pick([0, 65, 251, 255, random.between(0, 255)])),
      );
  return bytes.toString(random.chance(0.7) ? 'base64' : 'base64url');
}

function ip({ random }: Filler): string {
  const octet = () => random.pick([0, 0, 1, 10, 127, 168, 192, 255, random.between(0, 260)]);
  const four = times(4, octet).join('.');
  if (random.chance(0.45)) return four + (random.chance(0.2) ? oneOf(random, '/24 /8 :80') : '');
  const group = () => random.pick(['0', '0', '1', 'ffff', 'fe80', 'DB8', '0db8', hex(random, 4)]);
  const groups = (most: number) => times(random.between(0, most), group).join(':');
  const short = `${groups(3)}::${groups(3)}`;
  const others = [`::ffff:${four}`, `::${four}`, `[${short}]:80`, `${short}%eth0`, `${short}/64`];
  return random.pick([short, short, times(8, group).join(':'), random.pick(others)]);
}

function quoted({ random, word }: Filler): string {
  const mark = oneOf(random, '" " " \'');
  const inside = () => random.pick([word(), word(), ' ', ',', ';', '=', `\\${mark}`, '\\\\', '\n']);
  return mark + times(random.between(0, 3), inside).join('') + mark;
}

/** As in an HTTP header: items with parameters. */
function header(filler: Filler): string {
  const { random, word } = filler;
  const value = () =>
    random.pick([word, word, () => quoted(filler), () => percent(filler), () => numeral(filler)])();
  const pair = (): string => `${word()}${random.pick(['=', '=', '=', ' = '])}${value()}`;
  const space = random.pick(['', ' ', ' ']);
  if (random.chance(0.4)) return some(random, 3, pair).join(`;${space}`);
  const weight = (): string => `q=${oneOf(random, '0 0.1 0.5 0.8 1 1.0 2 -1')}`;
  const item = (): string =>
    [
      random.chance(0.5)
        ? word()
        : oneOf(random, 'text/html application/json image/svg+xml */* en-US'),
      ...times(random.between(0, 2), () => random.pick([pair, weight])()),
    ].join(`;${space}`);
  return some(random, 3, item).join(`,${space}`);
}

function color({ random }: Filler): string {
  const channels = times(3, () => random.pick([0, 255, random.between(0, 255)])).join(', ');
  const code = `#${hex(random, random.pick([3, 6, 6, 6, 4, 8]))}`;
  const named = oneOf(random, 'red black white transparent #000000 #fff');
  return random.pick([
    code,
    code,
    code.toUpperCase(),
    named,
    `rgb(${channels})`,
    `rgba(${channels}, 0.5)`,
  ]);
}

function unicode({ random, word }: Filler): string {
  const half = (): string => random.pick(['\ud83d', '\ude00']);
  const piece = () =>
    random.chance(0.06) ? half() : random.pick([word(), random.pick(BEYOND_ASCII)]);
  return some(random, 4, piece).join('');
}

export const FORMATS: Readonly<Record<string, Format>> = {
  percent: {
    cue: /^(uri|unescape|percent)$/,
    reader: /^(decodeURI(Component)?|unescape)$/,
    make: percent,
  },
  query: { cue: /^(query|querystring)$/, reader: /^URLSearchParams$/, make: query },
  url: {
    cue: /^(urls?|uri|href|link|origin|referr?er|https?)$/,
    reader: /^URL(\.\w+)?$/,
    make: url,
  },
  path: {
    cue: /^(paths?|pathname|route|file|filename|dir|extension)$/,
    reader: /^(path\.)?(join|normalize|relative|(base|dir|ext)name)$/,
    make: path,
  },
  host: { cue: /^(host|hostname|domain)$/, make: host },
  email: { cue: /^e?mail$/, make: (filler) => `${filler.word()}@${host(filler)}` },
  json: { cue: /^json$/, reader: /^JSON\.parse$/, make: json },
  date: { cue: /^(dates?|day|iso|timestamp|expires)$/, reader: /^Date(\.parse)?$/, make: date },
  time: { cue: /^time$/, make: time },
  zone: {
    cue: /^(timezone|zone|tz)$/,
    make: ({ random }) => oneOf(random, 'UTC Europe/Paris America/New_York Asia/Kolkata'),
  },
  locale: {
    cue: /^(locales?|lang|language)$/,
    make: ({ random }) => oneOf(random, 'en-US en-US en de-DE fr fr-FR ja-JP pt-BR ar'),
  },
  currency: { cue: /^currency$/, make: ({ random }) => oneOf(random, 'USD EUR JPY GBP $ €') },
  numeral: {
    cue: /^(amount|price|port|decimal|numeric)$/,
    reader: /^(Number|BigInt|(Number\.)?parse(Int|Float))$/,
    make: numeral,
  },
  version: {
    cue: /^(version|semver)$/,
    make: ({ random }) =>
      times(random.pick([2, 3, 3]), () => random.pick([0, 1, 2, 10])).join('.') +
      seldom(random, '-rc.1'),
  },
  base64: { cue: /^(base64\w*|b64)$/, reader: /^atob$/, make: base64 },
  hex: { cue: /^hex$/, make: ({ random }) => hex(random, random.pick([2, 3, 4, 6, 8, 32])) },
  uuid: {
    cue: /^[ug]uid$/,
    make: ({ random }) =>
      `${hex(random, 8)}-${hex(random, 4)}-4${hex(random, 3)}-a${hex(random, 3)}-${hex(random, 12)}`,
  },
  token: {
    cue: /^(token|jwt|secret)$/,
    make(filler) {
      const { random } = filler;
      const part = () => Buffer.from(json(filler)).toString('base64url');
      const plain = times(16, () => random.pick(random.pick([LOWER, UPPER, DIGITS]))).join('');
      return random.chance(0.5) ? plain : `${part()}.${part()}.${plain}`;
    },
  },
  ip: { cue: /^(ip|ipv[46]|addr|cidr)$/, make: ip },
  quoted: { cue: /^(quoted?|unquote|csv)$/, make: quoted },
  header: { cue: /^(headers?|cookies?|accept|mime)$/, make: header },
  color: { cue: /^(colou?rs?|rgba?)$/, make: color },
  markup: {
    cue: /^(html|xml|svg|markup)$/,
    make: ({ random, word }) =>
      some(random, 3, () =>
        random.pick([`<b>${word()}</b>`, `<a href="${word()}">`, '&amp;', '&#39;', word()]),
      ).join(''),
  },
  unicode: {
    cue: /^(utf8?|unicode|encoder)$/,
    reader: /^(encodeURI(Component)?|btoa)$/,
    make: unicode,
  },
};

export function formatReadBy(callee: string): string | undefined {
  return Object.keys(FORMATS).find((name) => FORMATS[name].reader?.test(callee));
}

const suggested = new Map<string, Format[]>();

/** Those that a word in the name suggests, as in `baseUrl` or `MAX_DATE`. */
export function formatsNamedIn(name: string): Format[] {
  let formats = suggested.get(name);
  if (!formats) {
    const words = name.match(/IPv\d|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*/g) ?? [];
    formats = Object.values(FORMATS).filter(({ cue }) =>
      words.some((word) => cue.test(word.toLowerCase())),
    );
    if (suggested.size > 5000) suggested.clear();
    suggested.set(name, formats);
  }
  return formats;
}
