import { Checker } from './checker.js';
import { rehearse } from './rehearsal.js';
import { type OpenJob, serve } from './serve.js';
import { HeadStart } from './z3/head-start.js';
import { Z3 } from './z3.js';

const headStart = new HeadStart();
const z3 = new Z3(() => headStart.code());
const open: OpenJob = (problem, settings) => {
  z3.reset();
  return new Checker(problem, settings, z3);
};
await serve(open, () => {
  // A rehearsal compiles the same code, while the reader needs the other core.
  z3.run('');
  headStart.stop();
  rehearse(open);
});
// z3's threads would keep the process alive.
process.exit(0);
