import { groupBy } from '../collections.js';
import { BIT_VECTOR_OPERATORS } from './bit-vector-operators.js';
import {
  absolute,
  add,
  divide,
  type Integer,
  modulo,
  multiply,
  negate,
  subtract,
} from './integer.js';
import type { Arity, Meaning, Operator } from './operator.js';
import { BOOL, INT, type Sort } from './sort.js';
import { sameValue, type Value } from './value.js';

function over(sort: Sort, result: Sort) {
  return (name: string, arity: Arity, meaning?: Meaning): Operator => ({
    name,
    arity,
    takes: sort === INT ? 'Int arguments' : 'Bool arguments',
    sortOf: (args) => (args.every((arg) => arg === sort) ? result : undefined),
    meaning: meaning && (() => meaning),
  });
}

const logical = over(BOOL, BOOL);
const arithmetic = over(INT, INT);
const comparison = over(INT, BOOL);

function equality(name: string, arity: Arity, meaning: Meaning): Operator {
  return {
    name,
    arity,
    takes: 'arguments of one sort',
    sortOf: (args) => (args.every((arg) => arg === args[0]) ? BOOL : undefined),
    meaning: () => meaning,
  };
}

const OPERATORS: readonly Operator[] = [
  logical('not', 'unary', (a: boolean) => !a),
  logical('and', 'left'),
  logical('or', 'left'),
  logical('=>', 'right'),
  logical('xor', 'left', (a: boolean, b: boolean) => a !== b),
  {
    name: 'ite',
    arity: 'ternary',
    takes: 'a Bool and two arguments of one sort',
    sortOf: ([test, yes, no]) => (test === BOOL && yes === no ? yes : undefined),
  },
  equality('=', 'chain', sameValue),
  equality('distinct', 'pairwise', (a: Value, b: Value) => !sameValue(a, b)),
  arithmetic('-', 'unary', negate),
  arithmetic('-', 'left', subtract),
  arithmetic('+', 'left', add),
  arithmetic('*', 'left', multiply),
  arithmetic('div', 'left', (a: Integer, b: Integer) => (b === 0 ? undefined : divide(a, b))),
  arithmetic('mod', 'binary', (a: Integer, b: Integer) => (b === 0 ? undefined : modulo(a, b))),
  arithmetic('abs', 'unary', absolute),
  comparison('<', 'chain', (a: Integer, b: Integer) => a < b),
  comparison('<=', 'chain', (a: Integer, b: Integer) => a <= b),
  comparison('>', 'chain', (a: Integer, b: Integer) => a > b),
  comparison('>=', 'chain', (a: Integer, b: Integer) => a >= b),
  {
    ...comparison('divisible', 'unary'),
    indexCount: 1,
    takes: 'an Int, and an index above 0',
    sortOf: ([arg], [divisor]) => (arg === INT && divisor > 0 ? BOOL : undefined),
    meaning:
      (_, [divisor]) =>
      (a: Integer) =>
        modulo(a, divisor) === 0,
  },
  ...BIT_VECTOR_OPERATORS,
];

const BY_NAME = groupBy(OPERATORS, ({ name }) => name);

export function operatorsNamed(name: string): readonly Operator[] {
  return BY_NAME.get(name) ?? [];
}

export function operatorNames(): string[] {
  return [...BY_NAME.keys()];
}

/** The fewest and the most arguments that an operator takes. */
export function argumentRange({ arity, name }: Operator): readonly [number, number] {
  if (arity === 'unary') return [1, 1];
  if (arity === 'binary') return [2, 2];
  if (arity === 'ternary') return [3, 3];
  // Solvers accept these with one argument, and generated files rely on it.
  return [['and', 'or', '+', '*'].includes(name) ? 1 : 2, Number.POSITIVE_INFINITY];
}

export function findOperator(name: string, argumentCount: number): Operator | undefined {
  return operatorsNamed(name).find((operator) => {
    const [fewest, most] = argumentRange(operator);
    return fewest <= argumentCount && argumentCount <= most;
  });
}
