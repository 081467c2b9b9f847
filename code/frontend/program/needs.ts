// An application's imports lead to megabytes of declarations, of which a function names a few.
import type TS from 'typescript';
import { ts } from './compiler.js';
import { MentionGraph } from './mentions.js';
import { isImportOrExport, topLevelOf } from './top-level.js';

/** What can matter to one function of the main file, or else to any. */
export class Needs {
  private readonly roots: readonly TS.Node[];
  private readonly needed = new Set<TS.Node>();
  private readonly files = new Set<TS.SourceFile>();

  constructor(
    main: TS.SourceFile,
    focus: string | undefined,
    vocabulary: TS.SourceFile | undefined,
    typesOf: (specifier: TS.StringLiteralLike) => TS.SourceFile | undefined,
  ) {
    const graph = new MentionGraph(typesOf, 'types');
    const own = focus === undefined ? [] : (topLevelOf(main).declared.get(focus) ?? []);
    const named = focus === undefined ? [] : [...own, ...graph.exportOf(main, focus)];
    const whole = (file?: TS.SourceFile) =>
      file ? [...file.statements, ...graph.exportOf(file)] : [];
    this.roots = [...(named.length > 0 ? named : whole(main)), ...whole(vocabulary)];
    graph.closureOf(this.roots, this.needed);
    // A set also visits what is added to it meanwhile.
    for (const node of this.needed) {
      const file = node.getSourceFile();
      if (this.files.size < this.files.add(file).size)
        graph.closureOf(file.statements.filter(isAugmentation), this.needed);
    }
  }

  /** What a sandbox may start from: the functions, and the classes that their arguments may be of. */
  get code(): TS.Node[] {
    const isOwn = (node: TS.Node) => !node.getSourceFile().isDeclarationFile;
    return [...this.roots, ...[...this.needed].filter(ts.isClassDeclaration)].filter(isOwn);
  }

  /** A declaration file that nothing names is there for its globals, and keeps all its imports. */
  hasImport(specifier: TS.StringLiteralLike): boolean {
    const { parent } = specifier;
    // The compiler adds imports of its own, which stand nowhere in the text.
    if (specifier.pos < 0 || this.needed.has(specifier)) return true;
    const file = specifier.getSourceFile();
    if (file.isDeclarationFile && !this.files.has(file)) return true;
    if (ts.isImportDeclaration(parent) && !parent.importClause) return true;
    return isImportOrExport(parent)
      ? !ts.isSourceFile(parent.parent)
      : ts.isModuleDeclaration(parent);
  }
}

function isAugmentation(statement: TS.Statement): boolean {
  if (!ts.isModuleDeclaration(statement)) return false;
  return ts.isStringLiteral(statement.name) || statement.name.text === 'global';
}
