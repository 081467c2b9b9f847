import { ProblemError, quoted } from '../../language/index.js';
import { returns, type Trial } from '../search/specimen.js';
import { spread } from '../search/table.js';
import { dialectOf } from '../vocabulary/read/dialect.js';
import type { Reader } from '../vocabulary/read/reader.js';
import { scriptOf } from '../vocabulary/read/script.js';
import { tokensOf } from '../vocabulary/read/tokens.js';
import type { Claim } from './claim.js';
import { RealRuns } from './real-runs.js';
import type { Study } from './study.js';

const PROBED_CALLS = 20;

/** It runs in the sandbox, and so can be tested but not proved. Throws a `ProblemError` if it cannot run. */
export function inJavaScript(
  text: string,
  { specimen, scope, subject }: Study,
  reader: Reader,
): Claim {
  if (!(specimen instanceof RealRuns) || specimen.trials.length === 0) {
    throw new ProblemError('unsupported', 'JavaScript cannot be run');
  }
  const refusal = new ProblemError('syntax', `${quoted(text)} is not a property in JavaScript`);
  const isScript = dialectOf(text) === 'script';
  const names = [...scope.names.map(({ name }) => name), ...(isScript ? [subject.name] : [])];
  const isAboutCall = tokensOf(text).some(
    (token) => token.text === 'after' || names.includes(token.text),
  );
  if (!isAboutCall || reader.isMistaken(text)) throw refusal;
  const callable = scope.names.filter(({ shape }) => shape.kind === 'function');
  const code = scriptOf(text, reader, [
    ...callable.map(({ name }) => name),
    ...names.slice(scope.names.length),
  ]);

  const holds = (script: string, { row }: Trial) =>
    specimen.runner.holds(script, specimen.callOf(row));
  // A misspelt name would throw, and so seem to make the property false.
  const caught = `(() => { try { return (${code}\n), true; } catch (error) { return !(error instanceof ReferenceError); } })()`;
  const gives = (type: string) => `typeof (${code}\n) === '${type}'`;
  const first = specimen.trials.find(returns) ?? specimen.trials[0];
  const some = spread(specimen.trials, PROBED_CALLS);
  specimen.runner.verdicts([code], specimen.callOf(first.row));
  const isValue =
    ['number', 'string', 'bigint', 'object', 'function'].some((type) =>
      holds(gives(type), first),
    ) && !some.some((trial) => holds(gives('boolean'), trial));
  if (isValue || !some.every((trial) => holds(caught, trial))) throw refusal;
  return {
    entry: { text, typescript: code, isPrecondition: !/\b(result|after)\b/.test(text) },
    isFalseOf: (trial) => !holds(code, trial),
  };
}
