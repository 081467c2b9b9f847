// Random programs on a heap, each in Sketch and in JavaScript, whose objects are references too.
import fc from 'fast-check';

export const SKETCH_HELPERS = `
struct node { int v; node next; }
struct box { int n; int[n + 1] cells; node held; }
void bump(node n, int by) { n.v += by; }
void join(node n, node m) { n.next = m; }
void swap(ref int x, ref int y) { int t = x; x = y; y = t; }
void raise(ref int x, int to) { if (x < to) x = to; }
void push(ref node n, int v) { n = new node(v = v, next = n); }
void split(node n, ref node same, ref node rest) { same = n; rest = n.next; }
void bumpAll(node n, int left) { if (n != null && left > 0) { n.v++; bumpAll(n.next, left - 1); } }
node last(node n, int left) { return n.next == null || left == 0 ? n : last(n.next, left - 1); }
int peek(node n) { return n == null ? -1 : n.next == null ? n.v : n.v + 7 * n.next.v; }
int spoil(int[3] xs) { xs[0] = 9; return xs[0] + xs[1]; }`;

export const JS_HELPERS = `
const check = (ok) => { if (!ok) throw new TypeError(); };
const index = (xs, i) => (check(i >= 0 && i < xs.length), i);
const divisor = (n) => (check(n !== 0), n);
const slice = (xs, i, n) => (check(i >= 0 && i + n <= xs.length), xs.slice(i, i + n));
const pad = (xs, n) => (check(xs.length <= n), [...xs, ...Array(n - xs.length).fill(0)]);
const bumpAll = (n, left) => { if (n && left > 0) { n.v++; bumpAll(n.next, left - 1); } };
const last = (n, left) => (!n.next || left === 0 ? n : last(n.next, left - 1));
const peek = (n) => (!n ? -1 : !n.next ? n.v : n.v + 7 * n.next.v);`;

/** Fills `$0`, `$1`, … of a Sketch text and of a JavaScript one. */
const form = (sketch, js, ...parts) =>
  fc
    .tuple(...parts)
    .map((chosen) =>
      [sketch, js].map((text, side) => text.replace(/\$(\d)/g, (_, i) => chosen[i][side])),
    );
const both = (text, ...parts) => form(text, text, ...parts);
const words = (text) => fc.constantFrom(...text.split(' ').map((word) => [word, word]));

const pointer = words('p q r');
const array = words('xs ys');
const small = words('0 1 2 a b');
const nodeSpot = fc.oneof(pointer, pointer, both('$0.next', pointer), words('w.held ns[0] ns[1]'));
const node = fc.oneof(
  nodeSpot,
  nodeSpot,
  form('new node(v = $0, next = $1)', '({ v: $0, next: $1 })', small, pointer),
  both('last($0, 2)', pointer),
);
const spot = fc.oneof(
  words('a b'),
  both('$0.v', nodeSpot),
  form('$0[$1]', '$0[index($0, $1)]', fc.oneof(array, words('w.cells')), words('0 1 i')),
);
const integer = fc.oneof(
  small,
  spot,
  both('($0 $1 $2)', spot, words('+ - *'), small),
  form('($0 / $1)', 'Math.trunc($0 / divisor($1))', spot, words('2 -3 b')),
  form('($0 % $1)', '($0 % divisor($1))', spot, words('2 -3 b')),
  form('spoil($0)', '(9 + $0[1])', array),
);
const test = fc.oneof(
  both('$0 $1 $2', integer, words('< <= == !='), integer),
  both('$0 $1 null', nodeSpot, words('== !=')),
  both('$0.next != null && $0.next.v > $1', pointer, small),
);

const { block } = fc.letrec((tie) => ({
  block: fc
    .array(tie('statement'), { minLength: 1, maxLength: 3 })
    .map((all) => [0, 1].map((side) => `{ ${all.map((one) => one[side]).join(' ')} }`)),
  statement: fc.oneof(
    { maxDepth: 2 },
    both('$0 = $1;', spot, integer),
    both('$0 = $1;', spot, integer),
    both('$0 = $1;', nodeSpot, node),
    form('$0 = $1;', '$0 = [...$1];', array, array),
    form('$0 = $1[$2::2];', '$0 = pad(slice($1, $2, 2), 3);', array, array, small),
    form(
      '$0[$2::2] = $1[1::2];',
      'slice($0, $2, 2); $0.splice($2, 2, ...$1.slice(1));',
      array,
      array,
      small,
    ),
    form('bump($0, $1);', '$0.v += $1;', nodeSpot, small),
    form('bumpAll($0, 2);', 'bumpAll($0, 2);', nodeSpot),
    form('join($0, $1);', '$0.next = $1;', pointer, node),
    form('swap($0, $1);', '{ const x = $0, y = $1; $0 = y; $1 = x; }', spot, spot),
    form('raise($0, $1);', '$0 = Math.max($0, $1);', spot, small),
    form('push($0, $1);', '$0 = { v: $1, next: $0 };', nodeSpot, small),
    form(
      'split($0, $1, $2);',
      '{ const n = $0, rest = n.next; $1 = n; $2 = rest; }',
      nodeSpot,
      pointer,
      pointer,
    ),
    form('assert $0;', 'check($0);', test),
    form('if ($0) { out = 5; return; }', 'if ($0) return 5;', test),
    both('if ($0) $1 else $2', test, tie('block'), tie('block')),
    form('for (int i = 0; i < 2; i++) $0', 'for (let i = 0; i < 2; i++) $0', tie('block')),
  ),
}));

const observed = fc.subarray(
  [
    'a',
    'b',
    'peek(p)',
    'peek(q)',
    'peek(r)',
    'peek(w.held)',
    'peek(ns[1])',
    'xs[0]',
    'xs[2]',
    'ys[1]',
    'w.cells[1]',
  ],
  { minLength: 2, maxLength: 5 },
);

export const programs = fc.tuple(block, block, observed).map(([first, second, terms]) => {
  const sum = terms.map((term, i) => `${10 ** i} * ${term}`).join(' + ');
  const sketch = `void f(int a, int b, ref int out) {
  int i = 1;
  node p = new node(v = a, next = new node(v = 3)), q = new node(v = b, next = new node()), r = new node();
  node[2] ns = { new node(v = 4), new node(v = 5) };
  int[3] xs = {1, a}, ys = b;
  box w = new box(n = 1, cells = {b}, held = new node(v = 6));
  ${first[0]}
  ${second[0]}
  out = ${sum};
}`;
  const js = `const i = 1, one = (v, next = null) => ({ v, next });
  let p = one(a, one(3)), q = one(b, one(0)), r = one(0);
  let ns = [one(4), one(5)], xs = [1, a, 0], ys = [b, 0, 0];
  const w = { cells: [b, 0], held: one(6) };
  ${first[1]} ${second[1]} return ${sum};`;
  return { sketch, js };
});
