// The process that reads code, and runs it in the sandbox. It answers as the checker's does.
import { isStackOverflow, ProblemError, type ProblemInput } from '../../language/index.js';
import { serveRpc } from '../../solvers/process/rpc-server.js';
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

await serveRpc(async ([name, ...args]: [keyof Questions, ...unknown[]]) => {
  const methods = name in PLAIN ? PLAIN : (await import('./desk.js')).DESK;
  try {
    return await (methods as Record<string, unknown> as Record<string, Method>)[name](...args);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new ProblemError('limit', 'the code nests too deeply to be read');
  }
});
