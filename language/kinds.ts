import type { ProblemInput } from './core/problem.js';

export function isCodePath(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/i.test(path);
}

/** Whether the input is TypeScript or JavaScript: as stated, or by its name, or by its content. */
export function isCode({
  language,
  function: name,
  class: className,
  file = '',
  source,
  against,
  laws,
}: Partial<ProblemInput>): boolean {
  if (language) return language === 'typescript';
  if ((name ?? className) !== undefined || against || laws || isCodePath(file)) return true;
  return !/\.(tight|sp|smt2?)$/i.test(file) && looksLikeCode(source ?? '');
}

const COMMENT = /\/\/.*|\/\*[\s\S]*?(\*\/|$)|#.*/g;
const SECTION =
  /(relation|generator|example|variables|signatures|language|examples)\s*\{|var\s*\{\s*\w+\s+\w+\s*;/;
const LIBRARY = /struct\s+\w+\s*\{|void\s+\w+\s*\([^()]*\)\s*\{/;
const SKETCH = new RegExp(`(^|[};])\\s*(${SECTION.source}|${LIBRARY.source})`);

/** Whether a text is a spyro[Sketch] problem or library, or one of its successor Aspire. */
export function isSketch(source: string): boolean {
  return !startsLikeProblem(source) && SKETCH.test(source.replace(COMMENT, ' '));
}

/** How a function starts if it starts with a parenthesis, as in `(x: number) =>`. No command does. */
const PARAMETERS = /^\s*\(\s*(async\b|function\b|[()[{./]|[\p{ID_Continue}$]+\s*[,:)=?])/u;
const FUNCTION = /\bfunction\b\s*[\w$*(<]|[\p{ID_Continue}$)\]}>'"]\s*=>/u;

export function startsLikeProblem(source: string): boolean {
  return /^\s*[;(]/.test(source) && !(PARAMETERS.test(source) && FUNCTION.test(source));
}

/** A problem starts with a command or with a comment of its own kind, and has no arrows. */
function looksLikeCode(source: string): boolean {
  return (
    !startsLikeProblem(source) &&
    !isSketch(source) &&
    (FUNCTION.test(source) ||
      /\bmodule\.exports\b|^\s*(export|(abstract\s+)?class)\s/m.test(source))
  );
}
