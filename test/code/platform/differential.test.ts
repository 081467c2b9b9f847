import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { openSandbox, outcomeInNode } from './support.js';

const of = (words: string) => fc.constantFrom(...words.split(' '));
const joined = (words: string) => fc.array(of(words), { maxLength: 6 }).map((all) => all.join(''));
const text = joined('a B é ß 😀 \ud800 \0 \t % %20 %e9 + & = ? # / . .. : 0 7f YQ == , İ');
const url = fc
  .tuple(of('https://a.b http://u:p@É.c:80 file:// mailto: x://h /p '), text)
  .map((parts) => parts.join(''));
const path = joined('/ / a b. . .. .c');
const small = fc.integer({ min: -2, max: 9 });
const number = fc.oneof(small, fc.double({ min: -1e4, max: 1e4, noNaN: true }), fc.integer());
const bytes = fc.array(fc.nat(255), { maxLength: 12 });
const encoding = of('utf8 hex base64 base64url latin1 ascii utf16le nonsense');
const locale = of('en-US de tr ja-JP ar-EG en_US');
const data = fc.jsonValue({ maxDepth: 2 });
const time = fc.integer().map((n) => n * 1000);
/** Long ones are merged by galloping. */
const runs = fc
  .array(fc.tuple(fc.nat(300), fc.nat(70), fc.integer({ min: -1, max: 3 })), {
    maxLength: 12,
    size: 'max',
  })
  .map((all) =>
    all.flatMap(([first, length, step]) => Array.from({ length }, (_, i) => first + i * step)),
  );
const part = of('href protocol username password host hostname port pathname search hash');

/** A body, and its arguments `a`, `b` and `c`. */
const CASES: [string, ...fc.Arbitrary<unknown>[]][] = [
  ['const u = new URL(a); return [u, u.origin, u.host, u.pathname, [...u.searchParams]]', url],
  ['[URL.canParse(a, b), new URL(a, new URL(b)).href]', text, url],
  ['const u = new URL(a), q = u.searchParams; u[b] = c; return [u, [...q]]', url, part, text],
  [
    'const u = new URL(a); u.searchParams.set(b, c); return [u, u.searchParams.size]',
    url,
    text,
    text,
  ],
  [
    'const q = new URLSearchParams(a); q.append(b, 1); q.sort(); return [q + "", q.getAll(b), q.has(b, "1"), q.get("a")]',
    text,
    text,
  ],
  ['[...new URLSearchParams(a).keys()]', data],
  ['const q = new URLSearchParams("a&b&c"); for (const [k] of q) q.delete(k); return String(q)'],
  [
    'const h = new Headers({ B: a }); h.append("b", b); h.append("Set-Cookie", a); return [[...h], h.get("B"), h.has(b)]',
    text,
    text,
  ],
  ...[
    'new Response(a, { status: b, headers: { A: "1" } })',
    'new Response(b > 204 ? new URLSearchParams({ a }) : b > 200 ? null : new TextEncoder().encode(a))',
    'new Response(null, new Response(a, { status: b, statusText: a }))',
    'Response.json(b > 200 ? { a } : undefined, { status: b })',
    'Response.redirect("http://a.b/" + a, b)',
    'new Request(new URL("http://a.b/" + a), { method: b > 204 ? "post" : "GET", body: b > 200 ? a : null })',
    'new Request(new Request("http://a.b", { method: "PUT", body: a, cache: "reload" }), { headers: { b } })',
  ].map((made): (typeof CASES)[0] => [
    `const m = ${made}, copy = m.clone(), failed = (e) => e.name;
    const head = [m.status, m.ok, m.statusText, m.url, m.method, m.cache, [...m.headers], String(m)];
    return (async () => [head, await m.text(), m.bodyUsed, await m.arrayBuffer().catch(failed), await copy.json().catch(failed)])()`,
    text,
    fc.constantFrom(200, 200, 204, 302, 404, 99),
  ]),
  [
    `const headers = { 'Content-Type': ['application/x-www-form-urlencoded; a', 'text/plain', 'multipart/form-data'][b] };
    return new Response(a + '&k=1&k=2', { headers }).formData().then((form) => {
      const seen = [String(form), form.get(a), form.getAll('k'), form.has('k')];
      form.append(a, b), form.set('k', a), form.delete(''), form.forEach((...args) => seen.push(args.slice(0, 2)));
      return [seen, [...form], [...form.keys()]];
    }, (e) => e.name)`,
    text,
    fc.constantFrom(0, 0, 1, 2),
  ],
  [
    `return new Promise((end) => {
      const log = [], note = (word) => log.push(word);
      const each = setInterval(() => note('i') > 4 && (clearInterval(each), end([log, each.unref().hasRef()])), 5);
      setTimeout(() => (note(1), queueMicrotask(() => note(2))));
      setTimeout(note, -1, 3);
      clearTimeout(+setTimeout(note, 0, 4));
    })`,
  ],
  ['[btoa(a), atob(btoa(a))]', text],
  ['atob(a)', text],
  ['new TextEncoder().encode(a)', text],
  [
    'const to = new Uint8Array(b + 2); return [new TextEncoder().encodeInto(a, to), to]',
    text,
    small,
  ],
  [
    'new TextDecoder(b, { fatal: c }).decode(Uint8Array.from(a).buffer)',
    bytes,
    of('utf-8 utf-16le x'),
    fc.boolean(),
  ],
  [
    'const d = new TextDecoder(); return [...new TextEncoder().encode(a)].map((n) => d.decode(Uint8Array.of(n), { stream: true }))',
    text,
  ],
  ['[Buffer.from(a, b).toString(c), Buffer.byteLength(a, b)]', text, encoding, encoding],
  ['Buffer.from(a)', data],
  ['Buffer.alloc(a, b)', small, text],
  [
    'const x = Buffer.from(a); x.slice(b, c).fill(1); return [x, x.indexOf(1), x.map((n) => n + 1)]',
    bytes,
    small,
    small,
  ],
  [
    'const x = Buffer.alloc(12); return [x.writeInt32LE(a, b), x.readUInt16BE(b), x.readDoubleBE(b), x]',
    number,
    small,
  ],
  ['const x = Buffer.alloc(5); return [Buffer.from(a).copy(x, b, c), x]', bytes, small, small],
  ['Buffer.concat([Buffer.from(a), Uint8Array.from(a)], b + 2)', bytes, small],
  [
    'new Intl.NumberFormat(b, { style: "currency", currency: "EUR" }).formatToParts(a)',
    number,
    locale,
  ],
  [
    '[a.toLocaleString(b), BigInt(Math.round(a)).toLocaleString(b), [a, null, -0].toLocaleString(b)]',
    number,
    locale,
  ],
  [
    '[a.localeCompare(b, c), a.toLocaleUpperCase(c), [a, b].sort(Intl.Collator(c).compare)]',
    text,
    text,
    locale,
  ],
  [
    'const o = { timeZone: "Asia/Kolkata" }; return [new Date(a).toLocaleString(b, o), Intl.DateTimeFormat(b, o).formatRange(new Date(a), a + 1e9)]',
    time,
    locale,
  ],
  [
    '[new Intl.PluralRules(b).select(a), new Intl.RelativeTimeFormat(b).format(a, "day"), new Intl.ListFormat(b).format(new Set("abc"))]',
    small,
    locale,
  ],
  ['const s = new Intl.Segmenter("en").segment(a); return [[...s], s.containing(b)]', text, small],
  [
    'const l = new Intl.Locale(a).maximize(); return [l.region, l.getWeekInfo?.() ?? l.weekInfo, String(l), new Intl.DisplayNames([l], { type: "region" }).of("FR")]',
    locale,
  ],
  [
    'structuredClone([a, new Map([[1, Float64Array.of(b)]]), Buffer.of(1)[0], new Date(0), Object(1n) + 1n])',
    data,
    number,
  ],
  [
    'const e = structuredClone(new RangeError(a, { cause: 1 })); return [e instanceof RangeError, e.message, e.cause]',
    text,
  ],
  ['structuredClone({ f() {} })'],
  [
    'const p = require("node:path").posix; return [p.join(a, b), p.parse(a), p.resolve("/", a, b), p.relative("/" + a, "/" + b), p.win32.normalize(a)]',
    path,
    path,
  ],
  ['require("path").basename(a)', data],
  [
    'require("assert")[c](a, b)',
    data,
    data,
    of('ok equal notStrictEqual deepEqual notDeepStrictEqual ifError'),
  ],
  [
    'try { require("assert/strict").deepEqual(a, b) } catch (e) { return [e.message, e.actual] }',
    data,
    data,
  ],
  [
    'const u = require("util"); return [u.format("%s %d", a, b, a), u.inspect(a), u.isDeepStrictEqual(a, b)]',
    data,
    data,
  ],
  ['require("util").promisify((x, done) => done(null, x))(a)', small],
  ['const q = require("querystring"); return q.stringify(q.parse(a))', text],
  [
    'require("crypto").createHash(b).update(a).update(a, c).digest("hex")',
    text,
    of('md5 sha256 x'),
    of('utf8 latin1'),
  ],
  ['require("crypto").createHmac("sha1", a).update(Buffer.from(b)).digest()', text, bytes],
  [
    `const { subtle } = crypto, bytes = Uint8Array.from(a);
    return subtle.importKey('raw', bytes, { name: 'HMAC', hash: b }, false, ['sign', 'verify']).then(async (key) => {
      const mac = await subtle.sign('HMAC', key, bytes);
      return [mac, key instanceof CryptoKey, key.algorithm.length, await subtle.verify('HMAC', key, mac, bytes.reverse())];
    })`,
    bytes,
    of('SHA-256 MD5'),
  ],
  ['crypto.subtle.digest(b, Uint8Array.from(a))', bytes, of('SHA-1 sha-256 MD5')],
  [
    '[typeof fetch, typeof setTimeout, typeof WebAssembly, {} instanceof Request, URL.name, String(new Headers())]',
  ],
  [
    'Object.getOwnPropertyNames(Math).sort().filter((k) => /^(a|c|e|h|l|p|s[iq]|t)./.test(k)).map((k) => Math[k](a, b))',
    number,
    number,
  ],
  [
    '[(a / 7).toString(b + 5), parseInt("z".repeat(b + 9), 36), Math.hypot(), Math.atan2(-0, -1)]',
    number,
    small,
  ],
  ['[Date.parse(a), +new Date(a)]', joined('2020 -1 -02 / Jan 3 , T03:04 Z GMT +01:00 a')],
  [
    'try { return JSON.parse(a) } catch (e) { return [e.message, e instanceof SyntaxError, e.constructor === SyntaxError] }',
    joined('{ } [ "a" : 1 , x'),
  ],
  ...['a.sort(order)', 'a.toSorted(order)', 'Int32Array.from(a).sort(order)'].map(
    (sort): (typeof CASES)[0] => [
      `let seen = 0;
     const order = (x, y) => { seen = (seen * 31 + x * 7 + y) | 0; return [x - y, x > y ? 1 : -1, +(x > y), (x >> 3) - (y >> 3), seen % 9][b] };
     return [${sort}, seen]`,
      runs,
      fc.nat(4),
    ],
  ),
  ['Object.entries([3, , undefined, ...a].sort((x, y) => (x > y ? 1 : -1)))', bytes],
];

let inSandbox: Awaited<ReturnType<typeof openSandbox>>;
beforeAll(async () => {
  inSandbox = await openSandbox();
});

it.each(CASES)('agrees with Node on %s', async (body, ...arbitraries) => {
  const numRuns = arbitraries.length > 0 ? 25 : 1;
  for (const args of fc.sample(fc.tuple(...arbitraries), { seed: 1, numRuns }))
    expect(inSandbox(body, args).result, JSON.stringify(args)).toBe(
      await outcomeInNode(body, args),
    );
});
