import { Checker } from './checker.js';
import { serve } from './serve.js';
import { loadZ3 } from './z3.js';

const z3 = await loadZ3();
await serve((problem, settings) => {
  z3.reset();
  return new Checker(problem, settings, z3);
});
// z3's threads would keep the process alive.
process.exit(0);
