import { keepCompilerCode } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { stateOf } from '../../frontend/program/state/state.js';
import { fieldNamesIn, type Shape } from '../../frontend/signature/shape.js';
import { classesIn, HostCodec } from './codec.js';
import type { EngineMaker, JsEngine } from './engine.js';
import { guestScript } from './guest/main.js';
import { HostCalls } from './host-calls.js';
import { hasIsolatedObjects } from './isolation.js';
import { Linker } from './loading/linker.js';
import { makersOf, rootsOf } from './loading/roots.js';
import { PLATFORM_SETUP } from './platform/parts.js';
import { type Command, type Dependency, FLAGS, OUTSIDE_GLOBALS } from './protocol.js';
import { loadingFault, refusalOf } from './refusals.js';
import { type GuestReply, readReply, stopped } from './reply.js';
import { type Edit, type ModuleOperation, Scripts } from './scripts.js';
import { Stalls } from './watchdog.js';

export interface GuestRequest {
  /** The position of the operation that the command is about, among those that were loaded. */
  readonly operation: number;
  readonly command: Command;
  readonly values?: readonly unknown[];
  readonly shapes?: readonly Shape[];
}

const LOADING_STEPS = 3_000_000;
/** Each failure at a top level costs another start. */
const MOST_LOADINGS = 40;
const WATCHDOG_MS = 1500;
/** For a usual call once one has hung, since many more may. */
const SHORT_WATCHDOG_MS = 400;
const WATCHDOG_MS_PER_STEP = 0.002;
/** The watchdog resets the guest, so a slow machine must not meet it in a batch of short calls. */
const RENEWAL_MS = 100;
/** After so many watched requests, a short batch of usual calls is sent as lone ones are. */
const TRUSTED_AFTER = 1000;
const SHORT_BATCH = 16;
/** What a call on everyday inputs may take. */
export const USUAL_STEPS = 30_000;
/** Those of a child process, or of one version of Node, are added so that no answer depends on them. */
const PROCESS_KEYS = [
  ...Object.keys(process),
  'on',
  'once',
  'off',
  'emit',
  'send',
  'getBuiltinModule',
];
const RESET_COST = 50_000;
const WATCHDOG_COST = 2_000_000;

function isUsualCall({ command: [op, steps] }: GuestRequest): boolean {
  return op === 'call' && steps <= USUAL_STEPS;
}

/** The code can have tampered with the reply. */
function needIn({ values: [need] }: GuestReply): Dependency {
  const { name, from, failure } = need as Dependency;
  return {
    name: `${name}`,
    from: typeof from === 'string' ? from : undefined,
    failure: failure && {
      thrown: failure.thrown && `${failure.thrown}`,
      offset: Number(failure.offset),
    },
  };
}

/** Whether the reply to `load` says that the operation can be called. */
export function hasLoaded({ values: [loaded] }: GuestReply, operation: number): boolean {
  return Array.isArray(loaded) && loaded[operation] === true;
}

/** A module, loaded where it can reach nothing, and the operations of it that can be called. */
export class Sandbox {
  readonly scripts: Scripts;
  readonly linker: Linker;
  /** The flags that the top levels raised. */
  loadingFlags = 0;
  private engine?: JsEngine;
  private readonly hostCalls: HostCalls;
  private readonly codec = new HostCodec();
  private readonly stalls = new Stalls();
  private hasHung = false;
  private usualWatchdogMs = WATCHDOG_MS;
  private watched = 0;

  private constructor(
    private readonly project: Project,
    readonly operations: readonly ModuleOperation[],
  ) {
    this.linker = new Linker(project, (graph) =>
      operations.flatMap((one) => rootsOf(one, project, graph)),
    );
    // The code may import no more than the type of a package's class.
    for (const [path] of operations.flatMap(({ signature }) => makersOf(signature)))
      if (path) this.linker.files.add(path);
    this.scripts = new Scripts(project, operations, this.linker);
    this.hostCalls = new HostCalls(this.linker, this.scripts, this.codec);
  }

  /** Throws a `ProblemError` if the file's top level cannot be run. */
  static async open(
    project: Project,
    operations: readonly ModuleOperation[],
    { seed, startEngine }: { seed: number; startEngine: EngineMaker },
  ): Promise<Sandbox> {
    const sandbox = new Sandbox(project, operations);
    const main = project.main.fileName;
    const { hasPackages } = sandbox.linker.plan;
    const script = guestScript({
      entries: project.entries,
      env: project.config.env,
      processKeys: PROCESS_KEYS,
      seed,
      hasPackages,
      operations: operations.map(({ subject, signature: { parameters, isAsync } }) => ({
        names: parameters.map(({ name }) => name),
        hasRest: parameters.at(-1)?.isRest,
        isAsync,
        mayReuse: !hasPackages && hasIsolatedObjects(subject, project),
      })),
      classes: classesIn(
        operations.flatMap(({ signature: { parameters, result } }) => [
          ...parameters.map(({ shape }) => shape),
          result,
        ]),
      ),
      fields: operations.flatMap(({ signature }) => fieldNamesIn(signature.result)),
      flags: FLAGS,
      outside: OUTSIDE_GLOBALS,
      ...PLATFORM_SETUP,
    });
    sandbox.scripts.textOf(main);
    keepCompilerCode();
    sandbox.engine = await startEngine(script, (text) =>
      sandbox.hostCalls.answer(JSON.parse(text)),
    );
    const last = sandbox.load();
    const reply: GuestReply = sandbox.engine.hasOverflowed ? { ...last, ending: 'stack' } : last;
    const [{ subject }] = operations;
    sandbox.refuseIfOutside(reply, 0);
    if (reply.ending !== 'value') throw loadingFault(project, subject, reply);
    sandbox.loadingFlags = reply.meter[1];
    const missing = operations.find((_, i) => !hasLoaded(reply, i))?.subject;
    if (missing)
      throw project.fault('unsupported', 'this is no function when it runs', missing.declaration);
    stateOf(project).omitted = sandbox.linker.omitted;
    if (hasPackages) {
      const { ending, values } = sandbox.send({
        operation: 0,
        command: ['patched', LOADING_STEPS],
      });
      if (ending === 'value') stateOf(project).patchedOnLoad = values[0] as string[];
    }
    sandbox.engine.save();
    return sandbox;
  }

  /** Starts again without each statement that fails, as long as the others can do without it. */
  private load(): GuestReply {
    const { failures } = this.linker;
    for (let count = 1; ; count++) {
      const { size } = this.scripts.made;
      const [reply] = this.sendAll([{ operation: 0, command: ['load', LOADING_STEPS, 0] }]);
      const {
        ending,
        values: [value],
      } = reply;
      if (ending === 'value' || count === MOST_LOADINGS) return reply;
      // The watchdog also times the making of scripts, which the next start is spared.
      if (ending === 'stopped' && this.scripts.made.size > size) continue;
      const need = ending === 'outside' ? needIn(reply) : undefined;
      const changed = failures.add(need, ending === 'threw' ? `${value}` : undefined);
      if (!changed) return reply;
      this.scripts.forget(changed);
      this.running.reset();
    }
  }

  /** What has been loaded or compiled since the start is gone whenever this changes. */
  get resets(): number {
    return this.running.resets;
  }

  /** The number of the variant that has this change. */
  addVariant(edit: Edit): number {
    return this.hostCalls.edits.push(edit);
  }

  /** Runs other code beside the module, and answers its questions. It leaves its traces until `reset`. */
  visit(operation: number, body: string, steps: number, answer: HostCalls['visitor']): GuestReply {
    this.hostCalls.visitor = answer;
    const [reply] = this.sendWatched([{ operation, command: ['visit', steps, body] }]);
    this.hostCalls.visitor = undefined;
    return reply;
  }

  /** Puts the module back as it was when it had loaded. */
  reset(): void {
    this.running.reset();
  }

  refuseIfOutside(reply: GuestReply, operation: number): void {
    if (reply.ending === 'outside') this.refuse(needIn(reply), operation);
  }

  refuse(need: Dependency, operation: number): never {
    throw refusalOf(need, this.project, this.operations[operation].subject);
  }

  /**
   * Starting the watchdog takes as long as several calls. It takes a sparse array with a large
   * index to keep native code busy, so other lone requests do without, until something has hung.
   */
  send(request: GuestRequest): GuestReply {
    const text = this.textOf(request);
    const isRisky = this.hasHung || (this.scripts.mayMakeSparseArrays && /\n.*\d{8}/s.test(text));
    return isRisky ? this.sendWatched([request])[0] : this.exchange(request, text);
  }

  /** Under the watchdog, but for short batches once many have ended. It stops once they have cost `budget`. */
  sendAll(requests: readonly GuestRequest[], budget = Number.POSITIVE_INFINITY): GuestReply[] {
    const isRoutine =
      this.watched > TRUSTED_AFTER && requests.length <= SHORT_BATCH && requests.every(isUsualCall);
    if (!isRoutine) return this.sendWatched(requests, budget);
    const replies: GuestReply[] = [];
    for (let cost = 0; replies.length < requests.length && cost <= budget; ) {
      replies.push(this.send(requests[replies.length]));
      cost += replies[replies.length - 1].cost;
    }
    return replies;
  }

  private sendWatched(
    requests: readonly GuestRequest[],
    budget = Number.POSITIVE_INFINITY,
  ): GuestReply[] {
    this.watched += requests.length;
    const replies: GuestReply[] = [];
    let cost = 0;
    const isDone = (): boolean => replies.length === requests.length || cost > budget;
    while (!isDone()) {
      const next = requests[replies.length];
      const least = isUsualCall(next) ? this.usualWatchdogMs : WATCHDOG_MS;
      const milliseconds = least + next.command[1] * WATCHDOG_MS_PER_STEP;
      const hasEnded = this.running.watch(() => {
        const renewal = performance.now() + RENEWAL_MS;
        do {
          const request = requests[replies.length];
          const reply = this.exchange(request, this.textOf(request));
          replies.push(reply);
          cost += reply.cost;
        } while (!isDone() && performance.now() < renewal);
      }, this.stalls.allow(milliseconds));
      if (hasEnded || isDone() || this.stalls.shouldRetry(milliseconds)) continue;
      this.hasHung = true;
      if (isUsualCall(next)) this.usualWatchdogMs = SHORT_WATCHDOG_MS;
      replies.push(stopped(WATCHDOG_COST));
      cost += WATCHDOG_COST;
    }
    return replies;
  }

  close(): void {
    this.engine = undefined;
  }

  private get running(): JsEngine {
    if (!this.engine) throw new Error('the sandbox is closed');
    return this.engine;
  }

  private textOf({ command, values = [], shapes = [] }: GuestRequest): string {
    this.codec.callbacks = [];
    this.codec.shared = [];
    let text = JSON.stringify(command);
    for (let i = 0; i < values.length; i++) text += `\n${this.codec.write(values[i], shapes[i])}`;
    return text;
  }

  private exchange({ operation, command: [, budget] }: GuestRequest, body: string): GuestReply {
    const engine = this.running;
    const before = engine.steps;
    let text = engine.send(`${operation}\n${body}`, budget);
    const settle = () => engine.send(`${operation}\n["settle",${budget}]`, budget);
    if (text?.startsWith('pending')) text = settle();
    // The code can have tampered with the guest's own count of steps.
    for (let left = budget; text?.startsWith('waiting'); left--)
      text = left > 0 ? settle() : undefined;
    if (text === undefined) return stopped(RESET_COST + engine.steps - before);
    const reply = readReply(text, budget, this.codec);
    const isSpent = !reply || reply.ending === 'memory';
    if (isSpent) engine.reset();
    if (!reply) return stopped(RESET_COST);
    // One tick of the engine's count says nothing, since it may have begun in another request.
    const cost = Math.max(reply.cost + body.length / 4, engine.steps - before - 2000);
    return { ...reply, cost: isSpent ? cost + RESET_COST : cost };
  }
}
