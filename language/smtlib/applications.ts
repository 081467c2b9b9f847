import { argumentRange, findOperator, operatorsNamed } from '../core/operators.js';
import { BOOL, type Sort } from '../core/sort.js';
import type { Term } from '../core/term.js';
import { count, quoted } from '../errors.js';
import { printSort } from '../print/smtlib.js';
import { fail, type SExpression } from '../reader/expression.js';
import { AmbiguousSort, attempt, type Context, readAlike, type TermReader } from './context.js';
import { listed } from './hints.js';
import type { FunctionSymbol } from './scope.js';
import {
  instantiate,
  isDetermined,
  matchSort,
  printPattern,
  type SortBindings,
} from './sort-pattern.js';

/** An application as written. */
export interface CallSite {
  readonly at: SExpression;
  readonly name: string;
  readonly args: readonly SExpression[];
  readonly context: Context;
  readonly hint?: Sort;
  readonly read: TermReader;
}

type Attempts = readonly (Term | AmbiguousSort)[];

/** `known` holds the arguments, if they have been read already. */
export function applyOperator(site: CallSite, indices: number[], known?: readonly Term[]): Term {
  const { at, name } = site;
  const operator = findOperator(name, site.args.length);
  if (!operator) {
    const [fewest, most] = argumentRange(operatorsNamed(name)[0]);
    const isOpen = most > fewest || operatorsNamed(name).length > 1;
    return wrongCount(site, `${isOpen ? 'at least ' : ''}${count(fewest, 'argument')}`);
  }
  const { indexCount = 0 } = operator;
  if (indices.length !== indexCount) {
    const form = indexCount > 0 ? `(_ ${name}${' NUMBER'.repeat(indexCount)})` : name;
    fail(at, 'arity', `this operator is written ${quoted(form)}`);
  }
  const args = known ?? readOperands(site);
  const sorts = args.map((arg) => arg.sort);
  const sort = operator.sortOf(sorts, indices);
  if (sort) return { kind: 'operator', operator, indices, sort, args };

  const fits = (some: readonly Sort[]): boolean => operator.sortOf(some, indices) !== undefined;
  const culprit =
    name === 'ite'
      ? Number(sorts[0] === BOOL) * 2
      : sorts.findIndex((_, i) => !fits(sorts.slice(0, i + 1)));
  const found = listed(sorts.map(printSort));
  return fail(
    site.args[culprit],
    'sort',
    `${quoted(name)} takes ${operator.takes}, but got ${found}`,
  );
}

function readOperands({ name, args, context, hint, read }: CallSite): Term[] {
  const readers = args.map((arg) => (sort?: Sort) => read(arg, context, sort));
  if (name === 'ite') return [readers[0](BOOL), ...readAlike(readers.slice(1), hint)];
  return name === '=' || name === 'distinct' ? readAlike(readers) : readers.map((next) => next());
}

function wrongCount({ at, name, args }: CallSite, wanted: string): never {
  return fail(at, 'arity', `${quoted(name)} takes ${wanted}, but got ${args.length}`);
}

/** Applies the first overload that fits, or else the built-in operator of that name. */
export function applyFunction(
  site: CallSite,
  overloads: readonly FunctionSymbol[],
  isBuiltIn = false,
): Term {
  const { args, context, read } = site;
  const candidates = overloads.filter(({ parameters }) => parameters.length === args.length);
  if (candidates.length === 0) {
    if (isBuiltIn) return applyOperator(site, []);
    return wrongCount(site, count(overloads[0].parameters.length, 'argument'));
  }
  const hintFor = (i: number): Sort | undefined => {
    const pattern = candidates[0].parameters[i];
    const isPlain = candidates.length === 1 && isDetermined(pattern, new Map());
    return isPlain ? instantiate(pattern) : undefined;
  };
  const attempts = args.map((arg, i) => attempt(() => read(arg, context, hintFor(i))));
  for (const candidate of candidates) {
    const term = tryOverload(site, candidate, attempts);
    if (term) return term;
  }
  if (isBuiltIn && attempts.every(isTerm)) return applyOperator(site, [], attempts);
  return mismatch(site, candidates, attempts);
}

function isTerm(attempted: Term | AmbiguousSort): attempted is Term {
  return !(attempted instanceof AmbiguousSort);
}

function tryOverload(site: CallSite, symbol: FunctionSymbol, attempts: Attempts): Term | undefined {
  const { parameters, result } = symbol;
  const bindings: SortBindings = new Map();
  if (!attempts.every((arg, i) => !isTerm(arg) || matchSort(parameters[i], arg.sort, bindings))) {
    return undefined;
  }
  if (site.hint) matchSort(result, site.hint, bindings);
  const args = attempts.map((arg, i) => {
    if (isTerm(arg)) return arg;
    if (!isDetermined(parameters[i], bindings)) throw arg;
    const wanted = instantiate(parameters[i], bindings);
    const settled = attempt(() => site.read(site.args[i], site.context, wanted));
    return isTerm(settled) && settled.sort === wanted ? settled : undefined;
  });
  if (!args.every((arg) => arg !== undefined)) return undefined;
  if (!isDetermined(result, bindings)) throw new AmbiguousSort(site.at, site.name);
  return symbol.build(args, bindings);
}

function mismatch(
  site: CallSite,
  candidates: readonly FunctionSymbol[],
  attempts: Attempts,
): never {
  const bindings: SortBindings = new Map();
  const culprit = attempts.findIndex(
    (arg, i) => isTerm(arg) && !matchSort(candidates[0].parameters[i], arg.sort, bindings),
  );
  const wanted = candidates.map(({ parameters }) => listed(parameters.map(printPattern)));
  const found = listed(attempts.map((arg) => (isTerm(arg) ? printSort(arg.sort) : '?')));
  const message = `${quoted(site.name)} takes ${wanted.join('; or ')}, but got ${found}`;
  return fail(site.args[culprit] ?? site.at, 'sort', message);
}
