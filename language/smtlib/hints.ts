// What error messages suggest: a near name, or the form here of what users know from SMT-LIB, SyGuS
// and programming languages.
import { closest, distance } from 'fastest-levenshtein';
import { clipped, quoted } from '../errors.js';

const REMOVE = 'remove it, since the answer is printed without being asked for';
const ONE_PROBLEM =
  'a file is one problem, so put each variant in a file of its own, and share definitions with (import "FILE")';

export const COMMAND_HINTS: ReadonlyMap<string, string> = new Map([
  ['constraint', 'write (query TERM)'],
  ['synth-fun', 'write (grammar (NONTERMINALS) (RULES))'],
  [
    'declare-sort',
    'a sort needs its values: write (define-sort NAME () Int) for any number of them, or list them with declare-datatype',
  ],
  ['check-sat-assuming', 'write (assume TERM) for each assumption'],
  ...['push', 'pop', 'reset', 'reset-assertions'].map((name) => [name, ONE_PROBLEM] as const),
  ...[
    'check-synth',
    'echo',
    'get-assertions',
    'get-assignment',
    'get-info',
    'get-model',
    'get-option',
    'get-proof',
    'get-unsat-core',
    'get-value',
  ].map((name) => [name, REMOVE] as const),
]);

export const FUNCTION_HINTS: ReadonlyMap<string, string> = new Map([
  ['/', 'there are no reals, so write `div` for the quotient of integers, or `bvudiv`'],
  ['%', 'write `mod`'],
  ['rem', 'write `mod`, or (import javascript) for a `remainder` with the sign of the dividend'],
  ['==', 'write `=`'],
  ['iff', 'write `=`'],
  ['!=', 'write `distinct`'],
  ['&&', 'write `and`'],
  ['implies', 'write `=>`'],
  ['if', 'write `ite`'],
  ...['select', 'store'].map(
    (name) => [name, 'there are no arrays, so (import list) and use `nth`'] as const,
  ),
]);

export const OLD_DATATYPES =
  'this is the form from before SMT-LIB 2.6; write (declare-datatype NAME ((CONSTRUCTOR (FIELD SORT) …) …)), ' +
  'with (par (T) (…)) around the constructors if they have a sort parameter';

/** The end of a message that offers the nearest of `names`, if one is near. */
export function didYouMean(name: string, names: readonly string[]): string {
  if (names.length === 0 || name.length > 60) return '';
  const nearest = closest(name, names);
  const isNear = distance(name.toLowerCase(), nearest.toLowerCase()) <= name.length / 3;
  return isNear ? `; did you mean ${quoted(nearest)}?` : '';
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 12).map((name) => clipped(name));
  return [...shown, ...(names.length > shown.length ? ['…'] : [])].join(', ');
}
