import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { implementationOf, nodesIn } from '../program/functions.js';
import { declarationsOf } from '../program/reach.js';
import { arrayOf, BOOLEAN, NUMBER, recordOf, type Shape, STRING, UNKNOWN } from './shape.js';

const { SyntaxKind: Kind } = ts;

type Variable = TS.ParameterDeclaration | TS.VariableDeclaration | TS.BindingElement;

const has = (prototype: object, name: string): boolean => Object.hasOwn(prototype, name);
const ARITHMETIC = /^(-|\*\*?|\/|%|&|\||\^|<<|>>>?)=?$/;
const ELEMENT_WISE = /^(map|filter|forEach|some|every|find\w*|flatMap|reduce\w*|sort)$/;

/** What the code does with a value whose type it does not state. */
export class Usage {
  constructor(private readonly checker: TS.TypeChecker) {}

  /** The type that a parameter or variable is used as: `unknown` as far as nothing shows. */
  of(declaration: Variable, depth = 0): Shape {
    return this.ofUses(this.usesOf(declaration, depth), depth, declaration.name);
  }

  /** Its mentions, and those of the variables and parameters that it is handed on to. */
  private usesOf(declaration: Variable, depth: number) {
    const { name } = declaration;
    const scope = ts.findAncestor(declaration.parent, ts.isFunctionLike);
    if (!scope || depth > 4 || !ts.isIdentifier(name)) return [];
    const own = nodesIn(scope).filter(
      (node) =>
        ts.isIdentifier(node) &&
        node !== name &&
        node.text === name.text &&
        declarationsOf(node, this.checker).includes(declaration),
    );
    return this.withOnward(own, depth);
  }

  private withOnward(uses: readonly TS.Node[], depth: number): TS.Node[] {
    const receivers = new Set(uses.flatMap((use) => this.receiverOf(use) ?? []));
    return [...uses, ...[...receivers].slice(0, 4).flatMap((next) => this.usesOf(next, depth + 1))];
  }

  private receiverOf(use: TS.Node): Variable | undefined {
    const { parent } = use;
    if (ts.isVariableDeclaration(parent) && parent.initializer === use) return parent;
    if (!ts.isCallExpression(parent) || !ts.isIdentifier(parent.expression)) return undefined;
    const [callee] = declarationsOf(parent.expression, this.checker);
    const helper = callee && implementationOf(callee, this.checker);
    if (!helper || ts.findAncestor(use, (up) => up === helper)) return undefined;
    return helper.parameters[parent.arguments.indexOf(use as TS.Expression)];
  }

  private ofUses(uses: readonly TS.Node[], depth: number, pattern?: TS.Node): Shape {
    if (depth > 4) return UNKNOWN;
    const fields = new Map<string, TS.Node[]>();
    const elements: TS.Node[] = [];
    const seen = new Set<string>();
    const takeApart = (names: TS.Node | undefined): void => {
      if (names && ts.isArrayBindingPattern(names)) seen.add('list');
      if (!names || !ts.isObjectBindingPattern(names)) return;
      for (const { propertyName, name } of names.elements) {
        if (!fields.has((propertyName ?? name).getText()))
          fields.set((propertyName ?? name).getText(), []);
      }
    };
    takeApart(pattern);
    for (const use of uses) {
      const { parent } = use;
      if (ts.isCallExpression(parent) && parent.expression === use) {
        return {
          kind: 'function',
          parameters: parent.arguments.map(() => UNKNOWN),
          result: UNKNOWN,
        };
      }
      if (ts.isPropertyAccessExpression(parent) && parent.expression === use) {
        const { text } = parent.name;
        fields.set(text, [...(fields.get(text) ?? []), parent]);
        const [first] = ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
        const isVisited = ELEMENT_WISE.test(text) && first && ts.isFunctionLike(first);
        const element = isVisited && first.parameters[text.startsWith('reduce') ? 1 : 0];
        if (element) elements.push(...this.usesOf(element, depth + 1));
      } else if (ts.isElementAccessExpression(parent) && parent.expression === use) {
        seen.add('list');
        elements.push(...this.withOnward([parent], depth + 1));
      } else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
        seen.add('list');
        elements.push(...this.usesOf(parent.initializer.declarations[0], depth + 1));
      } else if (ts.isVariableDeclaration(parent)) takeApart(parent.name);
      else seen.add(roleOf(use));
    }
    const names = [...fields.keys()];
    const only = (own: object, other: object) => names.some((n) => has(own, n) && !has(other, n));
    const element = (): Shape => this.ofUses(elements, depth + 1);
    const isBuiltIn = (name: string): boolean =>
      name in [] || name in String.prototype || name in Number.prototype;
    if (only(String.prototype, Array.prototype) && names.every(isBuiltIn)) return STRING;
    if (seen.has('dictionary')) return { kind: 'dictionary', key: STRING, value: element() };
    if (names.includes('get') || names.includes('set'))
      return { kind: 'map', key: UNKNOWN, value: UNKNOWN };
    if (names.includes('has') || names.includes('add')) return { kind: 'set', element: UNKNOWN };
    if (names.some((name) => /^(get|set)[A-Z]/.test(name) && has(Date.prototype, name)))
      return { kind: 'date' };
    if (!names.every(isBuiltIn)) {
      const shapeOf = (name: string) =>
        this.ofUses(this.withOnward(fields.get(name) ?? [], depth + 1), depth + 1);
      return recordOf(Object.fromEntries(names.map((name) => [name, shapeOf(name)])));
    }
    if (only(Array.prototype, String.prototype) || seen.has('array')) return arrayOf(element());
    if (
      seen.has('list') ||
      names.some((name) => name !== 'toString' && has(Array.prototype, name))
    ) {
      return seen.has('string') || elements.some((use) => roleOf(use) === 'string')
        ? STRING
        : arrayOf(element());
    }
    if (seen.has('number') || only(Number.prototype, String.prototype)) return NUMBER;
    if (seen.has('string')) return STRING;
    return seen.size === 1 && seen.has('condition') ? BOOLEAN : UNKNOWN;
  }
}

function roleOf(use: TS.Node): string {
  const { parent } = use;
  if (ts.isSpreadElement(parent)) return 'list';
  if (ts.isForInStatement(parent) || ts.isSpreadAssignment(parent)) return 'dictionary';
  if (
    ts.isIfStatement(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === use)
  ) {
    return 'condition';
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === Kind.ExclamationToken ? 'condition' : 'number';
  }
  if (ts.isCallExpression(parent)) {
    const callee = parent.expression.getText();
    if (/^Object\.(keys|values|entries)$/.test(callee)) return 'dictionary';
    if (/^(parseInt|parseFloat|JSON\.parse)$|\.(test|exec)$/.test(callee)) return 'string';
    if (/^(Math\.|Number\.is)/.test(callee)) return 'number';
    if (callee === 'Array.isArray') return 'array';
  }
  if (!ts.isBinaryExpression(parent)) {
    const test =
      ts.isTypeOfExpression(parent) && /['"](string|number)['"]/.exec(parent.parent.getText());
    return test ? test[1] : 'other';
  }
  const operator = parent.operatorToken.getText();
  const other = parent.left === use ? parent.right : parent.left;
  if (ARITHMETIC.test(operator) || ts.isNumericLiteral(other)) return 'number';
  return ts.isStringLiteralLike(other) && /^[=!<>]/.test(operator) && operator !== '='
    ? 'string'
    : 'other';
}
