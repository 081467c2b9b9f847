import { describe, expect, it } from 'vitest';
import { Decider, questionOf } from '../../../solvers/checker/decider.js';
import { Pool } from '../../../solvers/checker/pool/pool.js';
import { LayoutSearch } from '../../../solvers/checker/tables/layout-search.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { exampleGoal } from '../../../sygus-templates/examples/example-query.js';
import { hasLargeTable } from '../../../sygus-templates/tables/table-encoding.js';
import { load } from '../support/problems.js';
import { LAW, setWith } from '../support/tables.js';

const z3 = await loadZ3();

/** 5,000, in a form from which no sampler reads it. */
const FAR = '(* 2 2 2 5 5 5 5)';

/** `none` if the property is sound, `found` if it is refuted, and `open` if the layouts cannot tell. */
function verdictsFor(options) {
  const { problem, judge } = load(setWith(options));
  const whole = new Encoding(problem);
  const pool = new Pool(judge, whole, 0, true);
  const decider = new Decider(whole, pool, z3);
  const search = LayoutSearch.for(whole, pool, (goal, effort) => decider.satisfy(goal, { effort }));
  return (text, polarity = 'positive') => {
    const term = problem.parseProperty(text);
    const question = questionOf({ polarity, rejected: [term] });
    const goalOf = (encoding, example) => exampleGoal(encoding, question, example).goal;
    const answer = search.solve(goalOf, polarity === 'positive');
    if (answer?.kind === 'found') {
      expect(judge.isExample(answer.value), text).toBe(true);
      expect(judge.isPositive(answer.value), text).toBe(polarity === 'positive');
      expect(judge.accepts(term, answer.value), text).toBe(false);
    }
    return answer?.kind ?? 'open';
  };
}

describe('a table, one layout at a time', () => {
  const verdictOf = verdictsFor({});

  it('has a law that holds only of what the generator builds', () => {
    expect(verdictOf(LAW)).toBe('none');
  });

  it('has no negative example that an exact law accepts', () => {
    expect(verdictOf(`(not ${LAW})`, 'negative')).toBe('none');
    expect(verdictOf('out', 'negative')).toBe('found');
  });

  it('has every layout within the bound, and none past it', () => {
    expect(verdictOf('(< (fill s) 4)')).toBe('none');
    expect(verdictOf('(< (fill s) 3)')).not.toBe('none');
  });

  it('has no more keys than it has taken steps', () => {
    const free = '(count-in (c (cells s)) (= c free))';
    const onlyLookup = verdictsFor({ query: '(= out (has s y))' });
    expect(onlyLookup(`(>= ${free} 2)`)).toBe('none');
    expect(onlyLookup(`(or (< (fill s) 3) (>= ${free} 3))`)).not.toBe('none');
  });

  it('gives a real example, though residues are uninterpreted in proofs', () => {
    expect(verdictOf(`(distinct (nth (cells s) 2) (held ${FAR}))`)).toBe('found');
  });

  it('loses its law to a fault that no sample meets, in the last step', () => {
    const home = `(mod (ite (and (= k ${FAR}) (= (len t) 5)) (+ k 1) k) (len t))`;
    const law = '(=> (exists-in (c (cells s)) (= c (held y))) out)';
    const query = '(= out (has s y))';
    expect(verdictsFor({ home, query, size: 2 })(law)).toBe('none');
    expect(verdictsFor({ home, query, size: 3 })(law)).not.toBe('none');
  });

  it('has the tables that a step makes without the undefined one before it', () => {
    const rules = `(set (div 1 0) (replicate 2 free))
      (let ((before Built) (k Int)) (ite (= k ${FAR}) (set 0 (replicate 2 free)) (add before k)))`;
    expect(verdictsFor({ rules, size: 2 })('(distinct (fill s) 0)')).toBe('found');
  });
});

it('unrolls a generator that is small, or whose table a query could define', () => {
  const isLarge = (options) => hasLargeTable(new Encoding(load(setWith(options)).problem));
  expect(isLarge({ size: 5 })).toBe(true);
  expect(isLarge({ size: 1 })).toBe(false);
  expect(isLarge({ size: 5, query: '(= s (set x (as nil (List Cell))))' })).toBe(false);
});
