import { describe, expect, it } from 'vitest';
import { loadBenchmarks } from '../../benchmarks/runner/benchmark.js';
import { checkAnswer } from '../../benchmarks/runner/check.js';
import { solve } from '../../server/solve.js';
import { checker, reader } from '../support/children.js';

const solveWarm = (input) => solve(input, { checker, reader, timeoutSeconds: 60 });

/** Those that take about a second. `npm run bench` checks them all. */
const QUICK = [
  {
    folder: 'smt',
    names: [
      'max2',
      'max3',
      'max4',
      'diff',
      'diff-twice',
      'array-search-2',
      'array-search-3',
      'abs-1',
      'abs-3',
    ],
  },
  {
    folder: 'mining',
    names: [
      'list-delete',
      'list-elem-index',
      'list-replicate',
      'linear-sum-1',
      'tree-empty',
      'stack-pop',
      'queue-enqueue',
    ],
  },
  { folder: 'algebraic', names: ['array-list-size-add', 'hash-set-contains-add'] },
  { folder: 'algebraic/faulty' },
  {
    folder: 'hidden',
    names: [
      'chance-odd-can',
      'chance-swap-3-must',
      'reach-hash-post',
      'threads-philosophers-must',
      'threads-stocks-2-can',
      'game-creeping-can',
    ],
  },
  { folder: 'sensitivity', names: ['hamming-tail'], maxSize: 4 },
];

describe('a quick benchmark gets its expected answer', () => {
  it.each(QUICK.flatMap(loadBenchmarks))('$name', async (benchmark) => {
    const result = await solveWarm(benchmark.input);
    expect(result.status).toBe('best');
    expect((await checkAnswer(benchmark, result, solveWarm)).faults).toEqual([]);
  });
});

describe('a function gets its expected answer, proved for all inputs', () => {
  const names = ['binary-search', 'partition', 'sort'];
  it.each(loadBenchmarks({ folder: 'typescript', names }))('$name', async (benchmark) => {
    const result = await solveWarm(benchmark.input);
    expect(result.status).toBe('best');
    expect(new Set(result.properties.map(({ soundness }) => soundness))).toEqual(
      new Set(['proved']),
    );
    expect((await checkAnswer(benchmark, result, solveWarm)).faults).toEqual([]);
  });
});

describe('the check of an answer', () => {
  const [max2] = loadBenchmarks({ folder: 'smt', names: ['max2'] });
  const [square] = loadBenchmarks({ folder: 'polyhedra', names: ['below-square'], width: 4 });
  const RIGHT = ['(<= x1 o)', '(<= x2 o)', '(or (<= o x1) (<= o x2))'];

  it.each([
    ['another spelling', max2, RIGHT, true, []],
    [
      'a missing property',
      max2,
      RIGHT.slice(0, 2),
      true,
      ['the answer does not imply (or (= o x1) (= o x2))'],
    ],
    [
      'an unsound one',
      max2,
      [...RIGHT, '(< 0 o)'],
      true,
      ['the expected answer does not imply (< 0 o)'],
    ],
    ['a wrong label', max2, RIGHT, false, ['exact is false']],
    ['a loose polyhedron', square, [], false, ['admits 184 extra points, not 12']],
    [
      'an unsound polyhedron',
      square,
      ['false'],
      true,
      ['rejects 72 positive points', 'admits 0 extra points, not 12'],
    ],
  ])('judges %s', async (_, benchmark, terms, exact, faults) => {
    const result = { status: 'best', properties: terms.map((smtlib) => ({ smtlib })), exact };
    expect((await checkAnswer(benchmark, result, solveWarm)).faults).toEqual(faults);
  });

  it('is not passed by an engine that finds nothing', async () => {
    const nothing = { status: 'best', properties: [], exact: true };
    expect((await checkAnswer(max2, nothing, async () => nothing)).faults).toHaveLength(3);
  });
});
