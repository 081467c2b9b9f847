// A service knows the main text as `problem`, and the other files by their paths from its folder.
import { PROBLEM_ERROR_CODES, ProblemError, type ProblemInput } from '../../language/index.js';
import { pathBeside } from '../../language/paths.js';
import type { Obstacle } from '../../language/result.js';
import type { JobError } from '../jobs/job.js';
import { UsageError } from '../options.js';
import { Refusal } from './service-client.js';

/** The service does not send the line of a fault, so it is looked up in what was sent. */
export function localError(error: JobError, input: ProblemInput): Error {
  const { code, message, file = 'problem', line, column } = error;
  if (code === 'bad-request') return new UsageError(message);
  const known = PROBLEM_ERROR_CODES.find((one) => one === code);
  if (!known) return new Refusal(error);
  const text = file === 'problem' ? input.source : input.files?.[file];
  const lineText = text?.split(/\r\n|\r|\n/)[(line ?? 1) - 1] ?? '';
  const place =
    line && column ? { file: localPath(file, input), line, column, lineText } : undefined;
  return new ProblemError(known, message, place);
}

export function withLocalPlace<Answer extends { readonly obstacle?: Obstacle }>(
  answer: Answer,
  input: ProblemInput,
): Answer {
  const { obstacle } = answer;
  if (!obstacle?.file) return answer;
  // Its text may end in a second place.
  const text = obstacle.text.replace(/(?<= at )[^`]+(?=:\d+$)/, (file) => localPath(file, input));
  return { ...answer, obstacle: { ...obstacle, text, file: localPath(obstacle.file, input) } };
}

function localPath(file: string, { file: main = 'problem', files }: ProblemInput): string {
  if (file === 'problem') return main;
  const isBeside = files?.[file] !== undefined && file !== 'property';
  return isBeside ? pathBeside(main, file) : file;
}
