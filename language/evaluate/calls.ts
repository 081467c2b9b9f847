import type { Definition } from '../core/term.js';
import { type Outcome, type Value, ValuesMap } from '../core/value.js';
import { ProblemError, quoted } from '../errors.js';
import { showValue } from '../print/value.js';

/** Values of the variables in scope, then room for local ones. */
export type Frame = Outcome[];
export type Code = (frame: Frame) => Outcome;

/** A compiled function. */
export interface Routine {
  readonly definition: Definition;
  /** Roughly how many JavaScript frames one call stacks up. */
  readonly weight: number;
  /** Whether one call can make several recursive ones, so that results are worth keeping. */
  readonly branches: boolean;
  readonly results: ValuesMap<Outcome>;
  code: Code;
}

/** An evaluation that does not end, or not within its budget of calls. */
export class Divergence extends ProblemError {
  constructor(
    { definition, args }: { definition: Definition; args: readonly Value[] },
    /** Whether the call was seen to need its own result, which proves that it never ends. */
    readonly isCertain: boolean,
    budget: number,
  ) {
    const input = definition.parameters.map(({ name }, i) => `${name} = ${showValue(args[i])}`);
    const on = input.length > 0 ? ` on ${input.join(', ')}` : '';
    const verdict = isCertain
      ? `does not terminate${on}`
      : `does not terminate${on}, or needs more than ${budget.toLocaleString('en')} calls`;
    super('non-termination', `${quoted(definition.name)} ${verdict}`, definition.place);
  }
}

/** A call put off because the stack is deep. Thrown, but no `Error`: it needs no stack trace. */
class Deferred {
  constructor(
    readonly routine: Routine,
    readonly args: readonly Value[],
  ) {}
}

const STACK_LIMIT = 3000;
const MOST_RESULTS = 200_000;
export const DEFAULT_BUDGET = 1_000_000;

/**
 * Runs recursive calls to any depth. When the stack gets deep, the call at hand is evaluated from
 * an empty stack and remembered, and then the evaluation that needed it starts again.
 */
export class CallStack {
  /** The most recursive calls that one evaluation may make. */
  budget = DEFAULT_BUDGET;
  private fuel = 0;
  private depth = 0;
  private resuming = false;
  private outermost?: { definition: Definition; args: readonly Value[] };
  private readonly remembering = new Set<Routine>();

  call(routine: Routine, args: Value[]): Outcome {
    const { results } = routine;
    const known = results.size > 0 ? results.find(args) : undefined;
    if (known) return known.item;
    if (this.depth === 0 && !this.resuming) {
      this.outermost = { definition: routine.definition, args: args.slice() };
    }
    if (--this.fuel < 0) throw this.divergence(false);
    if (this.depth > STACK_LIMIT) throw new Deferred(routine, args);
    this.depth += routine.weight;
    const result = routine.code(routine.branches ? args.slice() : args);
    this.depth -= routine.weight;
    if (routine.branches) this.remember(routine, args, result);
    return result;
  }

  run(code: Code, frame: Frame): Outcome {
    this.fuel = this.budget;
    this.forgetIfFull();
    for (;;) {
      this.depth = 0;
      this.resuming = false;
      try {
        return code(frame);
      } catch (thrown) {
        if (!(thrown instanceof Deferred)) throw thrown;
        this.resume(thrown);
      }
    }
  }

  private resume(first: Deferred): void {
    this.resuming = true;
    const waiting = [first];
    const started = new ValuesMap<Routine>();
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      this.depth = 0;
      try {
        this.remember(next.routine, next.args, next.routine.code(next.args.slice()));
        waiting.pop();
      } catch (thrown) {
        if (!(thrown instanceof Deferred)) throw thrown;
        // A finished call is remembered and never put off again, so this one is still waiting.
        if (started.find(thrown.args)?.item === thrown.routine) throw this.divergence(true);
        started.add(thrown.args, thrown.routine);
        waiting.push(thrown);
      }
    }
  }

  private remember(routine: Routine, args: readonly Value[], result: Outcome): void {
    routine.results.add(args, result);
    this.remembering.add(routine);
  }

  private forgetIfFull(): void {
    for (const { results } of this.remembering) if (results.size > MOST_RESULTS) results.clear();
  }

  private divergence(isCertain: boolean): Divergence {
    return new Divergence(
      this.outermost as NonNullable<typeof this.outermost>,
      isCertain,
      this.budget,
    );
  }
}
