import { cached } from '../../../language/collections.js';
import type { Subject } from '../../frontend/program/functions.js';
import { isSubjectShape, optionsOf, type Shape } from '../../frontend/signature/shape.js';
import type { Signature } from '../../frontend/signature/signature.js';
import { type Command, FLAGS } from '../sandbox/protocol.js';
import type { GuestReply } from '../sandbox/reply.js';
import type { GuestRequest, Sandbox } from '../sandbox/sandbox.js';
import { Callback, defaultCallbacks } from '../values/callback.js';
import { contains, type Fields, fits, isFields, keyOf, OPAQUE, same } from '../values/index.js';
import { type Construction, constructions } from '../values/instance.js';
import type { Args, CallOutcome, RealCall } from './call.js';

/** A call, with all that the sandbox saw of it. */
export interface TracedCall {
  readonly args: Args;
  readonly reply: GuestReply;
}

/** Whether it returned or threw within the limits. */
export function hasEnded({ reply }: TracedCall): boolean {
  return reply.ending === 'value' || reply.ending === 'threw';
}

/** Which numbers beyond 2^53 put a call outside the assumptions. */
export type Exactness = 'none' | 'results' | 'all';

/** Enough for a call that someone asks for by name. */
export const SINGLE_CALL_STEPS = 100_000;

const CONSTRUCTION_COST = 100;
const MOST_RECEIVERS = 3000;
const REJECTED: GuestReply = { ending: 'rejected', values: [], meter: [], steps: 0, cost: 20 };
const UNFINISHED: CallOutcome = { kind: 'unfinished' };
const EXCLUDED: CallOutcome = { kind: 'excluded' };

/** Calls one operation in the sandbox, and reads the outcomes against its signature. */
export class Caller {
  readonly subject: Subject;
  /** The declared one at first. Calls settle the types that it leaves open. */
  signature: Signature;
  exactness: Exactness = 'none';
  /** Tells apart the calls of a random function on the same arguments. */
  readonly draws = new WeakMap<Args, number>();
  /** The arguments whose calls report what they compare. */
  readonly traced = new WeakSet<Args>();
  /** What the making of instances has cost so far. */
  overhead = 0;
  /** A call whose arguments fail this is not made. */
  given?: (args: Args) => boolean;
  /** Those of the class that is being described, by their calls. Short sequences recur often. */
  private readonly receivers = new Map<string, Fields | undefined>();
  private readonly usual = new Map<string, { value: unknown } | undefined>();

  constructor(
    readonly sandbox: Sandbox,
    readonly operation: number,
  ) {
    ({ subject: this.subject, signature: this.signature } = sandbox.operations[operation]);
  }

  get shapes(): Shape[] {
    return this.signature.parameters.map(({ shape }) => shape);
  }

  /** The names of the other exports that an expression may use. */
  get mentioned(): string[] {
    return [...(this.sandbox.operations[this.operation].mentioned?.keys() ?? [])];
  }

  send(command: Command, values?: Args, shapes?: readonly Shape[]): GuestReply {
    return this.sandbox.send({ operation: this.operation, command, values, shapes });
  }

  requestFor(args: Args, steps: number, variant = 0): GuestRequest {
    const draw = this.draws.get(args) ?? 0;
    const { operation, shapes } = this;
    const command: Command = ['call', steps, variant, draw];
    if (this.traced.has(args)) command.push(true);
    return { operation, command, values: args, shapes };
  }

  /** Throws a `ProblemError` if the call needs the outside world. */
  run(args: Args, steps: number): TracedCall {
    if (this.given?.(args) === false) return { args, reply: REJECTED };
    const request = this.requestFor(args, steps);
    const { sandbox } = this;
    const reply = steps > SINGLE_CALL_STEPS ? sandbox.sendAll([request])[0] : sandbox.send(request);
    sandbox.refuseIfOutside(reply, this.operation);
    return { args, reply };
  }

  /** Fewer runs than arguments, if they cost more than `budget`. */
  runAll(all: readonly Args[], steps: number, budget?: number): TracedCall[] {
    const runs = this.tryAll(all, steps, budget);
    for (const { reply } of runs) this.sandbox.refuseIfOutside(reply, this.operation);
    return runs;
  }

  /** The same, for calls beyond the assumptions: one that needs the outside world is just unfinished. */
  tryAll(all: readonly Args[], steps: number, budget?: number): TracedCall[] {
    const met = all.filter((args) => this.given?.(args) ?? true);
    const requests = met.map((args) => this.requestFor(args, steps));
    const replies = this.sandbox.sendAll(requests, budget);
    let next = 0;
    return all.flatMap((args) => {
      if (next === replies.length && next < met.length) return [];
      return { args, reply: args === met[next] ? replies[next++] : REJECTED };
    });
  }

  callOf(run: TracedCall): RealCall {
    return { args: run.args, outcome: this.outcomeOf(run) };
  }

  outcomeOf({ args, reply: { ending, values, meter } }: TracedCall): CallOutcome {
    if (ending === 'stream' || ending === 'rejected') return EXCLUDED;
    if (ending !== 'value' && ending !== 'threw') return UNFINISHED;
    if (this.exactness === 'all' && meter[1] & FLAGS.overflow) return EXCLUDED;
    const [value] = values;
    if (ending === 'threw')
      return { kind: 'threw', message: `${value}`, errorClass: `${values[1]}` };
    if (this.exactness !== 'none' && contains(values, isInexact)) return EXCLUDED;
    if (!fits(value, this.signature.result)) return { kind: 'mistyped', value };
    if (values.length === 1) return { kind: 'returned', value, after: args };
    const after = args.map((arg, i) => (i + 1 in values ? values[i + 1] : arg));
    return { kind: 'returned', value, after };
  }

  /** Nothing, if a call throws. If it `mayOmit` steps, those that throw are left out instead. */
  readonly construct = (
    construction: Construction,
    shape: Shape,
    mayOmit = false,
  ): Fields | undefined => {
    if (!isSubjectShape(shape)) return this.build(construction, shape, mayOmit);
    // A write at a large index makes an array that each observer then walks for seconds.
    const { mayMakeSparseArrays } = this.sandbox.scripts;
    const steps = construction.steps.filter(
      ({ args }) => !mayMakeSparseArrays || !args.some(isLargeIndex),
    );
    const wanted = { ...construction, steps };
    if (this.receivers.size > MOST_RECEIVERS) this.receivers.clear();
    return cached(this.receivers, mayOmit + keyOf(wanted), () =>
      this.build(wanted, shape, mayOmit),
    );
  };

  private build(construction: Construction, shape: Shape, mayOmit: boolean): Fields | undefined {
    const order = {};
    constructions.set(order, construction);
    const { ending, values, cost, meter } = this.send(['build', 2000], [order], [shape]);
    this.overhead += CONSTRUCTION_COST + cost;
    const [made] = values;
    const { steps } = construction;
    const kept = Array.isArray(made) ? steps.filter((_, i) => !made.includes(i)) : steps;
    if (mayOmit && ending === 'value' && kept.length < steps.length)
      return this.construct({ ...construction, steps: kept }, shape, true);
    if (ending !== 'value' || !isFields(made)) return undefined;
    const maker = shape.kind === 'record' ? shape.maker : undefined;
    if (!maker?.isSubject && contains(made, Number.isNaN)) return undefined;
    // A factory that fills in today's date would make the function itself look random.
    if (maker?.isForeign && meter[1] & FLAGS.random) return undefined;
    constructions.set(made, construction);
    return made;
  }

  readonly defaultAfter = (earlier: Args): { value: unknown } | undefined => {
    const { parameters } = this.signature;
    const initializer = parameters[earlier.length].declaration?.initializer;
    if (!initializer) return undefined;
    const words: string[] = initializer.getText().match(/[\w$]+/g) ?? [];
    const needs = earlier.map((_, i) => {
      const names = parameters[i].declaration?.name.getText().match(/[\w$]+/g) ?? [];
      return names.some((name) => words.includes(name));
    });
    const key = keyOf(earlier.map((arg, i) => needs[i] && arg));
    if (this.usual.size > 2000) this.usual.clear();
    if (!this.usual.has(key))
      this.usual.set(key, this.evaluateDefault(earlier, needs.includes(true)));
    return this.usual.get(key);
  };

  private evaluateDefault(earlier: Args, isDependent: boolean): { value: unknown } | undefined {
    const { shapes } = this;
    const index = earlier.length;
    const reply = this.send(['default', 2000], earlier, shapes);
    const [value] = reply.values;
    if (reply.ending !== 'value' || !same(value, value)) return undefined;
    if (!contains(value, (part) => part === OPAQUE)) return { value };
    const shape = optionsOf(shapes[index]).find((option) => option.kind === 'function');
    if (value !== OPAQUE || isDependent || !shape) return undefined;
    const apply = (args: Args): unknown => {
      const applied = this.send(['apply', SINGLE_CALL_STEPS], [callback, ...args]);
      return applied.ending === 'value' ? applied.values[0] : undefined;
    };
    const text = this.signature.parameters[index].declaration?.initializer?.getText();
    const arity = shape.parameters.length + (shape.rest ? 8 : 0);
    const callback: Callback = new Callback(arity, apply, text?.replace(/\s+/g, ' '));
    defaultCallbacks.set(callback, index);
    return { value: callback };
  }
}

function isLargeIndex(value: unknown): boolean {
  return typeof value === 'number' && value > 1000;
}

function isInexact(value: unknown): boolean {
  if (typeof value !== 'number') return false;
  return Math.abs(value) > Number.MAX_SAFE_INTEGER && Number.isFinite(value);
}
