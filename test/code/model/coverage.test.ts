// A proof covers the whole type, or an assumption names what it leaves out, or there is none.
import { describe, expect, it } from 'vitest';
import { translateLibrary } from '../../../code/frontend/model/index.js';
import { functionsOf } from '../../../code/frontend/program/functions.js';
import { typeAssumptionsOf } from '../../../code/frontend/signature/assumptions.js';
import { Footprint } from '../../../code/frontend/signature/footprint.js';
import { withKnown } from '../../../code/frontend/signature/rewrite.js';
import { NULL, NUMBER, showShape, unionOf } from '../../../code/frontend/signature/shape.js';
import { ShapeReader } from '../../../code/frontend/signature/shape-reader.js';
import { signatureOf, withShape } from '../../../code/frontend/signature/signature.js';
import { BUILTIN_NAMES } from '../../../code/runtime/values/index.js';
import { checkCall, modelOf, projectOf } from './support.js';

const TYPES = `
interface Point { x: number; y: number }
interface Box<T> { value: T }
interface Link { next: Link | null }
interface Job { id: number; data: any }
interface Stack extends Array<number> { top: number }
enum Perm { None = 0, Read = 1, Write = 2 }
enum Color { Red, Green }
class Cart { n = 1; get total() { return 3 } }
const HALF = 0.5, STEP = 2, SHARED: number[] = [];
const CAST = 3 as 1, WIDE = { p: { x: 1 }, x: 2 };
const LIMITS = { most: 1 };
LIMITS.most = NaN;
class Late { n!: number }
let calls = 0;
const has = Object.hasOwn;
const mask = Perm.Read | Perm.Write;
`;

/** One project for a whole table, in which `f` of row `i` is `f{i}`. */
function tableOf(rows: readonly (readonly [string, unknown])[]) {
  const sources = rows.map(
    ([code], i) => `export function ${code.replace(/\bf(?=[(<])/g, `f${i}`)}`,
  );
  const project = projectOf(TYPES + sources.join('\n'));
  return rows.map(([code, expected], i) => ({ code, expected, project, name: `f${i}` }));
}

function read(project, name) {
  const subject = functionsOf(project).find((one) => one.name === name);
  const reader = new ShapeReader(project, BUILTIN_NAMES);
  return { reader, signature: signatureOf(subject, reader, project.checker) };
}

it.each(
  tableOf([
    ['f(a: string | Error) { return 0 }', /only some values/],
    ['f(a: { b: (number | symbol)[] }) { return 0 }', /only some values/],
    ['f(g: () => number | symbol) { return 0 }', /only some values/],
    ['f(a: [string, ...number[]]) { return 0 }', /only some values/],
    ['f(a: { length: number }) { return 0 }', /only some values/],
    ['f(a: { [i: number]: string }) { return 0 }', /only some values/],
    ['f(a: { [i: number]: 1; [k: string]: number }) { return 0 }', /only some values/],
    ['f(a: Number) { return 0 }', /only some values/],
    ['f(a: new () => Point) { return 0 }', /only some values/],
    ['f(a: { (): 1; (x: number): 2 }) { return 0 }', /only some values/],
    ['f<T>(a: T & Point) { return 0 }', /only some values/],
    ['f<T extends Box<1 | symbol>>(a: T) { return 0 }', /only some values/],
    ['f(a: Stack) { return 0 }', /translated/],
    ['f(a: {}) { return 0 }', /unknown type/],
    [
      'f(a: string | 1): 0; export function f(a: ""): 0; export function f(a: string) { return 0 }',
      /pass more/,
    ],
    [
      'f(...a: 1[]): 0; export function f(a: 1): 0; export function f(a: 1) { return 0 }',
      /pass more/,
    ],
    ['f(a?: string): 0; export function f(a: string | null = null) { return 0 }', /default/],
    ['f<T extends { 0: 1 }>(a: T, k: keyof T) { return 0 }', /only some values/],
    ['f<T extends Cart>(a: T, k: keyof T) { return 0 }', /only some values/],
    ['f(a: 1 | 2 = CAST) { return 0 }', /default/],
    ['f(a: { p: { x: number } } = WIDE) { return 0 }', /default/],
    ['f(n: number, a: Record<string, 1> = { [n++]: 1 }) { return n }', /default/],
    ['f<T extends Box<T | null>>(a: T) { return 0 }', /only some values/],
    ['f(a: { n: 1; [Symbol.iterator](): Iterator<1> }) { return 0 }', /only some values/],
    [
      'f(g: (a: 1, b: 1) => 1): 0; export function f(g: () => 1): 0; export function f(g: (a: 1) => 1) { return 0 }',
      /pass more/,
    ],
    ['f(g = (xs: number[]) => xs[0]) { return 0 }', /default/],
    ['f(g = ({ k = calls++ }: { k?: number }) => k) { return 0 }', /default/],
    ['f(a: { b: { 0: number }; c: number[] } = { b: [1], c: [1] }) { return 0 }', /only some/],
    ['f(a = LIMITS.most) { return 0 }', /default/],
    ['f(p?: Point, out: Point = p ?? { x: 0, y: 0 }) { out.x++; return p?.x }', /share|default/],
    ['f(g: () => number = Math.max) { return 0 }', /default/],
    ['f(g: (s: string) => number = (s) => -s) { return 0 }', /default/],
    ['f(g: (a: Point, b: Point) => boolean = (a, b) => a === b) { return 0 }', /default/],
    ['f(g: () => void = () => 1) { return 0 }', /default/],
    ['f(a: { k: 0 | 1 } = { k: 2 as any }) { return 0 }', /default/],
    ['f(a: Color = Color.Green + Color.Green) { return 0 }', /default/],
    ['f<T extends string | number>(a: T = 0 as T) { return 0 }', /default/],
    ['f(a: { description: string | undefined }) { return 0 }', /only some values/],
    ['f(a: [1, ...1[]], b = a.pop(), c: [1, ...1[]] = [...a]) { return 0 }', /default/],
    ['f(a: number, b = a / 2, c = b ?? 1) { return 0 }', /default/],
    ['f(...xs: [number, void]) { return xs.length }', /only some values/],
    ['f(a: number, b = a * a * a) { return 0 }', /default/],
    ["f<K extends string>(a: Record<K | 'a', 1>) { return 0 }", /only some values/],
    ['f<K extends string>(a: Record<K, 1> & Point) { return 0 }', /only some values/],
    [
      'f(...a: 1[]): 0; export function f(a: 1): 0; export function f(...a: [1, ...1[]]) { return 0 }',
      /pass more/,
    ],
    ['f(c: Cart) { return "total" in c }', /test for a property/],
    ['f(c: Cart) { (c as any).n = ""; c.n = 1; return 0 }', /against its class/],
    ['f(c: Cart) { return { ...c }.n }', /an instance/],
    ['f(c: Cart): { n: number; total?: number } { return c }', /`total`/],
    [
      'f(n: number) { const g = (a: 1[], b: 1[], k: number): number => { if (k > 0) return g(a, b, k - 1); if (k < 0) return 0; const m = b.length; a.push(1); if (b.length === m) throw 0; return 1 }; const q: 1[] = [1]; return g(q, q, n) }',
      /may share/,
    ],
    [
      'f(n: number) { const g = (a?: number[], ...r: number[][]) => a!.push(n) + r.length; const q = [[1], [2]]; return g(...q) }',
      /has been changed/,
    ],
    ['f(a: Late) { return 0 }', /only some values/],
    ['f(a: { 0: number }) { return 0 }', /only some values/],
    ['f(a = Infinity) { return 0 }', /default/],
    ['f(a = { b: [HALF] }) { return 0 }', /default/],
    ['f(a = Number.MAX_VALUE) { return 0 }', /default/],
    ['f(a: number = null as any) { return 0 }', /default/],
    ['f(xs: number[], a = xs.pop() ? 1 : 0) { return 0 }', /default/],
    ['f(g = () => calls++) { return 0 }', /default/],
    ['f(g = (x: number) => x / 2) { return 0 }', /default/],
    ['f(p: Point, out: Point = p) { out.x++; return p.x }', /share/],
    ['f(xs = SHARED) { return xs.push(1) }', /default/],
    ['f(): { n: number; total?: number } { return new Cart() }', /`total`/],
    ['f(x: number): Point[] { const p = { x, y: 0, z: 1 }; return [p] }', /`z`/],
    ['f(g: (p: Point) => number) { const p = { x: 0, y: 0, z: 1 }; return g(p) }', /`z`/],
    ['f(g: (p: Point) => Point) { const p = { x: 0, y: 0 }; return g(p) === p }', /identity/],
    [
      'f(g: (p: Point) => Point) { const p = { x: 0, y: 0 }, q = g(p); p.x++; return q.x }',
      /share/,
    ],
    ['f(ps: Iterable<Point>) { for (const p of ps) p.x++; return 0 }', /may change/],
  ]),
)('there is no proof of $code', ({ project, name, expected }) => {
  expect(() => modelOf(project, name)).toThrow(expected);
});

it.each(
  tableOf([
    ['f(xs: number[], a = STEP, b = xs.length - 1) { return xs[a] + b }', ['holes']],
    ['f(xs: number[]) { return Math.abs(xs.length) }', []],
    ['f(g: () => void = () => {}) { g(); return 0 }', ['`void`', 'pure']],
    ['f(a: number & { brand: 1 }, b: [1, string], p: Perm) { return a }', ['a primitive']],
    ['f(p: { a: 1 } | { b: 1 }) { return "a" in p }', ['only one option', 'getters']],
    [
      'f(p: { k: 1 | 2; a: 1 } | { k: 2 | 3; b: 1 }) { return "a" in p }',
      ['only one option', 'getters'],
    ],
    ['f(p: { k: 1; a: 1 } | { k: 2 | 3; b: 1 }) { return "a" in p }', ['getters']],
    ['f(p: Point) { return p.x * p.y }', ['getters']],
    [
      'f(a: 1): number; export function f(a: string): number; export function f(a: 1 | string) { return 0 }',
      [],
    ],
    ['f(...xs: number[]) { return xs.filter((x) => x > 0).length }', []],
    ['f(c: Color) { return c === Color.Red }', ['enum Color']],
    ['f(xs: number[]) { return xs.filter((x) => x > 0).length }', ['holes']],
    ['f(xs: (number | undefined)[]) { return xs.length }', ['holes']],
    ['f(xs: number[]) { return xs.every!(() => false) }', ['holes']],
    ['f(o: { xs: string[] } = { xs: ["a"] }) { return 0 }', []],
    ['f(g: (p: { s?: string }) => 1) { return g({}) }', ['pure', 'identity', 'missing']],
    ['f(p: Point) { return p.x - p.x }', ['getters']],
    ['f(p: Point) { return [p].flat().length }', ['declared properties']],
    [
      'f(p: Point, c: boolean) { const q: Point & { z?: 1 } = c ? p : { x: 0, y: 0 }; return !q.z }',
      ['declared properties'],
    ],
    ['f(xs: number[]) { const { length } = xs; return length }', ['holes']],
    ['f(p: Point) { return "z" in p }', ['declared properties']],
    ['f(p: Point): Point { return { x: p.x, y: p.y } }', ['declared properties']],
    ['f(o: Record<number, 1>) { return 0 }', ['whole numbers', 'declared properties']],
    ['f(p: Point) { return has(p, "z") }', ['declared properties']],
    ['f(xs: number[]) { return xs[-1] ?? 0 }', ['added properties']],
    [
      'f(p: Point, q: Point) { if (p.y) return 0; const { x } = q; p.x++; if (q.x === x) throw 0; return 1 }',
      ['getters', 'twice'],
    ],
    ['f(a: Link) { return 0 }', ['declared properties', 'cycles']],
    ['f(a: Iterable<string>) { return !a }', ['not a string']],
    ['f(m: ReadonlyMap<string, 1>) { return m.has("") }', ['subclass']],
    ['f(xs: number[], ...ys: number[]) { return xs.some((x) => x > 0) }', ['holes']],
    ['f<T>(a: NonNullable<T>) { return 0 }', ['T stands for number']],
    ['f<T>(a: T) { return a }', ['T stands for number']],
    [
      'f(a: ArrayLike<number>) { return Array.isArray(a) }',
      ['ArrayLike stands for Array', 'holes'],
    ],
    ['f(g: (s: string) => boolean = (s) => s < "a") { return g("") }', ['pure']],
    ['f(g: (s: string) => string) { return ["a"].map(g) }', ['pure', 'types declare']],
    ['f(g: (n: number) => boolean) { return g(0) }', ['pure', '-0']],
    ['f(g: (s: string[]) => boolean) { return g([]) }', ['pure', 'identity']],
    ['f(g: () => void) { return g() === undefined }', ['`void`', 'pure']],
    ['f(a: string | void) { return typeof a }', ['`void` is `undefined`']],
    ['f(g: () => string | void) { return typeof g() }', ['`void` is `undefined`', 'pure']],
    ['f(xs: ""[], g: (xs: ""[]) => 1) { return g(xs) }', ['pure', 'holes', 'string-named']],
    ['f(o: { g(): number }) { return o.g() }', ['pure', '`this`', 'getters']],
    ['f(gs: [() => number]) { return gs[0]() }', ['pure', '`this`', 'holes']],
    ['f(g: () => number) { return { g }.g() }', ['pure', '`this`']],
    ['f(g: () => number) { return [1].map(g, 1) }', ['pure', '`this`', 'declare']],
    ['f(g: () => number) { return Array.from([1], g, 1) }', ['pure', '`this`', 'declare']],
    ['f(g: (x: 0 | 1) => number) { return g(-0) }', ['pure', '-0']],
    [
      'f(g: (s: string[]) => boolean) { return g("a".match(/a/) ?? []) }',
      ['pure', 'identity', '`match`'],
    ],
    [
      'f(xs: number[], g: () => number[]) { return xs.push(g().length) }',
      ['pure', 'subclass', 'returns an argument'],
    ],
  ]),
)('a proof of $code assumes $expected', ({ project, name, expected }) => {
  const { reader, signature } = read(project, name);
  expect([
    ...typeAssumptionsOf(signature, signature, reader.standIns),
    ...modelOf(project, name).model.assumptions,
  ]).toEqual(expected.map((text) => expect.stringContaining(text)));
});

it.each(
  tableOf([
    ['f(p: Perm) { return p & Perm.Read }', [3]],
    ['f(a: [string, ...string[]]) { return a.length }', [[...'abcdefg']]],
    ['f(a: Box<number>[] | Box<string>[]) { return typeof a[0].value }', [[{ value: 1 }]]],
    ['f(a: Box<number>[] | Box<string>[]) { return typeof a[0].value }', [[{ value: '' }]]],
    ['f(a: (1 | 2)[] | (3 | 4)[]) { return a.length }', [[3]]],
    ['f(...a: [x: number, y?: number]) { return a.length }', [[1, 2]]],
  ]),
)('the model of $code has the call on $expected', ({ project, name, expected }) => {
  expect(checkCall(modelOf(project, name), expected)).toBe('result');
});

it.each([
  ['(a: string, b: string) => number = (...xs) => xs.length', 'a,b'],
  ['(xs: string, b: string) => number = (...xs) => xs.length', 'xs_1,b'],
  ['(...ys: string[]) => number = (a, ...others) => others.length', 'ys'],
  ['(a: 1[], b: 1[]) => number = ([x], argument1) => x', 'argument1_1,argument1'],
  ['(a: 1, b: 1) => number = (after, after_1) => after', 'after_2,after_1'],
])('no name stands for another value than in %s', (code, names) => {
  const { parameters } = read(projectOf(`export const f: ${code}`), 'f').signature;
  expect(parameters.map(({ name }) => name).join()).toBe(names);
});

it('a field that is taken for a brand is assumed absent, even if the code never names it', () => {
  const project = projectOf('type P = { x: 1; _opaqueId: 1 | 2 }; export const f = (p: P) => p');
  const [subject] = functionsOf(project);
  const reader = new ShapeReader(project, BUILTIN_NAMES, new Footprint(project, subject));
  expect(signatureOf(subject, reader, project.checker).assumptions).toEqual([
    expect.stringContaining('has no `_opaqueId`'),
  ]);
});

it('a guess that lacks the default stops a proof', () => {
  const project = projectOf('export function f(a: any = null) { return 0 }');
  const [parameter] = read(project, 'f').signature.parameters;
  const obstacles = [NUMBER, unionOf([NUMBER, NULL])].map(
    (shape) => withShape(parameter, shape, project).obstacle,
  );
  expect(obstacles).toEqual([expect.stringContaining('default'), undefined]);
});

it.each([
  ['export function f(p = { x: 0 }) { return ++p.x }', 'f.ts', false, false],
  ['export function f(p = { x: 0 }) { return ++p.x }', 'f.ts', true, true],
  ['exports.f = function f(p = { x: 0 }) { return ++p.x }', 'f.js', false, true],
])('a frozen argument counts for %s in %s, with endings %s: %s', (code, file, ends, counts) => {
  const { model } = modelOf(projectOf(code, {}, file), 'f', [], ends);
  expect(/frozen/.test(model.assumptions.join())).toBe(counts);
});

describe('a result', () => {
  const project = projectOf(`${TYPES}
    export function narrow(): [string, ...number[]] { return [''] }
    export function wider(a: number[]): number | undefined;
    export function wider(a: [1]): number;
    export function wider(a: number[]): number { return a[0] }
    export function next(c: Color): Color { return c + 1 }
    export function other(c: Color): Color { return c ? Color.Red : Color.Green }
    export function open(job: Job, jobs: Box<Job[]>) { return 0 }`);

  it('is taken from the calls if its type would be read too narrowly', () => {
    const results = ['narrow', 'next', 'other'].map((name) => read(project, name).signature.result);
    expect(results.map((shape) => showShape(shape))).toEqual(['unknown', 'unknown', 'Color']);
  });

  it('that an overload allows is not dropped', () => {
    expect(checkCall(modelOf(project, 'wider'), [[]])).toBe('gap');
  });

  it('comes with the guesses that lie inside named types', () => {
    const { signature } = read(project, 'open');
    const parameters = signature.parameters.map((one) => ({
      ...one,
      shape: withKnown(one.shape, NUMBER),
    }));
    expect(typeAssumptionsOf(signature, { ...signature, parameters }, new Map())).toEqual([
      'The type of job is taken to be Job & { data: number }.',
      'The type of jobs is taken to be Box & { value: (Job & { data: number })[] }.',
    ]);
  });
});

it('imported code states its readings, and is refused where a type is read in part', () => {
  const { assumptionsByName, refusals } = translateLibrary(
    projectOf(`export const first = <T>(xs: T[]) => xs.length;
      export const last = <T extends string>(a: T) => a.length;
      export const isText = (a: string | Error) => typeof a === 'string';`),
  );
  expect(assumptionsByName).toEqual({
    first: ['In first, T stands for number.'],
    last: ['In last, T stands for string.'],
  });
  expect([...refusals.keys()]).toEqual(['isText']);
});

it.each([
  ['{ "compilerOptions": { "strict": false } }', 1],
  ['{ "compilerOptions": { "strict": true } }', 0],
])('under %s, a proof takes %i assumption about `null`', (config, count) => {
  const project = projectOf('export const f = (s: string) => s;', { 'tsconfig.json': config });
  expect(read(project, 'f').signature.assumptions).toHaveLength(count);
});
