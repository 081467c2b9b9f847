import type TS from 'typescript';
import { quoted } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { exportsOf, functionsOf } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { isLookedUp, nodesIn } from '../../frontend/program/syntax.js';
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

/** For each word of a printed property that a reader could take for an export, a sentence that says so. */
export function wordsBesideExports(text: string, project: Project): string[] {
  if (isPrefix(text) || dialectOf(text) === 'script') return [];
  const called = mentionsIn(text).filter((one) => one.isCalled && isWord(one.text));
  return [...new Set(called.map((one) => one.text))]
    .filter((name) => exportsOf(project).some(([own]) => own === name))
    .filter((name) => !wordsOf(project).some((one) => one.name === name))
    .map(
      (name) => `In a printed property, ${quoted(name)} is the built-in word, and not the export.`,
    );
}

/**
 * The names in some JavaScript that would mean something else at the end of the file than they do to
 * its caller: the words of a vocabulary, and what the file declares but does not export by that name.
 */
export function shadowedIn(code: string, project: Project): string[] {
  const { checker, main } = project;
  const { Value, Alias } = ts.SymbolFlags;
  const target = (one?: TS.Symbol) =>
    one &&
    (one.flags & Alias ? checker.getAliasedSymbol(one) : checker.getExportSymbolOfSymbol(one));
  const module = checker.getSymbolAtLocation(main);
  const nodes = nodesIn(ts.createSourceFile('', `(${code}\n)`, ts.ScriptTarget.Latest, true));
  const names = nodes.filter(ts.isIdentifier).filter(isLookedUp);
  return names
    .map(({ text }) => text)
    .filter((name) => {
      if (wordsOf(project).some((one) => one.name === name)) return true;
      const local = target(checker.resolveName(name, main, Value | Alias, true));
      return local !== target(module && checker.tryGetMemberInModuleExports(name, module));
    });
}

export function isWord(name: string): boolean {
  return WORDS.some(({ text, longhand }) =>
    [text, longhand].some((form) => form?.startsWith(`${name}(`)),
  );
}
