import { flat, type Sexp } from '../../../../language/print/sexp.js';
import { lengthOf, offsetOf } from '../logic/terms.js';
import { isInteger, type Type } from '../types/types.js';
import { refined } from '../values/variants.js';
import type { Path } from './path.js';
import type { SymValue } from './value.js';

/** A number is the place of a merged value, and a term is from the start. */
type Side = number | Sexp;

/** `a ≤ b + by` on every path. */
export type CommonBound = readonly [a: Side, b: Side, by: number];

/** How merged integers and lengths compare. Each has a value for each of the paths. */
export function boundsAmong(
  merged: readonly { readonly type: Type; readonly values: readonly SymValue[] }[],
  start: Path,
  paths: readonly Path[],
  isLoop: boolean,
): CommonBound[] {
  const anchors = [...start.slots.values()].flatMap((value) =>
    [measureOf(value, start) ?? [], value.size ?? []].filter((term) => term.length > 0),
  );
  const bases = new Map(
    ['0', ...anchors].map((term) => [flat(offsetOf(term)[0]), offsetOf(term)[0]]),
  );
  const measures = paths.map((path, k) => merged.map(({ values }) => measureOf(values[k], path)));
  const known = [...merged.keys()].filter(
    (i) => isMeasured(merged[i].type) && measures.every((row) => row[i]),
  );
  if (known.length === 0) return [];
  const facts = paths.map((path, k) =>
    path.facts.describing(...bases.values(), ...known.map((i) => measures[k][i] as Sexp)),
  );
  const boundOn = (a: Side, b: Side): CommonBound => {
    const all = facts.map((own, k) => {
      const [x, y] = [a, b].map((side) =>
        typeof side === 'number' ? (measures[k][side] as Sexp) : side,
      );
      return typeof a === 'number' ? own.most(x, y) : own.mostOver(x, y);
    });
    const most = Math.max(...all);
    if (!isLoop || most === all[0]) return [a, b, most];
    // A bound that a turn has raised is raised to the next one that indices need, or dropped.
    return [a, b, most <= (a === '0' ? 1 : 0) ? Math.max(most, -1) : Infinity];
  };
  return known
    .flatMap((i) => [
      ...[...known.filter((j) => j !== i), ...bases.values()].map((other) => boundOn(i, other)),
      ...[...bases.values()].map((base) => boundOn(base, i)),
    ])
    .filter(([, , by]) => by < Infinity);
}

function isMeasured(type: Type): boolean {
  return isInteger(type) || type.kind === 'array' || type.kind === 'string';
}

export function measureOf(given: SymValue, path: Path): Sexp | undefined {
  const { term, type, fault, present, divisor, isRoot } = given.fault
    ? given
    : refined(given, path);
  if (fault || present || divisor || isRoot || !isMeasured(type)) return undefined;
  return isInteger(type) ? term : lengthOf(term);
}
