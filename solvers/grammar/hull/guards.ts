import {
  countDerivations,
  type Derivation,
  disjunction,
  listDerivations,
  not,
  type Term,
} from '../../../language/index.js';
import { product } from '../../../search/lists.js';
import type { ClauseShape } from '../clauses/shapes.js';
import type { Family } from '../clauses/skeletons.js';

/** The clauses that join these few atoms to any one of an endless or a huge family. */
export interface Guarded {
  readonly guard: readonly { readonly family: Family; readonly derivation: Derivation }[];
  readonly family: Family;
}

const MOST_LISTED = 500;
const MOST_GUARDS = 40;

export const isListed = ({ source }: Family): boolean => countDerivations(source) <= MOST_LISTED;

export function guardTerm({ guard }: Guarded): Term {
  return disjunction(
    guard.map(({ family, derivation: { term } }) => (family.negated ? not(term) : term)),
  );
}

/** All clauses with an atom that is not listed, if they have only one each, and the guards are few. */
export function guardedOf(shapes: readonly ClauseShape[]): Guarded[] | undefined {
  const all: Guarded[] = [];
  for (const shape of shapes) {
    const open = [...shape].filter(([family]) => !isListed(family));
    if (open.length === 0) continue;
    const [[family, count]] = open;
    if (open.length > 1 || count > 1) return undefined;
    const choices = [...shape]
      .filter(([other]) => other !== family)
      .map(([other, most]) =>
        selections(listDerivations(other.source), most).map((selection) =>
          selection.map((derivation) => ({ family: other, derivation })),
        ),
      );
    for (const parts of product(choices))
      if (all.push({ guard: parts.flat(), family }) > MOST_GUARDS) return undefined;
  }
  return all;
}

/** The ways to take at least one item and at most so many. It stops once they are too many. */
function selections<T>(items: readonly T[], most: number): T[][] {
  const all: T[][] = [[]];
  for (const item of items) {
    if (all.length > MOST_GUARDS + 1) break;
    all.push(...all.filter(({ length }) => length < most).map((taken) => [...taken, item]));
  }
  return all.slice(1);
}
