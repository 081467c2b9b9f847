import { HeadStart } from './z3/head-start.js';

// Before the rest is loaded, which takes about as long as a thread does to start.
const headStart = new HeadStart(new URL('warm-up.js', import.meta.url));
await (await import('./program.js')).runChecker(headStart);
// z3's threads would keep the process alive.
process.exit(0);
