// @quick
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, encode } from '../../../code/analysis/model/encoding.js';
import { translateLibrary } from '../../../code/frontend/model/index.js';
import { isNullish, NUMBER, optionsOf, without } from '../../../code/frontend/signature/shape.js';
import { Callback } from '../../../code/runtime/values/callback.js';
import { showProperty } from '../../../language/index.js';
import { outcomeOf } from '../../language/support.js';
import { arbitraryOf, checkCalls, modelOf, projectOf } from './support.js';

const translated = (source) => modelOf(projectOf(source));

/** The model, and whether a Bool term holds where the parameters have these values. */
function withArguments(source, ...args) {
  const { model, problem, judge } = translated(source);
  const values = problem.variables.map((_, i) =>
    i < args.length ? encode(model, problem, i, args[i]) : undefined,
  );
  return { model, holds: (term) => judge.evaluate(problem.parseProperty(term), values) };
}

describe('the names in a model', () => {
  it('are those of the parameters, the result and the changed arguments', () => {
    const { problem } = translated(
      'export const f = (a: number[], b: number[]) => b.push(a.length);',
    );
    expect(problem.variables.map(({ name }) => name)).toEqual(['a', 'b', 'result', 'after.b']);
  });

  it('may be those of the libraries, or any text', () => {
    const source = `export const len = (nil: number[], match: number, thrown: { 'a|b")': 'x")' | '#1' }, é: number) =>
      thrown['a|b")'] === '#1' ? nil.length % match : é;`;
    const made = translated(source);
    expect(made.problem.variables.map(({ name }) => name)).toEqual([
      'nil',
      'match',
      'thrown',
      'é',
      'result',
    ]);
    expect(checkCalls(made, 40).result).toBeGreaterThan(20);
  });

  it('read as TypeScript in a property', () => {
    const { problem } = translated(
      'export const f = (p: { xs: number[] } | null) => p?.xs.length;',
    );
    const term = problem.parseProperty(
      '(or ((_ is null) p) (= (get-value result) (length (get-xs p))))',
    );
    expect(showProperty(term, problem)).toBe('p ≠ null ⇒ result = p.xs.length');
  });

  it("include those of the file's functions that it calls", () => {
    const source =
      'const twice = (n: number) => 2 * n;\nexport const f = (n: number) => twice(n) + 1;';
    expect(withArguments(source, 4).holds('(= (f n) (+ (twice n) 1) 9)')).toBe(true);
  });
});

describe('terms about a model', () => {
  it('take records and unions apart, and put them together', () => {
    const source =
      'export const f = (p: { x: number; at: [string, 1 | 2] } | null, n?: number) => 1;';
    const { model, holds } = withArguments(source, { x: 3, at: ['ab', 2] }, undefined);
    const [p, n] = model.parameters;
    const record = model.narrow(p, without(p.shape, isNullish));
    const [text, digit] = [0, 1].map((i) => model.part(model.part(record, 'at'), i));
    const x = model.part(record, 'x');
    expect(x.term).toBe('(get-x p)');
    expect(optionsOf(digit.shape).map((option) => holds(model.is(digit, option)))).toEqual([
      false,
      true,
    ]);
    expect(holds(`(= ${text.term} ${model.constant('ab', text.shape)})`)).toBe(true);
    expect(holds(`(= ${model.widen(record, p.shape).term} p)`)).toBe(true);
    expect(holds(`(= ${model.widen(x, n.shape).term} ${model.constant(3, n.shape)})`)).toBe(true);
    expect(holds(`(= 0 ${model.narrow(n, NUMBER).term})`)).toBeUndefined();
    expect(model.constant(0.5, NUMBER)).toBeUndefined();
  });

  it('look into maps and callbacks, and call the function', () => {
    const source =
      'export const f = (m: Map<number, boolean>, g: (x: number, i: number) => number) => g(m.size, 0);';
    const callback = new Callback(1, ([x]) => 10 * x);
    callback.apply([1]);
    callback.apply([2]);
    const { model, holds } = withArguments(source, new Map([[5, true]]), callback);
    const [m, g] = model.parameters;
    const entries = model.elements(m);
    const key = model.part({ term: `(head ${entries.term})`, shape: entries.shape.element }, 0);
    expect([key.term, '6'].map((term) => holds(model.lookup(m, term).term))).toEqual([
      true,
      undefined,
    ]);
    expect(holds(`(= 10 ${model.apply(g, ['1', '7']).term} ${model.call(['m', 'g'])})`)).toBe(true);
  });
});

describe('data', () => {
  it('comes back from the logic as it was', () => {
    const source = `export const f = (a: string[], b: Map<string, [bigint, boolean]>, c: Record<string, Set<number>>,
      d: { kind: 'one'; x: number } | { kind: 'two' } | null) => 1;`;
    const { model, problem, signature } = translated(source);
    for (const [i, { shape }] of signature.parameters.entries()) {
      const values = fc.sample(arbitraryOf(shape), { seed: 1, numRuns: 30 });
      expect(values.map((value) => decode(model, i, encode(model, problem, i, value)))).toEqual(
        values,
      );
    }
  });

  it('of a callback gives the answers that it has given', () => {
    const { model, problem } = translated(
      'export const f = (g: (x: number, s: string) => number) => g(1, "");',
    );
    const callback = new Callback(2, ([x, s]) => x + s.length);
    const asked = [
      [1, 'a'],
      [1, 'abc'],
      [4, 'a'],
    ];
    const answers = asked.map((args) => callback.apply(args));
    const back = decode(model, 0, encode(model, problem, 0, callback));
    expect(asked.map((args) => back.apply(args))).toEqual(answers);
  });

  it('has no image if it is a fraction or of another type', () => {
    const { model, problem } = translated('export const f = (xs: number[]) => xs;');
    expect(
      [[0.5], [Number.NaN], [2 ** 53], ['1'], 1].map((xs) => encode(model, problem, 0, xs)),
    ).toEqual(Array(5).fill(undefined));
  });
});

it.each([
  ['export const f = (xs: number[]) => xs.pop();', ['subclass']],
  ['export const f = (xs: number[], ys: number[]) => xs.push(ys.length);', ['subclass', 'twice']],
  [
    'export const T = [1];\nexport const f = (xs: number[]) => xs.push(T.length);',
    ['have loaded', 'subclass', 'with a constant'],
  ],
  ['export enum E { A }\nexport const f = (n: number) => n + E.A;', ['have loaded']],
  [
    'export const STEPS = [1, 2];\nexport const f = (n: number) => STEPS.includes(n);',
    ['have loaded'],
  ],
])('%s states its assumptions', (source, stated) => {
  expect(translated(source).model.assumptions).toEqual(
    stated.map((text) => expect.stringContaining(text)),
  );
});

it("a library has a file's functions under their own names, and says why it lacks the others", () => {
  const { text, refusals } = translateLibrary(
    projectOf(
      'export const sum = (a: number, b: number) => a + b + 1;\nconst log = (n: number) => Math.log(n);',
    ),
  );
  expect(outcomeOf('(sum 1 2)', text)).toBe(4);
  expect([...refusals].map(([name, { place }]) => [name, place.line])).toEqual([['log', 2]]);
});
