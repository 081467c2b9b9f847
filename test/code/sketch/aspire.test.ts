import { expect, it } from 'vitest';
import { Domain, Judge, visibleVariables } from '../../../language/index.js';
import { check } from '../../../server/check.js';
import { solve } from '../../../server/solve.js';
import { checker } from '../../support/children.js';
import { problemOf } from './support.js';

/** A token climbs a ladder. Each of nine hidden tosses moves it up a rung, until it meets a stop. */
const LADDER = `
variables { Stops stops; int start <- LOW; hidden Tosses tosses; int end <- HIGH; }
signatures { climb(stops, start, tosses, end); }
language { boolean B -> end == start; }
examples {
  int LOW -> ??(1);
  int HIGH -> 0 | 1 | ??(1) + 2;
  Stops S -> anyStops();
  Tosses T -> anyTosses();
}
struct Stops { bit[3] at; }
struct Tosses { int[9] up; }
generator void anyStops(ref Stops s) { s = new Stops(at = {??, ??(1), ??(1)}); }
generator void anyTosses(ref Tosses t) {
  t = new Tosses();
  ${Array.from({ length: 9 }, (_, i) => `t.up[${i}] = ??(1);`).join(' ')}
}
void stopsAt(Stops s, int rung, ref boolean is) { is = s.at[rung]; }
void climb(Stops s, int start, Tosses t, ref int end) {
  end = start;
  for (int i = 0; i < 9 && end < 3 && !s.at[end]; i++) end += t.up[i];
}`;
const reaches = (stops, start, end) => start <= end && !stops.slice(start, end).includes(true);

const withRules = (source, rules) => source.replace(/language \{.*\}/, `language { ${rules} }`);

it.each([
  [
    'consequences',
    'A | A || A | A || A || A',
    'stopsAt(stops, R) | !stopsAt(stops, R) | I <= R | I > R | end >= 0 | end <= 3',
  ],
  ['implicants', 'A | A && A | A && A && A && A', '!stopsAt(stops, R) | I == ??(2) | start == end'],
])('the %s of a loop on hidden choices say just what it can do', async (goal, clauses, atoms) => {
  const rules = `boolean B -> ${clauses}; boolean A -> ${atoms};
    int I -> start | end; int R -> ??(1) + ??(1);`;
  const source = withRules(LADDER, rules);
  const result = await solve({ source, file: 'p.sp', goal }, { checker });
  expect(result).toMatchObject({ status: 'best', exact: true });

  const problem = problemOf(source, { goal });
  const judge = new Judge(problem);
  const terms = result.properties.map(({ smtlib }) => problem.parseProperty(smtlib));
  const examples = new Domain(problem.assumptions).list(visibleVariables(problem));
  expect(examples).toHaveLength(8 * 2 * 4);
  for (const example of examples) {
    const verdicts = terms.map((term) => judge.accepts(term, example));
    const [{ fields }, start, end] = example;
    expect(goal === 'implicants' ? verdicts.includes(true) : !verdicts.includes(false)).toBe(
      reaches(fields, start, end),
    );
  }
});

const SUM = `
variables { int x; hidden int h; int out }
signatures { add(x, h, out); }
language { boolean B -> out == x; }
examples { int I -> ??(2) | -??(2); }
void add(int x, int h, ref int out) { if (h != 3) out = x + h; }
void isOdd(int h, ref boolean is) { is = h % 2 != 0; }`;

it.each([
  ['a hidden integer keeps its range', '', 'consequences', '(<= (- out x) 3)', 'proved'],
  [
    'a consequence holds of runs that leave the examples',
    '',
    'consequences',
    '(<= out 3)',
    'false',
  ],
  [
    'an implicant speaks only of the examples',
    '',
    'implicants',
    '(and (= x 3) (> out 2))',
    'proved',
  ],
  ['an output starts as zero', '', 'implicants', '(= out 0)', 'proved'],
  [
    'an assumption confines the runs',
    'assumptions { isOdd(h); }',
    'implicants',
    '(= out x)',
    'false',
  ],
  [
    'so does a relation',
    'relations { isOdd(h); out != 0; }',
    'consequences',
    '(distinct out x)',
    'proved',
  ],
])('%s', async (_, more, goal, property, verdict) => {
  expect(await check({ source: SUM + more, goal }, property, { checker })).toMatchObject({
    verdict,
  });
});

it('lists the values of a struct whose field has a range', async () => {
  const source = `
    variables { Die d; hidden int k; boolean splits; }
    signatures { divides(d, k, splits); }
    language { boolean B -> splits && pips(d) == face(); }
    examples { int K -> 2 | 3; Die D -> roll(); }
    struct Die { int pips; }
    generator void roll(ref Die d) { d = new Die(pips = ??(2) + ??(1) + 2); }
    generator int face() { return ??(3); }
    void pips(Die d, ref int n) { n = d.pips; }
    void divides(Die d, int k, ref boolean is) { is = d.pips > k && d.pips % k == 0; }`;
  const result = await solve({ source, goal: 'implicants' }, { checker });
  expect(result).toMatchObject({ status: 'best', bounds: null });
  expect(result.properties.map(({ text }) => /face\((\d)\)/.exec(text)[1]).sort()).toEqual([
    '4',
    '6',
  ]);
});

it('ends a search in a large grammar once only its fixed conjunct is in the way', async () => {
  const source = `
    variables { int x; int y; boolean ok; }
    signatures { next(x, y, ok); }
    language {
      boolean B -> ok && C;
      boolean C -> A | A && A | A && A && A;
      boolean A -> T < T | T == T;
      int T -> N | N + N | N - N;
      int N -> x | y | ??(4);
    }
    examples { int I -> ??(3); }
    void next(int x, int y, ref boolean ok) { ok = y == x + 1; }`;
  const result = await solve({ source, goal: 'implicants' }, { checker });
  expect(result).toMatchObject({ status: 'best', exact: false, properties: [expect.anything()] });
  expect(result.properties[0].text).toBe('x + 1 = y ∧ ok');
});

it.each([
  ['out == x', 'out == ‸h', '`h` is hidden'],
  ['int x;', 'int x <- ‸J;', 'unknown rule `J`'],
  ['int x;', 'boolean b <- ‸I; int x;', 'expected `boolean`, but this gives `int`'],
  ['add(x, h, out)', '‸add(x, out)', 'takes 3 arguments, but has 2'],
  ['add(x, h, out)', 'add(x, h, ‸y)', 'declare it in `variables`'],
  ['signatures', '‸relation', 'Aspire has the sections `variables`, `signatures`'],
  ['out == x', '‸compare(out, x)', 'unknown function `compare`'],
  ['out == x', 'out‸++ == x', '`++` in a section'],
  ['language', '‸language', '`disjuncts` is not for Aspire', { disjuncts: 2 }],
])('`%s` as `%s` is refused at its mark', (before, after, cause, more = {}) => {
  const marked = SUM.replace(before, after);
  const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
  expect(() => problemOf(marked.replace('‸', ''), more)).toThrow(
    expect.objectContaining({
      message: expect.stringContaining(cause),
      place: expect.objectContaining({ line: lines.length, column: lines.at(-1).length + 1 }),
    }),
  );
});
