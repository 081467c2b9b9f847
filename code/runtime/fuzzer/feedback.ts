// Comparison feedback, as in libFuzzer's tracing of `cmp` and Redqueen's input-to-state mutations.
import type { Random } from '../../../search/random.js';
import type { Args } from '../calls/call.js';
import type { TracedComparison } from '../sandbox/protocol.js';
import type { Arguments } from './arguments.js';

/** A call that made a comparison. */
interface Example {
  readonly args: Args;
  readonly comparison: TracedComparison;
  /** Splices make inputs longer, and can do little where an operand has no value. */
  readonly penalty: number;
}

/** A comparison with one constant, or of two parts of the input, that calls should come to meet. */
interface Goal {
  /** The latest comes last. */
  readonly examples: Example[];
  readonly isOfText: boolean;
  isMet: boolean;
  tries: number;
}

const MOST_GOALS = 300;
const MOST_CONSTANTS_OF_A_SITE = 24;
const KEPT_EXAMPLES = 6;
const SHORT_INPUT = 60;
/** Half of all calls are for goals while one has had less effort than this. */
const FIRST_EFFORT = 12;
/** Chance meets most comparisons of numbers, and the rest are mostly out of reach. */
const MOST_TRIES_FOR_NUMBERS = { met: 5, unmet: 40 };
const LATER_SHARE = 0.2;

/** Keeps what traced calls compared, and proposes arguments that make those comparisons come out otherwise. */
export class Feedback {
  private readonly goals = new Map<string, Goal>();
  /** By site, the operands that have been seen without being in the input. */
  private readonly constants = new Map<number, Set<string>>();
  private open: Goal[] = [];

  constructor(private readonly inputs: Arguments) {}

  /** Whether some goal has not had its first tries. */
  get hasNewGoals(): boolean {
    return this.open.some((goal) => !goal.isMet && effortOn(goal) < FIRST_EFFORT);
  }

  /**
   * `text` is the arguments written out, and `isNew` says that the call took a new path. Answers
   * whether it is the first to meet some goal.
   */
  learn(
    args: Args,
    text: string,
    comparisons: readonly TracedComparison[],
    isNew: boolean,
  ): boolean {
    const lower = text.toLowerCase();
    const made = comparisons.flatMap((comparison) => {
      const goal = this.goalOf(comparison, lower);
      return goal ? [{ goal, comparison }] : [];
    });
    const isProgress = made.some(({ goal, comparison }) => comparison.isMet && !goal.isMet);
    for (const { goal, comparison } of made) {
      const { examples } = goal;
      goal.isMet ||= comparison.isMet;
      const penalty = Math.max(SHORT_INPUT, text.length) + (comparison.left === null ? 1000 : 0);
      const worst = examples.reduce((most, one) => Math.max(most, one.penalty), 0);
      const isFull = examples.length === KEPT_EXAMPLES;
      if (!isFull || isProgress || penalty < worst || (isNew && penalty === worst)) {
        if (isFull)
          examples.splice(
            examples.findIndex((one) => one.penalty === worst),
            1,
          );
        examples.push({ args, comparison, penalty });
      }
      // A call that has come further may meet what the earlier ones could not.
      if (isProgress && !goal.isMet) goal.tries = Math.min(goal.tries, FIRST_EFFORT / 3);
    }
    return isProgress;
  }

  /** Nothing, when it is the turn of other ways to make arguments. */
  propose(random: Random, scale: number): Args | undefined {
    if (this.open.length === 0) return undefined;
    const goal = this.open.reduce((best, one) => (effortOn(one) <= effortOn(best) ? one : best));
    if (!random.chance(effortOn(goal) < FIRST_EFFORT ? 0.5 : LATER_SHARE)) return undefined;
    goal.tries++;
    if (!goal.isOfText && goal.tries >= MOST_TRIES_FOR_NUMBERS[goal.isMet ? 'met' : 'unmet'])
      this.open = this.open.filter((one) => one !== goal);
    const { examples } = goal;
    const { args, comparison } = random.chance(0.4)
      ? examples[examples.length - 1]
      : random.pick(examples);
    return this.inputs.spliced(args, comparison, random, scale);
  }

  private goalOf(
    { site, relation, left, right }: TracedComparison,
    input: string,
  ): Goal | undefined {
    const constants = this.constants.get(site) ?? new Set();
    this.constants.set(site, constants);
    const texts =
      relation === 'format' ? [] : [right, left].filter((one) => typeof one === 'string');
    const isOutside = (text: string): boolean =>
      constants.size < MOST_CONSTANTS_OF_A_SITE &&
      !input.includes(JSON.stringify(text).slice(1, -1).toLowerCase());
    const constant = texts.find((text) => constants.has(text)) ?? texts.find(isOutside);
    if (constant !== undefined) constants.add(constant);
    const key = `${site} ${constant ?? ''}`;
    if (!this.goals.has(key) && this.goals.size < MOST_GOALS) {
      const goal = { examples: [], isOfText: typeof right === 'string', isMet: false, tries: 0 };
      this.goals.set(key, goal);
      this.open.push(goal);
    }
    return this.goals.get(key);
  }
}

/** Its tries, which count for more where few are needed. */
function effortOn({ tries, isMet, isOfText }: Goal): number {
  return isMet ? 4 * (tries + 1) : isOfText ? tries : 2 * tries;
}
