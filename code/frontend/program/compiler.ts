import type TypeScript from 'typescript';
import { requireWithCodeCache } from '../../../solvers/compiled/script.js';

const compiler = requireWithCodeCache<typeof TypeScript>('typescript');

export const ts = compiler.exports;

/** For when the compiler has parsed, checked and transpiled something. It speeds up the next start. */
export const keepCompilerCode = compiler.keep;

/** The compiler's sentence, in the form of our own messages. */
export function messageOf({ messageText }: TypeScript.Diagnostic): string {
  const text = ts.flattenDiagnosticMessageText(messageText, ' ').replace(/\.$/, '');
  return text[0].toLowerCase() + text.slice(1);
}
