// The process that reads code, and runs it in the sandbox. It answers as the checker's does.
import { isStackOverflow, ProblemError, type ProblemInput } from '../../language/index.js';
import type { Result } from '../../language/result.js';
import { serveRpc } from '../../solvers/process/rpc-server.js';
import type { HANDLERS } from './handlers.js';

/** These need neither the compiler nor the sandbox, and so do not load them. */
const PLAIN = {
  async derive(input: ProblemInput, seed: number, isSearched: boolean): Promise<string> {
    return (await import('../analysis/grammar/derive.js')).deriveGrammar(input, seed, isSearched);
  },

  async restate(input: ProblemInput, answer: Result) {
    return (await import('../analysis/grammar/derive.js')).restateDerived(input, answer);
  },
};

export type ReaderQuestions = typeof HANDLERS & typeof PLAIN;
type Method = (...args: unknown[]) => unknown;

await serveRpc(async ([name, ...args]: [keyof ReaderQuestions, ...unknown[]]) => {
  const methods = name in PLAIN ? PLAIN : (await import('./handlers.js')).HANDLERS;
  try {
    return await (methods as Record<string, unknown> as Record<string, Method>)[name](...args);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new ProblemError('limit', 'the code nests too deeply to be read');
  }
}, process.chdir);
