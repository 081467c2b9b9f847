import { ProblemError, quoted } from '../../../language/index.js';
import { spread } from '../../../search/lists.js';
import { type Execution, returns } from '../../infer/oracle.js';
import { evaluate } from '../../infer/vocabulary/evaluate.js';
import type { Expression } from '../../infer/vocabulary/expression.js';
import { dialectOf } from '../../infer/vocabulary/read/dialect.js';
import type { PropertyReader } from '../../infer/vocabulary/read/reader.js';
import { scriptOf } from '../../infer/vocabulary/read/script.js';
import { tokensOf } from '../../infer/vocabulary/read/tokens.js';
import type { Analysis } from '../analysis.js';
import { RealRuns } from '../oracles/real-runs.js';
import type { ExecutableClaim } from './claim.js';
import { exportsIn } from './exports.js';

const PROBED_CALLS = 20;

/** It runs in the sandbox, and so can be tested but not proved. Throws a `ProblemError` if it cannot run. */
export function inJavaScript(
  text: string,
  analysis: Analysis,
  reader: PropertyReader,
): ExecutableClaim {
  const { oracle, scope, subject } = analysis;
  if (!(oracle instanceof RealRuns) || oracle.executions.length === 0) {
    throw new ProblemError('unsupported', 'JavaScript cannot be run');
  }
  const refusal = new ProblemError('syntax', `${quoted(text)} is not a property in JavaScript`);
  const names = [...scope.names.map(({ name }) => name), subject.name];
  const isAboutCall = tokensOf(text).some(
    (token) => token.text === 'after' || names.includes(token.text),
  );
  if (!isAboutCall || reader.isMistaken(text)) throw refusal;
  const code = codeOf(text, analysis, reader);

  const holds = (script: string, { row }: Execution) =>
    oracle.runner.holds(script, oracle.callOf(row));
  // A misspelt name would throw, and so seem to make the property false.
  const caught = `(() => { try { return (${code}\n), true; } catch (error) { return !(error instanceof ReferenceError); } })()`;
  const gives = (type: string) => `typeof (${code}\n) === '${type}'`;
  const first = oracle.executions.find(returns) ?? oracle.executions[0];
  const some = spread(oracle.executions, PROBED_CALLS);
  oracle.runner.verdicts([code], oracle.callOf(first.row));
  const isValue =
    ['number', 'string', 'bigint', 'object', 'function'].some((type) =>
      holds(gives(type), first),
    ) && !some.some((run) => holds(gives('boolean'), run));
  if (isValue || !some.every((run) => holds(caught, run))) throw refusal;
  return {
    candidate: { text, typescript: code, isPrecondition: !/\b(result|after)\b/.test(text) },
    isFalseOf: (run) => !holds(code, run),
  };
}

/**
 * Whether the sandbox gives a text the other value than its words have, on one of a few calls. The
 * words see a record of each call, in which a typed array is an array and a hole is `undefined`.
 */
export function isMisread(
  text: string,
  words: Expression,
  analysis: Analysis,
  reader: PropertyReader,
): boolean {
  const { oracle } = analysis;
  if (!(oracle instanceof RealRuns) || dialectOf(text) !== 'script') return false;
  const code = codeOf(text, analysis, reader);
  return spread(oracle.executions.filter(returns), PROBED_CALLS).some(({ row }) => {
    const value = evaluate(words, row);
    // A throw is no other value: the vocabulary lends strings and arrays each other's methods.
    const opposite = `${value ? '!' : ''}(${code}\n)`;
    return (
      typeof value === 'boolean' &&
      oracle.runner.verdictOnRerun(opposite, oracle.callOf(row)) === 'true'
    );
  });
}

function codeOf(
  text: string,
  { scope, subject, project }: Analysis,
  reader: PropertyReader,
): string {
  const callable = [
    ...scope.names.flatMap(({ name, shape }) => (shape.kind === 'function' ? name : [])),
    ...exportsIn([text], project).keys(),
  ];
  return scriptOf(
    text,
    reader,
    dialectOf(text) === 'script' ? [...callable, subject.name] : callable,
  );
}
