// This folder runs inside the sandbox. Each function is sent there as its own text, so none may
// use anything from outside its body but types and the language's globals.
import { CODECS } from '../../values/index.js';
import type { Codec } from '../../values/kind.js';
import type { Host } from '../engine.js';
import type { Command, Counters, GuestSetup, HostCall, ReplyStatus } from '../protocol.js';
import { guestBuiltIns } from './built-ins.js';
import { guestCodec } from './codec.js';
import { guestGlobals } from './globals.js';
import { guestModules, type LoadedModule } from './modules.js';
import { sharedWire } from './wire.js';

const PARTS = { sharedWire, guestCodec, guestGlobals, guestModules, guestBuiltIns };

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
  host: Host,
  setup: GuestSetup,
  codecs: readonly Codec[],
  parts: typeof PARTS,
): (request: string) => string {
  const { parse, stringify } = JSON;
  const { apply } = Reflect;
  const compile = Function;
  const LONGEST_STREAM = 1000;
  const STREAM = {};
  const CALLBACK_STEPS = 50;
  const meter: Counters = [0, 0, 0];
  const ask = (hostCall: HostCall): unknown => parse(host(stringify(hostCall)));
  const { read, write, codecOf, TOO_LARGE } = parts.guestCodec(
    parts.sharedWire,
    codecs,
    {
      classOf: (id) => variant.classOf(id),
      defaultOf: (parameter) => variant.defaults[operation]?.[parameter]?.(),
      applyCallback(id, args) {
        meter[0] -= CALLBACK_STEPS;
        return host(`["callback",${id},${args}]`);
      },
    },
    setup.fields,
  );
  const globals = parts.guestGlobals(setup, meter, ask, codecOf);
  const { state } = globals;
  const { load, limitIn, probes } = parts.guestModules(setup, meter, globals, ask, codecOf);
  const patched = setup.hasPackages ? parts.guestBuiltIns() : () => [];
  const variants: LoadedModule[] = [];
  const expressions: ((...values: unknown[]) => unknown)[] = [];
  let variant: LoadedModule;
  let operation = 0;
  let settled: (() => string) | undefined;

  function reply(ending: ReplyStatus, rest = ''): string {
    if (state.need) return `outside\n${meter}\n${stringify(state.need)}`;
    const limit = meter[0] < 0 ? 'steps' : meter[1] & setup.flags.exhausted && 'memory';
    return `${limit || ending}\n${meter}\n${rest}`;
  }

  function failure(error: unknown): string {
    const limit = error === TOO_LARGE ? 'size' : error === STREAM ? 'stream' : limitIn(error);
    if (limit) return reply(limit);
    const text = error instanceof Error ? `${error.name}: ${error.message}` : describe(error);
    return reply('threw', stringify(text.slice(0, 300)));
  }

  function describe(thrown: unknown): string {
    try {
      return typeof thrown === 'object' ? stringify(thrown) : String(thrown);
    } catch {
      return 'an object';
    }
  }

  function drained(value: unknown): unknown {
    const iterator = value as Partial<IterableIterator<unknown>>;
    const isFlowing = typeof iterator.next === 'function' || ArrayBuffer.isView(value);
    if (!isFlowing || !iterator[Symbol.iterator]) return value;
    const items: unknown[] = [];
    try {
      for (const item of iterator as Iterable<unknown>) {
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

  function call(lines: string[]): string {
    const args: unknown[] = [];
    const before: string[] = [];
    for (let i = 1; i < lines.length; i++) {
      const arg = read(lines[i]);
      args.push(arg);
      if (typeof arg === 'object') before[i - 1] = lines[i].includes('{') ? write(arg) : lines[i];
    }
    const hasRest = setup.hasRest[operation];
    const passed = hasRest ? args.slice(0, -1).concat(args.at(-1)) : args.slice();
    // Code can tell an argument that is left out from one that is `undefined`.
    const isSpread = hasRest && passed.length >= args.length;
    while (!isSpread && passed.length > 0 && passed[passed.length - 1] === undefined) passed.pop();
    const finish = (value: unknown): string => {
      let text = write(typeof value === 'object' && value !== null ? drained(value) : value);
      for (let i = 0; i < before.length; i++) {
        const after = before[i] === undefined ? undefined : write(args[i]);
        text += after === before[i] ? '\n' : `\n${after}`;
      }
      return reply('value', text);
    };
    const result = apply(variant.operations[operation], undefined, passed);
    if (!(result instanceof Promise)) return finish(result);
    settled = undefined;
    result.then(
      (value) => {
        settled = () => finish(value);
      },
      (error) => {
        settled = () => failure(error);
      },
    );
    return reply('pending');
  }

  /** `1` for true, `0` for false or a throw, and `?` if a limit was met. */
  function judge(id: number, steps: number, lines: string[]): string {
    meter.fill(0)[0] = steps;
    let verdict = '0';
    try {
      // Each has values of its own, since one may sort them in place.
      const values = lines.slice(1).map(read);
      if (expressions[id](meter, probes, variant.operations[operation], ...values)) verdict = '1';
    } catch (error) {
      if (limitIn(error)) verdict = '?';
    }
    return withinLimits(verdict);
  }

  /** The same, for an expression that gives a promise. */
  function judgeLater(id: number, lines: string[]): string {
    const settle = (verdict: string): void => {
      settled = () => reply('value', `"${withinLimits(verdict)}"`);
    };
    const values = lines.slice(1).map(read);
    settled = undefined;
    Promise.resolve(expressions[id](meter, probes, variant.operations[operation], ...values)).then(
      (value) => settle(value ? '1' : '0'),
      (error) => settle(limitIn(error) ? '?' : '0'),
    );
    return reply('pending');
  }

  function withinLimits(verdict: string): string {
    const isUnsure = meter[0] < 0 || (verdict === '0' && meter[1] & setup.flags.overflow);
    [meter[0], meter[1], state.need] = [0, 0, undefined];
    return isUnsure ? '?' : verdict;
  }

  function obey(command: Command, lines: string[]): string {
    switch (command[0]) {
      case 'call':
        variant = variants[command[2]];
        return call(lines);
      case 'settle':
        return settled ? settled() : reply('pending');
      case 'load': {
        variants[command[2]] = load(command[2]);
        const { operations } = variants[command[2]];
        return reply('value', stringify(operations.map((one) => typeof one === 'function')));
      }
      case 'patched':
        return reply('value', stringify(patched()));
      case 'compile':
        expressions[command[2]] = compile(
          '__meter',
          '__probe',
          ...command[3],
          command[4],
        ) as () => unknown;
        return reply('value', 'null');
      case 'judge':
        variant = variants[command[3]];
        return reply('value', `"${command[2].map((id) => judge(id, command[1], lines)).join('')}"`);
      case 'await':
        return judgeLater(command[2], lines);
      default: {
        const values = lines.slice(1).map(read);
        if (command[0] === 'build') return reply('value', write(values[0]));
        const code =
          command[0] === 'apply' ? values.shift() : variant.defaults[operation][values.length];
        return reply('value', write((code as (...args: unknown[]) => unknown)(...values)));
      }
    }
  }

  return (request) => {
    const lines = request.split('\n');
    const header = lines.shift() as string;
    operation = +header;
    const command: Command = parse(lines[0]);
    if (command[0] !== 'settle') {
      meter.fill(0)[0] = command[1];
      variant = variants[0];
      state.need = undefined;
      // Neither the budget nor the variant may change what a call draws.
      const values = request.slice(header.length + 1 + lines[0].length);
      state.entropy = command[0] === 'call' ? command[3] + values : '';
    }
    try {
      return obey(command, lines);
    } catch (error) {
      return failure(error);
    }
  };
}
