import { Checker } from './checker.js';
import { rehearse } from './rehearsal.js';
import { type OpenJob, serve } from './serve.js';
import { loadZ3 } from './z3.js';

const z3 = await loadZ3();
const open: OpenJob = (problem, settings) => {
  z3.reset();
  return new Checker(problem, settings, z3);
};
await serve(open, () => rehearse(open));
// z3's threads would keep the process alive.
process.exit(0);
