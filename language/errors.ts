/** A position in a problem's text. Lines and columns count from 1, columns in characters. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The whole line, for showing a caret under it. */
  readonly lineText: string;
}

export type ProblemErrorCode =
  | 'syntax'
  | 'name'
  | 'sort'
  | 'arity'
  | 'limit'
  | 'import'
  | 'incomplete'
  | 'unsupported'
  | 'unsound-known'
  | 'non-termination';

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

/** A user's name or text inside a message: in backticks, on one line, and not too long. */
export function quoted(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}…` : text;
  return `\`${shown.replace(/\p{Cc}/gu, '�')}\``;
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
