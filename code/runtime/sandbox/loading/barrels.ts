// A barrel only passes on the exports of other files. Those that nobody imports need not load.
import type TS from 'typescript';
import { ts } from '../../../frontend/program/compiler.js';
import { MentionGraph, memberOf } from '../../../frontend/program/mentions.js';
import type { Project } from '../../../frontend/program/project.js';
import { isInPackage } from '../../../frontend/program/sources.js';
import { isReference, keyOf, nodesIn } from '../../../frontend/program/syntax.js';
import {
  bindingsOf,
  importedName,
  specifierOf,
  topLevelOf,
} from '../../../frontend/program/top-level.js';
import type { Origin } from '../protocol.js';

/** A file that imports fewer is loaded as it is. */
const BARREL_IMPORTS = 5;
const DEEPEST = 8;
const IMPORT = /^export\s*(\*|\{[^}]*\})\s*from\b|\brequire\(/gm;
const REQUIRED = String.raw`require\(["']([^"']+)["']\)`;
/** `export *`, as TypeScript and Babel compile it. */
const STAR = new RegExp(String.raw`exportStar\(${REQUIRED}|${REQUIRED};\s*Object\.keys\(`, 'g');

export class Barrels {
  private readonly graph = new MentionGraph((specifier) => this.fileOf(specifier), 'values');

  constructor(private readonly project: Project) {}

  /** Where each name is declared that the importer takes from the barrel, if it takes only names. */
  originsOf(
    barrel: string,
    specifier: string,
    importer: string,
    isNeeded: (node: TS.Node) => boolean,
  ): Record<string, Origin> | undefined {
    const file = this.isBarrel(barrel) ? this.project.syntaxOf(importer) : undefined;
    const uses = (file ? nodesIn(file) : []).filter(
      (node) => ts.isStringLiteralLike(node) && node.text === specifier,
    );
    const origins: Record<string, Origin> = {};
    for (const name of new Set(uses.flatMap((use) => namesTakenBy(use, isNeeded)))) {
      const origin = name && name !== 'default' ? this.originOf(barrel, name) : undefined;
      if (!name || !origin) return undefined;
      origins[name] = origin;
    }
    return uses.length > 0 ? origins : undefined;
  }

  /** Only a package can say that loading its files has no effect. */
  private isBarrel(path: string): boolean {
    const { project } = this;
    if (!isInPackage(path) || project.settings.manifestOf(path)?.sideEffects !== false)
      return false;
    return (project.read(path)?.match(IMPORT)?.length ?? 0) >= BARREL_IMPORTS;
  }

  private originOf(path: string, name: string): Origin | undefined {
    const isCompiled = this.project.settings.formatOf(path) === 'commonjs';
    const file = isCompiled ? undefined : this.project.syntaxOf(path);
    return file ? this.moduleOriginOf(file, name) : this.compiledOriginOf(path, name);
  }

  private moduleOriginOf(file: TS.SourceFile, name: string, depth = 0): Origin | undefined {
    const nodes = this.graph.exportOf(file, name);
    const last = nodes[nodes.length - 1];
    const home = last?.getSourceFile();
    if (!home || ts.isStringLiteral(last) || !topLevelOf(home).exported.has(name)) return undefined;
    const specifier = specifierOf(last);
    const [next, inner] = [specifier && this.fileOf(specifier), importedName(last)];
    const further = next && inner && depth < DEEPEST && this.moduleOriginOf(next, inner, depth + 1);
    return further || { path: home.fileName, name };
  }

  /** CommonJS is read by the patterns that compilers write, as Node does to name its exports. */
  private compiledOriginOf(barrel: string, name: string): Origin | undefined {
    if (!/^\w+$/.test(name)) return undefined;
    const { project } = this;
    const text = project.read(barrel) ?? '';
    const groupsOf = (pattern: string) => new RegExp(pattern).exec(text)?.slice(1) ?? [];
    const at = (specifier?: string, member = '*'): Origin | undefined => {
      const path = specifier && project.resolve(specifier, barrel);
      return path ? { path, name: member } : undefined;
    };
    const getter = String.raw`\(exports, ["']${name}["'], \{[^{}]*\{\s*return (\w+)\.(\w+);?\s*\}`;
    const [variable, member] = groupsOf(getter);
    if (variable) {
      const helper = String.raw`(?:\w*(?:import|Require)Default\()?`;
      return at(groupsOf(String.raw`\b${variable} = ${helper}${REQUIRED}`)[0], member);
    }
    const [listed] = groupsOf(String.raw`\nmodule\.exports = \{[^{}]*\s${name}: ${REQUIRED}[,\s]`);
    if (listed) return at(listed);
    const defines = new RegExp(String.raw`\bexports(\.${name} =|, ["']${name}["'])`);
    const stars = defines.test(text) ? [] : [...text.matchAll(STAR)].map(([, a, b]) => a ?? b);
    const likely = stars.filter((star) => star.split(/[./]/).includes(name));
    const hasIt = (star: string) => defines.test(project.read(at(star)?.path ?? '') ?? '');
    return at([...likely, ...stars].find(hasIt), name);
  }

  private fileOf(specifier: TS.StringLiteralLike): TS.SourceFile | undefined {
    const path = this.project.resolve(specifier.text, specifier.getSourceFile().fileName);
    return path === undefined ? undefined : this.project.syntaxOf(path);
  }
}

/** `undefined` among them stands for the module as a whole. */
function namesTakenBy(specifier: TS.Node, isNeeded: (node: TS.Node) => boolean) {
  const { parent } = specifier;
  const membersOf = (variable: TS.Identifier) =>
    nodesIn(specifier.getSourceFile())
      .filter(ts.isIdentifier)
      .filter((use) => use.text === variable.text && isReference(use))
      .map(memberOf);
  if (ts.isImportDeclaration(parent)) {
    return bindingsOf(parent)
      .filter(isNeeded)
      .flatMap((one) => (ts.isNamespaceImport(one) ? membersOf(one.name) : [importedName(one)]));
  }
  const clause = ts.isExportDeclaration(parent) ? parent.exportClause : undefined;
  if (clause && ts.isNamedExports(clause))
    return clause.elements.filter(isNeeded).map(importedName);
  const name = ts.isVariableDeclaration(parent.parent) ? parent.parent.name : undefined;
  if (!name || !parent.getText().startsWith('require(') || ts.isArrayBindingPattern(name))
    return [undefined];
  if (ts.isIdentifier(name)) return membersOf(name);
  return name.elements.map((one) =>
    one.dotDotDotToken ? undefined : keyOf(one.propertyName ?? one.name),
  );
}
