// The process that reads code, and runs it in the sandbox. It answers as the checker's does.
import { createInterface } from 'node:readline';
import { ProblemError, type ProblemInput } from '../../language/index.js';
import { READY } from '../../solvers/wire/messages.js';
import { PROBLEM_ERROR } from '../../solvers/wire/wire.js';
import type { Result } from '../result.js';
import type { DESK } from './desk.js';

/** These need neither the compiler nor the sandbox, and so do not load them. */
const PLAIN = {
  async derive(input: ProblemInput, seed: number, isSearched: boolean): Promise<string> {
    return (await import('../../code/analysis/derive.js')).deriveGrammar(input, seed, isSearched);
  },

  async restate(input: ProblemInput, answer: Result) {
    return (await import('../../code/analysis/derive.js')).restateDerived(input, answer);
  },
};

export type Questions = typeof DESK & typeof PLAIN;
type Method = (...args: unknown[]) => unknown;

/** Anything thrown but a `ProblemError` ends the process, whose state is then in doubt. */
async function replyTo(name: keyof Questions, args: unknown[]): Promise<object> {
  const methods = name in PLAIN ? PLAIN : (await import('./desk.js')).DESK;
  try {
    return {
      answer: await (methods as Record<string, unknown> as Record<string, Method>)[name](...args),
    };
  } catch (error) {
    if (error instanceof ProblemError) return { error: PROBLEM_ERROR.encode(error) };
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    return {
      error: PROBLEM_ERROR.encode(
        new ProblemError('limit', 'the code nests too deeply to be read'),
      ),
    };
  }
}

process.stdout.write(`${READY}\n`);
for await (const line of createInterface({ input: process.stdin })) {
  const {
    id,
    question: [name, ...args],
  } = JSON.parse(line);
  process.stdout.write(`${JSON.stringify({ id, ...(await replyTo(name, args)) })}\n`);
}
