// Which parts of a program one part can name, as a bundler's tree shaking finds them. It goes by
// the spelling of names and needs no type checker, so a local variable may add a part too many.
import type TS from 'typescript';
import { cached } from '../../../language/collections.js';
import { ts } from './compiler.js';
import { isAccess, isJsx, isLookedUp, isWritten, keyOf, nodesIn } from './syntax.js';
import { importedName, isImportOrExport, specifierOf, topLevelOf } from './top-level.js';

/**
 * Its nodes are the statements of top levels, the single names in imports and exports, and the
 * specifiers of the modules that are needed.
 */
export class MentionGraph {
  private readonly edges = new Map<TS.Node, readonly TS.Node[]>();

  /** `fileOf` gives nothing for a module that is not to be looked into. */
  constructor(
    private readonly fileOf: (specifier: TS.StringLiteralLike) => TS.SourceFile | undefined,
    private readonly follows: 'values' | 'types',
    private readonly jsxNamesOf: (file: TS.SourceFile) => readonly string[] = () => [],
  ) {}

  /** The roots and all that they lead to, added to `found`, which must be such a closure itself. */
  closureOf(roots: Iterable<TS.Node>, found = new Set<TS.Node>()): Set<TS.Node> {
    const pending = [...roots];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (found.has(node)) continue;
      found.add(node);
      pending.push(...this.edgesOf(node));
    }
    return found;
  }

  /** What the node names itself, in the order of its text. */
  edgesOf(node: TS.Node): readonly TS.Node[] {
    return cached(this.edges, node, () => [...new Set(this.mentionsOf(node))]);
  }

  /** What gives the file its export of this name, or else all of its exports. */
  exportOf(file: TS.SourceFile, name?: string, seen = new Set<TS.SourceFile>()): TS.Node[] {
    const { isModule, declared, exported, stars } = topLevelOf(file);
    if (seen.has(file)) return [];
    seen.add(file);
    if (!isModule) return [...file.statements];
    if (name === undefined)
      return [...exported.values(), ...stars.map((star) => this.through(star, name, seen))].flat();
    // A declaration file may export what it does not mark.
    const own = exported.get(name) ?? (file.isDeclarationFile ? declared.get(name) : undefined);
    if (own) return [...own];
    // The default import of a module that has none may be all of it.
    if (name === 'default') return this.exportOf(file);
    // A barrel may have hundreds of files, and most are named after what they export.
    const isLikely = ({ text }: TS.StringLiteral) => text.split(/[./]/).includes(name);
    const found: TS.Node[] = [];
    for (const star of new Set([...stars.filter(isLikely), ...stars])) {
      const path = this.through(star, name, seen);
      if (path.length > 1 || !this.fileOf(star)) found.push(...path);
      const last = path[path.length - 1];
      if (path.length > 1 && !ts.isStringLiteral(last) && topLevelOf(last.getSourceFile()).isModule)
        return path;
    }
    return found;
  }

  private through(specifier: TS.StringLiteralLike, name?: string, seen?: Set<TS.SourceFile>) {
    const file = this.fileOf(specifier);
    return [specifier, ...(file ? this.exportOf(file, name, seen) : [])];
  }

  private mentionsOf(node: TS.Node): TS.Node[] {
    if (ts.isStringLiteralLike(node) || isImportOrExport(node)) return [];
    const specifier = specifierOf(node);
    // Each use of a namespace says which of its members it needs.
    if (specifier)
      return ts.isNamespaceImport(node) ? [specifier] : this.through(specifier, importedName(node));
    const file = node.getSourceFile();
    const { declared } = topLevelOf(file);
    const named = (name: string, member?: string) =>
      (declared.get(name) ?? []).flatMap((one) =>
        ts.isNamespaceImport(one)
          ? [one, ...this.through(specifierOf(one) as TS.StringLiteral, member)]
          : [one],
      );
    const found: TS.Node[] = [];
    const visit = (part: TS.Node): void => {
      const isType = ts.isTypeNode(part) && !ts.isExpressionWithTypeArguments(part);
      if (this.follows === 'values' && (isType || isTypeDeclaration(part))) return;
      if (ts.isIdentifier(part) && isLookedUp(part))
        found.push(...named(part.text, memberOf(part)));
      else if (isSpecifier(part)) found.push(...this.through(part));
      else if (isJsx(part)) found.push(...this.jsxNamesOf(file).flatMap((name) => named(name)));
      if (ts.isIdentifier(part) && part.text === 'eval')
        for (const name of declared.keys()) found.push(...named(name));
      ts.forEachChild(part, visit);
    };
    visit(node);
    if (this.follows === 'types' && !/\.[cm]?tsx?$/.test(file.fileName))
      for (const tag of nodesIn(node).flatMap((one) => ts.getJSDocTags(one))) visit(tag);
    return found;
  }
}

function isTypeDeclaration(node: TS.Node): boolean {
  const isImplements = ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword;
  return isImplements || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** The `b` of `a.b`, if that is all that this use of `a` reads. */
export function memberOf(name: TS.Identifier): string | undefined {
  const { parent } = name;
  if (ts.isQualifiedName(parent)) return parent.right.text;
  const isRead = isAccess(parent) && parent.expression === name && !isWritten(parent);
  return isRead ? keyOf(parent) : undefined;
}

/** Of `require('a')`, or of `import('a')` as a value or a type. */
export function isSpecifier(node: TS.Node): node is TS.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) return false;
  const { parent } = node;
  if (ts.isCallExpression(parent)) return /^(require|import)$/.test(parent.expression.getText());
  return ts.isExternalModuleReference(parent) || ts.isImportTypeNode(parent.parent);
}
