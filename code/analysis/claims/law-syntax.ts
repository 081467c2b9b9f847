// The syntax that all laws share, of a class or among functions: JavaScript with the printed signs.
import type TS from 'typescript';
import { ProblemError } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { tokensOf } from '../../infer/vocabulary/read/tokens.js';
import { treeOf } from '../../infer/vocabulary/read/tree.js';

const SIGNS = { '¬': '!', '∧': '&&', '∨': '||', '·': '*', '−': '-', '≤': '<=', '≥': '>=' };

export function lawFault(message: string, lineText: string, code: 'name' | 'syntax' = 'name') {
  return new ProblemError(code, message, { file: 'property', line: 1, column: 1, lineText });
}

/** At the signs that are outside all brackets. Each part has the sign that follows it. */
export function splitAt(text: string, signs: RegExp): { part: string; sign?: string }[] {
  const cuts = treeOf(text).filter(({ kind, written }) => kind === 'sign' && signs.test(written));
  return [...cuts, undefined].map((cut, i) => ({
    part: text.slice(cuts[i - 1]?.end ?? 0, cut?.offset),
    sign: cut?.written,
  }));
}

/** In parentheses. Nothing, if the text is no expression. `equality` is the code of `=` and `≠`. */
export function parseLawPart(
  text: string,
  equality: Readonly<Record<'=' | '≠', string>>,
): TS.ParenthesizedExpression | undefined {
  const signs: Readonly<Record<string, string>> = { ...SIGNS, ...equality };
  let [code, isInTemplate] = [text, false];
  for (const { kind, written, offset } of tokensOf(text).toReversed()) {
    if (written === '`') isInTemplate = !isInTemplate;
    const isAssignment = written === '=' && /[-+*/]/.test(text.charAt(offset - 1));
    if (kind === 'sign' && signs[written] && !isInTemplate && !isAssignment)
      code = code.slice(0, offset) + signs[written] + code.slice(offset + 1);
  }
  const file = ts.createSourceFile('law.js', `(${code}\n)`, ts.ScriptTarget.Latest, true);
  const { parseDiagnostics } = file as unknown as { parseDiagnostics: unknown[] };
  const [only, ...others] = file.statements as unknown as TS.ExpressionStatement[];
  if (parseDiagnostics.length + others.length > 0) return undefined;
  return ts.isParenthesizedExpression(only.expression) ? only.expression : undefined;
}
