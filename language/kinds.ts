import type { ProblemInput } from './core/problem.js';

export function isCodePath(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/i.test(path);
}

/** Whether the input is TypeScript or JavaScript: as stated, or by its name, or by its content. */
export function isCode({
  language,
  function: name,
  file = '',
  source,
}: Partial<ProblemInput>): boolean {
  if (language) return language === 'typescript';
  if (name !== undefined || isCodePath(file)) return true;
  return !/\.(tight|sp|smt2?)$/i.test(file) && looksLikeCode(source ?? '');
}

/** A problem starts with a command or with a comment of its own kind, and has no arrows. */
function looksLikeCode(source: string): boolean {
  const isProblem = /^\s*[;(]/.test(source.replace(/^\uFEFF/, ''));
  return (
    !isProblem &&
    /\bfunction\b\s*[\w$*(<]|[\w)]\s*=>|\bmodule\.exports\b|^\s*export\s/m.test(source)
  );
}
