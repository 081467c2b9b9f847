// A service cannot see the project, so the command records the calls and sends them among the files.
import { ProblemError, type ProblemInput } from '../../../language/index.js';
import type { RecordedCall } from './recorder.js';

const NAME = '.tightspec-calls.json';

export function filesWith(calls: readonly RecordedCall[]): Record<string, string> {
  return calls.length > 0 ? { [NAME]: JSON.stringify(calls) } : {};
}

/** Absent if the calls are yet to be recorded. */
export function recordedIn({ files, projectCalls }: ProblemInput): RecordedCall[] | undefined {
  if (projectCalls === false) return [];
  const text = files?.[NAME];
  if (text === undefined) return undefined;
  try {
    return JSON.parse(text).map((call: RecordedCall) => ({ ...call, args: [...call.args] }));
  } catch {
    throw new ProblemError('syntax', `${NAME} is no list of recorded calls; leave it out`);
  }
}
