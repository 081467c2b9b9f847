import { exportsOf, functionsOf } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { wordsOf } from '../../frontend/signature/atoms.js';
import { dialectOf } from '../../infer/vocabulary/read/dialect.js';
import { isPrefix } from '../../infer/vocabulary/read/prefix.js';
import { WORDS } from '../../infer/vocabulary/table.js';
import type { MentionedExports } from '../../runtime/sandbox/scripts.js';
import { mentionsIn } from './rename.js';

/**
 * The exports of the file that properties name. The printed form keeps its words, since a line
 * that was found is read back: there `sum(xs)` is the word, whatever the file exports. The user's
 * vocabulary hides both.
 */
export function exportsIn(texts: readonly string[], project: Project): MentionedExports {
  const own = wordsOf(project);
  const isHidden = (name: string) => isWord(name) && !own.some((one) => one.name === name);
  const names = texts
    .filter((text) => !isPrefix(text))
    .flatMap((text) =>
      mentionsIn(text).filter((one) => dialectOf(text) === 'script' || !isHidden(one.text)),
    )
    .map(({ text }) => text);
  if (names.length === 0) return new Map();
  const all = [
    ...functionsOf(project).map(({ name, exportedAs }) => [name, exportedAs]),
    ...exportsOf(project).map(([name]) => [name, name]),
    ...own.map(({ name, exportedAs }) => [name, exportedAs]),
  ].filter(([name = '', exportedAs]) => exportedAs && name !== 'default' && names.includes(name));
  return new Map(all as [string, string][]);
}

export function isWord(name: string): boolean {
  return WORDS.some(({ text, longhand }) =>
    [text, longhand].some((form) => form?.startsWith(`${name}(`)),
  );
}
