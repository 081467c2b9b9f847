import { ProblemError } from '../../../language/index.js';
import type { Args } from './call.js';
import type { Caller } from './caller.js';
import { ExpressionRunner } from './expressions.js';

/** Whether arguments meet a JavaScript expression. One that throws is not met, unless a name is unknown. */
export function preconditionOf(script: string, caller: Caller): (args: Args) => boolean {
  const expressions = new ExpressionRunner(caller);
  const known = new WeakMap<Args, boolean>();
  const isTrue = (code: string, args: Args): boolean =>
    expressions.onRecord(code, { args, outcome: { kind: 'unfinished' } }) === 'true';
  const misspelt = `(() => { try { (${script}\n); } catch (error) { return error instanceof ReferenceError; } })()`;
  let isEverMet = false;
  return (args) => {
    try {
      if (!known.has(args)) known.set(args, isTrue(script, args));
    } catch (error) {
      throw error instanceof ProblemError ? givenFault(error.message, script) : error;
    }
    isEverMet ||= known.get(args) as boolean;
    if (!isEverMet && isTrue(misspelt, args))
      throw givenFault('`given` has a name that is no parameter', script);
    return known.get(args) as boolean;
  };
}

export function givenFault(message: string, lineText: string): ProblemError {
  return new ProblemError('syntax', message, { file: 'given', line: 1, column: 1, lineText });
}
