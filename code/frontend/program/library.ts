// The declarations of JavaScript's standard library.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type TS from 'typescript';
import { withSlashes } from '../../../language/paths.js';
import { ts } from './compiler.js';
import { PLATFORM_TYPES } from './platform-types.js';

export const LIBRARY_NAME = 'lib.es2023.d.ts';
export const LIBRARY_FOLDER = posix.dirname(withSlashes(ts.getDefaultLibFilePath({})));

/** Over half of the text declares these, and little code needs them. */
const RARE = String.raw`(?:Intl|Atomics|DataView|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array)`;
const RARE_DECLARATION = new RegExp(
  String.raw`^(?:interface|declare namespace) ${RARE}[^\n]*\{\s*$.*?^\}`,
  'gms',
);
const RARE_MENTION = new RegExp(String.raw`${RARE}|\bBuffer|ArrayBufferView|<reference\s+lib`);

/** Parsing and binding them is most of the compiler's work, so all projects share them. */
const libraries = new Map<string, TS.SourceFile>();

export function isLibraryPath(path: string): boolean {
  return posix.dirname(path) === LIBRARY_FOLDER && /^lib\..*\.d\.ts$/.test(posix.basename(path));
}

export function needsWholeLibrary(code: string): boolean {
  return RARE_MENTION.test(code);
}

export function libraryAt(path: string, isWhole: boolean): TS.SourceFile {
  const key = `${isWhole} ${path}`;
  let library = libraries.get(key);
  if (!library) {
    // Most of the text is comments, which a regular expression skips faster than the scanner.
    const whole = readFileSync(path, 'utf8').replace(/^[ \t]*\/\*.*?\*\//gms, '');
    const text = isWhole ? whole : whole.replace(RARE_DECLARATION, '');
    const added = posix.basename(path) === LIBRARY_NAME ? PLATFORM_TYPES : '';
    library = ts.createSourceFile(path, text + added, ts.ScriptTarget.ES2023);
    libraries.set(key, library);
  }
  return library;
}

export function isInLibrary(node: TS.Node): boolean {
  const { fileName } = node.getSourceFile();
  return [true, false].some((isWhole) => libraries.has(`${isWhole} ${fileName}`));
}
