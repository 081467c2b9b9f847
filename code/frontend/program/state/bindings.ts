import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Project } from '../project.js';
import {
  assignedIn,
  functionAround,
  hasBody,
  isAccess,
  isAmbient,
  isReference,
  isWritten,
  keyOf,
  nodesIn,
  unwrapped,
} from '../syntax.js';

const BINDINGS = [
  ts.isVariableDeclaration,
  ts.isBindingElement,
  ts.isParameter,
  ts.isFunctionDeclaration,
  ts.isFunctionExpression,
  ts.isClassLike,
  ts.isEnumDeclaration,
  ts.isModuleDeclaration,
  ts.isImportClause,
  ts.isImportSpecifier,
  ts.isNamespaceImport,
  ts.isImportEqualsDeclaration,
];

/** Where the names of each file are declared and used. */
export class NameIndex {
  /** The files whose code runs, but for those of packages that have only their types read. */
  readonly files: readonly TS.SourceFile[];
  private readonly indexes = new Map<TS.SourceFile, Map<string, TS.Identifier[]>>();

  constructor(readonly project: Project) {
    this.files = this.filesLoadedBy(project.main.fileName, ...project.config.setup);
  }

  filesLoadedBy(...paths: string[]): TS.SourceFile[] {
    const { graph, program } = this.project;
    return [...graph.loadedBy(paths)].flatMap((one) => program.getSourceFile(one) ?? []);
  }

  /** The names that declare the variable, in its own file. There are none for a global. */
  declarationsOf(name: TS.Identifier): TS.Identifier[] {
    const { checker } = this.project;
    const { parent } = name;
    const symbol = ts.isExportSpecifier(parent)
      ? checker.getExportSpecifierLocalTargetSymbol(parent)
      : ts.isShorthandPropertyAssignment(parent) && parent.name === name
        ? checker.getShorthandAssignmentValueSymbol(parent)
        : checker.getSymbolAtLocation(name);
    const { declarations = [] } = symbol ? checker.getExportSymbolOfSymbol(symbol) : {};
    return declarations
      .filter((one) => BINDINGS.some((is) => is(one)) && !isAmbient(one))
      .flatMap((one) => ts.getNameOfDeclaration(one) ?? [])
      .filter(ts.isIdentifier);
  }

  /** The uses of the variable that this name declares, in its own file. */
  references(declared: TS.Identifier): TS.Identifier[] {
    // In `catch (e) { var e = 1; }` the value goes to the first `e`.
    const isIt = (one: TS.Identifier) => one === declared || ts.isCatchClause(one.parent.parent);
    return this.mentions(declared.text, declared.getSourceFile()).filter(
      (name) => isReference(name) && this.declarationsOf(name).some(isIt),
    );
  }

  globalReferences(text: string, file: TS.SourceFile): TS.Identifier[] {
    return this.mentions(text, file).filter(
      (name) => isReference(name) && this.declarationsOf(name).length === 0,
    );
  }

  /** A dotted name that starts at a global, such as `Object.prototype.toString.call`. */
  globalName(written: TS.Expression): string | undefined {
    const node = unwrapped(written);
    if (ts.isIdentifier(node)) return this.declarationsOf(node).length ? undefined : node.text;
    const outer = isAccess(node) && keyOf(node) !== undefined && this.globalName(node.expression);
    return outer ? `${outer}.${keyOf(node)}` : undefined;
  }

  /** The declaration of a name, if it has only one, and that alone gives it a value. */
  constantNamed(node: TS.Node): TS.Node | undefined {
    const [name, other] = ts.isIdentifier(node) ? this.declarationsOf(node) : [];
    return name && !other && this.reassignments(name).length === 0 ? name.parent : undefined;
  }

  /** The function that is written here, or that this name of the same file always stands for. */
  functionAt(written: TS.Expression): TS.FunctionLikeDeclaration | undefined {
    const node = unwrapped(written);
    const declaration = this.constantNamed(node);
    const code = declaration ? (assignedIn(declaration) ?? declaration) : node;
    return hasBody(code) ? code : undefined;
  }

  /** The places that may see or give the variable another value than its declaration does. */
  reassignments(declared: TS.Identifier): TS.Node[] {
    const { parent } = declared;
    const flags = ts.getCombinedNodeFlags(parent);
    if (flags & ts.NodeFlags.Const) return [];
    const owner = functionAround(parent);
    const isRedeclared = ({ parent: other }: TS.Identifier): boolean => {
      if (other === parent || functionAround(other) !== owner) return false;
      // Outside strict mode, a function in a block is also assigned to the variable around it.
      if (ts.isFunctionDeclaration(other))
        return other.body !== undefined && other.parent !== parent.parent;
      const isVariable = ts.isVariableDeclaration(other) || ts.isBindingElement(other);
      return isVariable && !(ts.getCombinedNodeFlags(other) & ts.NodeFlags.BlockScoped);
    };
    const others = this.mentions(declared.text, declared.getSourceFile()).filter(
      (name) => (name.parent as TS.NamedDeclaration).name === name && isRedeclared(name),
    );
    const isVar = ts.isVariableDeclaration(parent) && !(flags & ts.NodeFlags.BlockScoped);
    const isEarly = (use: TS.Node) => isVar && use.pos < parent.end && !functionAround(use);
    return [
      ...this.references(declared).filter((use) => isWritten(use) || isEarly(use)),
      ...others,
    ];
  }

  /** Every identifier with this text, whatever it stands for. */
  private mentions(text: string, file: TS.SourceFile): TS.Identifier[] {
    let index = this.indexes.get(file);
    if (!index) {
      index = new Map();
      for (const name of nodesIn(file).filter(ts.isIdentifier))
        index.get(name.text)?.push(name) ?? index.set(name.text, [name]);
      this.indexes.set(file, index);
    }
    return index.get(text) ?? [];
  }
}
