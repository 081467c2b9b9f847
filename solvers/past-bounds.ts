import {
  dataflowOf,
  type Example,
  hasFiniteChoices,
  hidingOf,
  isRecursiveSort,
  Judge,
  type Problem,
  sameValues,
  visiblePart,
} from '../language/index.js';
import type { Bounds } from '../language/result.js';
import { Random } from '../search/random.js';
import { hasSmallDomain } from './checker/pool/domain.js';
import { Sampler } from './checker/pool/sampler.js';

const TRIES = 1_500;
/** Where the hidden values have no size, only a loop that is cut off can hide a witness. */
const FINITE_TRIES = 100;
const REACHES = [16, 32, 64];

/** Whether the bounds leave out some hidden values, so that an example may be negative only for them. */
export function cutsHiddenValues(problem: Problem, bounds: Bounds | null): boolean {
  const { inputs, lengths, choices } = hidingOf(problem);
  const isCut =
    bounds?.maxDepth !== undefined ||
    inputs.some((input) => isRecursiveSort(input.sort) && !lengths.has(input));
  return isCut && !choices && !hasSmallDomain(problem);
}

/** Whether random hidden values, larger than the bounds allow, make the example meet the queries. */
export function hasLargeWitness(problem: Problem, example: Example, seed: number): boolean {
  const dataflow = dataflowOf(problem);
  const random = new Random(seed);
  const sampler = new Sampler(new Judge(problem), dataflow, random);
  const shown = visiblePart(problem, example);
  const kept = problem.variables.map((one, i) =>
    dataflow.inputs.includes(one) ? shown[i] : undefined,
  );
  const tries = hasFiniteChoices(problem) ? FINITE_TRIES : TRIES;
  for (let i = 0; i < tries; i++) {
    const reach = random.pick(REACHES);
    const magnitude = random.pick([1, reach]);
    const sample = sampler.run({ magnitude, sizes: [0, reach], notable: [] }, kept);
    if (sample?.isPositive && sameValues(visiblePart(problem, sample.example), shown)) return true;
  }
  return false;
}
