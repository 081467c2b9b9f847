import { beforeAll, describe, expect, it } from 'vitest';
import { callHost } from '../../../code/runtime/sandbox/platform/host/index.js';
import { FLAGS } from '../../../code/runtime/sandbox/protocol.js';
import { open } from '../calls-support.js';
import { loaded, openSandbox } from './support.js';

let inSandbox: Awaited<ReturnType<typeof openSandbox>>;
beforeAll(async () => {
  inSandbox = await openSandbox();
});

// The body runs inside a `try`, so each is refused although its error is caught.
it.each([
  ['performance.mark("a")', 'performance.mark'],
  ['typeof AbortController === "function" ? new AbortController() : 0', 'AbortController'],
  ['"size" in Blob.prototype', 'Blob'],
  ['new Response("a").body', 'Response.body'],
  ['new Request({ url: "http://a.b" })', 'Request'],
  ['({ url: "http://a.b" }) instanceof Request', 'Request'],
  ['new Promise(() => setTimeout(() => null.a))', 'an error that a timer throws'],
  ['WebAssembly.validate', 'WebAssembly'],
  ['crypto.subtle.importKey()', 'crypto.subtle.importKey'],
  ['require("crypto").pbkdf2Sync("a", "b", 1, 8, "sha1")', 'crypto.pbkdf2Sync'],
  ['require("crypto").createHash("shake128", { outputLength: 9 })', 'crypto.createHash'],
  ['require("buffer").kMaxLength', 'buffer.kMaxLength'],
  ['require("path").resolve("a")', 'path.resolve'],
  ['require("path").relative("../a", "b")', 'path.relative'],
  ['require("url").pathToFileURL("a")', 'url.pathToFileURL'],
  ['require("assert").deepStrictEqual(new (class A { a = 1 })(), { a: 1 })', 'deepStrictEqual'],
  ['(1).toLocaleString({ length: 2 ** 40 })', 'toLocaleString'],
  ['new Error().stack', 'stack'],
])('refuses %s', (body, need) => {
  expect(inSandbox(body)).toMatchObject({
    result: 'outside',
    value: { name: expect.stringContaining(need) },
  });
});

it.each([
  'Buffer.alloc(2 ** 31)',
  'new URL("http://" + "é".repeat(1e5))',
  'require("crypto").randomBytes(1e6)',
  'for (;;) btoa(""); return 0',
  'new Promise(() => setInterval(() => {}))',
])('stops %s', (body) => expect(inSandbox(body).result).toMatch(/^(steps|memory)$/));

it.each([
  ['constructor', []],
  ['pure', ['os', 'EOL', ['array']]],
  ['pure', ['assert', 'ok', ['array', false]]],
  ['base64', ['String', ['array']]],
  ['ofBuffers', ['alloc', ['array', 1]]],
  ['intl', ['DateTimeFormat', 'en', ['object'], 'format', ['array']]],
])('has no host function %s for %j', (name, args) => {
  expect(callHost(name, JSON.stringify(['array', ...args]))[0]).toBe('unsupported');
});

const { localTime, locale, posix, random } = FLAGS;
it.each([
  ['new Date(0).getUTCHours() + Date.parse("2020-01-02T03:04Z") + Date.parse("2020-01-02")', 0],
  ['new Date(0).getHours()', localTime],
  ['+new Date(2020, 0)', localTime],
  ['+new Date("2020-01-02T03:04")', localTime],
  ['new Date(0).toLocaleString("de", { timeZone: "UTC" })', 0],
  ['new Intl.DateTimeFormat("de").format(0)', localTime],
  ['new Intl.DateTimeFormat("de", { timeZone: "UTC" }).format()', random],
  ['"a".localeCompare("b")', locale],
  ['(1).toLocaleString("qaa")', locale],
  ['require("path").join("a")', posix],
  ['require("path").posix.relative("a/b", "a/c")', 0],
  ['crypto.randomUUID()', random],
])('notes what %s depends on', (body, flags) => {
  expect(inSandbox(body)).toMatchObject({
    result: expect.not.stringMatching(/^throws|^out/),
    flags,
  });
});

it('draws the same well-formed UUID for the same call', () => {
  const [one, same, other] = [1, 1, 2].map((n) => inSandbox('crypto.randomUUID()', [n]).result);
  expect(one).toMatch(/^"[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}"$/);
  expect([same === one, other === one]).toEqual([true, false]);
});

describe('code with probes', () => {
  const run = async (body: string) => (await loaded(`export function f(): any { ${body} }`))();
  const messageOf = (code: string) => `try { ${code} } catch (e) { return e.message }`;

  it.each([
    'const x = { y: 10 }; x.y **= 36; return [x.y, (-27) ** -6, 2 ** 3 ** 2, 2n ** 70n]',
    '/(b)(c)?/.test("abd"); "x".replace(/y/, ""); return [RegExp.$1, RegExp.$2, RegExp.rightContext]',
    'return ((a, b = a) => [++a, b])(1)',
    'return ((a, b = (a) => a++) => [b(5), a])(1)',
    `return [() => decodeURIComponent('%'), () => new Date(NaN).toISOString(), () => Array(-1), () => 1n / 0n,
      () => [].reduce(Math.max), () => [][0].a, () => { throw new TypeError('own') }].map((g) => { ${messageOf('g()')} })`,
  ])('gives what Node does for %s', async (body) => {
    expect((await run(body)).result).toEqual(new Function(body)());
  });

  it.each([
    ['return ((a, b = a++) => a)(1)', 'a parameter that is assigned'],
    ['return ((a, { b = a++ }) => a)(1, {})', 'a parameter that is assigned'],
    ['return ((a, { [a++]: b }) => a)(1, {})', 'a parameter that is assigned'],
    ['return ((a, b = () => a++) => [b(), a])(1)', 'a parameter that is assigned'],
    [messageOf('null.a = 1'), "V8's own text of an error"],
  ])('refuses %s', async (body, need) => {
    expect((await run(body)).value.name).toContain(need);
  });

  it('assumes a setting that a top level read only of the code that it may reach', async () => {
    const source = `const EPOCH = +new Date(2020, 0);
      export const f = (b: boolean) => b && EPOCH; export const g = (b: boolean) => !b;`;
    const [f, g] = [await open(source, { name: 'f' }), await open(source, { name: 'g' })];
    expect([f, g].map((one) => one.assumptions.includes('Local time is UTC.'))).toEqual([
      true,
      false,
    ]);
  });
});
