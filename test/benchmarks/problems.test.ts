// @quick
import { describe, expect, it } from 'vitest';
import { loadBenchmarks } from '../../benchmarks/runner/benchmark.js';
import { countPoints } from '../../benchmarks/runner/points.js';
import { SETS } from '../../benchmarks/runner/sets.js';

describe('the benchmark files', () => {
  it.each(SETS)('of $name read, and so do their expected answers', (set) => {
    const benchmarks = loadBenchmarks({ ...set, width: undefined });
    expect(benchmarks.length).toBeGreaterThan(0);
    for (const { problem, expected } of benchmarks) {
      // A function has a problem only once it has run.
      if (problem) expect(() => expected.properties.map(problem.parseProperty)).not.toThrow();
      expect(['equivalent', 'implies']).toContain(expected.relation);
      expect(expected.exact).toBeTypeOf('boolean');
    }
  });

  it("are the paper's 84", () => {
    const folders = ['smt', 'mining', 'algebraic', 'sensitivity', 'polyhedra'];
    expect(folders.map((folder) => loadBenchmarks({ folder }).length)).toEqual([10, 35, 12, 18, 9]);
  });

  it.each(loadBenchmarks({ folder: 'polyhedra' }))(
    'expect of $name a polyhedron with the stated extra points',
    ({ problem, expected }) => {
      const points = countPoints(problem, 4, expected.properties);
      expect(points).toMatchObject({ lost: 0, extra: expected.extraPoints[4] });
      expect(expected.exact).toBe(points.extra === 0);
    },
  );

  it('give a polyhedron at another width', () => {
    const [{ problem }] = loadBenchmarks({ folder: 'polyhedra', names: ['not-seven'], width: 5 });
    const points = countPoints(problem, 5, ['(distinct y #b00111)']);
    expect(points).toEqual({ lost: 0, extra: 0, excluded: 32 });
  });
});
