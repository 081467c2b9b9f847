// @quick
import { expect, it } from 'vitest';
import { isCode, isSketch } from '../../../language/index.js';
import { ABOVE, CHAINS, problemOf, SECTIONS } from './support.js';

const NODE = 'struct node { int v; node next; }';
const ADD = 'void f(int a, int b, ref int out) { out = a + b; }';
const code = (body, before = '') =>
  `${SECTIONS}\n${before}\nvoid f(int a, int b, ref int out) {\n  ${body}\n}`;
const sections = (before, after, more = '') =>
  `${SECTIONS.replace(before, after)}\n${ADD}\n${more}`;

function faultIn(source, more) {
  try {
    problemOf(source, more);
  } catch ({ message, place }) {
    return { message, at: place && [place.file, place.line, place.column] };
  }
  return undefined;
}

it.each([
  [code('out = a ‸b;'), 'expected `;`, but found `b`'],
  [code('out = ‸c;'), 'unknown variable `c`'],
  [code('‸g(a, out);'), 'is a library file missing?'],
  [code('‸f(a, out);'), '`f` takes 3 arguments, but has 2'],
  [code('if (‸a) out = 1;'), 'expected `boolean`, but this is `int`'],
  [code('out = ‸??;'), 'the program must be complete'],
  [code('out = ‸1.5;'), 'no decimal or hexadecimal integer'],
  [code('out = a ‸<< 1;'), '`<<` is not translated'],
  [code('out = ‸$a;'), 'unexpected character `$`'],
  [code('‸/* out = 1;'), 'never closed'],
  [code('‸float x; out = 1;'), '`float` is not translated'],
  [code('int[2‸, 2] x; out = 1;'), 'a list of dimensions'],
  [code('int[2][2] x, y = ‸x; out = 1;'), 'copying an array of several dimensions'],
  [code('int[2][a] ‸x; out = 1;'), 'no small constant'],
  [code('int[2][1] x = ‸{{1}, {2}}; out = 1;'), 'room for only 1'],
  [code('int[2] x; x = x ‸+ x; out = 1;'), '`+` on an array of `int`'],
  [code('bit[a] x; out = x ‸== x;'), 'no fixed length'],
  [code('int[2] x; x[a++] ‸+= 1; out = 1;'), 'on the left of this'],
  [code('f(a, b, a ‸+ 1);'), 'expected a variable, a field'],
  [code('‸n = 1; out = n;', 'int n = 0;'), 'is global'],
  [code('out = ‸TWO;', '#define TWO true + null'), 'expected `int`, but this is `null`'],
  [code('out = 1;', '#define ‸MAX(x) x'), 'a macro with parameters'],
  [code('out = 1;', '‸adt tree { Leaf { } }'), 'an algebraic datatype'],
  [code('out = ‸g();', 'generator int g() { return ??; }'), 'a `generator` function'],
  [code('out = 1;', '‸include "list.sk";'), 'name it on the command line'],
  [code('out = g(a);', 'int ‸g(int x) { if (x > 0) return 1; }'), 'without returning a value'],
  [code('node n = new node(); out = n.‸value;', NODE), 'unknown field `value`'],
  [code('node n = new node(), m = new node(); out = n ‸== m;', NODE), 'by their addresses'],
  [
    code('node n = new node(), m = n; if (a > 0) m = new node(); m.v = 1; out = ‸n.v;', NODE),
    'may share',
  ],
  [code('node n = new node(); ‸n.next = n; out = 1;', NODE), 'inside itself'],
  [
    code('s x = new s(n = 1); x.‸n = 2; out = 1;', 'struct s { int n; int[n] y; }'),
    'only `new` can set it',
  ],
  [code('if (a > b) out = a;').replace('b, out)', 'b, ‸out)'), 'must be set on every path'],
  [code('assert false;').replace('{ f(', '{ ‸f('), 'no call of `f` returns'],
  [sections('f(a, b, out);', 'f(a, b, ‸result);'), 'declare it in `var`'],
  [sections('f(a, b, out);', 'f(a, b, out); f(out, out, ‸a);'), 'this overwrites `a`'],
  [sections('f(a, b, out);', 'f(a, ‸??, out);'), 'only in the rules'],
  [sections('int b;', 'int b; int ‸b;'), '`b` is declared twice'],
  [sections('int b;', 'int b; ‸node n;', NODE), 'there are no examples of `node`'],
  [sections('int b;', 'int b; ‸nodes n;', NODE), 'did you mean `node`?'],
  [sections('b | out', 'b | ‸outs'), 'did you mean `out`?'],
  [sections('b | out', 'b | ‸f(a, b, out)'), 'where its last one, `out`, is the value'],
  [
    sections('b | out', 'b | g(‸a) + a', 'void g(ref int x, ref int y) { x = 1; y = 2; }'),
    'used again',
  ],
  [sections('boolean AP -> compare(I, I)', '‸int AP -> I'), 'must be `boolean`'],
  [sections('boolean AP -> compare(I, I)', 'boolean ‸AP -> !AP'), 'derives nothing'],
  [sections('example', '‸exmaple'), 'unknown section `exmaple`'],
  [sections('relation {', '‸signatures {'), 'spyro[Sketch] has the sections `var`'],
  [`${ADD}‸`, 'there is no `var { … }`'],
  [
    (ABOVE + CHAINS).replace('{ above(', '{ ‸above(').replace('kept = new chain();', 'kept = c;'),
    'changes a struct that it is given',
  ],
])('case %# is refused at its mark', (marked, cause) => {
  const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
  expect(faultIn(marked.replace('‸', ''))).toEqual({
    message: expect.stringContaining(cause),
    at: ['p.sp', lines.length, lines.at(-1).length + 1],
  });
});

it('a fault in a library is at its place in that file, however the file was saved', () => {
  const library = `\uFEFF${CHAINS.replace('n++', '\tm++').replaceAll('\n', '\r\n')}`;
  const more = { file: 'specs/p.sp', files: { '../lib/chains.sp': library } };
  expect(faultIn(ABOVE, more).at).toEqual(['lib/chains.sp', 9, 29]);
});

it.each([
  ['deep nesting', code(`out = ${'('.repeat(20_000)}a${')'.repeat(20_000)};`)],
  [
    'macros that double',
    code(
      'out = M40;',
      Array.from({ length: 40 }, (_, i) => `#define M${i + 1} M${i} M${i}`).join('\n'),
    ),
  ],
  [
    'lambdas that grow',
    code(
      'out = g((x) -> x, a);',
      'int g(fun h, int n) { return n < 0 ? h(n) : g((x) -> h(x), n - 1); }',
    ),
  ],
])('%s are past a limit', (_, source) => {
  expect(() => problemOf(source)).toThrow(expect.objectContaining({ code: 'limit' }));
});

it.each([
  [ABOVE, true],
  [CHAINS, true],
  ['signatures { f(x, o); }', true],
  ['; generator { }\n(declare-var x Int)', false],
  ['var { a, b } = require("c");\nfunction example() { void f(a); }', false],
  [
    'interface example { a: number }\n// relation { f(x); }\nexport const f = (e: example) => e.a;',
    false,
  ],
])('the format is told from the content, in case %#', (source, is) => {
  expect([isSketch(source), is && isCode({ source })]).toEqual([is, false]);
});
