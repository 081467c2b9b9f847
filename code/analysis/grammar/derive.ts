import {
  dataflowOf,
  type Example,
  mayRunAway,
  type ProblemInput,
  parseProblem,
  printSymbol,
  printTerm,
} from '../../../language/index.js';
import type { Result } from '../../../language/result.js';
import { type Restated, restated } from '../../emit/restate.js';
import { Hints } from '../../infer/hints.js';
import { ContractSearch } from '../../infer/search/contract.js';
import { TEMPLATES } from '../../infer/templates/table.js';
import { instances, operandsOf } from '../../infer/templates/template.js';
import { variablesOf } from '../../infer/templates/variables.js';
import {
  type Expression,
  isUseOf,
  name,
  negation,
  Use,
} from '../../infer/vocabulary/expression.js';
import { W } from '../../infer/vocabulary/table.js';
import { hintsInTerms } from '../hints/terms.js';
import { Encoder } from '../model/encoder.js';
import { ModelRuns } from '../oracles/model-runs.js';
import { SortTheory } from './sort-theory.js';

const MOST_PROPERTIES = 12;

/**
 * The commands that give a problem without a grammar one: what its samples suggest, in the words
 * that have a logic. Unless `isSearched`, they only define those words.
 */
export async function deriveGrammar(
  input: ProblemInput,
  seed: number,
  isSearched: boolean,
): Promise<string> {
  const { problem, theory, visible, flow, scope, encoder } = inWords(input);
  const { names } = scope;
  if (!isSearched) return encoder.withGrammar([]);

  const hints = hintsInTerms(
    [...flow.equations.map(({ value }) => value), ...flow.conditions],
    flow.inputs,
  );
  const rowOf = (example: Example) => visible.map(({ sort }, i) => theory.decode(example[i], sort));
  const search = new ContractSearch(new ModelRuns(problem, scope, hints, rowOf, seed), seed);
  // A word that counts down would bring a bound on depth into a problem that needs none.
  const needsDepth = problem.queries.some(mayRunAway);
  const admits = (property: Expression): boolean => {
    const term = encoder.termOf(property);
    return term !== undefined && (needsDepth || !mayRunAway(term));
  };
  const surcharge = (property: Expression) => (encoder.textOf(property) ? 0 : Infinity);
  const found = [
    ...search.preconditions(),
    ...search.postconditions({ most: MOST_PROPERTIES, surcharge, admits }),
  ];
  const cases = input.disjuncts
    ? instances(
        TEMPLATES.case,
        operandsOf(names.flatMap(variablesOf), new Hints(scope, hints), names.length),
      )
    : [];
  const offered = input.disjuncts
    ? [...found.flatMap(disjunctsOf), ...cases.flatMap((one) => [one, negation(one)])]
    : found;
  const terms = offered.flatMap((one) => (admits(one) && encoder.termOf(one)) || []).map(printTerm);
  return encoder.withGrammar([...new Set(terms)], input.disjuncts);
}

/** An answer to a problem without a grammar, in the terms that today's derived one defines. */
export function restateDerived(input: ProblemInput, answer: Result): Restated {
  const { encoder, scope } = inWords(input);
  return restated(answer, encoder, scope);
}

/** A problem as the vocabulary sees it. */
function inWords(input: ProblemInput) {
  const problem = parseProblem(input);
  const theory = new SortTheory();
  const visible = problem.variables.filter(
    (one) => !problem.generated.some(({ recipe }) => recipe === one),
  );
  const flow = dataflowOf({ ...problem, assumptions: [] });
  const computed = flow.equations.map(({ variable }) => variable);
  // Where nothing is computed, the last variable is the likeliest to be what a property is about.
  const outputs = computed.length > 0 ? computed : visible.slice(-1);
  const names = visible.map((one, slot) =>
    name(one.name, theory.shapeOf(one.sort), slot, outputs.includes(one) ? Use.output : Use.input),
  );
  const scope = {
    names,
    inputs: names.filter(({ uses }) => uses === Use.input),
    outputs: names.filter(({ uses }) => uses === Use.output),
  };
  const handles = names.map((one) => ({ term: printSymbol(one.name), shape: one.shape }));
  const encoder = new Encoder(input, theory, handles, scope);
  return { problem, theory, visible, flow, scope, encoder };
}

export function disjunctsOf(property: Expression): Expression[] {
  if (isUseOf(property, W.implies))
    return [negation(property.args[0]), property.args[1]].flatMap(disjunctsOf);
  return isUseOf(property, W.or) ? property.args.flatMap(disjunctsOf) : [property];
}
