import type { Library } from '../core/problem.js';
import { unlessFaulty } from '../errors.js';
import { readExpressions } from '../reader/read.js';
import { Source } from '../reader/source.js';
import type { Scope } from './scope.js';
import { readTerm } from './terms.js';

/** The bundled functions as the libraries see them, whatever names the file has taken for itself. */
export function libraryOf(file: Scope): Library | undefined {
  const scope = file.widestLibraryWith('subsequence');
  if (!scope) return undefined;
  return {
    read(text, given) {
      const variables = new Map(given.map((variable) => [variable.name, variable]));
      const source = new Source('(law)', text);
      return unlessFaulty(() => readTerm(readExpressions(source)[0], { scope, variables }));
    },
  };
}
