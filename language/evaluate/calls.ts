import { cached } from '../collections.js';
import type { Definition } from '../core/term.js';
import { isRecursive } from '../core/traverse.js';
import { type Outcome, type Value, ValuesMap } from '../core/value.js';
import { ValueTooLarge } from '../errors.js';
import { type Call, Divergence } from './divergence.js';

/** Values of the variables in scope, then room for local ones. */
export type Slots = Outcome[];
export type Code = (frame: Slots) => Outcome;

/** A compiled function. */
export interface CompiledFunction {
  readonly definition: Definition;
  /** Roughly how many JavaScript frames one call stacks up. */
  readonly weight: number;
  /** Whether one call can make several recursive ones, so that results are worth keeping. */
  readonly branches: boolean;
  readonly results: ValuesMap<Outcome>;
  code: Code;
}

/** A call put off because the stack is deep. Thrown, but no `Error`: it needs no stack trace. */
class Deferred {
  constructor(
    readonly routine: CompiledFunction,
    readonly args: readonly Value[],
    /** How many calls were under way, and will be made again. */
    readonly abandoned: number,
  ) {}
}

const STACK_LIMIT = 1500;
const MOST_RESULTS = 200_000;
export const DEFAULT_BUDGET = 1_000_000;

/**
 * Runs recursive calls to any depth. When the stack gets deep, the call at hand is evaluated from
 * an empty stack and remembered, and then the evaluation that needed it starts again.
 */
export class CallStack {
  /** The most recursive calls that one evaluation may make. */
  budget = DEFAULT_BUDGET;
  /** How many all evaluations have made. */
  made = 0;
  private fuel = 0;
  private depth = 0;
  private underWay = 0;
  protected isResuming = false;
  private outermost?: Call;
  private outermostFuel = 0;
  /** For each function, the fuel and the arguments with which it ran out, and would again. */
  private readonly tooLong = new Map<Definition, ValuesMap<true>>();
  private readonly remembering = new Set<CompiledFunction>();

  call(routine: CompiledFunction, args: Value[]): Outcome {
    const { results } = routine;
    const known = results.size > 0 ? results.find(args) : undefined;
    if (known) return known.item;
    if (this.depth === 0 && !this.isResuming) {
      this.outermost = { definition: routine.definition, args: args.slice() };
      this.outermostFuel = this.fuel;
      if (this.tooLong.get(routine.definition)?.find([this.fuel, ...args])) this.fuel = 0;
    }
    this.made++;
    if (--this.fuel < 0) {
      this.noteTooLong();
      throw new Divergence(this.outermost, `more than ${this.budget.toLocaleString('en')} calls`);
    }
    if (this.depth > STACK_LIMIT) throw new Deferred(routine, args, this.underWay);
    this.depth += routine.weight;
    this.underWay++;
    const result = routine.code(routine.branches ? args.slice() : args);
    this.underWay--;
    this.depth -= routine.weight;
    if (routine.branches) this.remember(routine, args, result);
    return result;
  }

  run(code: Code, frame: Slots): Outcome {
    this.fuel = this.budget;
    this.forgetIfFull();
    for (;;) {
      this.isResuming = false;
      const result = this.attempt(code, frame);
      if (!(result instanceof Deferred)) return result;
      this.resume(result);
    }
  }

  /** Runs code from an empty stack. */
  private attempt(code: Code, frame: Slots): Outcome | Deferred {
    this.depth = 0;
    this.underWay = 0;
    try {
      return code(frame);
    } catch (thrown) {
      if (thrown instanceof Deferred) return thrown;
      if (!(thrown instanceof ValueTooLarge)) throw thrown;
      const isInCall = this.isResuming || this.underWay > 0;
      throw new Divergence(isInCall ? this.outermost : undefined, thrown.what);
    }
  }

  private resume(first: Deferred): void {
    this.isResuming = true;
    const waiting = [first];
    const started = new Map<CompiledFunction, ValuesMap<true>>();
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      const result = this.attempt(next.routine.code, next.args.slice());
      if (result instanceof Deferred) {
        const inputs = cached(started, result.routine, () => new ValuesMap<true>());
        // A finished call is remembered and never put off again, so this one is still waiting.
        if (inputs.find(result.args)) throw new Divergence(this.outermost);
        inputs.add(result.args, true);
        waiting.push(result);
      } else {
        this.remember(next.routine, next.args, result);
        this.fuel += next.abandoned;
        waiting.pop();
      }
    }
  }

  /** Property after property asks for the same costly measure. A recursion may get further each time. */
  private noteTooLong(): void {
    const { outermost, outermostFuel } = this;
    if (!outermost || isRecursive(outermost.definition)) return;
    const calls = cached(this.tooLong, outermost.definition, () => new ValuesMap<true>());
    const key = [outermostFuel, ...outermost.args];
    if (!calls.find(key)) calls.add(key, true);
  }

  private remember(routine: CompiledFunction, args: readonly Value[], result: Outcome): void {
    routine.results.add(args, result);
    this.remembering.add(routine);
  }

  private forgetIfFull(): void {
    for (const { results } of this.remembering) if (results.size > MOST_RESULTS) results.clear();
  }
}
