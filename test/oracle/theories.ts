// A theory gives what a random problem is drawn from:
// - `variables`: each has all its `values`, and the `limits` that tell the product the same;
// - `outputs`: for each output variable, the terms that may define it;
// - `atoms`: rules for the nonterminal `A`, over the `operands`, which are further nonterminals.
import fc from 'fast-check';
import { product } from './grammars.js';
import { bits, integer, read, WIDTH } from './terms.js';

const terms = (text) => read(`(${text})`);
const oneOf = (text) => fc.constantFrom(...terms(text));
const range = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);

/** A nonterminal with all of the first rules, and a few of the others. */
const operand = (sort, always, sometimes, most = 2) =>
  fc
    .subarray(terms(sometimes), { maxLength: most })
    .map((extra) => ({ sort, rules: [...terms(always), ...extra] }));

const intVariable = (name, low, high) => ({
  name,
  sort: 'Int',
  values: range(low, high),
  limits: terms(`(<= ${low} ${name}) (<= ${name} ${high})`),
});

/** Terms of at most two levels of these binary operators. */
function nested(leaf, operators, tests) {
  const over = (part) =>
    fc.oneof(
      { weight: 1, arbitrary: part },
      { weight: 4, arbitrary: fc.tuple(oneOf(operators), part, part) },
      { weight: 2, arbitrary: fc.tuple(fc.constant('ite'), tests, part, part) },
    );
  return over(fc.oneof(leaf, over(leaf)));
}

const intLeaf = fc.oneof(oneOf('x y'), oneOf('x y'), fc.integer({ min: -1, max: 2 }).map(integer));
const intTest = fc.tuple(oneOf('< <= = distinct'), intLeaf, intLeaf);
const INT_ATOMS = '(= I I) (distinct I I) (< I I) (<= I I) (>= I C) (= o (+ I C)) (> (* C x) I)';
const smallConstants = fc.constantFrom('(Range (- 1) 1)', '(Range 0 2)', '0 1').map((rules) => ({
  sort: 'Int',
  rules: terms(rules),
}));

const integers = {
  variables: [intVariable('x', -2, 2), intVariable('y', -1, 1), intVariable('o', -2, 3)],
  outputs: { o: nested(intLeaf, '+ - * div mod', intTest) },
  conditions: intTest,
  atoms: terms(`${INT_ATOMS} (= (div x y) I) (<= (mod I y) C)`),
  operands: {
    I: operand('Int', 'x o', 'y 0 1 (- x) (abs x) (+ x y) (div x y) (mod o x)'),
    C: smallConstants,
  },
};

const boolVariable = (name) => ({ name, sort: 'Bool', values: [false, true], limits: [] });
const mixedTest = fc.oneof(intTest, fc.constant('p'));

const booleans = {
  variables: [
    ...['x', 'y', 'o'].map((name) => intVariable(name, -1, 1)),
    ...['p', 'q'].map(boolVariable),
  ],
  outputs: {
    o: nested(intLeaf, '+ - div', mixedTest),
    q: nested(mixedTest, 'and or xor => =', mixedTest),
  },
  conditions: mixedTest,
  atoms: terms('P (not P) (= P P) (xor P (< I I)) (= I I) (<= I I) (= o (ite P I C))'),
  operands: {
    P: operand('Bool', 'p q', '(= x y) (< 0 (div x y)) false', 1),
    I: operand('Int', 'o', 'x y 0'),
    C: smallConstants,
  },
};

const LONGEST = 3;
const listVariable = (name, longest) => ({
  name,
  sort: 'IntList',
  values: range(0, longest).flatMap((length) => product(Array(length).fill([0, 1]))),
  limits: terms(`(<= (len ${name}) ${longest}) (forall-in (e ${name}) (and (<= 0 e) (<= e 1)))`),
});
const element = oneOf('v 0 1 (head l) (nth l v)');
const listTest = oneOf('(is-empty l) (member v l) (sorted l) (< v (len l)) (= (head l) v)');
const listStep = (list) =>
  fc.oneof(
    fc.tuple(oneOf('reverse tail'), list),
    fc.tuple(fc.constant('cons'), element, list),
    fc.tuple(fc.constant('snoc'), list, element),
    fc.tuple(fc.constant('append'), list, list),
    fc.tuple(fc.constant('ite'), listTest, list, list),
  );

const lists = {
  // The limits keep every example within the bound, so the bound changes no answer.
  preamble: ['(import list)', `(set-option :max-size ${LONGEST})`],
  variables: [listVariable('l', 2), intVariable('v', 0, 1), listVariable('out', LONGEST)],
  outputs: { out: listStep(fc.oneof(fc.constant('l'), listStep(fc.constant('l')))) },
  conditions: listTest,
  atoms: terms(`(= L L) (distinct L L) (is-empty L) (sorted L) (member v L) (= (head L) v)
    (= S S) (< S S) (= S (+ S 1)) (forall-in (e L) (<= e v)) (exists-in (e L) (distinct e v))`),
  operands: {
    L: operand('IntList', 'l out', '(tail l) (tail out) (reverse l) (cons v l)', 1),
    S: operand('Int', '(len l) (len out)', '0 1 (sum l) (count v out) (nth out 1)'),
  },
};

const WORD = `(_ BitVec ${WIDTH})`;
const words = range(0, 2 ** WIDTH - 1);
const wordLeaf = fc.oneof(fc.constant('x'), fc.constantFrom(...words).map(bits));
const wordTest = fc.tuple(oneOf('bvule bvult bvsle distinct'), fc.constant('x'), wordLeaf);
const WORD_OPERATORS = 'bvadd bvsub bvmul bvand bvor bvxor bvshl bvlshr bvudiv bvurem';

const bitVectors = {
  variables: ['x', 'o'].map((name) => ({ name, sort: WORD, values: words, limits: [] })),
  outputs: { o: nested(wordLeaf, WORD_OPERATORS, wordTest) },
  conditions: wordTest,
  atoms: terms(`(bvule W W) (bvsle W W) (= W W) (distinct W C) (bvult W C) (= (bvand o C) W)
    (bvule (bvadd (bvmul C x) o C) W)`),
  operands: {
    W: operand(WORD, 'x o', `${bits(1)} (bvadd x o) (bvmul x x) (bvudiv o x) (bvxor x o)`),
    C: fc
      .constantFrom(`(Constant ${WORD})`, `${bits(0)} ${bits(3)} ${bits(4)}`)
      .map((rules) => ({ sort: WORD, rules: terms(rules) })),
  },
};

export const THEORIES = { integers, booleans, lists, 'bit-vectors': bitVectors };
