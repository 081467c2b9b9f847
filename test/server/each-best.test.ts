import { describe, expect, it } from 'vitest';
import { check, solve } from '../support/code.js';

const flagsOf = ({ properties }) => properties.map(({ best }) => best);

describe('eachBest', () => {
  const ON_WORDS = `(define-sort W () (_ BitVec 5)) (declare-var x W) (declare-var y W)
    (query (and (bvule x y) (bvule y (_ bv9 5))))
    (grammar ((B Bool) (S W) (C W))
      ((B Bool ((bvule S S))) (S W ((bvadd x C) (bvadd y C) C)) (C W ((Constant W)))))`;

  it('proves each property of an exact answer best', async () => {
    const source = ON_WORDS;
    expect(flagsOf(await solve({ source }))).toContain(false);
    const result = await solve({ source, eachBest: true });
    expect(result).toMatchObject({ status: 'best', exact: true });
    expect(flagsOf(result)).not.toContain(false);
  });

  it('keeps an exact answer whose property has no best form', async () => {
    const source = `(declare-var x Int) (declare-var o Int) (assume (>= x 0))
      (query (and (<= o x) (<= o 5)))
      (grammar ((B Bool) (K Int)) ((B Bool ((<= (+ (* K x) (* K o) K) 0))) (K Int ((Constant Int)))))`;
    const result = await solve({ source, eachBest: true });
    expect(result).toMatchObject({ status: 'partial', reason: 'unknown', exact: true });
    expect(result.properties).toMatchObject([{ text: 'x ≥ o', best: false }, { best: true }]);
    expect(result.warnings.join()).toContain('one was not proved best');
  });

  it('is refused where no grammar is searched', async () => {
    const code = { source: 'export const f = (x: number) => x;', file: 'f.ts', eachBest: true };
    await expect(solve(code)).rejects.toThrow('only with a `vocabulary`');
    const problem = { source: ON_WORDS, eachBest: true };
    await expect(check(problem, 'true')).rejects.toThrow('is for a search');
  });
});
