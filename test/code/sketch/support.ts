import { translateSketch } from '../../../code/sketch/index.js';
import { Judge, MAIN, parseProblem } from '../../../language/index.js';

export function problemOf(source, more = {}) {
  const input = { source, file: 'p.sp', ...more };
  return parseProblem({ ...input, translations: { [MAIN]: translateSketch(input) } });
}

export const SECTIONS = `var { int a; int b; int out; }
relation { f(a, b, out); }
generator { boolean AP -> compare(I, I); int I -> a | b | out; }
example { int -> ?? | -1 * ??; }`;

/** The function `f(int a, int b, ref int out)` of the code. It gives nothing where it fails. */
export function functionIn(code) {
  const problem = problemOf(`${code}\n${SECTIONS}`);
  const judge = new Judge(problem);
  return (a, b) => judge.evaluate(problem.queries[0].args[1], [a, b, 0]);
}

export const CHAINS = `
struct chain { int item; chain rest; }

void none(ref chain c) { c = null; }
void link(int item, chain rest, ref chain c) { c = new chain(item = item, rest = rest); }

void count(chain c, ref int n) {
  if (c == null) n = 0;
  else { count(c.rest, n); n++; }
}

void same(chain c, chain d, ref boolean is) {
  if (c == null || d == null) { is = c == d; return; }
  same(c.rest, d.rest, is);
  is = is && c.item == d.item;
}

void every(fun test, chain c, ref boolean is) {
  is = true;
  if (c != null) { every(test, c.rest, is); is = test(c.item) && is; }
}

void above(chain c, int floor, ref chain kept) {
  if (c == null) kept = null;
  else if (c.item <= floor) above(c.rest, floor, kept);
  else {
    kept = new chain();
    kept.item = c.item;
    above(c.rest, floor, kept.rest);
  }
}
`;

export const ABOVE = `// What is left of a chain when a function => drops the small items.
var { chain c; int floor; chain kept; }
relation { above(c, floor, kept); }
generator {
  boolean AP -> same(C, C) | compare(count(C), count(C)) | every((x) -> compare(x, floor), C)
              | !every((x) -> compare(x, floor), C);
  chain C -> c | kept;
}
example {
  int -> ??(3) | -1 * ??(3);
  chain -> none() | link(int, chain);
}
`;
