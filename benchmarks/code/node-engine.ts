import { createContext, Script } from 'node:vm';
import type { EngineMaker, JsEngine } from '../../code/runtime/sandbox/engine.js';
import { hostMath } from '../../code/runtime/sandbox/platform/host/language.js';
import { endsWithin } from '../../code/runtime/sandbox/watchdog.js';

const BUILT_IN =
  'Array, Object, Math, Number, String, Boolean, Map, Set, JSON, Symbol, Promise, Error';
const RUN_JOBS = new Script('');

/**
 * Runs the code on Node's own engine, for a second opinion on what QuickJS saw. This is no sandbox:
 * it is for code that whoever starts the benchmark would run anyway.
 */
export const startNode: EngineMaker = async (script, host) => {
  const compiled = new Script(script);
  const both = (first: string | number, x: number, y: number) =>
    typeof first === 'string' ? host(first) : hostMath(first, x, y);
  const start = () => {
    const context = createContext({}, { microtaskMode: 'afterEvaluate' });
    // Globals that are reached through a context's object are many times slower than bindings.
    new Script(`const { ${BUILT_IN} } = globalThis;`).runInContext(context);
    const guest: (request: string) => string = compiled.runInContext(context)(both);
    return { context, guest };
  };
  let { context, guest } = start();
  let [loading, last] = ['', ''];
  const engine = {
    steps: 0,
    resets: 0,
    send(request: string): string {
      last = request;
      const reply = guest(request);
      if (reply.startsWith('pending')) RUN_JOBS.runInContext(context);
      return reply;
    },
    watch(work: () => void, milliseconds: number): boolean {
      const hasEnded = endsWithin(milliseconds, work);
      if (!hasEnded) engine.reset();
      return hasEnded;
    },
    save(): void {
      loading = last;
    },
    reset(): void {
      ({ context, guest } = start());
      if (loading) guest(loading);
      engine.resets++;
    },
  };
  return engine satisfies JsEngine;
};
