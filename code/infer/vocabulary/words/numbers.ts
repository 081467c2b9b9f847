import { BIGINT } from '../../../frontend/signature/shape.js';
import { bool, exactly, num, numbers, numeric, str } from '../types.js';
import { type LogicTranslation, MISSING, outOfReach, type Word, word } from '../word.js';

const { isSafeInteger: isWhole } = Number;
const big = exactly<bigint>(BIGINT);

function choose(n: number, k: number): bigint {
  return k > 0 ? (choose(n - 1, k - 1) * BigInt(n)) / BigInt(k) : 1n;
}

function quotient(name: 'floor' | 'ceil' | 'trunc', logic: string, cost?: number): Word {
  const js = `Math.${name}({0} / {1})`;
  const value = (a: number, b: number) => (b ? Math[name](a / b) : MISSING);
  return word([num, num], num, value, { text: `${name}({0} / {1})`, js, also: [js], logic, cost });
}

/** The functions of `Math` on one number. */
type Unary = {
  [Key in keyof Math]: Math[Key] extends (x: number) => number ? Key : never;
}[keyof Math & string];

/** The logic has a quotient, a root or a logarithm only if it is whole, or once it is rounded. */
function rounding(name: string, otherwise: (term: string) => string): LogicTranslation {
  return ([{ term }]) =>
    /^\(exact-(div|sqrt|log2) /.test(term) ? term.replace('exact', name) : otherwise(term);
}

/** An integer stays as it is. A quotient is set apart, or a rounding around it would take it for its own. */
const unchanged: LogicTranslation = ([{ term }]) =>
  term.startsWith('(exact-') ? `(+ ${term} 0)` : term;

function math(name: Unary, logic?: string | LogicTranslation, cost?: number): Word {
  const js = `Math.${name}({0})`;
  return word([num], num, Math[name], { text: `${name}({0})`, js, also: [js], logic, cost });
}

function extreme(name: 'min' | 'max'): Word {
  const js = `Math.${name}({0}, {1})`;
  const forms = { text: `${name}({0}, {1})`, js, also: [js], logic: `(${name} {0} {1})` };
  return word([num, num], num, Math[name], { ...forms, cost: 1, commutes: true });
}

/** Shifts are not searched. */
function bitwise(sign: string, logic: string, value: (a: number, b: number) => number): Word {
  const searched = sign.length === 1 && { cost: 3, commutes: true };
  return word([num, num], num, value, { text: `{0} ${sign} {1}`, logic, ...searched });
}

/** These keep 32 bits of a number. */
export const BITWISE = {
  bitAnd: bitwise('&', '(bit-and {0} {1})', (a, b) => a & b),
  bitOr: bitwise('|', '(bit-or {0} {1})', (a, b) => a | b),
  bitXor: bitwise('^', '(bit-xor {0} {1})', (a, b) => a ^ b),
  leftShift: bitwise('<<', '(shift-left {0} {1})', (a, b) => a << b),
  rightShift: bitwise('>>', '(shift-right (int32 {0}) {1})', (a, b) => a >> b),
  unsignedShift: bitwise('>>>', '(shift-right (mod {0} 4294967296) {1})', (a, b) => a >>> b),
  bitNot: word([num], num, (a) => ~a, { text: '~{0}', logic: '(- (- (int32 {0})) 1)' }),
};

export const NUMBERS = {
  plus: word([numeric, numeric], numeric, (a, b) => a + b, {
    text: '{0} + {1}',
    logic: '(+ {0} {1})',
    cost: 1,
    commutes: true,
  }),
  minus: word([numeric, numeric], numeric, (a, b) => a - b, {
    text: '{0} - {1}',
    logic: '(- {0} {1})',
    cost: 1,
  }),
  times: word([numeric, numeric], numeric, (a, b) => a * b, {
    text: '{0} · {1}',
    js: '{0} * {1}',
    logic: '(* {0} {1})',
    cost: 1,
    commutes: true,
  }),
  negated: word([numeric], numeric, (a) => -a, { text: '-{0}', logic: '(- {0})', cost: 1 }),
  min: extreme('min'),
  max: extreme('max'),
  abs: math('abs', '(abs {0})', 1),
  sign: math('sign', '(sign {0})', 3),
  remainder: word([numeric, numeric], numeric, (a, b) => (b ? a % b : MISSING), {
    text: '{0} % {1}',
    logic: '(remainder {0} {1})',
    cost: 2,
  }),
  floorQuotient: quotient('floor', '(floor-div {0} {1})', 2),
  ceilQuotient: quotient('ceil', '(- (floor-div (- {0}) {1}))', 3),
  truncQuotient: quotient('trunc', '(trunc-div {0} {1})', 3),
  ratio: word([num, num], num, (a, b) => (b ? a / b : MISSING), {
    text: '{0} / {1}',
    logic: '(exact-div {0} {1})',
    cost: 2,
  }),
  bigQuotient: word([big, big], big, (a, b) => (b ? a / b : MISSING), {
    text: '{0} / {1}',
    logic: '(trunc-div {0} {1})',
    cost: 2,
  }),
  power: word([num, num], num, (a, b) => a ** b, {
    text: '{0} ** {1}',
    also: ['Math.pow({0}, {1})'],
    logic: '(to-the {0} {1})',
    cost: 2,
  }),
  floor: math('floor', rounding('lower', String), 2),
  ceil: math('ceil', rounding('upper', String), 2),
  round: math('round', unchanged, 2),
  trunc: math('trunc', unchanged),
  sqrt: math('sqrt', '(exact-sqrt {0})', 2),
  cbrt: math('cbrt'),
  exp: math('exp'),
  log: math('log'),
  log2: math('log2', '(exact-log2 {0})', 3),
  log10: math('log10'),
  sin: math('sin'),
  cos: math('cos'),
  tan: math('tan'),
  pi: word([], num, () => Math.PI, { text: 'π', js: 'Math.PI', also: ['Math.PI'] }),

  choose: word(
    [num, num],
    num,
    (n, k) => {
      if (!isWhole(n) || !isWhole(k) || k < 0 || k > n) return MISSING;
      const fewer = Math.min(k, n - k);
      return fewer < 500 ? Number(choose(n, fewer)) : outOfReach();
    },
    {
      text: 'choose({0}, {1})',
      js: 'Number($choose({0}, Math.min({1}, {0} - {1})))',
      logic: '(ways-to-choose {0} {1})',
      cost: 3,
    },
  ),
  isInteger: word([num], bool, Number.isInteger, {
    text: 'isInteger({0})',
    js: 'Number.isInteger({0})',
    also: ['Number.isInteger({0})'],
    logic: rounding('has-whole', (term) => `(= ${term} ${term})`),
  }),
  isFinite: word([num], bool, Number.isFinite, {
    text: 'Number.isFinite({0})',
    logic: '(= {0} {0})',
  }),

  ...BITWISE,
  bitCount: word([num], num, (a) => (a >>> 0).toString(2).replaceAll('0', '').length, {
    text: 'bitCount({0})',
    js: "({0} >>> 0).toString(2).replaceAll('0', '').length",
    logic: '(ones-in (mod {0} 4294967296))',
    cost: 4,
  }),

  digits: word(
    [num],
    numbers,
    (n) => (isWhole(n) ? [...String(Math.abs(n))].map(Number) : MISSING),
    {
      text: 'digits({0})',
      js: '[...String(Math.abs({0}))].map(Number)',
      logic: '(digits-of (abs {0}))',
    },
  ),
  numeral: word([num], str, String, {
    text: 'String({0})',
    also: ['{0}.toString()'],
    logic: '(in-base {0} 10)',
    cost: 2,
  }),
  numeralIn: word(
    [num, num],
    str,
    (n, base) => (base >= 2 && base <= 36 ? n.toString(base) : MISSING),
    { text: '{0}.toString({1})', logic: '(numeral-in {0} {1})', cost: 2 },
  ),
  parsed: word([str], num, Number, { text: 'Number({0})', logic: '(number-of {0})', cost: 3 }),
  parsedIn: word([str, num], num, Number.parseInt, {
    text: 'parseInt({0}, {1})',
    also: ['Number.parseInt({0}, {1})'],
  }),
  fromBig: word([big], num, Number, { text: 'Number({0})', logic: '(safe-integer {0})' }),
  toBig: word([num], big, (n) => (Number.isInteger(n) ? BigInt(n) : MISSING), {
    text: 'BigInt({0})',
    logic: '{0}',
  }),
};
