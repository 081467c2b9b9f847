import { describe, expect, it } from 'vitest';
import { emit, Judge, parseProblem, printTerm, showProperty } from '../../../language/index.js';
import { errorOf } from '../support.js';
import { CORPUS } from './corpus.js';
import { EVERYDAY, load } from './support.js';

const read = (source, options = {}) => parseProblem({ source, file: 'f.ts', ...options });

describe('the function to describe', () => {
  const source = 'const g = (a: number) => a;\nexport function f(b: boolean) { return g(1); }';

  it('is the one that is exported, or the one that is named', () => {
    expect(read(source).variables.map(({ name }) => name)).toEqual(['b', 'result']);
    expect(read(source, { function: 'g' }).variables[0].name).toBe('a');
    expect(errorOf(() => read(source, { function: 'h' })).message).toContain('this file has g, f');
  });

  it('is all that has to be in the subset', () => {
    expect(read(`class A { x = \`\`; }\nconsole.log(new A());\n${source}`).signature.name).toBe(
      'f',
    );
  });

  it('is read the same from a file with a byte-order mark and Windows line ends', () => {
    expect(read(`\uFEFF${source.replace('\n', '\r\n')}`).toTight()).toBe(read(source).toTight());
  });

  it('may use the names of the libraries and of the grammar', () => {
    const { variables } = read(
      'const len = (nil: number[], match: number, e: number, Fact: number) => nil.length + match;',
    );
    expect(variables.map(({ name }) => name)).toEqual(['nil', 'match', 'e', 'Fact', 'result']);
  });
});

it.each([
  ['(a: boolean) => !a', []],
  ['(a: bigint) => 1n / a', ['throws']],
  ['(a: number) => 1 % a', ['2^53', 'divides by zero']],
  ['(xs: boolean[]) => xs[0]', ['outside an array']],
  ['(xs: boolean[]) => xs[0] === xs[1]', []],
])('%s states its assumptions', (code, stated) => {
  expect(read(`const f = ${code};`).caveats).toEqual(
    stated.map((text) => expect.stringContaining(text)),
  );
});

it('shows properties in the notation of TypeScript', () => {
  const problem = read('const f = (p: { xs: number[] } | null) => p?.xs.length;');
  const term = problem.parseProperty(
    '(or ((_ is null) p) (= (get-value result) (length (get-xs p))))',
  );
  expect(showProperty(term, problem)).toBe('p ≠ null ⇒ result = p.xs.length');
});

describe('the emitted problem', () => {
  const outline = ({ variables, queries, grammar, maxSize, maxDepth }) => ({
    terms: [...variables, ...queries].map(printTerm),
    rules: grammar.nonterminals.map(({ rules }) => rules.map(({ body }) => printTerm(body))),
    bounds: [maxSize, maxDepth],
  });
  const corpus = Object.keys(load(CORPUS)).map((name) => ({
    file: `${name}.ts`,
    source: CORPUS,
    function: name,
  }));

  it.each([...EVERYDAY.map(({ file, source }) => ({ file, source })), ...corpus])(
    'of $file reads as the same',
    (input) => {
      const source = emit('tight', input);
      expect(outline(parseProblem({ source }))).toEqual(outline(parseProblem(input)));
    },
  );

  it('keeps the options', () => {
    const input = {
      source: 'const f = (xs: number[]) => xs;',
      file: 'f.ts',
      maxSize: 2,
      disjuncts: 3,
    };
    expect(outline(parseProblem({ source: emit('tight', input) }))).toEqual(
      outline(parseProblem(input)),
    );
  });
});

describe('a .tight file that imports TypeScript', () => {
  const files = {
    'lib.ts':
      'export const sum = (a: number, b: number) => a + b + 1;\nexport const name = (s: string) => s;',
  };
  const importing = (query) =>
    parseProblem({ source: `(import "./lib.ts") (declare-var o Int) (query ${query})`, files });

  it("calls its functions by their own names, a library's too", () => {
    const problem = importing('(= o (sum 1 2))');
    expect([3, 4].map((o) => new Judge(problem).isPositive([o]))).toEqual([false, true]);
    expect(problem.caveats).toHaveLength(1);
  });

  it('is told why a function that it calls is outside the subset', () => {
    expect(errorOf(() => importing('(= o (name 1))')).place).toMatchObject({
      file: 'lib.ts',
      line: 2,
    });
  });
});
