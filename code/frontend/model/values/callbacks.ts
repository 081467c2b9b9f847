import type { Sexp } from '../../../../language/print/sexp.js';
import { and, equals, ite, or } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import { OUTSIDE, tokensOf } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { type CallbackType, holdsMutable, isMutable, mayHold, NUMBER } from '../types/types.js';
import type { Unit } from '../unit.js';
import { convertWhole } from './results.js';
import { constantValue } from './variants.js';

/** The function that looks arguments up in a callback's table. */
export function applierOf(type: CallbackType, unit: Unit): string {
  return unit.helper('apply-callback', [type], (self) => {
    const [byDefault, inCase] = unit.datatypes.tableOf(type).tags;
    const [table, others] = [unit.local('callback', type), unit.local('others', type)];
    const [args, keys] = ['argument', 'key'].map((name) =>
      type.parameters.map((one) => unit.local(name, one)),
    );
    const [fallback, result] = ['fallback', 'value'].map((name) => unit.local(name, type.result));
    const arity = keys.length > 1 ? [unit.local('arity', NUMBER)] : [];
    const matches = keys.map((key, i) =>
      or(i > 0 ? ['<=', arity[0], `${i}`] : 'false', equals(key, args[i])),
    );
    const cases: Sexp[] = [[[byDefault.name, fallback], fallback]];
    if (inCase)
      cases.push([
        [inCase.name, ...keys, ...arity, result, others],
        ite(and(...matches), result, [self, others, ...args]),
      ]);
    return {
      parameters: [table, ...args],
      sort: unit.sortOf(type.result),
      body: ['match', table, cases],
    };
  });
}

/** For a function that is called with a `this`, which a callback's table does not take. */
export function noteReceiver({ type }: SymValue, { unit }: Path): void {
  if (mayHold(type, 'callback')) unit.assumptions.add('receiver');
}

/** A callback is a pure function of the parameters that its type declares. */
export function applyCallback(callback: SymValue, args: readonly SymValue[], path: Path): SymValue {
  const { unit } = path;
  const type = callback.type as CallbackType;
  const { parameters, result } = type;
  if (args.some(({ isSpread }) => isSpread))
    path.refuse('spreading arguments into a callback is not translated');
  // `(x, i = 0) => x + i` is a `(x: number) => number`, and `map` passes it an index.
  if (args.length > parameters.length) unit.assumptions.add('arity');
  if (args.length < parameters.length) unit.assumptions.add('missing');
  const terms = parameters.map(
    (one, i) => convertWhole(args[i] ?? constantValue(undefined, unit), one, path).term,
  );
  const term = [applierOf(type, unit), callback.term, ...terms];
  if (!isMutable(result)) return { term, type: result };
  // It may hand back what it was given, or a part of that.
  const own = [...new Set([OUTSIDE, ...args.flatMap(({ reference }) => tokensOf(reference))])];
  const inner = holdsMutable(result) ? own : [];
  return { term, type: result, reference: { own, inner, isTree: true } };
}
