import { expect, it } from 'vitest';
import { check } from '../../../server/check.js';
import { solve } from '../../../server/solve.js';
import { checker } from '../../support/children.js';
import { expectEquivalent } from '../../support/meaning.js';
import { ABOVE, CHAINS, problemOf, SECTIONS } from './support.js';

const solved = (source, more = {}) => solve({ source, file: 'p.sp', ...more }, { checker });
const textsOf = ({ properties }) => properties.map(({ text }) => text);
const termsOf = ({ properties }) => properties.map(({ smtlib }) => smtlib);

const INTEGERS = '(declare-var a Int) (declare-var b Int) (declare-var out Int)';
const LARGER = `${SECTIONS} void f(int a, int b, ref int out) { out = a < b ? b : a; }`;

it.each([
  [1, []],
  [undefined, ['(or (= out a) (= out b))']],
])('a property has up to %s disjuncts', async (disjuncts, more) => {
  const result = await solved(LARGER, { disjuncts });
  expect(result).toMatchObject({ status: 'best', exact: more.length > 0, bounds: null });
  expect(result.assumptions).toEqual([expect.stringContaining('from -31 to 31')]);
  await expectEquivalent(INTEGERS, termsOf(result), ['(<= a out)', '(<= b out)', ...more], {
    checker,
  });
});

it('proves properties of a recursion on structs, in the words of the file', async () => {
  const result = await solved(ABOVE, { files: { 'chains.sp': CHAINS }, disjuncts: 2 });
  expect(result).toMatchObject({ status: 'best', bounds: { maxSize: 5 } });
  expect(textsOf(result)).toContain('∀x∈kept. x > floor');
  expect(textsOf(result).join()).toContain('count(kept) < count(c)');
  expect(result.properties.filter(({ soundness }) => soundness !== 'proved')).toEqual([]);
});

it.each([
  ['(<= (count kept) (count c))', 'proved'],
  ['(same kept (link floor none))', 'false'],
])('`check` knows the functions of the file: %s is %s', async (property, verdict) => {
  expect(await check({ source: ABOVE + CHAINS }, property, { checker })).toMatchObject({ verdict });
});

it('a lambda for a function that is no quantifier is passed in, and printed', async () => {
  const result = await solved(
    `${CHAINS}
    void tally(fun test, chain c, ref int n) {
      if (c == null) n = 0; else { tally(test, c.rest, n); n += test(c.item); }
    }
    ${ABOVE.replace(/AP -> [^;]*/, 'AP -> count(kept) == tally((x) -> compare(x, floor + ??(1)), c)')}`,
    { disjuncts: 1 },
  );
  expect(result.status).toBe('best');
  expect(textsOf(result).join()).toMatch(/tally\(\(x\) -> x >=? \(?floor.*, c\)/);
});

const TWICE = `var { int x; int y; } relation { twice(x, y); }
  generator { boolean AP -> compare(V, ??(4)); int V -> x | y; }
  void twice(int x, ref int y) { y = 2 * x; }`;

it.each([
  ['??(2)', '(<= 0 x 3)', ['(<= 0 y 6)', '(distinct y 1 3 5)']],
  ['0 | 1 | 2', '(<= 0 x 2)', ['(<= 0 y 4)', '(distinct y 1 3)']],
  ['1 | 3', '(or (= x 1) (= x 3))', ['(or (= y 2) (= y 6))']],
])(
  'the examples `int -> %s` confine the inputs, and cut off no output',
  async (rule, inputs, expected) => {
    const result = await solved(`${TWICE} example { int -> ${rule}; }`, { disjuncts: 1 });
    expect([result.status, result.assumptions]).toEqual(['best', undefined]);
    const header = `(declare-var x Int) (declare-var y Int) (assume ${inputs})`;
    await expectEquivalent(header, termsOf(result), expected, { checker });
  },
);

it('finds inequalities modulo 8 under a guard that admit just the positive points', async () => {
  const source = `var { int x; int y; boolean b; } relation { holds(x, y, b); }
    generator { boolean AP -> !b || form(C, x, C, y, C) <= form(C, x, C, y, C); int C -> ??(3); }
    example { int -> ??(3); boolean -> ??; }
    int form(int a, int x, int b, int y, int c) { return (a * x + b * y + c) % 8; }
    void holds(int x, int y, ref boolean b) { b = (x + y) % 8 <= (3 * x + 5) % 8 && y <= x; }`;
  const result = await solved(source, { disjuncts: 1 });
  const forms = termsOf(result).map((term) => term.match(/(?<=\s)\d/g).map(Number));
  const value = ([a, b, c], x, y) => (a * x + b * y + c) % 8;
  const points = Array.from({ length: 64 }, (_, i) => [i >> 3, i & 7]);
  expect(result.status).toBe('best');
  expect(
    points.filter(([x, y]) =>
      forms.every((form) => value(form, x, y) <= value(form.slice(3), x, y)),
    ),
  ).toEqual(points.filter(([x, y]) => (x + y) % 8 <= (3 * x + 5) % 8 && y <= x));
});

it('takes the examples of a struct from its functions, with their depth as the bound', async () => {
  const result = await solved(
    `
    struct log { int size; int[size] items; }
    void start(ref log l) { l = new log(size = 0); }
    void note(log l, int item, ref log longer) {
      int[l.size + 1] items = l.items;
      items[l.size] = item;
      longer = new log(size = l.size + 1, items = items);
    }
    void read(log l, int i, ref boolean fails, ref int item) {
      fails = i < 0 || i >= l.size;
      item = fails ? 0 : l.items[i];
    }
    void size(log l, ref int n) { n = l.size; }
    var { log l; int x; log longer; int i; boolean fails; int item; }
    relation { note(l, x, longer); read(longer, i, fails, item); }
    generator { boolean AP -> !G || R; boolean G -> compare(i, size(l)); boolean R -> fails == ?? | item == x; }
    example { int -> ?? | -??; boolean -> true | false; log(3) -> start() | note(log, int); }`,
    { disjuncts: 1 },
  );
  expect(result).toMatchObject({ status: 'best', bounds: { maxSize: 3 } });
  expect(
    textsOf(result)
      .map((text) => text.split(' ⇒ ')[1])
      .sort(),
  ).toEqual(['fails', 'item = x', '¬fails']);
});

it('a loop that does not end is an error at its function', async () => {
  const source = `${SECTIONS}\nvoid f(int a, int b, ref int out) { out = 0; while (a != b) out = 1; }`;
  await expect(solved(source)).rejects.toMatchObject({
    code: 'non-termination',
    place: { file: 'p.sp', line: 5, column: 6 },
  });
});

it('the translation is a .tight problem with the same answer', async () => {
  const source = problemOf(LARGER).toTight();
  expect(textsOf(await solved(source))).toEqual(textsOf(await solved(LARGER)));
});
