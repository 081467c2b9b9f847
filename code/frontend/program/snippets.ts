// Code as people paste it: without a file's name, or without a name of its own.
import type TS from 'typescript';
import { ts } from './compiler.js';
import { parseCode } from './syntax.js';

/** What goes before a function that stands alone, so that it can be called. */
export const NAMING = 'const anonymous = ';

/** `<T>x` is a cast in one dialect and a tag in the other, so the one that reads further is meant. */
export function isTsx(text: string): boolean {
  if (!/<\/|\/>/.test(text)) return false;
  const reach = (name: string) => parseCode(name, text).parseDiagnostics?.[0]?.start ?? Infinity;
  return reach('main.tsx') > reach('main.ts');
}

/** Where the last statement starts, if it is a function without a name and nothing is exported. */
export function bareFunctionIn(path: string, text: string): number | undefined {
  if (/^\s*export\b|\bexports\s*[.=[]/m.test(text)) return undefined;
  const file = parseCode(path, text);
  const last = file.statements.at(-1);
  let code: TS.Node | undefined = last;
  while (code && (ts.isExpressionStatement(code) || ts.isParenthesizedExpression(code)))
    code = code.expression;
  const isBare =
    code &&
    (ts.isArrowFunction(code) ||
      ts.isFunctionExpression(code) ||
      (ts.isFunctionDeclaration(code) && !code.name?.text && !ts.isExternalModule(file)));
  return isBare ? last?.getStart(file) : undefined;
}
