/** A position in a problem's text. Lines and columns count from 1, columns in characters. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The whole line, for showing a caret under it. */
  readonly lineText: string;
}

export const PROBLEM_ERROR_CODES = [
  'syntax',
  'name',
  'sort',
  'arity',
  'limit',
  'import',
  'incomplete',
  'unsupported',
  'unsound-known',
  'non-termination',
] as const;

export type ProblemErrorCode = (typeof PROBLEM_ERROR_CODES)[number];

/** A fault in the user's problem, as opposed to one in tightspec. */
export class ProblemError extends Error {
  constructor(
    readonly code: ProblemErrorCode,
    message: string,
    readonly place?: Place,
  ) {
    super(message);
    this.name = 'ProblemError';
  }
}

/** A `ProblemError` as data, which another process or thread can throw again with `errorFrom`. */
export type ProblemErrorData = Pick<ProblemError, 'code' | 'message' | 'place'>;

export function dataOf({ code, message, place }: ProblemError): ProblemErrorData {
  return { code, message, place };
}

export function errorFrom({ code, message, place }: ProblemErrorData): ProblemError {
  return new ProblemError(code, message, place);
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

/** What `attempt` gives, or nothing if it finds a fault in the problem. */
export function unlessFaulty<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}

/** A value beyond the limits. `what` names it, as in "an integer of more than 8 bits". */
export class ValueTooLarge extends ProblemError {
  constructor(readonly what: string) {
    super('limit', `a term needs ${what}`);
  }
}

/** A user's text inside a message: on one line, and not too long. */
export function clipped(text: string, length = 60): string {
  const shown = text.length > length ? `${text.slice(0, length - 3)}…` : text;
  return shown.replace(/[\p{Cc}\p{Cs}]/gu, '�');
}

export function quoted(text: string): string {
  return `\`${clipped(text)}\``;
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

const EXCERPT_WIDTH = 120;

/** `FILE:LINE:COLUMN: message`, then the line and a caret. Long lines are cut around the caret. */
export function formatProblemError({ message, place }: { message: string; place?: Place }): string {
  if (!place) return message;
  const characters = [...place.lineText.replace(/[^\P{Cc}\t]/gu, '�')];
  const isLong = characters.length > EXCERPT_WIDTH;
  const from = isLong ? Math.max(0, place.column - 1 - EXCERPT_WIDTH / 2) : 0;
  const excerpt = characters.slice(from, from + EXCERPT_WIDTH).join('');
  const indent = characters
    .slice(from, place.column - 1)
    .join('')
    .replace(/[^\t]/gu, ' ');
  return `${place.file}:${place.line}:${place.column}: ${message}\n${excerpt}\n${indent}^`;
}
