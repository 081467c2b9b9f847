import type TS from 'typescript';
import { ts } from './compiler.js';
import { nodesIn } from './syntax.js';

/** An import that loads a file when the code runs. */
export interface Import {
  readonly specifier: TS.StringLiteralLike;
  /** Absent if it cannot be found. */
  readonly target?: string;
}

/** Which files load which. */
export class ImportGraph {
  private readonly imports = new Map<string, Import[]>();

  constructor(private readonly resolve: (specifier: string, from: string) => string | undefined) {}

  /** `found` are the specifiers that the compiler knows of. It overlooks `require` in TypeScript. */
  add(file: TS.SourceFile, found: readonly TS.StringLiteralLike[]): void {
    const required = file.text.includes('require(') ? nodesIn(file).filter(isRequired) : [];
    const specifiers = file.isDeclarationFile ? [] : [...new Set([...found, ...required])];
    const { fileName } = file;
    const imports = specifiers
      .filter(isLoaded)
      .map((specifier) => ({ specifier, target: this.resolve(specifier.text, fileName) }));
    this.imports.set(fileName, imports);
  }

  /** The files, and all that they load. */
  loadedBy(paths: Iterable<string>): Set<string> {
    const found = new Set(paths);
    for (const path of found)
      for (const { target } of this.importsIn(path)) if (target) found.add(target);
    return found;
  }

  importsIn(path: string): readonly Import[] {
    return this.imports.get(path) ?? [];
  }
}

function isRequired(node: TS.Node): node is TS.StringLiteralLike {
  const { parent } = node;
  return (
    ts.isStringLiteralLike(node) &&
    ts.isCallExpression(parent) &&
    parent.expression.getText() === 'require'
  );
}

function isLoaded({ parent }: TS.Node): boolean {
  if (ts.isImportDeclaration(parent)) return !parent.importClause?.isTypeOnly;
  if (ts.isExportDeclaration(parent)) return !parent.isTypeOnly;
  return ts.isCallExpression(parent) || ts.isExternalModuleReference(parent);
}
