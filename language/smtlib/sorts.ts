import { BOOL, bitVector, INT, type Sort } from '../core/sort.js';
import { count, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import {
  expectDistinct,
  expectForm,
  expectList,
  expectNumber,
  expectSymbol,
  fail,
  headOf,
  isSymbol,
  type SExpression,
} from '../reader/expression.js';
import { didYouMean } from './hints.js';
import type { Scope } from './scope.js';
import { checkSortSize } from './size-limits.js';
import { instantiate, type SortPattern } from './sort-pattern.js';

/** What the sort parameters in force stand for. */
export type SortParameters = ReadonlyMap<string, SortPattern>;

const UNSUPPORTED = new Set(['Real', 'String', 'Array', 'Seq', 'Set', 'Float32', 'Float64']);
const LIBRARY_OF_SORT = new Map([
  ['List', 'list'],
  ['IntList', 'list'],
  ['IntTree', 'tree'],
  ['Tree', 'tree'],
]);

export function readSort(expression: SExpression, scope: Scope, parameters?: SortParameters): Sort {
  return instantiate(readSortPattern(expression, scope, parameters));
}

export function readSortPattern(
  expression: SExpression,
  scope: Scope,
  parameters?: SortParameters,
): SortPattern {
  if (headOf(expression) === '_') {
    const [, name, width] = expectForm(expression, 3, '(_ BitVec WIDTH)');
    if (!isSymbol(name, 'BitVec')) fail(name, 'name', 'the only indexed sort is (_ BitVec WIDTH)');
    return bitVector(expectNumber(width, 1, LIMITS.bitVectorWidth));
  }
  if (headOf(expression) === 'BitVec' && !scope.sortNamed('BitVec')) {
    const [, width] = expectForm(expression, 2, '(BitVec WIDTH)');
    return bitVector(expectNumber(width, 1, LIMITS.bitVectorWidth));
  }
  const [head = expression, ...args] = expression.kind === 'list' ? expression.items : [];
  const name = expectSymbol(head, 'a sort');
  const simple =
    parameters?.get(name) ?? (name === 'Int' ? INT : name === 'Bool' ? BOOL : undefined);
  const symbol = simple ? { arity: 0, apply: () => simple } : scope.sortNamed(name);
  if (!symbol) return unknownSort(head, name, scope);
  if (args.length !== symbol.arity) {
    const wanted = count(symbol.arity, 'parameter');
    fail(expression, 'arity', `the sort ${quoted(name)} takes ${wanted}, but has ${args.length}`);
  }
  const pattern = symbol.apply(args.map((arg) => readSortPattern(arg, scope, parameters)));
  checkSortSize(pattern, expression);
  return pattern;
}

function unknownSort(at: SExpression, name: string, scope: Scope): never {
  if (UNSUPPORTED.has(name)) {
    const supported = 'Bool, Int, bit-vectors and datatypes are';
    fail(at, 'unsupported', `the sort ${quoted(name)} is not supported; ${supported}`);
  }
  const library = LIBRARY_OF_SORT.get(name);
  const hint = library
    ? `; add (import ${library})`
    : didYouMean(name, ['Int', 'Bool', ...scope.sortNames()]);
  return fail(at, 'name', `unknown sort ${quoted(name)}${hint}`);
}

/** The names in a list of sort parameters, each standing for itself. */
export function readSortParameters(expression: SExpression): SortParameters {
  const names = expectList(expression, 'a list of sort parameters');
  expectDistinct(names);
  return new Map(
    names.map((n) => expectSymbol(n)).map((name) => [name, { kind: 'parameter', name }]),
  );
}

export function defineSort(command: SExpression, scope: Scope): void {
  const [, name, list, body] = expectForm(command, 4, '(define-sort NAME (PARAMETERS) SORT)');
  const parameters = readSortParameters(list);
  const names = [...parameters.keys()];
  const pattern = readSortPattern(body, scope, parameters);
  const fill = (part: SortPattern, args: readonly SortPattern[]): SortPattern => {
    if (part.kind === 'parameter') return args[names.indexOf(part.name)];
    if (part.kind !== 'applied') return part;
    return { ...part, args: part.args.map((arg) => fill(arg, args)) };
  };
  scope.declareSort(name, { arity: names.length, apply: (args) => fill(pattern, args) });
}
