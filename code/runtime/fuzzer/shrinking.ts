import type { Args, Caller, TracedCall } from '../calls/caller.js';
import type { Arguments } from './arguments.js';
import { keyOfArguments } from './fuzzer.js';

const MOST_TRIES = 600;
const BUDGET = 400_000;

/** The smallest wanted run that small steps lead to, unless there is none smaller than `start`. */
export function shrunk(
  start: Args,
  isWanted: (run: TracedCall) => boolean,
  { caller, inputs, steps }: { caller: Caller; inputs: Arguments; steps: number },
  budget = BUDGET,
): TracedCall | undefined {
  const tried = new Set<string>();
  const draw = caller.draws.get(start);
  let best: TracedCall | undefined;
  let spent = 0;
  for (let from: Args | undefined; from !== (best?.args ?? start); ) {
    from = best?.args ?? start;
    for (const args of inputs.smaller(from)) {
      const key = keyOfArguments(args);
      if (tried.has(key)) continue;
      if (tried.add(key).size > MOST_TRIES || spent > budget) return best;
      if (draw) caller.draws.set(args, draw);
      const run = caller.run(args, steps);
      spent += run.reply.cost;
      if (!isWanted(run)) continue;
      best = run;
      break;
    }
  }
  return best;
}
