import type { Random } from '../../../search/random.js';
import { shrinkGreedily } from '../../../search/shrink.js';
import type { Args } from '../calls/call.js';
import type { Caller, TracedCall } from '../calls/caller.js';
import { type Counters, FLAGS } from '../sandbox/protocol.js';
import { Callback } from '../values/callback.js';
import { withoutFiller } from '../values/filler.js';
import { keyOf } from '../values/index.js';
import { constructions } from '../values/instance.js';
import { showUse } from '../values/sequence.js';
import { sharingKeyOf } from '../values/sharing.js';
import type { Arguments } from './arguments.js';
import { Costs } from './costs.js';
import { Feedback } from './feedback.js';

export interface FuzzPlan {
  readonly random: Random;
  readonly count: number;
  /** For one call. */
  readonly steps: number;
  /** For all of them. */
  readonly budget: number;
  /** The size of inputs, from the share of the work that is done. */
  scale(progress: number): number;
  /** Arguments to try among the others, whatever chance would choose. */
  readonly listed?: Iterator<Args>;
  /** Proposes all arguments, in place of the search. */
  readonly propose?: (scale: number) => Args;
}

/** The calls that behaved in one way. */
interface Group {
  count: number;
  /** The latest few. */
  readonly kept: Args[];
  readonly isGood: boolean;
}

const BATCH = 128;
const MOST_ATTEMPTS = 8;
const COST_OF_A_MISS = 120;
const MOST_GROUPS = 400;
const KEPT_OF_A_GROUP = 12;
const REPEATS_IF_RANDOM = 40;
/** A call that takes a new path is made again to see its comparisons, unless it cost more. */
const MOST_COST_TO_TRACE = 1500;
const SHARE_OF_SEEDS = 0.2;
const MOST_SHRINKS = 600;
const SHRINKING_BUDGET = 400_000;

/** Coverage-guided fuzzing: it keeps inputs by the path that they take, and mutates the rare ones. */
export class Fuzzer {
  /** The flags and probes of all calls together. */
  readonly covered: Counters = [];
  keepsState = false;
  readonly feedback: Feedback;
  private readonly costs = new Costs();
  private readonly groups = new Map<string, Group>();
  private readonly parents: Group[] = [];
  private readonly seeds: Args[] = [];
  private tried = 0;
  private good = 0;

  constructor(
    readonly caller: Caller,
    readonly inputs: Arguments,
  ) {
    this.feedback = new Feedback(inputs);
  }

  get isRandom(): boolean {
    return (this.covered[1] & FLAGS.random) !== 0;
  }

  /** `seen` counts how often each list of arguments has been tried, and is added to. */
  *fuzz(plan: FuzzPlan, seen: Map<string, number>): Generator<TracedCall> {
    let allowance = (1.5 * plan.budget) / plan.count;
    let [made, spent, misses] = [0, 0, 0];
    while (made < plan.count && spent < plan.budget && misses < 2) {
      const progress = Math.max(made / plan.count, spent / plan.budget);
      // The first batches are short, since nothing is known yet of what is costly.
      const size = Math.min(BATCH, 8 + (this.tried >> 2), plan.count - made);
      const batch: Args[] = [];
      const { overhead } = this.caller;
      for (let slot = 0; slot < size; slot++) {
        const args = this.next(plan, plan.scale(progress), allowance, seen);
        if (args) batch.push(args);
      }
      // Once the cheap inputs are used up, the rest of the budget goes to costlier ones.
      if (batch.length <= size / 4) allowance *= 2;
      misses = batch.length <= size / 16 && allowance > plan.steps ? misses + 1 : 0;
      spent += (size - batch.length) * COST_OF_A_MISS + this.caller.overhead - overhead;
      const runs = this.caller.runAll(batch, plan.steps, Math.max(0, plan.budget - spent));
      for (const run of runs) {
        spent += run.reply.cost;
        this.learn(run);
      }
      made += runs.length;
      yield* runs;
    }
  }

  /** Takes calls that were made elsewhere as its seed corpus. */
  adopt(runs: readonly TracedCall[], seen: Map<string, number>): void {
    for (const run of runs) {
      seen.set(keyOfArguments(run.args), 1);
      this.seeds.push(run.args);
      this.learn(run);
    }
  }

  /** The smallest wanted run that small steps lead to, unless there is none smaller than `start`. */
  shrink(
    start: Args,
    isWanted: (run: TracedCall) => boolean,
    steps: number,
    budget = SHRINKING_BUDGET,
  ) {
    const { caller, inputs } = this;
    const tried = new Set<string>();
    const draw = caller.draws.get(start);
    let best: TracedCall | undefined;
    let spent = 0;
    const keeps = (args: Args): boolean => {
      const key = keyOfArguments(args);
      if (tried.has(key)) return false;
      tried.add(key);
      if (draw) caller.draws.set(args, draw);
      const run = caller.run(args, steps);
      spent += run.reply.cost;
      if (isWanted(run)) best = run;
      return best === run;
    };
    const isSpent = () => tried.size >= MOST_SHRINKS || spent > budget;
    shrinkGreedily(start, (args) => inputs.smaller(args), keeps, isSpent);
    return best;
  }

  /** The call as JavaScript, without the filler of large objects if that makes no difference. */
  show(args: Args): string {
    const bare = withoutFiller(args) as Args;
    const outcomes = (bare === args ? [] : this.caller.tryAll([args, bare], SHRINKING_BUDGET)).map(
      ({ reply }) => reply.ending + keyOf([...reply.values]),
    );
    const shown = outcomes[0] === outcomes[1] ? bare : args;
    return showUse(this.caller.subject, this.inputs.written(shown));
  }

  private next(
    plan: FuzzPlan,
    wanted: number,
    allowance: number,
    seen: Map<string, number>,
  ): Args | undefined {
    const { random } = plan;
    let scale = wanted;
    const mayRepeat = this.isRandom || this.keepsState;
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const isListsTurn = attempt === 0 && random.chance(0.3);
      const listed = isListsTurn ? nextUnseen(plan.listed, seen) : undefined;
      const args: Args = listed ?? plan.propose?.(scale) ?? this.propose(random, scale);
      const key = keyOfArguments(args);
      const times = seen.get(key) ?? 0;
      const isLast = attempt === MOST_ATTEMPTS - 1;
      const mayBeRepeated =
        mayRepeat && (isLast || (times < REPEATS_IF_RANDOM && random.chance(0.2)));
      if (times > 0 && !mayBeRepeated) scale = Math.max(scale, Math.min(1, scale + 0.06));
      else if (this.caller.given?.(args) === false) scale = random.fraction();
      else if (random.chance(this.costs.chanceOf(args, allowance))) {
        seen.set(key, times + 1);
        if (mayRepeat) this.caller.draws.set(args, random.between(1, 2 ** 30));
        return args;
      } else scale *= 0.85;
    }
    return undefined;
  }

  private propose(random: Random, scale: number): Args {
    const spliced = this.feedback.propose(random, scale);
    if (spliced) {
      this.caller.traced.add(spliced);
      return spliced;
    }
    if (this.seeds.length > 0 && random.chance(SHARE_OF_SEEDS))
      return this.inputs.mutate(random.pick(this.seeds), random, scale);
    // Where few inputs are well formed, most of those that are lie next to each other.
    const share = this.good < this.tried / 3 ? 0.6 : 0.3;
    if (this.parents.length === 0 || !random.chance(share))
      return this.inputs.generate(random, scale);
    const rank = ({ count, isGood }: Group): number => (isGood ? count : 1e6 + count);
    const [a, b] = [random.pick(this.parents), random.pick(this.parents)];
    return this.inputs.mutate(random.pick((rank(a) <= rank(b) ? a : b).kept), random, scale);
  }

  private learn(run: TracedCall): void {
    const { args, reply } = run;
    const { kind } = this.caller.outcomeOf(run);
    const isLost = kind === 'unfinished' || kind === 'excluded';
    this.costs.record(args, isLost ? 2 * reply.cost + 1000 : reply.cost, kind === 'returned');
    for (let i = 1; i < reply.meter.length; i++) this.covered[i] |= reply.meter[i];
    this.tried++;
    if (kind === 'returned') this.good++;
    if (isLost) return;
    let key = `${kind} ${behaviourOf(run)}`;
    const isNew = !this.groups.has(key) && this.groups.size < MOST_GROUPS;
    const comparisons = reply.comparisons ?? (isNew ? this.comparisonsOf(run) : undefined);
    this.caller.traced.delete(args);
    // To meet a comparison is progress even if no branch shows it.
    if (
      comparisons &&
      this.feedback.learn(args, keyOfArguments(args), comparisons, isNew) &&
      !isNew
    )
      key += ` ${this.tried}`;
    let group = this.groups.get(key);
    if (!group) {
      if (this.groups.size >= MOST_GROUPS) return;
      group = { count: 0, kept: [], isGood: kind === 'returned' };
      this.groups.set(key, group);
      this.parents.push(group);
    }
    group.kept[group.count++ % KEPT_OF_A_GROUP] = args;
  }

  private comparisonsOf({ args, reply }: TracedCall): TracedCall['reply']['comparisons'] {
    if (reply.cost > MOST_COST_TO_TRACE) return undefined;
    this.caller.traced.add(args);
    return this.caller.tryAll([args], 2 * MOST_COST_TO_TRACE)[0].reply.comparisons;
  }
}

/** The branches that a call took, and the kind of its result. */
export function behaviourOf({ reply: { ending, meter, values } }: TracedCall): string {
  const [value] = values;
  let kind: unknown = typeof value;
  if (typeof value === 'boolean' || value === null) kind = value;
  else if (typeof value === 'number') kind = Math.sign(value);
  else if (typeof value === 'string' || Array.isArray(value)) kind = value.length > 0;
  let path = 0;
  for (let i = 2; i < meter.length; i++)
    path ^= Math.imul(meter[i] ^ (meter[i] >>> 15), 0x9e3779b1 * (2 * i + 1));
  return `${ending} ${kind} ${path}`;
}

export function keyOfArguments(args: Args): string {
  let key = '';
  for (const arg of args) {
    // An instance may hide its state from its fields.
    const made = constructions.get(arg as object);
    key += `${(arg instanceof Callback && arg.text) || keyOf(made ?? arg)},`;
  }
  return key + sharingKeyOf(args);
}

function nextUnseen(
  listed: Iterator<Args> | undefined,
  seen: Map<string, number>,
): Args | undefined {
  for (let next = listed?.next(); next && !next.done; next = listed?.next()) {
    if (!seen.has(keyOfArguments(next.value))) return next.value;
  }
  return undefined;
}
