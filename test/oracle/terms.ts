// The oracle's own terms. Nothing in this folder but the test itself imports the product.
// A term is a string or an array of terms; a value is a boolean, a number or an array of numbers.

/** Every bit-vector has this width. */
export const WIDTH = 3;
const SIZE = 2 ** WIDTH;

export function read(text) {
  const stack = [[]];
  for (const [token] of text.matchAll(/[()]|[^\s()]+/g)) {
    if (token === '(') stack.push([]);
    else {
      const item = token === ')' ? stack.pop() : token;
      stack.at(-1).push(item);
    }
  }
  return stack[0][0];
}

export function print(term) {
  return Array.isArray(term) ? `(${term.map(print).join(' ')})` : term;
}

export const integer = (n) => (n < 0 ? ['-', `${-n}`] : `${n}`);
export const bits = (n) => `#b${n.toString(2).padStart(WIDTH, '0')}`;

const wrap = (n) => ((n % SIZE) + SIZE) % SIZE;
const signed = (n) => (n >= SIZE / 2 ? n - SIZE : n);
const modulo = (a, b) => ((a % b) + Math.abs(b)) % b;
const same = (a, b) => (Array.isArray(a) ? `${a}` === `${b}` : a === b);

/** These are undefined if any operand is. */
const STRICT = {
  not: (a) => !a,
  xor: (a, b) => a !== b,
  '=': same,
  distinct: (a, b) => !same(a, b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => a + b,
  '-': (a, b) => (b === undefined ? -a : a - b),
  '*': (a, b) => a * b,
  abs: Math.abs,
  div: (a, b) => (b === 0 ? undefined : (a - modulo(a, b)) / b),
  mod: (a, b) => (b === 0 ? undefined : modulo(a, b)),

  cons: (x, l) => [x, ...l],
  snoc: (l, x) => [...l, x],
  head: (l) => l[0],
  tail: (l) => (l.length > 0 ? l.slice(1) : undefined),
  nth: (l, i) => l[i],
  append: (a, b) => [...a, ...b],
  reverse: (l) => l.toReversed(),
  len: (l) => l.length,
  sum: (l) => l.reduce((a, b) => a + b, 0),
  count: (x, l) => l.filter((y) => y === x).length,
  member: (x, l) => l.includes(x),
  sorted: (l) => l.every((x, i) => i === 0 || l[i - 1] <= x),
  'is-empty': (l) => l.length === 0,

  bvadd: (...all) => wrap(all.reduce((a, b) => a + b)),
  bvsub: (a, b) => wrap(a - b),
  bvmul: (a, b) => wrap(a * b),
  bvand: (a, b) => a & b,
  bvor: (a, b) => a | b,
  bvxor: (a, b) => a ^ b,
  bvshl: (a, b) => wrap(a << b),
  bvlshr: (a, b) => a >> b,
  bvudiv: (a, b) => (b === 0 ? SIZE - 1 : Math.floor(a / b)),
  bvurem: (a, b) => (b === 0 ? a : a % b),
  bvule: (a, b) => a <= b,
  bvult: (a, b) => a < b,
  bvsle: (a, b) => signed(a) <= signed(b),
};

const negate = (a) => (a === undefined ? a : !a);
const any = (all) => (all.includes(true) ? true : all.includes(undefined) ? undefined : false);
const every = (all) => negate(any(all.map(negate)));

/** These need only the operands that decide them. */
const LENIENT = {
  or: (...all) => any(all),
  and: (...all) => every(all),
  '=>': (a, b) => any([negate(a), b]),
  ite: (test, yes, no) => (test === undefined ? test : test ? yes : no),
};

const QUANTIFIERS = { 'exists-in': any, 'forall-in': every };
const CONSTANTS = { true: true, false: false, nil: [] };

/** `undefined` where the term is. `scope` has a value for each name. */
export function evaluate(term, scope) {
  if (!Array.isArray(term)) {
    if (term in scope) return scope[term];
    const value = CONSTANTS[term] ?? Number(term.replace('#', '0'));
    if (Number.isNaN(value)) throw new Error(`the oracle does not know ${term}`);
    return value;
  }
  const head = term[0];
  const operands = term.slice(1);
  if (head in QUANTIFIERS) {
    const [[name, list], body] = operands;
    const bodies = evaluate(list, scope)?.map((x) => evaluate(body, { ...scope, [name]: x }));
    return bodies && QUANTIFIERS[head](bodies);
  }
  const values = operands.map((operand) => evaluate(operand, scope));
  if (head in LENIENT) return LENIENT[head](...values);
  return values.includes(undefined) ? undefined : STRICT[head](...values);
}
