import type { Counters, GuestSetup } from '../protocol.js';
import type { guestGlobals } from './globals.js';

/** Node's timers on a virtual clock, which jumps to the next one when there is nothing else to do. */
export function guestTimers(
  setup: GuestSetup,
  meter: Counters,
  { state, refuse }: ReturnType<typeof guestGlobals>,
) {
  const STEPS_PER_TIMER = 30;
  const LONGEST_DELAY = 2 ** 31 - 1;
  /** By number, in the order in which they were set, which decides between those that are due together. */
  const waiting = new Map<number, { readonly due: number; fire(): void }>();
  let [count, isLoading] = [0, true];

  class Timeout {
    readonly #id = ++count;
    readonly #start: () => void;
    #hasRef = true;
    #isClosed = false;

    constructor(name: string, run: unknown, delay: unknown, args: unknown[]) {
      // One that a top level sets could fire between any two calls.
      if (isLoading) refuse({ name: 'a timer that is set as a file loads' });
      if (typeof run !== 'function') refuse({ name: `\`${name}\` of these arguments` });
      meter[1] |= setup.flags.timers;
      const asked = (delay as number) * 1;
      const wait = asked >= 1 && asked <= LONGEST_DELAY ? Math.trunc(asked) : 1;
      const fire = () => {
        waiting.delete(this.#id);
        Reflect.apply(run as () => void, this, args);
        if (name === 'setInterval') this.refresh();
      };
      this.#start = () => waiting.set(this.#id, { due: state.waited + wait, fire });
      this.#start();
    }
    refresh() {
      waiting.delete(this.#id);
      if (!this.#isClosed) this.#start();
      return this;
    }
    close() {
      this.#isClosed = true;
      return this.refresh();
    }
    ref() {
      this.#hasRef = true;
      return this;
    }
    unref() {
      this.#hasRef = false;
      return this;
    }
    hasRef() {
      return this.#hasRef;
    }
    [Symbol.toPrimitive]() {
      numbered.set(`${this.#id}`, this);
      return this.#id;
    }
  }
  Object.defineProperty(Timeout, 'name', { value: 'Timeout' });
  /** Those whose number the code has asked for, by which it may clear them. */
  const numbered = new Map<string, Timeout>();

  const setter =
    (name: string) =>
    (run: unknown, delay?: unknown, ...args: unknown[]) =>
      new Timeout(name, run, delay, args);
  function clear(timer: unknown): void {
    if (timer instanceof Timeout) timer.close();
    else if (Object(timer) !== timer) numbered.get(String(timer))?.close();
  }
  Object.assign(globalThis, {
    setTimeout: setter('setTimeout'),
    setInterval: setter('setInterval'),
    clearTimeout: clear,
    clearInterval: clear,
  });

  return {
    /** Each request starts without the timers of the one before. */
    reset(isForLoading: boolean): void {
      if (count > 0) for (const timers of [waiting, numbered]) timers.clear();
      [state.waited, isLoading] = [0, isForLoading];
    },
    isIdle: () => waiting.size === 0,
    fireNext(): void {
      const next = [...waiting.values()].reduce((first, one) =>
        one.due < first.due ? one : first,
      );
      meter[0] -= STEPS_PER_TIMER + waiting.size;
      state.waited = next.due;
      try {
        next.fire();
      } catch (error) {
        // It would end Node's process, and is no throw of the call.
        if (meter[0] >= 0) refuse({ name: 'a handler for an error that a timer throws' });
        throw error;
      }
    },
  };
}
