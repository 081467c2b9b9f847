import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { construct, derive, deriveConstant } from '../../language/index.js';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { Cvc5 } from '../../solvers/cvc5/cvc5.js';
import { refuteByHorn } from '../../solvers/grammar/horn.js';
import { recheck } from '../../solvers/recheck.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { TOP } from '../../sygus-templates/questions.js';
import { load, NEVER } from '../solvers/support/problems.js';
import { describeWith } from '../support/needs.js';

const RUNS = { seed: 7, numRuns: 30, endOnFailure: true };
const some = (...rules) =>
  fc.subarray(rules, { minLength: 1, maxLength: 2 }).map((r) => r.join(' '));

/** Small grammars with partial, inlined and constant rules, over a domain of twelve examples. */
const SOURCES = fc
  .tuple(
    fc.constantFrom('(= m (just x))', '(< x 1)', '(distinct x (value m))'),
    some('A', '(or A A)', '(not A)', '(=> A A)', '(ite A A false)', '(xor A A)'),
    some('(< I I)', '(= I J)', '(distinct x I)', '((_ is just) M)', '(= M (just J))', '(<= x I J)'),
    some('x', '(value m)', '(value M)', '(twice J)', '(div x 2)', '(Range 0 1)'),
    some('(Range -1 1)', 'x', '0', '(value m)'),
    some('m', 'nothing', '(just x)'),
  )
  .map(
    ([query, B, A, I, J, M]) => `
      (declare-datatype Maybe ((nothing) (just (value Int))))
      (define-fun twice ((n Int)) Int (+ n n))
      (declare-var x Int) (declare-var m Maybe)
      (assume (and (<= -1 x 1) (or (= m nothing) (<= -1 (value m) 1))))
      (query ${query})
      (grammar ((B Bool) (A Bool) (I Int) (J Int) (M Maybe))
        ((B Bool (${B})) (A Bool (${A})) (I Int (${I})) (J Int (${J})) (M Maybe (${M}))))`,
  );

function allDerivations({ rules }) {
  return rules.flatMap((rule) => {
    if (rule.kind === 'constant') {
      return [-1, 0, 1].filter((k) => k >= rule.low).map((k) => deriveConstant(rule, k));
    }
    const extend = (tuples, hole) =>
      allDerivations(hole).flatMap((child) => tuples.map((tuple) => [...tuple, child]));
    return rule.holes.reduce(extend, [[]]).map((children) => derive(rule, children));
  });
}

/** Questions, each with whether trying every property on every example finds an answer. */
const CASES = fc
  .tuple(SOURCES, fc.boolean(), fc.uniqueArray(fc.nat(11), { minLength: 2, maxLength: 6 }))
  .map(([source, isPrecision, picks]) => {
    const { problem, judge } = load(source);
    const [nothing, just] = problem.variables[1].sort.constructors;
    const maybes = [construct(nothing, []), ...[-1, 0, 1].map((k) => construct(just, [k]))];
    const domain = [-1, 0, 1].flatMap((x) => maybes.map((m) => [x, m]));
    const examples = picks.map((i) => domain[i]);
    const positives = examples.filter((example) => judge.isPositive(example));
    const negatives = examples.filter((example) => !judge.isPositive(example));
    const question = isPrecision
      ? { kind: 'precision', property: TOP, context: [], positives, negatives: negatives.slice(2) }
      : { kind: 'synthesize', positives, negatives };
    const exists = allDerivations(problem.grammar.start).some((property) =>
      isPrecision
        ? domain.some((negative) => recheck(judge, question, { negative, property }))
        : recheck(judge, question, property),
    );
    const encoding = new Encoding(problem);
    return { encoding, judge, question, exists, [fc.toStringMethod]: () => `${source} ${picks}` };
  });

describe('Horn clauses', () => {
  it('are satisfiable exactly when brute force finds no answer', async () => {
    const z3 = await loadZ3();
    const check = ({ encoding, question, exists }) => {
      expect(refuteByHorn(question, encoding, z3).kind).toBe(exists ? 'unknown' : 'none');
    };
    fc.assert(fc.property(CASES, check), RUNS);
  });
});

describeWith('cvc5', 'SyGuS', () => {
  it('finds an answer whenever brute force does, and never invents one', async () => {
    const check = async ({ encoding, judge, question, exists }) => {
      const answer = await new Cvc5('cvc5', encoding).ask(question, NEVER);
      expect(exists ? ['found'] : ['none', 'unknown'], answer.reason).toContain(answer.kind);
      if (exists) expect(recheck(judge, question, answer.value)).toBe(true);
    };
    await fc.assert(fc.asyncProperty(CASES, check), RUNS);
  });
});
