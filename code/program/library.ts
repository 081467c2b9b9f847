// The declarations of JavaScript's standard library.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type TS from 'typescript';
import { withSlashes } from '../../language/paths.js';
import { ts } from './compiler.js';

export const LIBRARY_NAME = 'lib.es2023.d.ts';
export const LIBRARY_FOLDER = posix.dirname(withSlashes(ts.getDefaultLibFilePath({})));

/** Parsing and binding them is most of the compiler's work, so all projects share them. */
const libraries = new Map<string, TS.SourceFile>();

export function isLibraryPath(path: string): boolean {
  return posix.dirname(path) === LIBRARY_FOLDER && /^lib\..*\.d\.ts$/.test(posix.basename(path));
}

export function libraryAt(path: string): TS.SourceFile {
  let library = libraries.get(path);
  if (!library) {
    // Most of the text is comments, which a regular expression skips faster than the scanner.
    const text = readFileSync(path, 'utf8').replace(/^[ \t]*\/\*.*?\*\//gms, '');
    library = ts.createSourceFile(path, text, ts.ScriptTarget.ES2023);
    libraries.set(path, library);
  }
  return library;
}

export function isInLibrary(node: TS.Node): boolean {
  return libraries.has(node.getSourceFile().fileName);
}
