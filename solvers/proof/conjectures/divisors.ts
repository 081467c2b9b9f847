import {
  apply,
  call,
  conjunction,
  type Definition,
  type Evaluator,
  type Term,
} from '../../../language/index.js';
import type { Conjecture } from '../../../sygus-templates/induction/claim.js';
import { Experiment } from './experiments.js';
import { argumentsFor, equal, isInteger, lawOf, ZERO } from './terms.js';

/** That a function's result divides all its arguments. No part of this is inductive alone. */
export function divisorLaws(definition: Definition, evaluator: Evaluator): Conjecture[] {
  const variables = argumentsFor(definition);
  const subject = call(definition, variables);
  if (variables.length !== 2 || ![subject, ...variables].every(isInteger)) return [];
  const areZero = (terms: readonly Term[]): Term =>
    conjunction(terms.map((term) => equal(term, ZERO)));
  const fact = (result: Term): Term =>
    apply('ite', [
      areZero([result]),
      areZero(variables),
      areZero(variables.map((own) => apply('mod', [own, result]))),
    ]);
  const isBorneOut = new Experiment(variables, evaluator).alwaysHolds(fact(subject));
  return isBorneOut ? [lawOf(subject, fact)] : [];
}
