import type { Integer, Operator, Sort } from '../../language/index.js';

interface Common {
  /** Counts up, so a gate's id is above those of its inputs. */
  readonly id: number;
  /** Bool, Int or a bit-vector. */
  readonly sort: Sort;
  readonly inputs: readonly Gate[];
}

/** The values of an integer that only choices among a few constants determine. */
export interface Span {
  readonly low: number;
  readonly high: number;
}

export type GateShape =
  | { readonly kind: 'unknown' }
  | { readonly kind: 'constant'; readonly value: boolean | Integer }
  | { readonly kind: 'not' | 'and' | 'ite' | 'equal' }
  /** `offset + Σ weights[i]·inputs[i]`. Its inputs are no sums or constants, and sorted by id. */
  | { readonly kind: 'sum'; readonly weights: readonly Integer[]; readonly offset: Integer }
  /** Compares its one input with `bound`. */
  | { readonly kind: 'atLeast' | 'exactly'; readonly bound: Integer }
  /** Any other operator of the language, on one or two inputs. */
  | { readonly kind: 'operator'; readonly operator: Operator; readonly indices: readonly number[] };

/** A node of a circuit: a total, quantifier-free term. Equal gates are one object. */
export type Gate = Common & GateShape & { readonly span?: Span };

export const TOO_LARGE =
  'the problem is too large to encode; try a smaller :max-size or :max-depth';

/** A problem whose encoding does not fit in memory. */
export class TooLarge extends Error {
  constructor() {
    super(TOO_LARGE);
  }
}

/** Every gate that the roots depend on. */
export function reachedFrom(roots: readonly Gate[]): Set<Gate> {
  const found = new Set(roots);
  for (const gate of found) for (const input of gate.inputs) found.add(input);
  return found;
}

const inputsFirst = (a: Gate, b: Gate): number => a.id - b.id;

/** The same, inputs first. */
export function coneOf(roots: readonly Gate[]): Gate[] {
  return [...reachedFrom(roots)].sort(inputsFirst);
}

export function unknownsOf(roots: readonly Gate[]): Gate[] {
  return [...reachedFrom(roots)].filter((gate) => gate.kind === 'unknown').sort(inputsFirst);
}

/** Whether it multiplies or divides by an integer that is not a constant. */
export function isNonlinear(root: Gate): boolean {
  return [...reachedFrom([root])].some(
    ({ kind, sort, inputs }) =>
      kind === 'operator' &&
      sort.kind === 'int' &&
      inputs.length === 2 &&
      inputs[1].kind !== 'constant',
  );
}
