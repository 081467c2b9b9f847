import type TS from 'typescript';
import { escapeRegExp } from '../../../language/regexp.js';
import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { parseCode } from '../../frontend/program/syntax.js';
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
  /** What a test imports from others that call the function. */
  readonly helpers?: readonly string[];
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
  const asDefault = `(export\\s+default|exports\\s*=)[\\w\\s]*\\s${escapeRegExp(name)}\\b`;
  const isDefault = exportedAs === 'default' || new RegExp(asDefault).test(project.main.text);
  const names = [own.name, name, ...(isDefault ? ['default', WHOLE] : [])];
  const isOwn = (one?: Origin): boolean => one?.path === own.path && names.includes(one.name);
  const rank = (path: string): number =>
    Number(![stemOf(main), name].includes(stemOf(path).replace(/[._-](test|spec)s?$/, '')));
  const { files, words } = neighbours.candidatesFor(offer);
  const candidates = files.toSorted(([a], [b]) => rank(a) - rank(b));
  const namesIn = (path: string): string[] =>
    neighbours.linksOf(path).flatMap(({ specifier, imported, local }) => {
      const isWhole = imported === WHOLE || imported === 'default';
      const member = `${local}.${exportedAs}`;
      const hasMember = isWhole && neighbours.textOf(path).includes(member);
      const mayBeOwn = isWhole ? isDefault || local === name : words.has(imported);
      const from = local !== WHOLE && (mayBeOwn || hasMember) && origins.resolve(specifier, path);
      if (from && mayBeOwn && isOwn(origins.of(from, isWhole ? 'default' : imported))) return local;
      return from && hasMember && isOwn(origins.of(from, exportedAs)) ? member : [];
    });
  const named = candidates.map(([path, isTest]) => ({ path, isTest, names: namesIn(path) }));
  const tests = named.filter((one) => one.isTest && one.names.length > 0).map(({ path }) => path);
  const helpersIn = (path: string): string[] =>
    neighbours.linksOf(path).flatMap(({ specifier, local }) => {
      const mayBeHelper = tests.some((one) => one !== path && stemOf(one) === stemOf(specifier));
      return mayBeHelper && tests.includes(origins.resolve(specifier, path) ?? '') ? local : [];
    });
  const left = { ...MOST_PARSED };
  return named.flatMap((user) => {
    const { path, isTest } = user;
    const [text, kind] = [neighbours.textOf(path), isTest ? 'tests' : 'others'] as const;
    const helpers = isTest ? helpersIn(path) : [];
    const isUsed = (one: string) => isTest || text.includes(`${one}(`) || text.includes(`${one}<`);
    if (left[kind] <= 0 || ![...user.names, ...helpers].some(isUsed)) return [];
    left[kind] -= text.length;
    return { ...user, helpers, file: parseCode(path, project.read(path) ?? '') };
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
    return { path, file: parseCode(path, code), names, isTest: false };
  });
}
