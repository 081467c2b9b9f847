import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bitVector, INT, Judge, printLiteral, printTerm } from '../../language/index.js';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { problemWith } from './support.js';

const BINARY = `bvand bvor bvxor bvnand bvnor bvxnor bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod
  bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvcomp concat = distinct`;

function bitVectorTerms(width: number): string[] {
  const top = 2n ** BigInt(width);
  const edges = [0n, 1n, top - 1n, top / 2n, top / 2n - 1n, BigInt(width - 1), BigInt(width) % top];
  const word = fc
    .oneof(fc.constantFrom(...edges), fc.bigInt(0n, top - 1n))
    .map((n) => printLiteral(n, bitVector(width)));
  const draws = fc.tuple(word, word, word, fc.nat(width - 1), fc.nat(width - 1));
  return fc
    .sample(draws, { seed: width, numRuns: 6 })
    .flatMap(([a, b, c, i, j]) => [
      ...BINARY.split(/\s+/).map((name) => `(${name} ${a} ${b})`),
      ...['bvnot', 'bvneg', 'bv2nat'].map((name) => `(${name} ${a})`),
      ...['bvadd', 'bvmul', 'bvxor'].map((name) => `(${name} ${a} ${b} ${c})`),
      ...['zero_extend', 'sign_extend', 'rotate_left', 'rotate_right'].map(
        (name) => `((_ ${name} ${i + j}) ${a})`,
      ),
      `(concat ${a} #b01 ${b})`,
      `((_ repeat ${1 + (i % 3)}) ${a})`,
      `((_ extract ${Math.max(i, j)} ${Math.min(i, j)}) ${a})`,
      `((_ int2bv ${width}) (- ${i} (bv2nat ${a})))`,
    ]);
}

function integerTerms(): string[] {
  const near = fc
    .tuple(fc.constantFrom(0n, 2n ** 27n, 2n ** 31n, 2n ** 53n, 2n ** 70n), fc.bigInt(-4n, 4n))
    .chain(([base, offset]) => fc.constantFrom(base + offset, offset - base))
    .map((n) => printLiteral(n, INT));
  return fc
    .sample(fc.tuple(near, near, near), { seed: 1, numRuns: 200 })
    .flatMap(([a, b, c]) => [
      ...['+', '-', '*', '<', '<=', '>', '>=', '=', 'distinct'].flatMap((name) => [
        `(${name} ${a} ${b})`,
        `(${name} ${a} ${b} ${c})`,
      ]),
      ...(b === '0' ? [] : [`(div ${a} ${b})`, `(mod ${a} ${b})`]),
      `(abs ${a})`,
      `(= (- (+ ${a} ${b}) ${b}) ${a})`,
    ]);
}

const z3 = await loadZ3();

test.each([
  ['integer operators', integerTerms()],
  ['bit-vector operators', Array.from({ length: 70 }, (_, i) => bitVectorTerms(i + 1)).flat()],
])('%s agree with z3', (_, texts) => {
  const problem = problemWith('');
  const judge = new Judge(problem);
  const claims = texts.map((text) => {
    const [term] = problem.parseProperty(`(let ((it ${text})) true)`).args;
    return `(= ${printTerm(term)} ${printLiteral(judge.evaluate(term, []), term.sort)})`;
  });
  const input = claims.map((claim) => `(simplify ${claim})`).join('\n');
  const verdicts = z3.run(input).split('\n');
  expect(claims.filter((_, i) => verdicts[i] !== 'true').slice(0, 10)).toEqual([]);
});
