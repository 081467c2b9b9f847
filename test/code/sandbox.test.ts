import { describe, expect, it } from 'vitest';
import { functionsOf } from '../../code/frontend/program/functions.js';
import { Runner } from '../../code/runtime/calls/runner.js';
import { HostCodec } from '../../code/runtime/sandbox/codec.js';
import { open, projectOf, resultOf, returns } from './calls-support.js';

const f = (body: string): string => `export function f(n: number): any { ${body} }`;

describe('the outside world', () => {
  it.each([
    [`import fs from 'node:fs';\n${f('return fs.readFileSync("a")')}`, 'the import `node:fs`', 1],
    [`\nconst { EOL } = require('os');\n${f('return n + EOL')}`, 'the import `os`', 2],
    [`import { g } from './gone';\n${f('return g(n)')}`, '`./gone`, which cannot be found', 1],
    [f('\ntry { return process.argv } catch { return 0 }'), '`process.argv`', 2],
    [f('return n === 3 ? globalThis.fetch("a") : 0'), 'the global `fetch`', 1],
    [f('return new Promise((end) => setImmediate(end, n))'), 'the global `setImmediate`', 1],
    [f('return f.constructor("return this")().process.pid'), '`process.pid`', 1],
    [f('return misspelt(n)'), 'the global `misspelt`', 1],
    [`\nthrow new Error('no');\n${f('return n')}`, 'throws Error: no', 2],
    [`\nfor (;;);\n${f('return n')}`, 'does not end', 2],
    [
      `const a = [];\nfor (;;) a.push('x'.repeat(99) + a.length);\n${f('return n')}`,
      'does not end',
      2,
    ],
  ])('refuses %s', async (source, message, line) => {
    await expect(open(source)).rejects.toMatchObject({
      name: 'ProblemError',
      message: expect.stringContaining(message),
      place: { line },
    });
  });

  it('tells code that is ready for a missing global that it is missing', async () => {
    const tests = `const root: any = globalThis; const Bytes = root ? root.Deno : undefined;
      const first = Bytes ? 1 : 2; const second = root.navigator?.language ?? 3;`;
    await expect(open(`${tests} ${f('return first + second')}`)).rejects.toThrow('`navigator`');
    const runner = await open(`${tests.replace('?.language', '')} ${f('return first + second')}`);
    expect(runner.call([0]).outcome).toMatchObject({ kind: 'returned', value: 5 });
  });

  it('loads no file by a computed name', async () => {
    const files = { 'a1.json': '1' };
    await expect(open(f('return require("./a" + 1 + ".json") + n'), { files })).rejects.toThrow(
      '`./a1.json`',
    );
  });

  it('runs a function beside others that need it', async () => {
    const source = `import { readFileSync } from 'node:fs'; import { EventEmitter } from 'events';
      class Bus extends EventEmitter {}
      const read = () => readFileSync('a');
      ${f('console.log("x".repeat(99)); return typeof window === "undefined" ? n : 0')}`;
    expect(resultOf(await open(source), 7)).toBe(7);
  });
});

describe('limits', () => {
  it.each([
    ['a loop', 'for (;;);'],
    ['a loop that catches', 'for (;;) try { for (;;); } catch {}'],
    ['recursion', 'return f(n) + 1'],
    ['recursion that is caught', 'try { return f(n) + 1 } catch { return 0 }'],
    ['recursion in native code', 'return JSON.parse("[".repeat(1e5))'],
    ['a loop without probes', 'return new Function("for (;;);")()'],
    ['backtracking', 'return /(a+)+$/.test("a".repeat(60) + "b")'],
    ['a growing string', 'let s = "ab"; for (;;) s = [s, s].join("")'],
    ['growing arrays', 'const all = []; for (;;) all.push(new Float64Array(1e5))'],
    ['a large array', 'return new Array(2 ** 31).fill(0)'],
    ['a long native loop', 'const a = []; a[2 ** 32 - 2] = 1; return a.indexOf(2)'],
    ['a chain of promises', 'const next = () => Promise.resolve().then(next); return next()'],
    ['a huge result', 'let a = [0]; for (let i = 0; i < 40; i++) a = [a, a]; return a'],
  ])('stops %s, and goes on', async (_, body) => {
    const runner = await open(f(`if (n === Number('87654321')) { ${body} } return n`));
    expect(resultOf(runner, 87_654_321)).toEqual({ kind: 'unfinished' });
    expect(resultOf(runner, 5)).toBe(5);
    expect(runner.holds('result === f(n)', runner.call([5]))).toBe(true);
  });

  it('goes on after it was stopped just as its memory grew', async () => {
    const runner = await open(f('return n'), { isBrief: true });
    runner.caller.sandbox.engine.memory.grow(1);
    runner.caller.sandbox.reset();
    expect(resultOf(runner, 5)).toBe(5);
  });

  it('ends on a function that never does', async () => {
    const runner = await open(f('for (;;);'));
    expect(new Set(runner.calls.map(({ outcome }) => outcome.kind))).toEqual(
      new Set(['unfinished']),
    );
  });

  it('gives more steps to a function whose every call is long', async () => {
    const runner = await open(
      f('let sum = 0; for (let i = 0; i < 20000; i++) sum += n; return sum'),
    );
    expect(returns(runner.calls).length).toBeGreaterThan(10);
  });
});

describe('values', () => {
  it('cross in both directions as they are', async () => {
    const runner = await open(
      'export const f = (x: unknown): symbol => structuredClone(x) as never;',
    );
    const values = [
      ['\0\n\ud800😀"{', 2n ** 70n, null, undefined, Number.NaN, Number.NEGATIVE_INFINITY],
      [new Map([[[1], new Set(['a'])]]), new Date(5), /a/g, { $: 'bigint', v: '1' }],
      [new Date(5)],
      { a: { toString: 1 } },
    ];
    for (const value of values) expect(resultOf(runner, value)).toEqual(value);
  });

  it('come out as data, whatever the code made', async () => {
    const runner = await open(`export function f(): symbol {
      const loop: any = { get a() { return 1 }, ['__proto__']: { polluted: 1 }, p: new Proxy({ b: 2 }, {}) };
      loop.self = loop;
      return loop;
    }`);
    const value = resultOf(runner) as object;
    expect(Object.keys(value)).toEqual(['a', '__proto__', 'p', 'self']);
    expect(value).toMatchObject({ a: 1, p: { b: 2 }, self: {} });
    expect('polluted' in value).toBe(false);
  });

  it('are decoded to data from a forged text too', () => {
    const value = new HostCodec().read('[{"$":"callback","v":"length"},{"$":"x"}]') as unknown[];
    expect(value.map((part) => typeof part)).toEqual(['object', 'object']);
  });

  it('drains a generator, and leaves out one that is endless', async () => {
    const runner = await open(
      'export function* f(n: number) { for (let i = 0; i !== n; i++) yield i }',
    );
    expect(resultOf(runner, 2)).toEqual([0, 1]);
    expect(resultOf(runner, -1)).toEqual({ kind: 'excluded' });
    expect(runner.findings()).toEqual([]);
  });

  it('are compared by locale as Node does', async () => {
    const runner = await open('export const f = (a: string, b: string) => a.localeCompare(b);');
    expect(resultOf(runner, 'a', 'B')).toBe(-1);
  });
});

it('calls each of several operations of one loaded module', async () => {
  const project = projectOf(`let last = 0;
    export function put(...xs: number[]) { last = xs.length }
    export const get = (by = 7) => last + by;`);
  const [put, get] = await Runner.openAll(project, functionsOf(project), { seed: 1 });
  expect([put.defaults, get.defaults]).toEqual([[undefined], ['7']]);
  const call = put.call([[4, 5, 6]]);
  expect(resultOf(get, 10)).toBe(13);
  expect(put.holds('result === undefined', call)).toBe(true);
  expect(get.holds('result === get(by)', get.call([1]))).toBe(true);
  expect(put.holds('result === undefined', call)).toBe(true);
});

it.each([
  'function k({ [g()]: x }: any) { function g() { return "b" } return x }',
  'const k = ([{ [g()]: x }]: any) => { var g = () => "b"; return x }',
])('resolves a computed key outside the body of %s', async (k) => {
  const body = 'return k(Object.assign([{ a: n, b: 0 }], { a: n, b: 0 }))';
  const runner = await open(`const g = () => 'a'; ${k}; ${f(body)}`);
  expect(resultOf(runner, 5)).toBe(5);
});

it('continues a loop by the first of its labels', async () => {
  const body = 'x: y: for (const i of [1, 2]) for (;;) { n += i; continue x } return n';
  expect(resultOf(await open(f(body)), 5)).toBe(8);
});

it('refuses a default whose closure would miss an assignment to a parameter', async () => {
  const k = (read) => `function k(x = 1, y = ${read}) { x = 2; return y(3) }`;
  const calling = async (read) => resultOf(await open(`${k(read)}; ${f('return k()')}`), 5);
  await expect(calling('(_) => x')).rejects.toThrow(/needs a parameter that is assigned/);
  expect(await calling('(x) => x')).toBe(3);
});

describe('chance and state', () => {
  it.each(['Math.random()', 'Date.now()', '+new Date()'])('%s follows the seed', async (code) => {
    const source = `export const f = () => ${code};`;
    const [one, same, other] = [
      await open(source),
      await open(source),
      await open(source, { seed: 2 }),
    ];
    expect([one.isRandom, one.keepsState]).toEqual([true, false]);
    expect(new Set(returns(one.calls).map(({ value }) => value)).size).toBeGreaterThan(100);
    expect(same.calls).toEqual(one.calls);
    expect(other.calls).not.toEqual(one.calls);
    expect(one.call(one.calls[9].args)).toEqual(one.calls[9]);
  });

  it('notices a counter, but not a cache', async () => {
    const counter = await open('let count = 0; export const f = () => ++count;');
    expect(counter.assumptions.join()).toContain('keeps state');
    expect(returns(counter.calls).length).toBeGreaterThan(100);
    const cache = await open(`const known = {}; ${f('return (known[n] ??= n + 1)')}`);
    expect(cache.keepsState).toBe(false);
  });
});
