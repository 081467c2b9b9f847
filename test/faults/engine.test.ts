import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it, onTestFinished } from 'vitest';
import { emit } from '../../language/index.js';
import { check } from '../../server/check.js';
import { solve } from '../../server/solve.js';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { checker } from '../support/children.js';
import { listing } from '../support/listing.js';
import { describeWith } from '../support/needs.js';

const fault = (name: string) => readFileSync(new URL(`${name}.tight`, import.meta.url), 'utf8');
const verdictOf = async (source: string, property: string) =>
  (await check({ source }, property, { checker })).verdict;
const emitted = (form: 'smtlib' | 'dafny', source: string, ...terms: string[]) => {
  const properties = terms.map((smtlib) => ({ smtlib, soundness: 'proved' as const }));
  return emit(form, { source }, { status: 'best', bounds: null, properties });
};

describe('the bound on depth', () => {
  const rare = '(not (and (= (len a) 8) (= (len b) 8) (= (+ (sum a) (sum b)) 123457) (= o 16)))';

  it('does not count calls that take turns at taking lists apart', async () => {
    expect(await verdictOf(fault('depth-counts-consuming-calls'), rare)).toBe('false');
  });

  it('does not count them beside a call that takes nothing apart', async () => {
    const source = `(import list)
      (define-fun-rec turns ((a IntList) (b IntList) (n Int)) Int
        (ite (is-empty a) 0 (ite (= n 777) (turns a b 0)
          (+ 1 (ite (> (head a) 0) (turns b (tail a) n) (turns (tail a) b n))))))
      (declare-var a IntList) (declare-var b IntList) (declare-var o Int)
      (query (= o (turns a b 0))) (set-option :max-size 3) (set-option :max-depth 1) ${listing()}`;
    expect(await verdictOf(source, '(=> (= (+ (sum a) (sum b)) 123457) (< o 6))')).toBe('false');
  });

  const loop = (turns: number, ...properties: string[]) => `
    (define-fun-rec loop ((s Int) (i Int) (x Int)) Int
      (ite (< i ${turns}) (loop (+ s x) (+ i 1) x) s))
    (declare-var x Int) (declare-var o Bool) (query (= o (= (loop 0 0 x) (* ${turns} 1237))))
    (set-option :max-depth 8) ${listing(...properties)}`;

  it.each([10, 50])('leaves room for a loop of %i turns on every input', async (turns) => {
    const result = await solve({ source: loop(turns, '(not o)', '(= o (= x 1237))') }, { checker });
    expect(result).toMatchObject({ status: 'best', exact: true });
    expect(result.properties.map(({ smtlib }) => smtlib)).toEqual(['(= o (= x 1237))']);
  });

  it.each([undefined, 1])('is reported if no input fits it, with the effort %s', async (effort) => {
    const result = await solve({ source: loop(400, '(=> o (< x 0))') }, { checker, effort });
    expect(result).toMatchObject({ status: 'partial', exact: false, properties: [] });
    expect(result.warnings.join()).toContain('no positive example within the bounds');
  });

  it('calls nothing bounded whose own calls always pass it', async () => {
    const source = loop(400).replace('(loop 0 0 x)', 'x');
    expect(await verdictOf(source, '(distinct (loop 0 0 x) (* 100 4 3001))')).toBe('unknown');
  });
});

it('reports a bound on size that no input fits', async () => {
  const source = `(import list) (declare-var l IntList) (declare-var o Int) (set-option :max-size 2)
    (assume (> (len l) 2)) (query (= o (sum l))) ${listing('(distinct o (* 7 11 13 17))')}`;
  expect(await solve({ source }, { checker })).toMatchObject({ status: 'partial', exact: null });
  expect(await verdictOf(source, '(distinct o (* 7 11 13 17))')).toBe('unknown');
});

describe('emitted SMT-LIB', () => {
  const names =
    `get-value check-sat declare-const set-info NUMERAL update tuple char sec RNE str.len
    set.union bag fp root-obj bvredor wand block-model`.split(/\s+/);
  const scripts = [
    emitted('smtlib', fault('emit-bvsub'), '(= o (bvsub (bvsub x y) #b001))'),
    ...[
      `(declare-datatype Table ((Tuple ${names.map((name) => `(${name} Int)`).join(' ')})))
        (declare-var t Table)`,
      names.map((name) => `(declare-var ${name} Int)`).join(''),
    ].map((commands, i) =>
      emitted(
        'smtlib',
        `${commands} (query true) ${listing()}`,
        ...names.map((name) => (i === 0 ? `(< 0 (${name} t))` : `(< 0 ${name})`)),
      ),
    ),
  ].map((script) => `${script}(check-sat)`);

  it('is read by z3', async () => {
    const z3 = await loadZ3();
    for (const script of scripts) {
      z3.reset();
      expect(z3.run(script).trim()).toBe('sat');
    }
  });

  describeWith('cvc5', 'cvc5', () => {
    it('reads it', async () => {
      for (const input of scripts)
        expect((await execa('cvc5', ['--lang=smt2'], { input })).stdout).toBe('sat');
    });
  });
});

describeWith('dafny', 'an emitted Dafny method', () => {
  it('is met by the program, wherever the premises are written', async () => {
    const source = fault('emit-assume');
    const sources = ['(assume (> x 0))', '(query (> x 0))', '(assume (> o 1))'].map((premise) =>
      source.replace('(assume (> x 0))', premise),
    );
    const modules = sources.map(
      (text, i) => `module M${i} {\n${emitted('dafny', text, '(> o x)')}{ o := 2 * x; }\n}\n`,
    );
    const folder = mkdtempSync(join(tmpdir(), 'tightspec-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'all.dfy'), modules.join(''));
    const { stdout } = await execa('dafny', ['/compile:0', join(folder, 'all.dfy')], {
      reject: false,
      timeout: 100_000,
    });
    expect(stdout).toMatch(/ [1-9]\d* verified, 0 errors/);
  }, 120_000);
});
