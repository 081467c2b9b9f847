import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { implementationOf, nodesIn, type Subject, unwrapped } from '../program/functions.js';
import type { Project } from '../program/project.js';
import { codeOf, declarationsOf } from '../program/reach.js';
import { isRounded, isValidation, ROUNDING, shareIn } from './idioms.js';
import { constantIn } from './literals.js';

const { SyntaxKind: Kind } = ts;

const CONTINUOUS = /^Math\.(a?(sin|cos|tan)h?|atan2|exp|expm1|log1p|hypot|fround)$/;
const KEEPING = /^(Math\.(abs|min|max)|Number)$/;
const CLOSED = [Kind.PlusToken, Kind.MinusToken, Kind.AsteriskToken, Kind.QuestionQuestionToken];

/** Whether the code does something to an argument that would be pointless for an integer. */
export function expectsFractions(project: Project, subject: Subject): boolean {
  const { implementation } = subject;
  if (!implementation) return false;
  if (ROUNDING.test(`Math.${subject.name}`)) return true;
  const isCounting = countsWithNumbers(project, implementation);
  const flow = new Flow(project, codeOf(project, subject).flatMap(nodesIn), implementation);
  return (
    implementation.parameters.some(
      ({ initializer }) => initializer && flow.isFraction(initializer),
    ) || flow.nodes.some((node) => flow.showsFractions(node, isCounting))
  );
}

/** A function from lists or texts to anything but numbers rounds only to get an index or a count. */
function countsWithNumbers({ checker }: Project, code: TS.FunctionLikeDeclaration): boolean {
  const result = checker.getSignatureFromDeclaration(code)?.getReturnType();
  const types = code.parameters.map((one) => checker.typeToString(checker.getTypeAtLocation(one)));
  const isGeneric = (type: string): boolean =>
    code.typeParameters?.some(({ name }) => type.includes(`${name.text}[]`)) ?? false;
  const hasItems = types.some(isGeneric) || types[0] === 'string';
  return hasItems && !!result && !/\b(number|any)\b/.test(checker.typeToString(result));
}

/** Follows the arguments through the operations that keep an integer an integer. */
class Flow {
  private readonly holders = new Set<TS.Node>();

  constructor(
    private readonly project: Project,
    readonly nodes: readonly TS.Node[],
    implementation: TS.FunctionLikeDeclaration,
  ) {
    for (const parameter of implementation.parameters) this.hold(parameter);
    for (let known = 0; known < this.holders.size; ) {
      known = this.holders.size;
      for (const node of nodes) this.follow(node);
    }
  }

  showsFractions(node: TS.Node, isCounting: boolean): boolean {
    if (this.isGiven(shareIn(node))) return true;
    if (ts.isCallExpression(node)) {
      const callee = node.expression.getText();
      if (CONTINUOUS.test(callee)) return node.arguments.some((arg) => this.isGiven(arg));
      if (ts.isPropertyAccessExpression(node.expression) && /\.to(Fixed|Precision)$/.test(callee)) {
        return this.isGiven(node.expression.expression);
      }
      if (/\.setFloat(32|64)$/.test(callee))
        return node.arguments.slice(1, 2).some((arg) => this.isGiven(arg));
      return (
        ROUNDING.test(callee) &&
        !isCounting &&
        this.isGiven(node.arguments[0]) &&
        !isValidation(node)
      );
    }
    if (!ts.isBinaryExpression(node) || isValidation(node)) return false;
    const { left, right, operatorToken } = node;
    if (operatorToken.kind === Kind.PercentToken && constantIn(right) === 1)
      return this.isGiven(left);
    // `n ** 0.5` and `Math.floor(n * 0.75)` are at home among integers.
    if (operatorToken.kind === Kind.AsteriskAsteriskToken || isRounded(node)) return false;
    return (
      (this.isFraction(right) && this.isGiven(left)) ||
      (this.isFraction(left) && this.isGiven(right))
    );
  }

  isFraction(given: TS.Expression, depth = 0): boolean {
    const node = unwrapped(given);
    const constant = constantIn(node);
    if (constant !== undefined) return Number.isFinite(constant) && !Number.isInteger(constant);
    if (ts.isPropertyAccessExpression(node))
      return /^(Math\.PI|Number\.EPSILON)$/.test(node.getText());
    if (ts.isBinaryExpression(node)) {
      const isScaling = [Kind.AsteriskToken, Kind.SlashToken].includes(node.operatorToken.kind);
      return isScaling && [node.left, node.right].some((side) => this.isFraction(side, depth));
    }
    const [declaration] = ts.isIdentifier(node) && depth < 3 ? this.declarationsOf(node) : [];
    const value = declaration && ts.isVariableDeclaration(declaration) && declaration.initializer;
    return Boolean(value) && this.isFraction(value as TS.Expression, depth + 1);
  }

  /** Whether it would be an integer if the arguments were, and need not be one otherwise. */
  private isGiven(given: TS.Expression | undefined): boolean {
    const node = given && unwrapped(given);
    if (!node) return false;
    if (ts.isIdentifier(node)) return this.declarationsOf(node).some((d) => this.holders.has(d));
    if (ts.isPropertyAccessExpression(node)) {
      return !/^(length|size)$/.test(node.name.text) && this.isGiven(node.expression);
    }
    if (ts.isElementAccessExpression(node) || ts.isSpreadElement(node)) {
      return this.isGiven(node.expression);
    }
    if (ts.isArrayLiteralExpression(node)) return node.elements.some((item) => this.isGiven(item));
    if (ts.isPrefixUnaryExpression(node)) {
      return node.operator === Kind.MinusToken && this.isGiven(node.operand);
    }
    if (ts.isCallExpression(node)) {
      return KEEPING.test(node.expression.getText()) && node.arguments.some((a) => this.isGiven(a));
    }
    if (!ts.isBinaryExpression(node) || !CLOSED.includes(node.operatorToken.kind)) return false;
    const sides = [node.left, node.right];
    const isInexact = (side: TS.Expression): boolean =>
      this.isFraction(side) || /\/|Math\.(random|sqrt|log)/.test(side.getText());
    return !sides.some(isInexact) && sides.some((side) => this.isGiven(side));
  }

  private follow(node: TS.Node): void {
    if (ts.isVariableDeclaration(node)) {
      const loop = node.parent.parent;
      const source = ts.isForOfStatement(loop) ? loop.expression : node.initializer;
      if (!this.holders.has(node) && this.isGiven(source)) this.hold(node);
    }
    if (!ts.isCallExpression(node)) return;
    const callee = node.expression;
    const [first] = node.arguments;
    if (ts.isPropertyAccessExpression(callee) && first && ts.isFunctionLike(first)) {
      const element = first.parameters[callee.name.text.startsWith('reduce') ? 1 : 0];
      if (element && this.isGiven(callee.expression)) this.hold(element);
    }
    const [declaration] = ts.isIdentifier(callee) ? this.declarationsOf(callee) : [];
    const helper = declaration && implementationOf(declaration, this.project.checker);
    for (const [i, parameter] of helper?.parameters.entries() ?? []) {
      if (this.isGiven(node.arguments[i])) this.hold(parameter);
    }
  }

  private hold(declaration: TS.ParameterDeclaration | TS.VariableDeclaration): void {
    this.holders.add(declaration);
    for (const part of nodesIn(declaration.name))
      if (ts.isBindingElement(part)) this.holders.add(part);
  }

  private declarationsOf(name: TS.Node): TS.Declaration[] {
    return declarationsOf(name, this.project.checker);
  }
}
