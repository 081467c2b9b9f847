import {
  apply,
  call,
  conjunction,
  type Definition,
  type Evaluator,
  INT,
  literal,
  type Term,
  variable,
} from '../../language/index.js';
import type { Conjecture } from '../../sygus-templates/induction/claim.js';
import { Experiment } from './experiments.js';

const ZERO = literal(0, INT);

/** That a function's result divides all its arguments. No part of this is inductive alone. */
export function divisorLaws(definition: Definition, evaluator: Evaluator): Conjecture[] {
  const { parameters, sort } = definition;
  if (parameters.length !== 2 || [sort, ...parameters.map((p) => p.sort)].some((s) => s !== INT))
    return [];
  const variables = parameters.map(({ name }) => variable(name, INT));
  const subject = call(definition, variables);
  const areZero = (terms: readonly Term[]): Term =>
    conjunction(terms.map((term) => apply('=', [term, ZERO])));
  const law = (result: Term): Term =>
    apply('ite', [
      areZero([result]),
      areZero(variables),
      areZero(variables.map((own) => apply('mod', [own, result]))),
    ]);
  if (!new Experiment(variables, evaluator).alwaysHolds(law(subject))) return [];
  const result = variable('result', INT);
  const equations = [{ variable: result, value: subject }];
  return [{ variables, equations, premises: [], conclusion: law(result), trigger: [subject] }];
}
