import { randomFor } from '../../../search/random.js';
import { hasReceiver } from '../../frontend/program/members.js';
import type { Args } from '../calls/call.js';
import { type Caller, hasEnded, SINGLE_CALL_STEPS, type TracedCall } from '../calls/caller.js';
import { resultShape } from '../calls/observed-types.js';
import { FLAGS } from '../sandbox/protocol.js';
import { contains, keyOf, sizeOf } from '../values/index.js';
import { behaviourOf, type Fuzzer } from './fuzzer.js';
import { integersFor } from './small-inputs.js';

/** The first fuzzing of a function, whose calls a contract is inferred from. */
export interface Campaign {
  readonly runs: readonly TracedCall[];
  /** How often each list of arguments was tried. */
  readonly seen: ReadonlyMap<string, number>;
  /** What one call may take. It is more for a function whose every call is long. */
  readonly steps: number;
}

/** Of all counts of calls. That of a method first replays those that made its object. */
export const SHARE_FOR_METHODS = 0.4;

const USUAL_STEPS = 5000;
const MOST_STEPS = 2_000_000;
const WANTED_RETURNS = 450;
const FEW_RETURNS = 40;
const MOST_CALLS = 600;
const MOST_SEEDS = 100;
const FEWEST_OTHERS = 100;
const MOST_FURTHER_ROUNDS = 6;

/**
 * Calls the function from small inputs to large, and settles its result and its exactness.
 * The `known` arguments are among the first that it tries.
 */
export function runCampaign(
  fuzzer: Fuzzer,
  isInteger: boolean,
  seed: number,
  known: readonly Args[],
  seeds: readonly TracedCall[] = [],
): Campaign {
  const { caller } = fuzzer;
  const random = randomFor('survey', seed);
  const seen = new Map<string, number>();
  const declared = caller.signature.result;
  let [runs, steps]: [TracedCall[], number] = [[], USUAL_STEPS];
  const listed = known.length > 0 ? known.values() : integersFor(caller.shapes, fuzzer.inputs);
  const share = hasReceiver(caller.subject) ? SHARE_FOR_METHODS : 1;
  const fuzz = (count: number, budget: number, from: number, to: number): void => {
    const scale = (progress: number): number => from + (to - from) * progress;
    const plan = {
      random,
      count: Math.round(count * share),
      steps,
      budget: budget * share,
      scale,
      listed,
    };
    runs.push(...fuzzer.fuzz(plan, seen));
  };
  const ended = (): TracedCall[] => runs.filter(({ reply }) => reply.ending === 'value');
  const settleResult = (): void => {
    const results = ended().map(({ reply }) => reply.values[0]);
    caller.signature = {
      ...caller.signature,
      result: resultShape(declared, results, caller.shapes),
    };
  };

  fuzz(120, 80_000, 0, 0.25);
  refuseIfAlwaysMissing(runs, caller);
  const isStarved = (): boolean =>
    ended().length < 3 &&
    runs.filter(({ reply }) => reply.ending === 'steps').length >= runs.length / 3;
  const first = { runs, seen: [...seen] };
  while (isStarved() && 20 * steps <= MOST_STEPS) {
    [runs, steps] = [[], 20 * steps];
    seen.clear();
    fuzz(120, Math.min(12 * steps, 1.5 * MOST_STEPS), 0, 0.25);
  }
  // If the further steps have let no call end, every later call would only waste them.
  if (steps > USUAL_STEPS && !runs.some((run) => hasEnded(run) && run.reply.steps > USUAL_STEPS)) {
    [runs, steps] = [first.runs, USUAL_STEPS];
    seen.clear();
    for (const [key, count] of first.seen) seen.set(key, count);
  }
  const corpus = seeds.filter(({ reply }) => reply.cost <= steps);
  const adopted = smallestFirst(inTurns(corpus).slice(0, MOST_SEEDS));
  fuzzer.adopt(adopted, seen);
  for (const { reply } of seeds)
    for (let i = 2; i < reply.meter.length; i++) fuzzer.covered[i] |= reply.meter[i];
  runs.push(...adopted);
  settleResult();
  if (isInteger) {
    // Code that overflows on small inputs and still gives a small result, as a hash does, means to.
    const isHuge = (part: unknown) =>
      typeof part === 'number' && Math.abs(part) > Number.MAX_SAFE_INTEGER;
    const overflowing = ended().filter(
      ({ reply }) => reply.meter[1] & FLAGS.overflow && !contains(reply.values, isHuge),
    );
    caller.exactness = overflowing.length > ended().length / 3 ? 'results' : 'all';
    const kept = ended().filter((run) => caller.outcomeOf(run).kind !== 'excluded');
    if (kept.length < Math.min(FEW_RETURNS, ended().length / 3)) caller.exactness = 'none';
  }
  fuzzer.keepsState = keepsState(caller, runs, steps);
  fuzz(480, 260_000, 0.25, 1);
  const returns = (): number =>
    runs.filter((run) => caller.outcomeOf(run).kind === 'returned').length;
  for (let round = 0; round < 3 && returns() < WANTED_RETURNS * share; round++) {
    const before = runs.length;
    fuzz(400, 50_000, 0.1, 0.8);
    if (runs.length < before + 100 * share) break;
  }
  // Each step through a parser takes a round trip, so the campaign lasts while it gets further.
  for (let [round, reached] = [0, '']; round < MOST_FURTHER_ROUNDS; round++) {
    const isStalled = round > 0 && reached === `${fuzzer.covered}`;
    if (isStalled || !fuzzer.feedback.hasNewGoals) break;
    reached = `${fuzzer.covered}`;
    fuzz(250, 50_000, 0.2, 0.8);
  }
  if (returns() < FEW_RETURNS) runs = withMoreSteps(runs, caller);
  fuzzer.keepsState ||= keepsState(caller, runs, steps);
  settleResult();
  return { runs, seen, steps };
}

/** A name that is never there is a global of some other platform, and no behaviour of the function. */
function refuseIfAlwaysMissing(runs: readonly TracedCall[], { sandbox, operation }: Caller): void {
  const missing = runs.flatMap(({ reply: { ending, values } }) => {
    const match = /^ReferenceError: '?([\w$]+)'? is not defined$/.exec(
      ending === 'threw' ? `${values[0]}` : '',
    );
    return match ? [match[1]] : [];
  });
  if (missing.length > runs.length / 2) sandbox.refuse({ name: missing[0] }, operation);
}

/** Code that slows down steeply has few calls, so each further one is worth many steps. */
function withMoreSteps(runs: readonly TracedCall[], caller: Caller): TracedCall[] {
  const cut = smallestFirst(runs)
    .filter(({ reply }) => reply.ending === 'steps' && reply.steps < SINGLE_CALL_STEPS)
    .map(({ args }) => args);
  const again = caller.runAll(cut.slice(0, 20), SINGLE_CALL_STEPS, 1.5 * SINGLE_CALL_STEPS);
  return runs.map((run) => again.find(({ args }) => args === run.args) ?? run);
}

/** Whether calls that are made again, after others, end otherwise than they did. */
function keepsState(caller: Caller, runs: readonly TracedCall[], steps: number): boolean {
  const cheap = runs.filter((run) => hasEnded(run) && run.reply.cost < 1500);
  const sample = cheap.filter((_, i) => i < 6 || i % Math.ceil(cheap.length / 14) === 0).reverse();
  const keyOfRun = ({ reply }: TracedCall): string => keyOf([reply.ending, ...reply.values]);
  return caller
    .runAll(
      sample.map(({ args }) => args),
      steps,
    )
    .some((again, i) => hasEnded(again) && keyOfRun(again) !== keyOfRun(sample[i]));
}

/** The runs to search on, smallest first: mostly returns, and some of every behaviour. */
export function selected(runs: readonly TracedCall[], caller: Caller): TracedCall[] {
  const kinds = new Map(runs.map((run) => [run, caller.outcomeOf(run).kind]));
  const ofKind = (...wanted: string[]): TracedCall[] =>
    runs.filter((run) => wanted.includes(kinds.get(run) ?? ''));
  const some = (all: TracedCall[], count: number) =>
    all.length > count ? inTurns(all).slice(0, count) : all;
  const failures = ofKind('threw', 'mistyped');
  const lost = smallestFirst(ofKind('unfinished', 'excluded')).slice(0, 30);
  const room = MOST_CALLS - lost.length;
  const returns = some(ofKind('returned'), room - Math.min(failures.length, FEWEST_OTHERS));
  const others = some(failures, Math.min(room - returns.length, 250));
  return smallestFirst([...returns, ...others, ...lost]);
}

export function smallestFirst(runs: readonly TracedCall[]): TracedCall[] {
  return sortedBy(runs, ({ args }) => sizeOf(args));
}

/** Takes from each behaviour in turn, so that a rare one loses nothing. */
export function inTurns(runs: readonly TracedCall[]): TracedCall[] {
  const counts = new Map<string, number>();
  return sortedBy(runs, (run) => {
    const key = behaviourOf(run);
    const turn = counts.get(key) ?? 0;
    counts.set(key, turn + 1);
    return turn;
  });
}

/** Asks once for each rank, in the order of the items. */
function sortedBy<T>(items: readonly T[], rankOf: (item: T) => number): T[] {
  const ranked = items.map((item) => ({ item, rank: rankOf(item) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}
