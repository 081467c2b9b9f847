// This folder runs inside the sandbox. Each function is sent there as its own text, so none may
// use anything from outside its body but types and the language's globals.
import { CODECS } from '../../values/index.js';
import type { ValueCodec } from '../../values/kind.js';
import type { Host, HostMath } from '../engine.js';
import type {
  CallObservation,
  Command,
  Counters,
  GuestSetup,
  HostCall,
  ObservationOptions,
  ReplyStatus,
  VisitorTools,
} from '../protocol.js';
import { guestBuiltIns } from './built-ins.js';
import { guestCodec } from './codec.js';
import { guestDates } from './dates.js';
import { guestErrors } from './errors.js';
import { guestGlobals } from './globals.js';
import { guestInstances } from './instances.js';
import { guestLoader } from './loader.js';
import { guestModules, type LoadedModule } from './modules.js';
import { guestObserver } from './observer.js';
import { guestPlatform } from './platform.js';
import { guestProcess } from './process.js';
import { guestRerun } from './rerun.js';
import { guestSequences } from './sequences.js';
import { guestTimers } from './timers.js';
import { guestTracer } from './tracer.js';
import { guestV8 } from './v8.js';
import { sharedWire } from './wire.js';

const PARTS = {
  sharedWire,
  guestCodec,
  guestGlobals,
  guestInstances,
  guestPlatform,
  guestProcess,
  guestLoader,
  guestV8,
  guestDates,
  guestErrors,
  guestModules,
  guestBuiltIns,
  guestRerun,
  guestSequences,
  guestTimers,
  guestTracer,
  guestObserver,
};

export function guestScript(setup: GuestSetup): string {
  const codecs = CODECS.map(({ name, is, encode, decode }) =>
    objectCode({ name, is, encode, decode }),
  );
  const args = [JSON.stringify(setup), `[${codecs}]`, objectCode(PARTS)];
  return `'use strict'; (host) => (${guestMain})(host, ${args})`;
}

function objectCode(members: object): string {
  const fields = Object.entries(members).map(([key, member]) => {
    const code = typeof member === 'function' ? `${member}` : JSON.stringify(member);
    // The text of a method has its key in it.
    return code.startsWith(`${key}(`) ? code : `${key}: ${code}`;
  });
  return `{ ${fields} }`;
}

function guestMain(
  host: Host & HostMath,
  setup: GuestSetup,
  codecs: readonly ValueCodec[],
  parts: typeof PARTS,
): (request: string) => string {
  const { parse, stringify } = JSON;
  const { apply } = Reflect;
  const compile = Function;
  const LONGEST_STREAM = 1000;
  /** A call that is worth so many steps, as a test's is, may have large values too. */
  const LONG_CALL_STEPS = 3_000_000;
  const STREAM = {};
  const CALLBACK_STEPS = 50;
  /** An interval that is never cleared has no last one. */
  const MOST_LATE_TIMERS = 20;
  const MOST_UNUSED = 300;
  const SHARED = '{"$":"shared","id":0,"v":';
  const OF_ONE_REQUEST = /"\$":"(callback|shared)"/;
  const meter: Counters = [0, 0, 0];
  const ask = (hostCall: HostCall): unknown => parse(host(stringify(hostCall)));
  const instances = parts.guestInstances(setup.classes, (id) => variant.classOf(id));
  const { read, write, allowLarge, codecOf, progress, TOO_LARGE } = parts.guestCodec(
    parts.sharedWire,
    codecs,
    {
      instances,
      classOf: (id) => variant.classOf(id),
      defaultOf: (parameter) => variant.defaults[operation]?.[parameter]?.(),
      applyCallback(id, args) {
        meter[0] -= CALLBACK_STEPS;
        return host(`["callback",${id},${args}]`);
      },
    },
    setup.fields,
  );
  const globals = parts.guestGlobals(setup, meter);
  const platform = parts.guestPlatform(setup, meter, globals, ask, host, parts);
  const { state } = globals;
  const { meta } = parts.guestProcess(setup, meter, globals);
  const timers = parts.guestTimers(setup, meter, globals);
  const loaderOf = parts.guestLoader(globals, ask, platform.moduleNamed);
  const { load, limitIn, probes } = parts.guestModules(
    setup,
    meter,
    globals,
    ask,
    loaderOf,
    meta,
    platform,
  );
  const tracer = parts.guestTracer();
  Object.assign(probes, tracer.probes, { sequences: parts.guestSequences() });
  const watch = parts.guestObserver(codecOf, instances, TOO_LARGE, state);
  const patched = setup.hasPackages ? parts.guestBuiltIns() : () => [];
  const variants: LoadedModule[] = [];
  const expressions: ((...values: unknown[]) => unknown)[] = [];
  /** Keeps what a visit adds to its tools for the next one. */
  const visitor = {};
  /** By the request for each, the objects that `build` has made. The first call of a method uses one up. */
  const unused = new Map<string, { object: unknown; text: string; steps: number }>();
  let variant: LoadedModule;
  let operation = 0;
  let isEvaluating = false;
  let settled: (() => string) | undefined;

  function reply(ending: ReplyStatus, rest = ''): string {
    if (state.need) return `outside\n${meter}\n${stringify(state.need)}`;
    const limit = meter[0] < 0 ? 'steps' : meter[1] & setup.flags.exhausted && 'memory';
    return `${limit || ending}\n${meter}${tracer.text()}\n${rest}`;
  }

  function failure(error: unknown): string {
    if (isEvaluating) return truth(limitIn(error) ? null : false);
    const limit = error === TOO_LARGE ? 'size' : error === STREAM ? 'stream' : limitIn(error);
    if (limit) return reply(limit);
    const text = error instanceof Error ? `${error.name}: ${error.message}` : describe(error);
    const kind = error instanceof Error ? error.constructor?.name || 'Error' : typeof error;
    return reply('threw', `${stringify(text.slice(0, 300))}\n${stringify(kind)}`);
  }

  function describe(thrown: unknown): string {
    try {
      return typeof thrown === 'object' ? stringify(thrown) : String(thrown);
    } catch {
      return 'an object';
    }
  }

  function isIterator(value: unknown): value is IterableIterator<unknown> {
    const iterator = value as Partial<IterableIterator<unknown>> | undefined;
    return typeof iterator?.next === 'function' && !!iterator[Symbol.iterator];
  }

  function drained(value: unknown): unknown {
    const isTypedArray = ArrayBuffer.isView(value) && Symbol.iterator in value;
    if (!isIterator(value) && !isTypedArray) return value;
    const items: unknown[] = [];
    try {
      for (const item of value as Iterable<unknown>) {
        if (items.push(item) > LONGEST_STREAM) throw STREAM;
      }
    } catch (error) {
      // A generator that keeps yielding is endless on purpose.
      if (meter[0] >= 0 || items.length < 20) throw error;
      meter[0] = 0;
      throw STREAM;
    }
    return items;
  }

  function invoke(args: unknown[]): unknown {
    const { hasRest } = setup.operations[operation];
    const passed = hasRest ? args.slice(0, -1).concat(args.at(-1)) : args.slice();
    // Code can tell an argument that is left out from one that is `undefined`.
    const isSpread = hasRest && passed.length >= args.length;
    while (!isSpread && passed.length > 0 && passed[passed.length - 1] === undefined) passed.pop();
    return apply(variant.operations[operation], undefined, passed);
  }

  /** The host asks again once the jobs of the promise have run. */
  function later(
    promise: Promise<unknown>,
    finish: (value: unknown) => string,
    fail = failure,
  ): string {
    settled = undefined;
    promise.then(
      (value) => {
        settled = () => finish(value);
      },
      (error) => {
        settled = () => fail(error);
      },
    );
    return reply('pending');
  }

  function wait(): string {
    if (timers.isIdle()) return reply('pending');
    timers.fireNext();
    return reply('waiting');
  }

  /** An object may be marked as shared, and yet be in no other place of this call. */
  function takeUnused(texts: string[]) {
    const isMarked = texts[0].startsWith(SHARED);
    if (isMarked && texts.some((one, i) => i > 0 && OF_ONE_REQUEST.test(one))) return undefined;
    const text = isMarked ? texts[0].slice(SHARED.length, -1) : texts[0];
    const ready = unused.get(text);
    unused.delete(text);
    return ready;
  }

  function call(texts: string[], mayTakeUnused: boolean): string {
    const args: unknown[] = [];
    const before: string[] = [];
    const isMethod = setup.operations[operation].names[0] === 'this';
    const ready = isMethod && mayTakeUnused ? takeUnused(texts) : undefined;
    if (ready) {
      [args[0], before[0]] = [ready.object, ready.text];
      meter[0] -= ready.steps;
    }
    for (let i = args.length; i < texts.length; i++) {
      const arg = read(texts[i]);
      args.push(arg);
      if (typeof arg === 'object') before[i] = texts[i].includes('{') ? write(arg) : texts[i];
    }
    // The branches of a method are its own, and not those of the calls that make or observe `this`.
    if (isMethod) meter.length = 2;
    const finish = (value: unknown): string => {
      const result = typeof value === 'object' && value !== null ? drained(value) : value;
      const branches = isMethod ? meter.slice(2) : undefined;
      let text = write(result);
      for (let i = 0; i < before.length; i++) {
        const after = before[i] === undefined ? undefined : write(args[i]);
        text += after === before[i] ? '\n' : `\n${after}`;
      }
      if (branches) meter.splice(2, meter.length, ...branches);
      platform.errors.check(text);
      return reply('value', text);
    };
    const result = invoke(args);
    return result instanceof Promise ? later(result, finish) : finish(result);
  }

  function observe(text: string, options: ObservationOptions): string {
    let args: unknown[];
    try {
      args = read(text) as unknown[];
    } catch {
      return reply('rejected');
    }
    const describeEnd = watch(args, options);
    const end = (ending: CallObservation['ending']) => (value: unknown) => {
      const isThrown = ending === 'throws' || ending === 'rejects with';
      if (isThrown && (value === TOO_LARGE || limitIn(value))) return failure(value);
      if (isThrown) platform.errors.caught(value);
      const seen = describeEnd(ending, value);
      const isForeign = isThrown && platform.errors.isForeign(value);
      let left = isThrown ? 0 : MOST_LATE_TIMERS;
      // The timers that are still set may add to the calls of its callbacks.
      settled = () => {
        if (!timers.isIdle() && left-- > 0) return wait();
        const json = stringify(isForeign ? { ...seen, value: seen.errorClass } : seen);
        if (!isThrown) platform.errors.check(json);
        return reply('value', stringify(json));
      };
      return timers.isIdle() ? settled() : reply('waiting');
    };
    let result: unknown;
    try {
      result = apply(variant.operations[operation], undefined, args);
      if (options.use) result = compile(`return ${options.use}`)()(result);
    } catch (error) {
      return end('throws')(error);
    }
    return result instanceof Promise
      ? later(result, end('resolves to'), end('rejects with'))
      : end('returns')(result);
  }

  /** `values` are the arguments and the result, and `changed` the arguments after the call. */
  function evaluate(
    id: number,
    values: unknown[],
    changed: unknown[],
    originalOf = (one: unknown) => one,
  ): string {
    const { names } = setup.operations[operation];
    const after = Object.fromEntries(changed.map((value, i) => [names[i], value]));
    const own = variant.operations[operation];
    const all = [
      meter,
      probes,
      own,
      ...values,
      after,
      originalOf,
      ...(variant.mentioned[operation] ?? []),
    ];
    return truth(apply(expressions[id], names[0] === 'this' ? values[0] : undefined, all));
  }

  function build(text: string): string {
    progress.thrown = [];
    const steps = meter[0];
    const object = read(text);
    if (progress.thrown.length > 0) return reply('value', write(progress.thrown));
    const written = write(object);
    // A callback or a shared object belongs to one request, and a flag to the call that raises it.
    const isPlain = meter[1] === 0 && meter[0] >= 0 && !OF_ONE_REQUEST.test(text);
    if (unused.size >= MOST_UNUSED) unused.clear();
    if (isPlain && setup.operations[operation].mayReuse)
      unused.set(text, { object, text: written, steps: steps - meter[0] });
    return reply('value', written);
  }

  function rerun(id: number, texts: string[]): string {
    const args = texts.map(read);
    const { before, originalOf } = parts.guestRerun(args, texts.map(read), codecOf);
    const [steps, flags] = meter;
    const finish = (value: unknown): string => {
      const result = isIterator(value) ? [...value] : value;
      [meter[0], meter[1]] = [steps, flags];
      return evaluate(id, [...args.map(before), result], args, originalOf);
    };
    const value = invoke(args);
    return setup.operations[operation].isAsync
      ? later(Promise.resolve(value), finish)
      : finish(value);
  }

  /** It is unknown if the steps ran out, or if rounding may have made it false. */
  function truth(value: unknown): string {
    const isUnsure = meter[0] < 0 || (value !== true && meter[1] & setup.flags.overflow);
    [meter[0], meter[1], state.need] = [0, 0, undefined];
    return reply('value', write(isUnsure ? null : value));
  }

  function obey(command: Command, texts: string[]): string {
    switch (command[0]) {
      case 'call':
        return call(texts, command[2] === 0 && !command[4]);
      case 'observe':
        return observe(texts[0], command[2]);
      case 'settle':
        return settled ? settled() : wait();
      case 'load': {
        variants[command[2]] = load(command[2]);
        variant = variants[command[2]];
        const { operations, ready } = variant;
        const finish = () => {
          instances.load();
          return reply('value', stringify(operations.map((one) => typeof one === 'function')));
        };
        return ready ? later(ready, finish) : finish();
      }
      case 'patched':
        return reply('value', stringify(patched()));
      case 'visit': {
        const tools: VisitorTools = {
          ...{ meter, write, own: variant.operations[operation], exportsOf: variant.exportsOf },
          moduleNamed: platform.moduleNamed,
          classOf: variant.classOf,
          ask: (question) => ask(['visitor', question]),
        };
        const done = compile('tools', command[2])(Object.assign(visitor, tools));
        return later(Promise.resolve(done), () => reply('value'));
      }
      case 'compile': {
        const code = compile('__meter', '__probe', ...command[2], command[3]) as () => unknown;
        return reply('value', `${expressions.push(code) - 1}`);
      }
      case 'evaluate': {
        const values = texts.map(read);
        const changed = values.splice(setup.operations[operation].names.length + 1);
        return evaluate(command[3], values, changed);
      }
      case 'rerun':
        return rerun(command[3], texts);
      case 'build':
        return build(texts[0]);
      default: {
        const values = texts.map(read);
        const code =
          command[0] === 'apply' ? values.shift() : variant.defaults[operation][values.length];
        return reply('value', write((code as (...args: unknown[]) => unknown)(...values)));
      }
    }
  }

  return (request) => {
    const texts = request.split('\n');
    const head = texts.splice(0, 2);
    const command: Command = parse(head[1]);
    const op = command[0];
    if (op !== 'settle') {
      meter.fill(0)[0] = command[1];
      allowLarge(op === 'visit' || command[1] >= LONG_CALL_STEPS);
      isEvaluating = op === 'evaluate' || op === 'rerun';
      variant = variants[op === 'call' || op === 'evaluate' ? command[2] : 0];
      operation = +head[0];
      state.need = undefined;
      progress.thrown = undefined;
      timers.reset(op === 'load');
      tracer.start(op === 'call' && command[4] === true);
      platform.errors.forget();
      // Neither the budget nor the variant may change what a call draws.
      const values = request.slice(head[0].length + 1 + head[1].length);
      state.entropy =
        op === 'call' ? command[3] + values : op === 'observe' ? `${command[2].draw}` : '';
    }
    try {
      return obey(command, texts);
    } catch (error) {
      return failure(error);
    }
  };
}
