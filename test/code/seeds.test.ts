import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { showShape } from '../../code/frontend/signature/shape.js';
import { HANDLERS } from '../../code/reader/handlers.js';
import { Runner } from '../../code/runtime/calls/runner.js';
import { decodeCalls } from '../../code/runtime/seeds/corpus.js';
import { OPAQUE } from '../../code/runtime/values/index.js';
import { Cache } from '../../server/project/cache.js';
import { open, projectOf, returns } from './calls-support.js';

const F = 'export function f(x: unknown) { return x; }';
const IMPORT = "import { f } from './main';";
const PACKAGE = { '../package.json': '{}' };

async function recorded(files: Record<string, string>, source = F, file = 'main.ts') {
  const project = projectOf(source, { file, files: { ...PACKAGE, ...files } });
  const calls = await Runner.record(project, chooseFunction(project, 'f'), 0);
  return decodeCalls(calls).map(({ args }) => args[0]);
}

describe('the calls that are recorded', () => {
  it.each([
    ['loops', 'it("a", () => { for (const n of [1, 2]) expect(f(n)).toBe(0); });'],
    ['rows', 'describe.each([[1], [2]])("a", (n) => test.skip("b", () => f(n)));'],
    ['a template', `it.each\`a | b \${0} | \${1} \${0} | \${2}\`("a", ({ b }) => f(b));`],
    ['hooks', 'let n = 0; beforeEach(() => n++); it("a", () => f(n)); it("b", () => f(n));'],
    ['throws', 'it("a", () => { expect(() => f(1)).toThrow(); assert.throws(() => f(2)); });'],
    ['promises', 'await 0; it("a", async () => { f(await Promise.resolve(1)); f(1 + 1); });'],
    [
      'helpers',
      'it("a", () => g(0)); it("b", () => g(1)); function g(n) { h(n + 1) } const h = f;',
    ],
    ['a test that hangs', 'it("a", () => { f(1); for (;;); }); it("b", () => [2].map(f));'],
    ['a test that fails', 'const n = 2; it("a", () => { f(1); fetch("a").b(); f(n); });'],
    [
      'node:test',
      'import test from "node:test"; import assert from "node:assert"; test("a", (t) => { assert.equal(f(1), 0); t.test("b", () => [2].map(f)); });',
    ],
  ])('with %s', async (_, test) => {
    expect(await recorded({ 'main.test.ts': `${IMPORT}\n${test}` })).toEqual([1, 2]);
  });

  it.each([
    [
      '__tests__',
      { '__tests__/a.js': 'const { f: g } = require("../main"); it("a", () => g(1));' },
    ],
    ['a namespace', { '../test/a.ts': 'import * as m from "../_/main"; it("a", () => m.f(1));' }],
    [
      'a barrel and an alias',
      {
        '../tsconfig.json': '{ "compilerOptions": { "paths": { "@app": ["./_/index.ts"] } } }',
        'index.ts': 'export * from "./broken"; export { f as same } from "./main";',
        'broken.ts': 'export const b = fetch("b");',
        '../tests/deep/a.spec.ts': 'import { same } from "@app"; it("a", () => [1].map(same));',
      },
    ],
    [
      'a helper',
      {
        'test/help.ts': 'import { f } from "../main"; export const check = (n) => f(n + 1);',
        'a.test.ts': 'import { check } from "./test/help"; it("a", () => check(0));',
      },
    ],
    [
      'a fixture',
      {
        'a.test.ts': `${IMPORT} import { all } from './fixtures'; it('a', () => all.forEach(f));`,
        'fixtures.ts': 'import rows from "./rows.json"; export const all = rows;',
        'rows.json': '[1]',
      },
    ],
    [
      'a call site, and no namesake',
      {
        'use.ts': `${IMPORT} const N = 3; export const g = (x) => f(N - 2) + f(x);`,
        'other.ts': 'export const f = (x) => x;',
        'other.test.ts': 'import { f } from "./other"; it("a", () => f(5));',
        'node_modules/a/a.test.ts': 'import { f } from "../../main"; it("a", () => f(6));',
      },
    ],
  ])('through %s', async (_, files) => {
    expect(await recorded(files)).toEqual([1]);
  });

  it('of a whole CommonJS module', async () => {
    const files = { 'main.test.js': 'const g = require("./main"); test("a", () => [1].map(g));' };
    expect(await recorded(files, 'module.exports = function f(x) {};', 'main.js')).toEqual([1]);
  });

  it('in examples, and in part', async () => {
    const source = `/**\n * @example\n * const a = [1];\n * f(a); // => [1]\n * @example \`f(2)\`\n */
      ${F} export const g = (b) => f({ a: 'day', b });`;
    expect(await recorded({}, source)).toEqual([[1], 2, { a: 'day', b: OPAQUE }]);
  });
});

describe('seeds', () => {
  const tested = (calls: string) => ({ 'main.test.ts': `${IMPORT} it('a', () => { ${calls} });` });

  it('are calls that the types and the assumptions allow', async () => {
    const source = 'export const f = (a: { n: number }, b = 7) => a.n + b;';
    const calls = 'f({ n: 1, more: 2 }); f({ n: 2.5 }, 3); f({ n: NaN }, 4); f(null as any, 5);';
    const runner = await open(source, { files: tested(calls) });
    expect(runner.seeded.map(({ args, isTested }) => [args, isTested])).toEqual([
      [[{ n: 1 }, 7], true],
      [[{ n: 2 }, 3], false],
      [[{ n: 0 }, 4], false],
      [[{ n: expect.any(Number) }, 5], false],
    ]);
  });

  it('keep what a callback answered, and leave no state behind', async () => {
    const source = `let calls = 0;
      export const f = (xs: number[], g: (x: number) => number) => [...xs.map(g), calls++];`;
    const runner = await open(source, { files: tested('f([3, 4], (x) => x * 111);') });
    expect(runner.seeded).toMatchObject([{ outcome: { value: [333, 444, 0] }, isTested: true }]);
  });

  it('tell the types that JavaScript leaves open', async () => {
    const source = 'export const f = (a, b) => String(a) + b;';
    const runner = await open(source, {
      file: 'main.js',
      files: tested('f([true], "b"); f([], "c");'),
    });
    expect(runner.signature.parameters.map(({ shape }) => showShape(shape))).toEqual([
      'boolean[]',
      'string',
    ]);
  });

  it('may be far larger than other calls', async () => {
    const source = 'export const f = (xs: number[]) => [...xs, 0];';
    const runner = await open(source, { files: tested('f(Array(9000).fill(1));') });
    expect(returns(runner.seeded).map(({ value }) => value.length)).toEqual([9001]);
  });

  function inFolder(files: Record<string, string>) {
    const root = realpathSync(mkdtempSync(join(tmpdir(), 'seeds-')));
    onTestFinished(() => rmSync(root, { recursive: true }));
    const write = (path: string, text: string) => {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    };
    for (const [path, text] of Object.entries(files)) write(path, text);
    const file = join(root, 'main.ts');
    return { root, write, input: { file, source: readFileSync(file, 'utf8'), onDisk: true } };
  }

  it('refute a line however long they take, here and on a service, unless they are left out', async () => {
    const { input } = inFolder({
      'main.ts': `export function f(s: string, n: number) {
        if (s.length * s.length !== 37 * 37 || n % 9091 !== 9090) return false;
        let sum = 0;
        for (let i = 0; i < n && i < 1e5; i++) sum += s.length;
        return sum % 1000003 === 363624 + s.indexOf("qx");
      }`,
      ...tested('f("qx".padEnd(37), 90909);'),
    });
    const refutationIn = async (given: object) => {
      const operation = { input: { source: input.source, ...given }, seed: 0, isOnlyTested: true };
      await HANDLERS.open(operation);
      return (await HANDLERS.examine(operation, '!result')).candidates[0].refutation?.call;
    };
    const files = { ...HANDLERS.gather(input), ...(await HANDLERS.record({ input, seed: 0 })) };
    expect(await refutationIn(input)).toMatch(/^f\(".{37}", 90909\)$/);
    expect(await refutationIn({ files })).toBe(await refutationIn(input));
    expect(await refutationIn({ ...input, projectCalls: false })).toBeUndefined();
  });

  it('make the cache forget a function when a test or a fixture comes or changes', () => {
    const { root, write, input } = inFolder({ 'main.ts': F, 'rows.json': '[]' });
    const isKeptAfter = (path: string, text: string): boolean => {
      const openCache = () => new Cache({ root, name: 'tightspec.snap' }, true);
      const cache = openCache();
      const [one] = cache.add('main.ts', HANDLERS.outline(input, []));
      cache.dropIfCallsChanged('main.ts', one);
      cache.addReads('main.ts', one.memo, [join(root, 'rows.json')]);
      one.memo.held = { key: '', marks: [] };
      cache.save();
      write(path, text);
      const later = openCache();
      const [again] = later.exportsOf('main.ts');
      later.dropIfCallsChanged('main.ts', again);
      return again.memo.held !== undefined;
    };
    expect(isKeptAfter('other.test.ts', 'import { g } from "./other";')).toBe(true);
    expect(isKeptAfter('test/a.ts', 'import { f } from "../main";')).toBe(false);
    expect(isKeptAfter('test/a.ts', 'import { f } from "../main"; f(1);')).toBe(false);
    expect(isKeptAfter('rows.json', '[1]')).toBe(false);
  });
});
