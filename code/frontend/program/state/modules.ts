// The forms of export and import that say, by their text, which value has which name.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import { aliasesOf } from '../functions.js';
import { declarationsOf } from '../reach.js';
import {
  assignedIn,
  functionAround,
  hasBody,
  hasModifier,
  isAccess,
  isAmbient,
  isAssignment,
  isCompared,
  isWritten,
  keyOf,
  nodesIn,
  operatorOf,
  ownerOfThis,
  unwrapped,
  wrapped,
} from '../syntax.js';
import type { NameIndex } from './bindings.js';

/** How a file that is also for browsers asks whether it can export. */
const GUARD = /^typeof module (!==? .undefined.|===? .object.)( && module\.exports)?$/;

/** What a file does with `module` and `exports`. */
interface CommonExports {
  /** The values that it exports, by their keys. `module.exports = f` has the key `default`. */
  readonly values: ReadonlyMap<string, TS.Node>;
  /** Each `exports.key` that it reads. */
  readonly reads: readonly TS.Node[];
  /** Every other use, which may replace an export. */
  readonly faults: readonly TS.Node[];
}

export class Modules {
  /**
   * The names that surely import one declaration, each with that and with those that it stands for.
   * Any other import is taken to give the object that holds all of a file's exports.
   */
  readonly imports = new Map<TS.Identifier, readonly TS.Node[]>();
  /** The paths of the files of which code has that object. */
  readonly heldWhole = new Set<string | undefined>();
  private readonly exports = new Map<TS.SourceFile, CommonExports>();

  constructor(private readonly bindings: NameIndex) {
    const { files, project } = bindings;
    const all = files.flatMap(({ fileName }) => project.graph.importsIn(fileName));
    const isFaulty = (file: TS.SourceFile) => this.commonExportsOf(file).faults.length > 0;
    // The checker's reading of these files' exports need not be what runs.
    const misread = [
      ...project.graph.loadedBy(project.standIns),
      ...files.filter(isFaulty).map(({ fileName }) => fileName),
    ];
    for (const { specifier, target } of all) {
      if (!target || !project.program.getSourceFile(target) || isForEffect(specifier)) continue;
      const isMisread = misread.some((path) => project.graph.loadedBy([target]).has(path));
      const names = namesBoundBy(specifier);
      for (const name of isMisread ? [] : names) {
        const behind = this.declarationsBehind(name);
        if (behind.length > 0) this.imports.set(name, behind);
      }
      const isNamed = names.length > 0 && names.every((name) => this.imports.has(name));
      if (!isNamed && !listsNames(specifier.parent)) this.heldWhole.add(target);
    }
  }

  commonExportsOf(file: TS.SourceFile): CommonExports {
    if (!this.exports.has(file)) this.exports.set(file, commonExportsOf(file, this.bindings));
    return this.exports.get(file) as CommonExports;
  }

  /** The uses of a variable, a function or an export in all the files, but for those that export it. */
  usesOf(declaration: TS.Node): { uses: TS.Node[]; isExported: boolean } {
    const { bindings } = this;
    const referencesTo = (name?: TS.Node) =>
      name && ts.isIdentifier(name) ? bindings.references(name) : [];
    const own = referencesTo((declaration as TS.NamedDeclaration).name);
    const isExported =
      hasModifier(declaration, ts.ModifierFlags.Export) ||
      [assignedIn(declaration) ?? declaration, ...own].some((one) => this.isExport(one));
    if (!isExported) return { uses: own, isExported };
    const names = [...this.imports].filter(([, behind]) => behind.includes(declaration));
    const uses = [...own, ...names.flatMap(([name]) => referencesTo(name))];
    const reads = bindings.files.flatMap((file) => {
      const { values, reads } = this.commonExportsOf(file);
      const isIt = (value?: TS.Node) =>
        value === assignedIn(declaration) || uses.includes(value as TS.Identifier);
      return reads.filter((read) => isIt(values.get(keyOf(read) ?? '')));
    });
    return { uses: [...uses.filter((use) => !this.isExport(use)), ...reads], isExported };
  }

  /** Whether two `export *` behind the file may offer the name, so that its namespace has neither. */
  isAmbiguous(name: string, { fileName }: TS.SourceFile): boolean {
    const { checker } = this.bindings.project;
    const offeredBy = (one: TS.Statement): TS.Symbol | [] => {
      const from = ts.isExportDeclaration(one) && !one.exportClause && one.moduleSpecifier;
      const module = from && checker.getSymbolAtLocation(from);
      return (module && checker.tryGetMemberInModuleExports(name, module)) || [];
    };
    return this.bindings
      .filesLoadedBy(fileName)
      .some(({ statements }) => new Set(statements.flatMap(offeredBy)).size > 1);
  }

  /** Whether the file exports this expression. */
  isExport(value: TS.Node): boolean {
    const { parent } = wrapped(value);
    if (ts.isExportSpecifier(parent) || ts.isExportAssignment(parent)) return true;
    return [...this.commonExportsOf(value.getSourceFile()).values.values()].includes(value);
  }

  private declarationsBehind(name: TS.Identifier): TS.Node[] {
    const { checker } = this.bindings.project;
    const all = declarationsOf(name, checker).flatMap((one) => aliasesOf(one, checker));
    const isValue = (one: TS.Node): boolean =>
      ts.isVariableDeclaration(one) ||
      ts.isFunctionLike(one) ||
      ts.isClassDeclaration(one) ||
      ts.isEnumDeclaration(one) ||
      (assignedIn(one) !== undefined && this.isExport(assignedIn(one) as TS.Node));
    const runs = (one: TS.Node): boolean =>
      one !== name.parent && this.bindings.files.includes(one.getSourceFile()) && !isAmbient(one);
    return all.every((one) => isValue(one) && runs(one)) ? all : [];
  }
}

/** As in `import 'polyfill'`. */
export function isForEffect({ parent }: TS.StringLiteralLike): boolean {
  return ts.isImportDeclaration(parent)
    ? !parent.importClause
    : ts.isExpressionStatement(parent.parent);
}

/** As in `import { a, b }`, `export { a }` and `export *`. */
function listsNames(statement: TS.Node): boolean {
  return /^(export \* from|(import|export) \{(?![^}]*\bdefault\b))/.test(statement.getText());
}

/** The variables that an `import` or a `require` declares. */
function namesBoundBy({ parent }: TS.StringLiteralLike): TS.Identifier[] {
  const isRequired = ts.isCallExpression(parent) && ts.isVariableDeclaration(parent.parent);
  const holder = isRequired || ts.isExternalModuleReference(parent) ? parent.parent : parent;
  if (ts.isExportDeclaration(holder) || ts.isCallExpression(holder)) return [];
  const isDeclared = (name: TS.Node) => (name.parent as TS.NamedDeclaration).name === name;
  return nodesIn(holder).filter(ts.isIdentifier).filter(isDeclared);
}

/** Each key may get its value once, at the top level: all at once, or one by one. */
function commonExportsOf(file: TS.SourceFile, bindings: NameIndex): CommonExports {
  const values = new Map<string, TS.Node>();
  const [reads, faults]: TS.Node[][] = [[], []];
  const define = (key: string | undefined, value: TS.Node | undefined): boolean =>
    key !== undefined &&
    key !== '__proto__' &&
    !!value &&
    values.size < values.set(key, value).size;
  const objects = [
    ...bindings.globalReferences('exports', file),
    ...bindings
      .globalReferences('module', file)
      .filter((name) => !isCompared(name))
      .map((name) => (keyOf(name.parent) === 'exports' ? name.parent : name)),
  ].filter((object) => !isCompared(object) && !isGuard(object));
  const isAllowed = (object: TS.Node): boolean => {
    const { parent } = object;
    if (ts.isIdentifier(object) && object.text === 'module') return false;
    if (
      /^Object\.defineProperty\(exports, .__esModule., \{ value: true \}\)$/.test(parent.getText())
    )
      return true;
    if (isAccess(parent) && parent.expression === object && keyOf(parent) !== undefined) {
      if (!isWritten(parent)) return reads.push(parent) > 0;
      const value = valueGivenTo(parent);
      // A compiler starts its output by setting each export to `void 0`.
      const isBlank = /^(exports\.\w+ = )+void 0$/.test(parent.parent.getText());
      return isBlank ? values.size === 0 : define(keyOf(parent), value);
    }
    const whole = isAccess(object) && objects.length === 1 ? valueGivenTo(object) : undefined;
    if (whole && ts.isObjectLiteralExpression(whole))
      return whole.properties.every((one) => define(one.name && keyOf(one.name), memberValue(one)));
    const named = whole && (bindings.functionAt(whole) ?? bindings.constantNamed(whole) ?? whole);
    return !!named && (hasBody(named) || ts.isClassLike(named)) && define('default', whole);
  };
  faults.push(...objects.sort((a, b) => a.pos - b.pos).filter((object) => !isAllowed(object)));
  // At the top level these are the exports too, or hold them.
  const isLoose = (node: TS.Node): boolean =>
    (node.kind === ts.SyntaxKind.ThisKeyword ||
      (ts.isIdentifier(node) && node.text === 'arguments')) &&
    !ownerOfThis(node);
  // The checker takes `exports.key` for an export even after `var exports = {}`.
  const isHiding = (node: TS.Node): boolean =>
    objects.length > 0 &&
    [ts.isVariableDeclaration, ts.isBindingElement, ts.isFunctionDeclaration].some((is) =>
      is(node),
    ) &&
    (node as TS.NamedDeclaration).name?.getText() === 'exports' &&
    !functionAround(node);
  faults.push(...nodesIn(file).filter((node) => isLoose(node) || isHiding(node)));
  return { values, reads, faults };
}

function memberValue(member: TS.ObjectLiteralElementLike): TS.Node | undefined {
  if (ts.isShorthandPropertyAssignment(member)) return member.name;
  return ts.isMethodDeclaration(member) ? member : assignedIn(member);
}

function isGuard(node: TS.Node): boolean {
  const test = node.parent.parent;
  return test && ts.isIfStatement(test) && GUARD.test(node.parent.getText());
}

/** The right side of a statement `target = value` that runs once. */
function valueGivenTo(target: TS.Node): TS.Expression | undefined {
  const { parent } = target;
  const isGiven =
    isAssignment(parent) &&
    parent.left === target &&
    operatorOf(parent) === '=' &&
    ts.isExpressionStatement(parent.parent);
  return isGiven && runsOnce(parent.parent) ? unwrapped(parent.right) : undefined;
}

/** Whether the statement is at the top level, or only under the question whether there is a `module`. */
export function runsOnce(statement: TS.Node): boolean {
  const around = ts.isBlock(statement.parent) ? statement.parent.parent : statement.parent;
  if (!ts.isIfStatement(around)) return ts.isSourceFile(statement.parent);
  const isGuarded =
    statement.end <= around.thenStatement.end && GUARD.test(around.expression.getText());
  return isGuarded && ts.isExpressionStatement(statement) && ts.isSourceFile(around.parent);
}
