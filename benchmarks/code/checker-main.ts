// Runs the checks on one answer after another, in a process that may be killed at any time.

import { chooseFunction } from '../../code/frontend/program/functions.js';
import { Runner } from '../../code/runtime/calls/runner.js';
import type { Checks, Order } from './checks.js';
import { checkClass } from './classes/checks.js';
import { mutate } from './mutation.js';
import { startNode } from './node-engine.js';
import { projectOf } from './targets.js';
import { holdToTests, validate } from './validation.js';

/** Any but the command's own default. */
const SEED = 20_231_022;

async function check(order: Order): Promise<Checks> {
  const { answer, hasMutants, hasValidation, hasTests } = order;
  if (answer.isClass) return checkClass(order, SEED);
  const project = projectOf(answer.file);
  const subject = chooseFunction(project, answer.name);
  // Without the flag that allows it, no code runs outside the sandbox.
  const startEngine = hasValidation ? startNode : undefined;
  const runner = await Runner.open(project, subject, { seed: SEED, startEngine });
  try {
    return {
      mutation: hasMutants ? mutate(runner, answer) : undefined,
      tests: hasTests ? holdToTests(runner, answer) : undefined,
      validation: hasValidation ? validate(runner, answer) : undefined,
    };
  } finally {
    runner.close();
  }
}

// The code's promises may be rejected with no one to hear it.
process.on('unhandledRejection', () => {});
process.on('message', async (order: Order) => {
  const checks = await check(order).catch((error: Error) => ({ error: error.message }));
  process.send?.(checks);
});
