// A module often works out where it is as it loads, which the sandbox does not tell. That work is
// put off, so that only a call which uses the answer is refused.
import type TS from 'typescript';
import { ts } from '../../../frontend/program/compiler.js';
import {
  functionAround,
  isLookedUp,
  isWritten,
  nodesIn,
  operatorOf,
  unwrapped,
} from '../../../frontend/program/syntax.js';
import { importedName, specifierOf, topLevelOf } from '../../../frontend/program/top-level.js';
import { isActive } from './effects.js';

const { factory } = ts;
const SOURCE = /^import\.meta\.(url|dirname|filename)$/;
const PURE_MODULE = /^(node:)?(path|url)(\/\w+)?$/;
/** The script has a `require` of its own, which the module's must not hide. */
const OWN_REQUIRE = '__ownRequire';

/** The expressions of one file that are made from its location, and have no other effect. */
class Locations {
  /** The top-level variables that hold one, each with the part of `import.meta` that it is from. */
  readonly variables = new Map<string, string>();

  constructor(private readonly file: TS.SourceFile) {
    const names = nodesIn(file).filter(ts.isIdentifier);
    const isRebound = (name: TS.Identifier) => (other: TS.Identifier) =>
      other.text === name.text && other !== name && (isDeclared(other) || isWritten(other));
    for (const { declarationList } of file.statements.filter(ts.isVariableStatement)) {
      for (const { name, initializer } of declarationList.declarations) {
        const source = initializer && this.sourceOf(initializer);
        if (source && ts.isIdentifier(name) && !names.some(isRebound(name)))
          this.variables.set(name.text, source);
      }
    }
  }

  /** Nothing, unless the expression is a location. */
  sourceOf(expression: TS.Expression): string | undefined {
    const node = unwrapped(expression);
    if (ts.isIdentifier(node)) return this.variables.get(node.text);
    if (ts.isPropertyAccessExpression(node) && ts.isMetaProperty(node.expression))
      return SOURCE.exec(node.getText())?.[0];
    const parts = this.operandsOf(node);
    const sources = parts.map((part) => this.sourceOf(part));
    return parts.every((part, i) => sources[i] || !isActive(part))
      ? sources.find((one) => one)
      : undefined;
  }

  /** As in `createRequire(import.meta.url)`. */
  makesRequire(node: TS.Node): boolean {
    if (!ts.isCallExpression(node) || node.arguments[0]?.getText() !== 'import.meta.url')
      return false;
    const [module, name] = this.importOf(node.expression);
    return /^(node:)?module$/.test(module) && name === 'createRequire';
  }

  /** Whether it compares the location with the program's, as a file does that can also be run. */
  asksIfMain(node: TS.Node): boolean {
    if (!/^[=!]==?$/.test(operatorOf(node))) return false;
    const { left, right } = node as TS.BinaryExpression;
    const isMain = (side: TS.Node) => side.getText().includes('process.argv[1]');
    return !!((isMain(left) && this.sourceOf(right)) || (isMain(right) && this.sourceOf(left)));
  }

  private operandsOf(node: TS.Expression): readonly TS.Expression[] {
    if (ts.isPropertyAccessExpression(node)) return [node.expression];
    if (ts.isTemplateExpression(node)) return node.templateSpans.map((one) => one.expression);
    if (ts.isBinaryExpression(node)) return operatorOf(node) === '+' ? [node.left, node.right] : [];
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return [];
    const callee = node.expression;
    const isPure = callee.getText() === 'URL' || PURE_MODULE.test(this.importOf(callee)[0]);
    return (isPure && node.arguments) || [];
  }

  private importOf(callee: TS.Expression): [module: string, name?: string] {
    const [first, ...keys] = callee.getText().split('.');
    const [binding] = topLevelOf(this.file).declared.get(first) ?? [];
    if (!binding) return [''];
    return [specifierOf(binding)?.text ?? '', keys.at(-1) ?? importedName(binding)];
  }
}

export const deferLocations: TS.TransformerFactory<TS.SourceFile> = (context) => (file) => {
  if (!/\bimport\.meta\.(url|dirname|filename)\b/.test(file.text)) return file;
  const locations = new Locations(file);
  const { declared, exported } = topLevelOf(file);
  const code = (text: string) => factory.createIdentifier(text);
  const refusal = (source: string) => code(`__probe.refuse('${source}')`);
  const visit = (node: TS.Node): TS.Node | TS.Node[] => {
    if (ts.isExportDeclaration(node) || ts.isImportDeclaration(node)) return node;
    if (locations.makesRequire(node)) return code('require.created');
    if (locations.asksIfMain(node)) return code(`${operatorOf(node).startsWith('!')}`);
    if (ts.isIdentifier(node)) {
      if (node.text === 'require' && declared.has('require') && isVariable(node))
        return code(OWN_REQUIRE);
      const source = isLookedUp(node) && locations.variables.get(node.text);
      return source ? refusal(source) : node;
    }
    if (ts.isVariableDeclaration(node) && locations.variables.has(node.name.getText()))
      return factory.updateVariableDeclaration(node, node.name, undefined, undefined, code('0'));
    if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
      const isShort = ts.isShorthandPropertyAssignment(node);
      const source = locations.sourceOf(isShort ? node.name : node.initializer);
      if (source && (isShort || !functionAround(node)) && !ts.isComputedPropertyName(node.name))
        return accessorsFor(node.name, refusal(source));
      if (isShort && node.name.text === 'require' && declared.has('require'))
        return factory.createPropertyAssignment('require', code(OWN_REQUIRE));
    }
    return ts.visitEachChild(node, visit, context);
  };
  const lost = [...exported].flatMap(([name, [node]]) => {
    const local = ts.isExportSpecifier(node) && !specifierOf(node) ? importedName(node) : name;
    const source = !specifierOf(node) && locations.variables.get(local ?? '');
    return source ? [[name, { name: source }]] : [];
  });
  const trap = code(`__probe.trap(exports, ${JSON.stringify(lost)})`);
  const { statements } = ts.visitEachChild(file, visit, context);
  return factory.updateSourceFile(file, [...statements, factory.createExpressionStatement(trap)]);
};

function accessorsFor(name: TS.PropertyName, refusal: TS.Expression): TS.Node[] {
  const body = factory.createBlock([factory.createExpressionStatement(refusal)]);
  const value = factory.createParameterDeclaration(undefined, undefined, 'value');
  return [
    factory.createGetAccessorDeclaration(undefined, name, [], undefined, body),
    factory.createSetAccessorDeclaration(undefined, name, [value], body),
  ];
}

function isDeclared(name: TS.Identifier): boolean {
  const { parent } = name;
  const binds =
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isBindingElement(parent) ||
    ts.isFunctionDeclaration(parent) ||
    ts.isFunctionExpression(parent) ||
    ts.isClassLike(parent);
  return binds && parent.name === name;
}

function isVariable(name: TS.Identifier): boolean {
  return isLookedUp(name) || isDeclared(name);
}
