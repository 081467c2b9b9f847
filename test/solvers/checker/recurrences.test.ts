import fc from 'fast-check';
import { expect, it } from 'vitest';
import { construct, Evaluator, listConstructors } from '../../../language/index.js';
import { Recurrences } from '../../../solvers/checker/recurrences/recurrences.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { CHAINS, problemOf } from '../../code/sketch/support.js';
import { z3 } from '../proof/support.js';

/** Each body has the items of `c` and `d` in the arrays `x` and `y`, of the lengths `m` and `n`. It may use an integer `k`. */
const problemWith = (body, k = /\bk\b/.test(body)) =>
  problemOf(
    `${CHAINS}
    int most(int p, int q) { return p > q ? p : q; }
    int least(int p, int q) { return p < q ? p : q; }
    void score(chain c, chain d, ${k ? 'int k, ' : ''}ref int out) {
      int m, n; count(c, m); count(d, n);
      int[m] x; for (int i = 0; i < m; i++) { x[i] = c.item; c = c.rest; }
      int[n] y; for (int j = 0; j < n; j++) { y[j] = d.item; d = d.rest; }
      ${body}
    }
    var { chain a; chain b; int k; int out; }
    relation { score(a, b, ${k ? 'k, ' : ''}out); }
    generator { boolean AP -> compare(out, count(a)); }
    example { int -> ?? | -1 * ??; chain -> none() | link(int, chain); }`,
    { maxSize: 4 },
  );

const COMMON = `int w = n + 1; int[(m + 1) * w] t;
  for (int i = 1; i <= m; i++) for (int j = 1; j <= n; j++)
    t[i * w + j] = x[i - 1] == y[j - 1] ? t[(i - 1) * w + j - 1] + 1 : most(t[(i - 1) * w + j], t[i * w + j - 1]);
  out = t[m * w + n];`;

const BACKWARDS = `int w = n + 1; int[(m + 1) * w] t;
  for (int i = m - 1; i >= 0; i--) for (int j = n - 1; j >= 0; j--)
    t[i * w + j] = x[i] < y[j] ? 2 * t[(i + 1) * w + j] + k : t[i * w + j + 1] - x[i];
  out = t[0];`;

const ONE_ROW = `int[n + 1] row; for (int j = 0; j <= n; j++) row[j] = 2 * j;
  for (int i = 0; i < m; i++) {
    int corner = row[0]; row[0] += 2;
    for (int j = 0; j < n; j++) {
      int best = least(corner + (x[i] == y[j] ? 0 : 3), least(row[j], row[j + 1]) + 2);
      corner = row[j + 1]; row[j + 1] = best;
    }
  }
  out = row[n];`;

const KNAPSACK = `int[4] best;
  for (int i = 0; i < m && i < n; i++) for (int room = 3; room >= 0; room--)
    if (0 <= x[i] && x[i] <= room) best[room] = most(best[room], best[room - x[i]] + y[i]);
  out = best[3];`;

const LAST_OF_FOUR_SKIPPED = COMMON.replace('j <= n;', 'j <= n && j < 4;');

function analysed(body) {
  const problem = problemWith(body);
  z3.reset();
  return { problem, recurrences: Recurrences.of(new Encoding(problem), z3) };
}

function scoreIn({ queries, variables }) {
  const { nil, cons } = listConstructors(variables[0].sort);
  const listOf = (items) =>
    items.reduceRight((rest, item) => construct(cons, [item, rest]), construct(nil, []));
  const run = new Evaluator().compile(queries[0].args[1], variables);
  return (a, b, k) => run([listOf(a), listOf(b), k, 0]);
}

it.each([
  ['a longest common subsequence', COMMON],
  ['a table that is filled backwards', BACKWARDS],
  ['an alignment that keeps one row', ONE_ROW],
  ['a table that goes wrong only past the bound', COMMON.replace('j <= n;', 'j <= n && j < 5;')],
])('%s gets a recurrence, and the values of its loops', (_, body) => {
  const { problem, recurrences } = analysed(body);
  expect(recurrences?.covers(problem.parseProperty('true'))).toBe(true);
  const [rewritten, plain] = [problem, problemWith(body)].map(scoreIn);
  const items = fc.array(fc.integer({ min: -1, max: 2 }), { maxLength: 6 });
  fc.assert(
    fc.property(items, items, fc.integer({ min: -3, max: 3 }), (a, b, k) => {
      expect(rewritten(a, b, k)).toBe(plain(a, b, k));
    }),
    { seed: 1, numRuns: 200 },
  );
});

it.each([
  ['a knapsack, whose items choose the cells to read', KNAPSACK],
  ['a table that goes wrong at the bound', LAST_OF_FOUR_SKIPPED],
  ['a read past the end', COMMON.replace('out = t[', 'if (m == 4) out = x[m]; out = t[')],
  ['an assertion on the items', `if (n == 4) assert y[3] != 7; ${COMMON}`],
  ['a score that differs on reversed lists', COMMON.replace('+ 1 :', '* 2 + 1 + x[i - 1] :')],
])('%s keeps its loops', (_, body) => {
  expect(analysed(body).recurrences).toBeUndefined();
});

it('proves a property of a table by induction, but none that an off-by-one breaks', () => {
  const provedOf = (body) => {
    const { problem, recurrences } = analysed(body);
    return ['(<= out (count a))', '(<= out (+ (count a) 1))'].map((text) =>
      recurrences?.proves(problem.parseProperty(text)),
    );
  };
  expect(provedOf(COMMON)).toEqual([true, true]);
  expect(
    provedOf(COMMON.replace('* w] t;', '* w] t; for (int p = 0; p < (m + 1) * w; p++) t[p] = 1;')),
  ).toEqual([false, true]);
});

it('does not prove a property that gives a table longer lists than were validated', () => {
  const { problem, recurrences } = analysed(COMMON.replace('out = t[', 'out = m > 4 ? 9 : t['));
  const holds = (list) =>
    recurrences?.proves(problem.parseProperty(`(<= (score ${list} b) (count b))`));
  expect([holds('a'), holds('(link 0 a)')]).toEqual([true, false]);
});
