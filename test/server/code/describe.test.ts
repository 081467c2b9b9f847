import { describe, expect, it } from 'vitest';
import { parseProblem } from '../../../language/index.js';
import { check, emit, rejecting, solve } from '../../support/code.js';

const code = (source, fields = {}) => ({ source, file: 'f.ts', ...fields });

describe('the answer for a function', () => {
  it('has the precondition first, says when the call throws, and announces each entry', async () => {
    const events = [];
    const answer = await solve(
      code(`export function pick(lo: number, hi: number, name: string) {
        if (lo > hi) throw new RangeError('empty');
        return { lo, name: name.trim() };
      }`),
      { onEvent: (event) => events.push(event) },
    );
    const [first] = [...answer.properties, ...answer.tested];
    for (const properties of [[first], answer.throws]) {
      const allows = (lo) => rejecting({ properties }, { lo, hi: 1, name: '' }).length === 0;
      expect([1, 2].map(allows)).toEqual([properties[0] === first, properties[0] !== first]);
    }
    const announced = (kind) => events.filter(({ type }) => type === kind).map(({ data }) => data);
    expect(announced('property')).toEqual(answer.properties);
    expect(announced('tested')).toEqual(answer.tested);
  });

  it('is only tested where the code cannot be translated, and says what stopped the proof', async () => {
    const answer = await solve(
      code('export const f = (n: number) =>\n  new Date(n).getTime() > 0;'),
    );
    expect(answer).toMatchObject({ status: 'tested', properties: [], exact: null, bounds: null });
    expect(answer.obstacle).toMatchObject({ kind: 'untranslatable', file: 'f.ts', line: 2 });
    for (const entry of answer.tested)
      expect(entry).toMatchObject({ soundness: 'tested', best: false });
    expect(rejecting(answer, { n: 1, result: false })).not.toEqual([]);
    await expect(
      emit('dafny', code('export const f = (n: number) =>\n  new Date(n).getTime() > 0;'), answer),
    ).rejects.toThrow('needs a translation');
  });

  it.each([
    ['(a: boolean) => !a', {}, 0],
    ['(a: number) => a < 0', {}, 1],
    ['(a: number) => a < 0', { numbers: 'real' }, 0],
  ])('to %s with %o speaks of integers in %i assumptions', async (arrow, options, times) => {
    const { assumptions } = await solve(code(`const f = ${arrow};`, options));
    expect(assumptions.filter((one) => one.includes('integer'))).toHaveLength(times);
  });

  it('says of a function that never returns just that', async () => {
    const answer = await solve(code('export function f(n: number): number { throw new Error(); }'));
    expect(answer).toMatchObject({
      tested: [{ text: 'false' }],
      throws: [{ typescript: 'true' }],
      warnings: [expect.stringContaining('returned a value')],
    });
  });

  it('is found from the one call that returns, which only a solver can give', async () => {
    const answer = await solve(
      code(`export function f(x: number, y: number): number {
        if (3 * x + y !== 70001 || x - y !== 2003) throw new Error();
        return x;
      }`),
    );
    expect(rejecting(answer, { x: 18001, y: 15998, result: 18001 })).toEqual([]);
    expect(rejecting({ properties: answer.throws }, { x: 18001, y: 15998 })).toHaveLength(
      answer.throws.length,
    );
    expect(answer.warnings).toEqual([]);
  });

  it('joins no more atoms than `disjuncts`', async () => {
    const input = code('export const f = (a: number) => (a > 10 ? 2 * a : 7);', { disjuncts: 1 });
    expect((await solve(input)).properties.filter(({ text }) => /[⇒∨]/.test(text))).toEqual([]);
  });

  it('is partial, and claims nothing, if it is cancelled before it starts', async () => {
    const answer = await solve(code('export const f = (a: number) => a;'), {
      signal: AbortSignal.abort(),
    });
    expect(answer).toMatchObject({ status: 'partial', reason: 'cancelled', properties: [] });
  });
});

describe('the emitted problem of a function', () => {
  const tight = (source, fields = {}) => emit('tight', code(source, { run: false, ...fields }));
  const source = 'const g = (a: number) => a;\nexport function f(b: boolean) { return g(1); }';

  it('is that of the exported function, whatever else the file holds', async () => {
    const text = await tight(source);
    expect(parseProblem({ source: text }).variables.map(({ name }) => name)).toEqual([
      'b',
      'result',
    ]);
    expect(await tight(`class A { x = \`\`; }\nconsole.log(new A());\n${source}`)).toBe(text);
    expect(await tight(`\uFEFF${source.replace('\n', '\r\n')}`)).toBe(text);
  });

  it('may use the names of the libraries and of the grammar, and keeps the bound', async () => {
    const text = await tight(
      'const len = (nil: number[], match: number, Property: number) => nil.length + match;',
      { maxSize: 2 },
    );
    const { variables, maxSize, hasGrammar } = parseProblem({ source: text });
    expect(variables.map(({ name }) => name)).toEqual(['nil', 'match', 'Property', 'result']);
    expect([maxSize, hasGrammar]).toEqual([2, true]);
  });
});

describe('a .tight file that imports TypeScript', () => {
  const files = {
    'lib.ts': `export const sum = (a: number, b: number) => a + b + one();
      export const name = (n: number) => new Date(n).getTime();
      interface Point { x: number }
      export const xOf = (p: Point | null) => (p ? p.x : 0);
      export const same = <T>(x: T) => x;
      import { one } from './one';`,
    'one.ts': 'export const one = () => 1;',
  };
  const importing = (commands) => ({ source: `(import "./lib.ts") ${commands}`, files });

  it("calls its functions by their own names, a library's too", async () => {
    const answer = await solve(
      importing('(declare-var a Int) (declare-var o Int) (query (= o (sum a 2)))'),
    );
    expect(answer).toMatchObject({
      status: 'best',
      exact: true,
      assumptions: [expect.stringContaining('2^53')],
    });
    const input = importing('(declare-var o Int) (query (= o (sum 1 2)))');
    expect((await check(input, '(= o 4)')).verdict).toBe('proved');
  });

  it('names records and their parts after their types', async () => {
    const input = importing(`(declare-var p Point?) (declare-var o Int)
      (query (= o (xOf p)))`);
    const property = '(and (=> (= p null) (= o 0)) (=> (= p (a-Point 3)) (= o (get-x p) 3)))';
    expect((await check(input, property)).verdict).toBe('proved');
  });

  it('states how the types of the functions that it names were read', async () => {
    const input = importing('(declare-var o Int) (query (= o (same 1)))');
    expect((await check(input, '(= o 1)')).assumptions).toContain('In same, T stands for number.');
  });

  it('is told why a function that it calls has no translation', async () => {
    await expect(
      solve(importing('(declare-var o Int) (query (= o (name 1)))')),
    ).rejects.toMatchObject({ place: { file: 'lib.ts', line: 2 } });
  });
});
