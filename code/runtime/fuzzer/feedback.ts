// Comparison feedback, as in libFuzzer's tracing of `cmp` and Redqueen's input-to-state mutations.
import type { Random } from '../../../search/random.js';
import type { Args } from '../calls/call.js';
import type { Comparison } from '../sandbox/protocol.js';
import type { Arguments } from './arguments.js';

/** A comparison with one constant, or of two parts of the input, that calls should come to meet. */
interface Goal {
  /** The latest few calls that made it. */
  readonly examples: {
    readonly args: Args;
    readonly comparison: Comparison;
    readonly length: number;
  }[];
  readonly isOfText: boolean;
  isMet: boolean;
  tries: number;
}

const MOST_GOALS = 300;
const MOST_CONSTANTS_OF_A_SITE = 24;
const KEPT_EXAMPLES = 6;
const SHORT_INPUT = 60;
/** A goal gets half of all calls until it has had so many. */
const FIRST_TRIES = 5;
/** Chance meets most comparisons of numbers, and the rest are mostly out of reach. */
const MOST_TRIES_FOR_NUMBERS = 40;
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
    return this.open.some(({ isMet, tries }) => !isMet && tries < FIRST_TRIES);
  }

  /**
   * `text` is the arguments written out, and `isNew` says that the call took a new path. Answers
   * whether it is the first to meet some goal.
   */
  learn(args: Args, text: string, comparisons: readonly Comparison[], isNew: boolean): boolean {
    const [lower, length] = [text.toLowerCase(), text.length];
    const made = comparisons.flatMap((comparison) => {
      const goal = this.goalOf(comparison, lower);
      return goal ? [{ goal, comparison }] : [];
    });
    const isProgress = made.some(({ goal, comparison }) => comparison.isMet && !goal.isMet);
    for (const { goal, comparison } of made) {
      const { examples } = goal;
      goal.isMet ||= comparison.isMet;
      // Splices make inputs longer, so a long one is kept only if it has come further.
      const isKept =
        examples.length < KEPT_EXAMPLES ||
        isProgress ||
        (isNew && examples.some((one) => length <= Math.max(SHORT_INPUT, one.length)));
      if (isKept && examples.at(-1)?.args !== args) examples.push({ args, comparison, length });
      if (examples.length > KEPT_EXAMPLES) examples.shift();
      // A call that has come further may meet what the earlier ones could not.
      if (isProgress && !goal.isMet) goal.tries = Math.min(goal.tries, FIRST_TRIES - 2);
    }
    return isProgress;
  }

  /** Nothing, when it is the turn of other ways to make arguments. */
  propose(random: Random, scale: number): Args | undefined {
    if (this.open.length === 0) return undefined;
    const rank = ({ tries, isMet }: Goal): number => (isMet ? 2 * tries + 2 : tries);
    const goal = this.open.reduce((best, one) => (rank(one) <= rank(best) ? one : best));
    if (!random.chance(rank(goal) < FIRST_TRIES ? 0.5 : LATER_SHARE)) return undefined;
    goal.tries++;
    if (!goal.isOfText && goal.tries >= (goal.isMet ? FIRST_TRIES : MOST_TRIES_FOR_NUMBERS))
      this.open = this.open.filter((one) => one !== goal);
    const { examples } = goal;
    const { args, comparison } = random.chance(0.4)
      ? examples[examples.length - 1]
      : random.pick(examples);
    return this.inputs.spliced(args, comparison, random, scale);
  }

  private goalOf({ site, relation, left, right }: Comparison, input: string): Goal | undefined {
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
