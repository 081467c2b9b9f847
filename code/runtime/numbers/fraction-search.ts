// Finds the parameters in which a fraction takes a branch that no integer does.

import { times } from '../../../search/lists.js';
import { randomFor } from '../../../search/random.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Args } from '../calls/call.js';
import { type Caller, hasEnded, type TracedCall } from '../calls/caller.js';
import { type Campaign, inTurns, smallestFirst } from '../fuzzer/campaign.js';
import type { InputSpace } from '../values/draw.js';
import { keyOf } from '../values/index.js';
import { mapNumbers } from './map-numbers.js';
import type { BranchTest } from './untaken-branches.js';

const STARTS = 40;
const CALLS_AT_LITERALS = 120;
const MOST_CANDIDATES = 6;
const BUDGET = 30_000;
const STEPS = [0.5, -0.5, 0.25, -0.25, 0.875, -0.875];

/** A call that owes its branch to a fraction in the parameter at this position. */
export interface FractionWitness {
  readonly position: number;
  readonly args: Args;
}

/** An integer call, with the numbers of one parameter moved. */
type Variation = (move: (step: number) => number) => Args;

/** At most one for each position. It makes no call if no branch is left. */
export function fractionWitnesses(
  caller: Caller,
  campaign: Campaign,
  space: InputSpace,
  branches: readonly BranchTest[],
  positions: readonly number[],
): FractionWitness[] {
  if (branches.length === 0 || positions.length === 0) return [];
  const starts = inTurns(smallestFirst(campaign.runs.filter(hasEnded)))
    .slice(0, STARTS)
    .map(({ args }) => args);
  const runAll = (all: readonly Args[]): TracedCall[] => caller.tryAll(all, campaign.steps, BUDGET);
  const returns = (run: TracedCall): boolean => caller.outcomeOf(run).kind === 'returned';

  const isOwedToFraction = (
    run: TracedCall,
    variation: Variation,
    isTaken: BranchTest,
  ): boolean => {
    const moves = [Math.floor, Math.ceil, (step: number) => step + 2, (step: number) => step - 2];
    const [below, above, ...further] = runAll(moves.map(variation));
    // The campaign may just have missed the integers that take it.
    if (further.length < 2 || isTaken(below) || isTaken(above)) return false;
    // To give any fraction the same answer, where integers get others, is to refuse fractions.
    const answer = ({ reply }: TracedCall): string => keyOf([...reply.values]);
    const isRefusal = further.some((other) => isTaken(other) && answer(other) === answer(run));
    return !isRefusal || new Set(campaign.runs.map(answer)).size === 1;
  };

  return positions.flatMap((position) => {
    const variations = variationsOf(starts, position, caller, space);
    const runs = runAll(variations.map((variation) => variation((step) => step)));
    const candidates = branches.flatMap((isTaken) =>
      runs
        .flatMap((run, i) => (isTaken(run) && returns(run) ? [{ run, i, isTaken }] : []))
        .slice(0, 1),
    );
    const witness = candidates
      .slice(0, MOST_CANDIDATES)
      .find(({ run, i, isTaken }) => isOwedToFraction(run, variations[i], isTaken));
    return witness ? [{ position, args: witness.run.args }] : [];
  });
}

/** Fractions next to the numbers of some calls, and next to the code's own. */
function variationsOf(
  starts: readonly Args[],
  position: number,
  caller: Caller,
  space: InputSpace,
): Variation[] {
  const shape = caller.shapes[position];
  // The reading of a type should not change with the seed.
  const random = randomFor('fractions', 0);
  const holding = starts.flatMap((args) => {
    const count = numbersIn(args[position], shape, space);
    return count > 0 ? [{ args, count }] : [];
  });
  if (holding.length === 0) return [];
  const variation = (
    { args, count }: (typeof holding)[number],
    step: number,
    from?: number,
  ): Variation => {
    const chosen = random.chance(0.3) ? undefined : random.between(0, count - 1);
    return (move) => {
      let seen = 0;
      const change = (n: number): number =>
        (chosen ?? seen) === seen++ ? (from ?? n) + move(step) || 0 : n;
      return args.with(position, mapNumbers(args[position], shape, space, change));
    };
  };
  const { numbers, derived } = space.literals;
  const anchors = [
    ...new Set([
      0,
      ...numbers,
      ...derived.filter((n) => Number.isInteger(4 * n) && !Number.isInteger(n)),
    ]),
  ];
  const atAnchors = times(Math.min(CALLS_AT_LITERALS, 12 * anchors.length), (turn) => {
    const anchor = anchors[turn % anchors.length];
    const step = anchor % 1 || (turn < anchors.length ? 0.5 : random.pick(STEPS));
    return variation(random.pick(holding), step, Math.trunc(anchor));
  });
  const nearby = holding.flatMap((start) => [variation(start, 0.5), variation(start, -0.5)]);
  // In turns, as the budget may not reach to the end.
  return times(Math.max(nearby.length, atAnchors.length), (i) => [
    nearby[i] ?? [],
    atAnchors[i] ?? [],
  ]).flat(2);
}

function numbersIn(value: unknown, shape: Shape, space: InputSpace): number {
  let count = 0;
  mapNumbers(value, shape, space, (number) => {
    count++;
    return number;
  });
  return count;
}
