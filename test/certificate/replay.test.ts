import { expect, it } from 'vitest';
import { check } from '../../server/check.js';
import { MAX2 } from '../server/cli/command.js';
import { checker, reader } from '../support/children.js';
import { solve } from '../support/code.js';
import { describeWith } from '../support/needs.js';
import { certificateOf, fileOf, forged, indexOf, replayed, withIndex } from './support.js';

const DEFINITIONS = Object.fromEntries(
  ['lists', 'distances', 'search-tree', 'sums'].map((name) => [
    `../definitions/${name}.tight`,
    fileOf(`benchmarks/definitions/${name}.tight`),
  ]),
);
const benchmark = (file, maxSize?) => ({
  source: fileOf(`benchmarks/${file}`),
  file,
  files: DEFINITIONS,
  maxSize,
});

const ODD_NAMES = `(declare-datatype |a list| ((|no "more"|) (|x1| (|f0| Int) (assert |a list|))))
(define-fun-rec abs ((|) (assert false| |a list|)) Int
  (match |) (assert false| ((|no "more"| -1) ((x1 h t) (+ 1 (abs t))))))
(declare-var |l\n(check-sat)| |a list|) (declare-var x2 Int)
(query (= x2 (abs |l\n(check-sat)|)))
(grammar ((B Bool)) ((B Bool ((>= x2 -1) (>= x2 0)))))`;

const DICE = `(declare-var o Int) (declare-hidden h Int) (query (= o (+ h h)))
(grammar ((B Bool)) ((B Bool ((= (mod o 2) 0) (>= o 0)))))`;

const chain = (rules) => `(declare-var x Int) (declare-var o Int) (query (= o (* 2 (abs x))))
(grammar ((B Bool) (A Bool) (I Int)) ((B Bool (${rules})) (A Bool ((< I I))) (I Int (x o 0))))`;

/** Each with the rules that its certificate must use, for claims and for steps. */
const CASES = [
  ['integers', { source: MAX2 }, ['circuit', 'exactness']],
  ['a recursive grammar', benchmark('smt/abs-3.tight'), ['template']],
  ['clauses of any length', { source: chain('A (or A B) (=> A B)') }, ['cover']],
  ['any formula of atoms', { source: chain('A (or B B) (and B B)') }, ['cover']],
  ['bit-vectors', benchmark('polyhedra/half.tight'), ['circuit']],
  ['a counter', benchmark('mining/linear-sum-1.tight'), ['well-founded induction']],
  [
    'generated trees, with a function that the proof made',
    benchmark('mining/bst-find.tight', 2),
    ['structural induction', 'cut'],
  ],
  [
    'distances',
    benchmark('sensitivity/hamming-tail.tight', 3),
    ['simultaneous induction', 'cover'],
  ],
  ['code with a loop', benchmark('typescript/maximum.ts'), ['consecution', 'loop induction']],
  ['names that a solver could take for its own', { source: ODD_NAMES }, ['structural induction']],
  ['hidden variables', { source: DICE }, ['exactness']],
  ['implicants', { source: DICE, goal: 'implicants' }, ['circuit']],
];

describeWith('z3', "a certificate and the user's z3", () => {
  it.each(CASES)('is confirmed for %s', async (_, input, rules) => {
    const files = await certificateOf(input);
    const { claims, uncertified, derivation } = indexOf(files);
    const used = [...claims, ...Object.values(derivation?.steps ?? {})].map(({ rule }) => rule);
    expect(used).toEqual(expect.arrayContaining(rules));
    expect(uncertified.filter(({ claim, property }) => claim !== 'best' || !property)).toEqual([]);
    expect((await replayed(files)).outcomes).toEqual(['confirmed']);
  });

  it('certifies a claim that is false past its bounds as bounded, and as no more', async () => {
    const source = '(import list) (declare-var l IntList) (query true) (set-option :max-size 2)';
    const property = '(distinct l (cons 7001 (cons 8002 (cons 9003 nil))))';
    const options = { checker, reader, certificate: true };
    const { verdict, certificate } = await check({ source }, property, options);
    expect(verdict).toBe('bounded');
    expect(await replayed(certificate)).toMatchObject({
      outcomes: ['confirmed'],
      bounds: { maxSize: 2 },
    });
    const lifted = withIndex(certificate, ({ claims }) =>
      Object.assign(claims[0], { claim: 'proved' }),
    );
    expect((await replayed(lifted)).claims[0].reason).toMatch(
      /only the examples within the bounds/,
    );
  });

  it.each([
    '(< x 0) (or (= x 0) B)',
    'A (=> A B)',
    '(< x 0) (= x 0) (or B B)',
    'A (and B (=> A B))',
  ])('does not confirm an empty answer as best, where the start is %s', async (rules) => {
    const files = await certificateOf({ source: MAX2 });
    // No one atom accepts both.
    const examples = [
      { x: -1, o: 2 },
      { x: 0, o: 0 },
    ];
    const claims = [{ claim: 'best', rule: 'cover', files: [], examples }];
    const empty = withIndex(files, (index) => Object.assign(index, { properties: [], claims }));
    const {
      claims: [best],
    } = await replayed(forged({ ...empty, 'problem.tight': chain(rules) }));
    expect(best.reason).toBe('best.smt2 is satisfiable');
  });

  it('derives anew the files of another version, whose encodings may differ', async () => {
    const files = { ...(await certificateOf({ source: MAX2 })), 'exact.smt2': '; other text' };
    expect((await replayed(files)).outcomes).toContain('failed');
    const older = withIndex(files, (index) => Object.assign(index, { tightspec: '0.0.1' }));
    expect((await replayed(older)).outcomes).toEqual(['confirmed']);
  });

  it('reads files that were saved with a byte-order mark and CRLF', async () => {
    const files = Object.entries(await certificateOf({ source: MAX2 }));
    const saved = files.map(([name, text]) => [name, `\uFEFF${text.replaceAll('\n', '\r\n')}`]);
    expect((await replayed(Object.fromEntries(saved))).outcomes).toEqual(['confirmed']);
  });
});

describeWith('cvc5', "a certificate and the user's cvc5", () => {
  it('is confirmed for an induction and a cover', async () => {
    const files = await certificateOf(benchmark('mining/list-stutter.tight', 3));
    expect((await replayed(files, 'cvc5')).outcomes).toEqual(['confirmed']);
  });
});

it('is made only on request, and keeps the problem and its names', async () => {
  expect(await solve({ source: MAX2 })).not.toHaveProperty('certificate');
  const files = await certificateOf({ source: MAX2 });
  expect(files['problem.tight']).toBe(MAX2);
  expect(files['exact.smt2']).toContain('(declare-const $x1 Int)');
});

it('lists the claims that no finite set of examples can show', async () => {
  const source = `(declare-var x Int) (declare-var o Int) (query (= o (abs x)))
    (grammar ((B Bool) (K Int)) ((B Bool ((<= (+ (* K x) (* K o) K) 0))) (K Int ((Constant Int)))))`;
  const { claims, uncertified } = indexOf(await certificateOf({ source }));
  expect(claims.map(({ claim }) => claim)).toEqual(['proved', 'proved']);
  expect(uncertified).toContainEqual({ claim: 'best', reason: expect.any(String) });
});

it('says of code that it is of the translation', async () => {
  const source = 'export const twice = (x: number) => x + x;';
  const { translationOf, assumptions } = indexOf(await certificateOf({ source, file: 'twice.ts' }));
  expect(translationOf).toContain('translation of twice.ts');
  expect(assumptions.join()).toContain('integers');
});
