import type TS from 'typescript';
import { ts } from './compiler.js';
import type { Subject } from './functions.js';
import type { Project } from './project.js';
import { assignedIn, hasBody, nodesIn } from './syntax.js';

export const MOST_DECLARATIONS = 60;

const known = new WeakMap<Subject, TS.Node[]>();

/** The function, and then the functions, constants and classes that it mentions, nearest first. */
export function codeOf(project: Project, subject: Subject): TS.Node[] {
  const cached = known.get(subject);
  if (cached) return cached;
  const found = new Set<TS.Node>([subject.implementation ?? subject.declaration]);
  if (subject.member) found.add(subject.member.owner.declaration);
  for (const root of found) {
    for (const node of nodesIn(root)) {
      if (found.size >= MOST_DECLARATIONS || !isMention(node)) continue;
      for (const declaration of declarationsOf(node, project.checker)) {
        if (isTopLevelCode(declaration)) found.add(declaration);
      }
    }
  }
  known.set(subject, [...found]);
  return [...found];
}

/** The nodes of the code, and of all the project's declarations that it leads to, without a limit. */
export function nodesNamedBy(root: TS.Node, checker: TS.TypeChecker): TS.Node[] {
  const nodes = new Set(nodesIn(root));
  for (const node of nodes)
    for (const one of ts.isIdentifier(node) ? declarationsOf(node, checker) : [])
      if (!nodes.has(one) && !one.getSourceFile().isDeclarationFile)
        for (const part of nodesIn(one)) nodes.add(part);
  return [...nodes];
}

/** The function, and the functions that it or one of them names. Loading alone may run others. */
export function helpersOf(project: Project, subject: Subject): TS.Node[] {
  // A constructor that is not written has no code.
  if (subject.member?.kind === 'constructor' && !subject.implementation) return [];
  const found = new Set<TS.Node>([subject.implementation ?? subject.declaration]);
  for (const root of found) {
    const named = nodesIn(root)
      .filter((node) => isMention(node) || (subject.member && isOfThis(node)))
      .flatMap((name) => declarationsOf(name, project.checker));
    for (const declaration of named.filter(
      (one) => isTopLevelCode(one) || ts.isClassElement(one),
    )) {
      const code = assignedIn(declaration) ?? declaration;
      if (hasBody(code)) found.add(code);
    }
  }
  return [...found];
}

/** Through any imports. */
export function declarationsOf(name: TS.Node, checker: TS.TypeChecker): TS.Declaration[] {
  const symbol = checker.getSymbolAtLocation(name);
  const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
}

/** Looking up a property would have the checker work out types, which is slow. */
function isMention(node: TS.Node): boolean {
  const { parent } = node;
  return ts.isIdentifier(node) && !(ts.isPropertyAccessExpression(parent) && parent.name === node);
}

function isOfThis(node: TS.Node): boolean {
  return ts.isPropertyAccessExpression(node) && /^(this|super)$/.test(node.expression.getText());
}

function isTopLevelCode(node: TS.Node): boolean {
  if (node.getSourceFile().isDeclarationFile) return false;
  if (ts.isVariableDeclaration(node)) return ts.isSourceFile(node.parent.parent.parent ?? node);
  const isCode =
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isExportAssignment(node);
  return isCode && ts.isSourceFile(node.parent);
}
