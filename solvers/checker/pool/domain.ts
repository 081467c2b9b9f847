import {
  Domain,
  dataflowOf,
  definitionsUsedBy,
  type Example,
  isApplicationOf,
  isRecursive,
  mayRunAway,
  type Problem,
  subtermsThroughCalls,
  type Term,
  termSize,
  ValuesMap,
  visiblePart,
} from '../../../language/index.js';
import { termsOf } from '../../../sygus-templates/examples/bounds.js';
import type { Sample } from './sampler.js';

const LARGEST_DOMAIN = 2 ** 16;
/** z3 settles linear arithmetic sooner than a longer list is gone through. */
const LARGEST_LINEAR_DOMAIN = 2 ** 12;
/** With hidden variables: the runs of the program, times its size. */
const MOST_WORK = 12_000_000;
const TURNS_OF_A_RECURSION = 8;

/** Whether the examples are few enough to list them all. */
export function hasSmallDomain(posed: Problem): boolean {
  const problem = posed.primal ?? posed;
  const { variables, hidden, mayDiverge, assumptions, queries } = problem;
  // A run that is given up may be a long one, so the list could miss an example.
  if (mayDiverge && [...assumptions, ...queries].some(mayRunAway)) return false;
  const shown = visiblePart(problem, variables);
  const size = new Domain(assumptions).size(shown);
  if (size > LARGEST_DOMAIN) return false;
  const hasIntegers = shown.some(({ sort }) => sort.kind === 'int');
  if (hasIntegers && size > LARGEST_LINEAR_DOMAIN && isLinear(termsOf(problem))) return false;
  if (hidden.length === 0) return true;
  const runs = new Domain([...assumptions, ...queries], hidden).size(dataflowOf(problem).inputs);
  return (runs + size) * weightOf(queries) <= MOST_WORK;
}

/**
 * Every assignment of a small domain. `run` computes the outputs from the inputs, and one that has a
 * witness gets it from there.
 */
export function wholeDomain(
  posed: Problem,
  run: (inputs: readonly (Example[number] | undefined)[]) => Sample | undefined,
  /** Any values of the hidden variables. */
  filler: Example,
): Example[] {
  const problem = posed.primal ?? posed;
  const { variables, hidden, assumptions, queries } = problem;
  const shown = new Domain(assumptions).list(visiblePart(problem, variables));
  if (hidden.length === 0) return shown;
  const { inputs } = dataflowOf(problem);
  const slots = variables.map((variable) => inputs.indexOf(variable));
  const witnessed = new ValuesMap<Example>();
  for (const chosen of new Domain([...assumptions, ...queries], hidden).list(inputs)) {
    const sample = run(slots.map((slot) => chosen[slot]));
    if (!sample || sample.isPositive !== (posed === problem)) continue;
    const key = visiblePart(problem, sample.example);
    if (!witnessed.find(key)) witnessed.add(key, sample.example);
  }
  return shown.map((values) => witnessed.find(values)?.item ?? [...values, ...filler]);
}

function isLinear(terms: readonly Term[]): boolean {
  const varies = ({ kind }: Term): boolean => kind !== 'literal';
  return subtermsThroughCalls(...terms).every((term) =>
    isApplicationOf(term, '*')
      ? term.args.filter(varies).length <= 1
      : !(['div', 'mod'].some((name) => isApplicationOf(term, name)) && varies(term.args[1])),
  );
}

function weightOf(terms: readonly Term[]): number {
  const used = [...definitionsUsedBy(...terms)];
  const size = [...terms, ...used.map(({ body }) => body)].reduce((n, t) => n + termSize(t), 0);
  return size * (used.some(isRecursive) ? TURNS_OF_A_RECURSION : 1);
}
