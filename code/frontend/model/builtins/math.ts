import type { Sexp } from '../../../../language/print/sexp.js';
import {
  and,
  compare,
  equals,
  lengthOf,
  literalOf,
  multiply,
  not,
  numeral,
} from '../logic/terms.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { BIGINT, NEVER, NUMBER } from '../types/types.js';
import { byReading, calculate, int32, logarithm, squareRoot } from '../values/arithmetic.js';
import { type ListValue, widenedList } from '../values/lists.js';
import {
  absorb,
  countOf,
  divide,
  exists,
  finite,
  integer,
  isNumberThat,
  isWhole,
  type Rounding,
  rounded,
  whole,
  withoutBigInt,
} from '../values/numbers.js';
import { textValue } from '../values/texts.js';
import { constantValue, integerValue, truthValue } from '../values/variants.js';
import type { FunctionRule } from './globals.js';
import type { MethodRules } from './methods.js';

const SAFE = numeral(Number.MAX_SAFE_INTEGER);

export function isSafe(term: Sexp): Sexp {
  return literalOf(term) === undefined
    ? ['<=', ['abs', term], SAFE]
    : `${Number.isSafeInteger(Number(term))}`;
}

/** A function of one number. What it gives for an infinity is asked of JavaScript itself. */
const unary =
  (real: (x: number) => number, onFinite: (x: SymValue, path: Path) => SymValue): FunctionRule =>
  ([value], path) =>
    byReading(value ?? path.stop('gap'), path, (number, inner) => {
      if (typeof number === 'number') return constantValue(real(number), inner.unit);
      return number.type === BIGINT ? inner.stop('throw') : onFinite(number, inner);
    });

const rounding = (how: Rounding): FunctionRule =>
  unary(Math[how], (x, path) => integerValue(rounded(how, x, path)));

const extreme =
  (name: 'min' | 'max'): FunctionRule =>
  (args, outer) => {
    const neutral = Math[name]();
    const ofList = (given: ListValue, path: Path): SymValue => {
      const none = (): SymValue => constantValue(neutral, path.unit);
      if (given.type.element === NEVER) return none();
      const { term } = path.share(widenedList(given, NUMBER, path));
      const some = (): SymValue => integerValue([name === 'min' ? 'least' : 'greatest', term]);
      const hasSome = not(equals(lengthOf(term), '0'));
      return path.knows(hasSome) ? some() : choose(path, hasSome, some, none);
    };
    const both = (left: SymValue, right: SymValue): SymValue =>
      byReading(left, outer, (a, path) =>
        byReading(right, path, (b, inner) => {
          for (const side of [a, b]) absorb(side, inner);
          const kept =
            a === neutral ? b : b === neutral ? a : [a, b].find((side) => typeof side === 'number');
          if (kept !== undefined)
            return typeof kept === 'number' ? constantValue(kept, inner.unit) : kept;
          return integerValue([
            name,
            whole(a as SymValue, inner).term,
            whole(b as SymValue, inner).term,
          ]);
        }),
      );
    const values = args.map((arg) => (arg.isSpread ? ofList(arg as ListValue, outer) : arg));
    return values.length > 1
      ? values.reduce(both)
      : both(values[0] ?? constantValue(neutral, outer.unit), constantValue(neutral, outer.unit));
  };

const testing =
  (pick: (number: SymValue | number) => Sexp): FunctionRule =>
  ([value], path) =>
    truthValue(value ? isNumberThat(value, path, pick) : 'false');

export const MATH_FUNCTIONS: Readonly<Record<string, FunctionRule>> = {
  'Math.floor': rounding('floor'),
  'Math.ceil': rounding('ceil'),
  'Math.trunc': rounding('trunc'),
  'Math.round': rounding('round'),
  'Math.abs': unary(Math.abs, (x) =>
    x.isRoot ? x : { ...x, term: ['abs', x.term], divisor: x.divisor && ['abs', x.divisor] },
  ),
  'Math.sign': unary(Math.sign, (x, path) => integerValue(['sign', whole(x, path).term])),
  'Math.sqrt': unary(Math.sqrt, squareRoot),
  'Math.log2': unary(Math.log2, (x, path) => logarithm(x, 2, path)),
  'Math.log10': unary(Math.log10, (x, path) => logarithm(x, 10, path)),
  'Math.min': extreme('min'),
  'Math.max': extreme('max'),
  'Math.pow': ([base, exponent], path) =>
    exponent ? calculate('**', withoutBigInt(base, path), exponent, path) : path.stop('gap'),
  'Math.imul': ([a, b], path) => {
    const [x, y] = [a, b].map((side) =>
      integer(withoutBigInt(side ?? path.stop('gap'), path), path),
    );
    return integerValue(int32(multiply(x, y), path));
  },
  'Number.isInteger': testing((number) => (typeof number === 'number' ? 'false' : isWhole(number))),
  'Number.isSafeInteger': testing((number) => {
    if (typeof number === 'number') return 'false';
    return and(isWhole(number), number.isRoot ? 'true' : isSafe(integerPart(number)));
  }),
  'Number.isFinite': testing((number) => (typeof number === 'number' ? 'false' : exists(number))),
  'Number.isNaN': testing((number) =>
    typeof number === 'number' ? `${Number.isNaN(number)}` : not(exists(number)),
  ),
};

function integerPart({ term, divisor }: SymValue): Sexp {
  return divisor ? divide('div', term, divisor) : term;
}

export const NUMBER_METHODS: MethodRules = {
  toString(self: SymValue, [radix]: readonly SymValue[], path: Path) {
    const base = countOf(radix, '10', path);
    path.need(and(compare('>=', base, '2'), compare('<=', base, '36')), 'throw');
    return textValue(['in-base', whole(finite(self, path), path).term, base]);
  },
};
