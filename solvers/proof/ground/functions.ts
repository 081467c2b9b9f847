import {
  type Definition,
  definitionsUsedBy,
  INT,
  mayRunAway,
  type Sort,
  subterms,
  type Term,
  type Variable,
  variable,
} from '../../../language/index.js';
import type { Claim } from '../../../sygus-templates/induction/claim.js';
import { vocabularyOf } from '../subjects.js';

export function termsOf({ equations, premises, conclusion }: Claim): Term[] {
  return [...equations.map(({ value }) => value), ...premises, conclusion];
}

/** The recursive functions that the terms use, callees first. */
export function functionsOf(terms: readonly Term[]): Definition[] {
  return vocabularyOf(terms).functions.flatMap(({ definition }) => definition ?? []);
}

/** Whether the terms are fit for a ground theory: all recursion is structural, and none is quantified. */
export function areGround(terms: readonly Term[]): boolean {
  const parts = subterms(...terms, ...[...definitionsUsedBy(...terms)].map(({ body }) => body));
  return (
    !terms.some(mayRunAway) &&
    ![...parts].some(({ kind }) => kind === 'forall' || kind === 'exists' || kind === 'each')
  );
}

/** The first function from values of the sort to integers. Tests tell whether it acts as a size. */
export function sizeAmong(
  functions: readonly Definition[],
  measured: Sort,
): Definition | undefined {
  return functions.find(
    ({ sort, parameters }) =>
      sort === INT &&
      measured.kind === 'data' &&
      parameters.length === 1 &&
      parameters[0].sort === measured,
  );
}

export function argumentsFor({ parameters }: Definition): Variable[] {
  return parameters.map(({ name, sort }) => variable(name, sort));
}
