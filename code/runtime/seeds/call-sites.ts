// The arguments that code writes out, for where the code itself cannot be run.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { isLookedUp, nodesIn } from '../../frontend/program/syntax.js';
import { linksIn, WHOLE } from './links.js';
import type { User } from './users.js';

const LONGEST_ARGUMENT = 6000;
const MOST_CHARACTERS = 40_000;
const UNKNOWN = '__unknown';

/**
 * A module that hands each call's arguments to `__note`, or nothing if none is known. The parts that
 * depend on the running program are `__unknown`, and so is one that throws inside `__try`.
 */
export function callSitesIn({ file, names }: User): string | undefined {
  const lines = new Set<string>();
  let length = 0;
  for (const node of nodesIn(file)) {
    if (!ts.isCallExpression(node) || !names.includes(node.expression.getText())) continue;
    if (length > MOST_CHARACTERS || node.arguments.some(ts.isSpreadElement)) continue;
    const args = node.arguments.map(codeOf);
    if (args.every((one) => one === UNKNOWN)) continue;
    const line = `__note(() => [${args}]);`;
    if (!lines.has(line)) length += line.length;
    lines.add(line);
  }
  return lines.size > 0 ? [...lines].join('\n') : undefined;
}

function codeOf(node: TS.Expression): string {
  if (ts.isSpreadElement(node) || ts.isOmittedExpression(node)) return UNKNOWN;
  const needed = new Map<TS.Node, string>();
  if (isClosed(node, needed)) {
    const declarations = [...needed.values()].join('\n');
    const code = `__try(() => { ${declarations}\nreturn (${node.getText()}); })`;
    const isPlain = !nodesIn(node).some((one) => ts.isIdentifier(one) && isLookedUp(one));
    if (isPlain || code.length <= LONGEST_ARGUMENT) return isPlain ? node.getText() : code;
  }
  if (ts.isArrayLiteralExpression(node)) return `[${node.elements.map(codeOf)}]`;
  if (!ts.isObjectLiteralExpression(node)) return UNKNOWN;
  const fields = node.properties.flatMap((one) => {
    if (!one.name || !/^[\w$]+$|^"[^"\\]*"$|^'[^'\\]*'$/.test(one.name.getText())) return [];
    if (ts.isShorthandPropertyAssignment(one)) return `${one.name.text}: ${codeOf(one.name)}`;
    return ts.isPropertyAssignment(one) ? `${one.name.getText()}: ${codeOf(one.initializer)}` : [];
  });
  return `{${fields}}`;
}

/** Whether constants and imports are all that it needs. They are added, each after those that it needs. */
function isClosed(root: TS.Node, needed: Map<TS.Node, string>, open: TS.Node[] = []): boolean {
  return nodesIn(root).every((node) => {
    if (cannotBeMoved(node)) return false;
    if (!ts.isIdentifier(node) || !isLookedUp(node) || ts.findAncestor(node, ts.isTypeNode))
      return true;
    const declaration = declarationOf(node);
    if (!declaration || ts.findAncestor(declaration, (up) => up === root)) return true;
    if (needed.has(declaration) || open.includes(declaration)) return true;
    const isImport = ts.findAncestor(declaration, ts.isImportDeclaration);
    const code = isImport ? importCode(node.text, isImport) : declarationCode(declaration);
    if (!code || code.length > LONGEST_ARGUMENT) return false;
    if (!isImport && !isClosed(declaration, needed, [...open, declaration])) return false;
    needed.set(isImport ? node : declaration, code);
    return true;
  });
}

function cannotBeMoved(node: TS.Node): boolean {
  const { ThisKeyword, SuperKeyword } = ts.SyntaxKind;
  return (
    (node.flags & ts.NodeFlags.ThisNodeHasError) !== 0 ||
    [ThisKeyword, SuperKeyword].includes(node.kind) ||
    [ts.isAwaitExpression, ts.isYieldExpression, ts.isJsxOpeningLikeElement].some((is) => is(node))
  );
}

function importCode(name: string, statement: TS.Node): string | undefined {
  const link = linksIn(statement.getText()).find(({ local }) => local === name);
  if (!link) return undefined;
  const whole = `require(${JSON.stringify(link.specifier)})`;
  const fallback = link.imported === 'default' ? ` ?? ${whole}` : '';
  return `var ${name} = ${whole}${link.imported === WHOLE ? '' : `.${link.imported}`}${fallback};`;
}

function declarationCode(node: TS.Node): string | undefined {
  if (ts.isVariableDeclaration(node)) {
    const isKnown = node.initializer && ts.isVariableStatement(node.parent.parent);
    return isKnown ? `var ${node.getText()};` : undefined;
  }
  const isCode = ts.isFunctionDeclaration(node) || ts.isEnumDeclaration(node);
  return isCode ? node.getText().replace(/^export\s+(default\s+)?/, '') : undefined;
}

/** Absent for a global. Asking the type checker would mean making a program of each file. */
function declarationOf(name: TS.Identifier): TS.Node | undefined {
  for (let scope: TS.Node = name.parent; scope; scope = scope.parent) {
    const found = declarationsIn(scope).findLast((one) => namesBoundBy(one).includes(name.text));
    if (found) return found;
  }
  return undefined;
}

function declarationsIn(scope: TS.Node): readonly TS.Node[] {
  if (ts.isFunctionLike(scope)) return scope.parameters;
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? [scope.variableDeclaration] : [];
  const { statements = [], initializer } = scope as {
    statements?: TS.Statement[];
    initializer?: TS.Node;
  };
  if (initializer && ts.isVariableDeclarationList(initializer)) return initializer.declarations;
  return statements.flatMap((one): readonly TS.Node[] =>
    ts.isVariableStatement(one) ? one.declarationList.declarations : [one],
  );
}

export function namesBoundBy(node: TS.Node): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(namesBoundBy);
  const name = ts.isImportDeclaration(node)
    ? node.importClause
    : (node as TS.NamedDeclaration).name;
  const isBound = (one: TS.Node) => (one.parent as TS.NamedDeclaration).name === one;
  return (name ? nodesIn(name) : [])
    .filter(ts.isIdentifier)
    .filter(isBound)
    .map(({ text }) => text);
}
