import type TS from 'typescript';
import { ts } from '../compiler.js';
import { nodesIn, unwrapped } from '../functions.js';
import type { Import } from '../import-graph.js';
import type { Project } from '../project.js';
import {
  functionAround,
  isAccess,
  isAmbient,
  isReference,
  isWritten,
  keyOf,
  receiversIn,
} from './places.js';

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

type Word = TS.Identifier | TS.StringLiteralLike;

/** Where the names of a program are used. A file is indexed only if it may have a wanted name. */
export class Bindings {
  /** The files whose code runs, but for those of packages that have only their types read. */
  readonly files: readonly TS.SourceFile[];
  readonly imports: readonly Import[];
  private readonly indexes = new Map<TS.SourceFile, Map<string, Word[]>>();
  private receivers?: TS.Node[];

  constructor(readonly project: Project) {
    const { graph, program, main } = project;
    const paths = [...graph.loadedBy([main.fileName])];
    this.files = paths.flatMap((path) => program.getSourceFile(path) ?? []);
    this.imports = paths.flatMap((path) => graph.importsIn(path));
  }

  /** Every identifier with this text, whatever it stands for. */
  mentions(text: string, files = this.files): TS.Identifier[] {
    return this.words(text, files).filter(ts.isIdentifier);
  }

  /** The accesses, members and patterns that have this key, in quotes or not. */
  withKey(key: string): TS.Node[] {
    return this.words(key, this.files).flatMap((word) => {
      const parent: TS.Node & { name?: TS.Node } = word.parent;
      if (ts.isComputedPropertyName(parent)) return parent.parent;
      if (ts.isBindingElement(parent))
        return (parent.propertyName ?? parent.name) === word ? parent : [];
      const isMember = ts.isClassElement(parent) || ts.isObjectLiteralElement(parent);
      return (isAccess(parent) ? parent.expression !== word : isMember && parent.name === word)
        ? parent
        : [];
    });
  }

  /** Each `this` that may be any object. A method can be taken from its class, and put elsewhere. */
  looseReceivers(): TS.Node[] {
    this.receivers ??= this.files
      .filter(({ text }) => /\b(this|super)\b/.test(text))
      .flatMap(nodesIn)
      .filter((node) => ts.isFunctionLike(node) && !ts.isConstructorDeclaration(node))
      .flatMap(receiversIn);
    return this.receivers;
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

  /** The uses of the variable that this name declares. */
  references(declared: TS.Identifier): TS.Identifier[] {
    // In `catch (e) { var e = 1; }` the value goes to the first `e`.
    const isIt = (one: TS.Identifier) => one === declared || ts.isCatchClause(one.parent.parent);
    return this.mentions(declared.text, [declared.getSourceFile()]).filter(
      (name) => isReference(name) && this.declarationsOf(name).some(isIt),
    );
  }

  globalReferences(text: string, files = this.files): TS.Identifier[] {
    return this.mentions(text, files).filter(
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

  /** The places that may give the variable another value than its declaration does. */
  reassignments(declared: TS.Identifier): TS.Node[] {
    const { parent } = declared;
    if (ts.getCombinedNodeFlags(parent) & ts.NodeFlags.Const) return [];
    const file = [declared.getSourceFile()];
    const isRedeclared = ({ parent: other }: TS.Identifier): boolean => {
      if (other === parent || functionAround(other) !== functionAround(parent)) return false;
      // Outside strict mode, a function in a block is also assigned to the variable around it.
      if (ts.isFunctionDeclaration(other))
        return other.body !== undefined && other.parent !== parent.parent;
      const isVariable = ts.isVariableDeclaration(other) || ts.isBindingElement(other);
      return isVariable && !(ts.getCombinedNodeFlags(other) & ts.NodeFlags.BlockScoped);
    };
    const others = this.mentions(declared.text, file).filter(
      (name) => (name.parent as TS.NamedDeclaration).name === name && isRedeclared(name),
    );
    return [...this.references(declared).filter(isWritten), ...others];
  }

  private words(text: string, files: readonly TS.SourceFile[]): Word[] {
    return files.flatMap(
      (file) => (file.text.includes(text) && this.indexOf(file).get(text)) || [],
    );
  }

  private indexOf(file: TS.SourceFile): Map<string, Word[]> {
    const known = this.indexes.get(file);
    if (known) return known;
    const index = new Map<string, Word[]>();
    for (const node of nodesIn(file)) {
      if (!ts.isIdentifier(node) && !ts.isStringLiteralLike(node)) continue;
      const same = index.get(node.text);
      if (same) same.push(node);
      else index.set(node.text, [node]);
    }
    this.indexes.set(file, index);
    return index;
  }
}
