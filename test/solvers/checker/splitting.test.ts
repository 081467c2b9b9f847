import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Decider } from '../../../solvers/checker/decider.js';
import { Pool } from '../../../solvers/checker/pool/pool.js';
import { Splitting } from '../../../solvers/checker/splitting.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { unknown } from '../../../solvers/solver.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { exampleGoal } from '../../../sygus-templates/examples/example-query.js';
import { load } from '../support/problems.js';

const z3 = await loadZ3();
const { problem, judge, formula } = load(`(import list)
  (define-fun-rec apart ((a IntList) (b IntList)) Int
    (ite (is-empty a) (len b) (ite (is-empty b) (len a)
      (+ (ite (= (head a) (head b)) 0 1) (apart (tail a) (tail b))))))
  (declare-var a IntList) (declare-var b IntList) (declare-var d Int)
  (declare-var ra IntList) (declare-var rb IntList)
  (query (= ra (reverse a))) (query (= rb (reverse b)))
  (set-option :max-size 3)
  (grammar ((B Bool)) ((B Bool (true))))`);
const whole = new Encoding(problem);
const decider = new Decider(whole, new Pool(judge, whole, 0), z3);

/** Gives up wherever there is a limit, so that every question is split as far as it can be. */
const eagerSplitting = () =>
  new Splitting(whole, (goal, effort) => (effort ? unknown('too hard') : decider.satisfy(goal)));
const soundnessOf = (text) => ({
  kind: 'example',
  polarity: 'positive',
  accepted: [],
  rejected: [formula(text)],
});

function expectSameAsWhole(splitting, text) {
  const question = soundnessOf(text);
  const answer = splitting.solve(question);
  expect(answer.kind, text).toBe(decider.satisfy(exampleGoal(whole, question).goal).kind);
  if (answer.kind === 'found') {
    expect(judge.accepts(question.rejected[0].term, answer.value)).toBe(false);
    expect(decider.pool.learn(answer.value).isPositive).toBe(true);
  }
  return answer.kind;
}

describe('induction before the bounded proof', () => {
  const larger = new Encoding(problem, { maxSize: 4 });
  const asking = (text, isProved) => {
    const tried = [];
    const satisfy = (goal, effort) =>
      effort < 200_000 ? unknown('too hard') : decider.satisfy(goal);
    const proves = (term) => tried.push(term) > 0 && isProved;
    const induction = { covers: () => true, proves };
    return [new Splitting(larger, satisfy, induction).solve(soundnessOf(text)).kind, tried.length];
  };

  it.each([
    ['stands for that proof', '(<= (apart ra rb) (+ (len a) (len b)))', true, ['none', 1]],
    ['is not spent on a small counterexample', '(<= (apart ra rb) 2)', false, ['found', 0]],
    ['shows nothing by failing', '(<= (apart ra rb) 3)', false, ['found', 1]],
    [
      'leaves a property that holds only within the bounds',
      '(<= (apart ra rb) 4)',
      false,
      ['none', 1],
    ],
  ])('%s', (_, text, isProved, outcome) => expect(asking(text, isProved)).toEqual(outcome));
});

describe('splitting by length, with shorter cases as hypotheses', () => {
  it.each([
    ['(<= (apart ra rb) 3)', 'none'],
    ['(<= (apart ra rb) 2)', 'found'],
    ['(< (+ (len a) (len b)) 6)', 'found'],
    ['(or (< (len a) 3) (< 0 (len b)))', 'found'],
    ['(=> (and (<= (apart a b) d) (= (len a) (len b))) (<= (apart ra rb) d))', 'none'],
    ['(=> (<= (apart a b) d) (<= (apart ra rb) d))', 'found'],
    ['(=> (<= (apart a b) d) (<= d 40))', 'found'],
  ])('for a counterexample to %s, answers %s', (text, expected) => {
    expect(expectSameAsWhole(eagerSplitting(), text)).toBe(expected);
  });

  it('agrees with the unsplit question, also once earlier ones serve as lemmas', () => {
    const measure = fc.constantFrom(
      '(apart a b)',
      '(apart ra rb)',
      '(len a)',
      '(len rb)',
      'd',
      '0',
      '2',
    );
    const property = fc
      .tuple(measure, measure, measure, measure, fc.nat(3))
      .map(([p, q, r, s, slack]) => `(=> (<= ${p} ${q}) (<= ${r} (+ ${s} ${slack})))`);
    const kinds = new Set();
    fc.assert(
      fc.property(fc.array(property, { minLength: 5, maxLength: 5 }), (texts) => {
        const splitting = eagerSplitting();
        for (const text of texts) kinds.add(expectSameAsWhole(splitting, text));
      }),
      { seed: 7, numRuns: 8 },
    );
    expect(kinds).toEqual(new Set(['found', 'none']));
  });
});

it('where it may, it refuses a hard goal of too many cases, but not an easy one', () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const many = load(`(import list)
    ${names.map((name) => `(declare-var ${name} IntList)`).join(' ')} (declare-var o IntList)
    (query (= o ${names.reduce((rest, name) => `(append ${name} ${rest})`)}))
    (set-option :max-size 7)
    (grammar ((B Bool)) ((B Bool (true))))`);
  const question = { ...soundnessOf('true'), rejected: [many.formula('(distinct o a)')] };
  const solved = (answer) =>
    new Splitting(new Encoding(many.problem), () => answer, undefined, true).solve(question);
  expect(solved(unknown('too hard'))).toMatchObject({
    reason: expect.stringContaining('too large'),
    isFinal: true,
  });
  expect(solved({ kind: 'none' }).kind).toBe('none');
});
