// Loading no more of a package than is asked for.
import type TS from 'typescript';
import { ts } from '../../../frontend/program/compiler.js';
import { MentionGraph } from '../../../frontend/program/mentions.js';
import type { Project } from '../../../frontend/program/project.js';
import { isInPackage } from '../../../frontend/program/sources.js';
import {
  bindingsOf,
  importedName,
  isImportOrExport,
  specifierOf,
  topLevelOf,
} from '../../../frontend/program/top-level.js';
import type { Origin } from '../protocol.js';

const SMALL_PACKAGE_CHARACTERS = 10_000;
/** A file with fewer is loaded as it is. */
const BARREL_EXPORTS = 8;

/** Whether the file and all that it imports can be loaded in next to no time. */
export function isSmallPackage(entry: string, project: Project): boolean {
  let size = 0;
  const paths = new Set([entry]);
  for (const path of paths) {
    const text = project.read(path) ?? '';
    size += text.length;
    if (size > SMALL_PACKAGE_CHARACTERS) return false;
    const { importedFiles } = ts.preProcessFile(text, true, true);
    if (importedFiles.length > BARREL_EXPORTS) return false;
    for (const { fileName } of importedFiles) paths.add(project.resolve(fileName, path) ?? entry);
  }
  return true;
}

/** A barrel only passes on the exports of other files. Those that nobody imports need not load. */
export class Barrels {
  private readonly graph = new MentionGraph((specifier) => this.fileOf(specifier), 'values');

  constructor(private readonly project: Project) {}

  /** Where each name is declared that the importer takes from the barrel, if that is all it does. */
  originsOf(
    path: string,
    specifier: string,
    importer: string,
    isNeeded: (binding: TS.Node) => boolean,
  ): Record<string, Origin> | undefined {
    const [barrel, file] = this.isBarrel(path)
      ? [path, importer].map((one) => this.project.syntaxOf(one))
      : [];
    if (!barrel || !file) return undefined;
    const uses = file.statements
      .filter(isImportOrExport)
      .filter((one) => specifierOf(one)?.text === specifier);
    const isElsewhere = /(require|import)\(\s*['"\x60]/.test(file.text);
    const names = uses.flatMap((one) => {
      if (ts.isImportDeclaration(one)) return bindingsOf(one).filter(isNeeded).map(importedName);
      const { exportClause: clause } = one;
      return clause && ts.isNamedExports(clause)
        ? clause.elements.filter(isNeeded).map(importedName)
        : [undefined];
    });
    const origins = names.map((name) => [name, name && this.originOf(barrel, name)]);
    const isKnown = !isElsewhere && uses.length > 0 && origins.every(([, origin]) => origin);
    return isKnown ? Object.fromEntries(origins) : undefined;
  }

  private isBarrel(path: string): boolean {
    if (!isInPackage(path)) return false;
    const count = this.project.read(path)?.match(/^export\s*(\*|\{[^}]*\})\s*from\b/gm)?.length;
    const { settings } = this.project;
    return (count ?? 0) >= BARREL_EXPORTS && settings.manifestOf(path)?.sideEffects === false;
  }

  private originOf(file: TS.SourceFile, name: string, depth = 0): Origin | undefined {
    const last = this.graph.exportOf(file, name).at(-1);
    const home = last?.getSourceFile();
    if (!last || !home || !topLevelOf(home).exported.has(name)) return undefined;
    const specifier = specifierOf(last);
    const [next, inner] = [specifier && this.fileOf(specifier), importedName(last)];
    const further = next && inner && depth < 8 ? this.originOf(next, inner, depth + 1) : undefined;
    return further ?? { path: home.fileName, name };
  }

  private fileOf(specifier: TS.StringLiteralLike): TS.SourceFile | undefined {
    const path = this.project.resolve(specifier.text, specifier.getSourceFile().fileName);
    return path === undefined ? undefined : this.project.syntaxOf(path);
  }
}
