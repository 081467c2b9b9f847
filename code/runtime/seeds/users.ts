import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import type { Origin } from '../sandbox/protocol.js';
import { stemOf, WHOLE } from './links.js';
import type { Neighbours, Offer } from './neighbours.js';
import type { Origins } from './origins.js';

/** Code that has the function in scope. */
export interface User {
  readonly path: string;
  readonly file: TS.SourceFile;
  /** How it writes the function, such as `f` or `utils.f`. */
  readonly names: readonly string[];
  readonly isTest: boolean;
}

/** How many characters are parsed, of tests and of other files. */
const MOST_PARSED = { tests: 500_000, others: 120_000 };

/** The files that import the function. Those that are named after it or its file come first. */
export function usersOf(
  offer: Offer,
  project: Project,
  neighbours: Neighbours,
  origins: Origins,
): User[] {
  const { path: main, name, exportedAs = name } = offer;
  const own = origins.of(main, exportedAs) ?? { path: main, name: exportedAs };
  const asDefault = `(export\\s+default|exports\\s*=)[\\w\\s]*\\s${name.replaceAll('$', '\\$')}\\b`;
  const isDefault = exportedAs === 'default' || new RegExp(asDefault).test(project.main.text);
  const names = [own.name, name, ...(isDefault ? ['default', WHOLE] : [])];
  const isOwn = (one?: Origin): boolean => one?.path === own.path && names.includes(one.name);
  const rank = (path: string): number =>
    Number(![stemOf(main), name].includes(stemOf(path).replace(/[._-](test|spec)s?$/, '')));
  const { files, words } = neighbours.candidatesFor(offer);
  const candidates = files.toSorted(([a], [b]) => rank(a) - rank(b));
  const left = { ...MOST_PARSED };
  return candidates.flatMap(([path, isTest]) => {
    const kind = isTest ? 'tests' : 'others';
    if (left[kind] <= 0) return [];
    const text = neighbours.textOf(path);
    const written = neighbours.linksOf(path).flatMap(({ specifier, imported, local }) => {
      const isWhole = imported === WHOLE || imported === 'default';
      const members = isWhole && text.includes(`${local}.${exportedAs}`) ? [exportedAs] : [];
      const mayBeOwn = isWhole ? isDefault || local === name : words.has(imported);
      const from = (mayBeOwn || members.length > 0) && origins.resolve(specifier, path);
      if (!from || local === WHOLE) return [];
      if (mayBeOwn && isOwn(origins.of(from, imported === WHOLE ? 'default' : imported)))
        return [local];
      return members.filter((one) => isOwn(origins.of(from, one))).map((one) => `${local}.${one}`);
    });
    const isCalled =
      isTest || written.some((one) => text.includes(`${one}(`) || text.includes(`${one}<`));
    if (written.length === 0 || !isCalled) return [];
    left[kind] -= text.length;
    return { path, file: parse(path, project.read(path) ?? ''), names: written, isTest };
  });
}

/** The `@example`s of a declaration, each with the exports of its file in scope. */
export function examplesOf(declaration: TS.Node, names: readonly string[]): User[] {
  const { fileName: path, text } = declaration.getSourceFile();
  const statement = ts.findAncestor(declaration, ({ parent }) => ts.isSourceFile(parent));
  const comment = statement ? text.slice(statement.pos, statement.getStart()) : '';
  const lines = comment.replace(/\*\/|^[ \t]*\/?\*+ ?/gm, '');
  const tags = [...lines.matchAll(/@example\b(.*?)(?=\n\s*@\w|$)/gs)];
  return tags.map(([, body]) => {
    const blocks = body.split(/```.*/).filter((_, i) => i % 2 === 1);
    const code = blocks.length > 0 ? blocks.join('\n') : body.replace(/`|<caption>.*/g, ' ');
    return { path, file: parse(path, code), names, isTest: false };
  });
}

function parse(path: string, text: string): TS.SourceFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(path, text, options, true);
}
