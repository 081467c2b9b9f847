import { setFlagsFromString } from 'node:v8';
import { Checker } from './checker.js';
import { rehearse } from './rehearsal.js';
import { type OpenJob, serve } from './serve.js';
import type { HeadStart } from './z3/head-start.js';
import { Z3 } from './z3.js';

/** Answers one job after another, until standard input ends. */
export function runChecker(headStart: HeadStart): Promise<void> {
  const z3 = new Z3(() => headStart.code());
  const open: OpenJob = (problem, settings) => {
    z3.reset();
    return new Checker(problem, settings, z3);
  };
  return serve(open, () => {
    // The reader is idle during much of a proof, which leaves a core to optimise z3's code.
    setFlagsFromString('--wasm-tiering-budget=30000000');
    // A rehearsal compiles the same code, while the reader needs the other core.
    z3.run('');
    headStart.stop();
    rehearse(open);
  });
}
