import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { implementationOf } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { declarationsOf } from '../../frontend/program/reach.js';
import { nodesIn, unwrapped } from '../../frontend/program/syntax.js';
import { constantIn } from '../fuzzer/literals.js';

const { SyntaxKind: Kind } = ts;

const KEEPING = /^(Math\.(abs|min|max)|Number)$/;

/** The operators whose result is in the unit of both operands. */
export const ADDITIVE = [Kind.PlusToken, Kind.MinusToken, Kind.QuestionQuestionToken];
/** The operators that give an integer for integers. */
export const CLOSED = [...ADDITIVE, Kind.AsteriskToken];

/** A taint analysis: follows each parameter through some operators, into variables and helpers. */
export class Taint {
  private readonly holders = new Map<TS.Node, Set<number>>();
  private size = 0;

  constructor(
    private readonly project: Project,
    readonly nodes: readonly TS.Node[],
    parameters: readonly (TS.ParameterDeclaration | undefined)[],
    private readonly operators: readonly TS.SyntaxKind[],
  ) {
    for (const [position, parameter] of parameters.entries())
      if (parameter) this.hold(parameter, [position]);
    for (let known = 0; known < this.size; ) {
      known = this.size;
      for (const node of nodes) this.follow(node);
    }
  }

  /** The positions of the parameters that it is made of. None, if it need not be an integer when they are. */
  sourcesOf(given: TS.Expression | undefined): number[] {
    const node = given && unwrapped(given);
    const ofAll = (parts: readonly TS.Expression[]) => parts.flatMap((one) => this.sourcesOf(one));
    if (!node) return [];
    if (ts.isIdentifier(node))
      return this.declarationsOf(node).flatMap((one) => [...(this.holders.get(one) ?? [])]);
    if (ts.isPropertyAccessExpression(node))
      return /^(length|size)$/.test(node.name.text) ? [] : this.sourcesOf(node.expression);
    if (ts.isElementAccessExpression(node) || ts.isSpreadElement(node))
      return this.sourcesOf(node.expression);
    if (ts.isArrayLiteralExpression(node)) return ofAll(node.elements);
    if (ts.isPrefixUnaryExpression(node))
      return node.operator === Kind.MinusToken ? this.sourcesOf(node.operand) : [];
    if (ts.isCallExpression(node))
      return KEEPING.test(node.expression.getText()) ? ofAll(node.arguments) : [];
    if (!ts.isBinaryExpression(node) || !this.operators.includes(node.operatorToken.kind))
      return [];
    const sides = [node.left, node.right];
    const isInexact = (side: TS.Expression): boolean =>
      this.isFraction(side) || /\/|Math\.(random|sqrt|log)/.test(side.getText());
    return sides.some(isInexact) ? [] : ofAll(sides);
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
    const value = depth < 3 && this.variableOf(node)?.initializer;
    return Boolean(value) && this.isFraction(value as TS.Expression, depth + 1);
  }

  /** The value of a number that is written out, or of a `const` that is given one. */
  constantOf(given: TS.Expression): number | undefined {
    const node = unwrapped(given);
    const variable = this.variableOf(node);
    const isConst = variable && ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const;
    return constantIn(isConst && variable.initializer ? unwrapped(variable.initializer) : node);
  }

  /** The function of the project that is called by its name. */
  helperOf({ expression: callee }: TS.CallExpression): TS.FunctionLikeDeclaration | undefined {
    const [declaration] = ts.isIdentifier(callee) ? this.declarationsOf(callee) : [];
    return declaration && implementationOf(declaration, this.project.checker);
  }

  private follow(node: TS.Node): void {
    if (ts.isVariableDeclaration(node)) {
      const loop = node.parent.parent;
      const source = ts.isForOfStatement(loop) ? loop.expression : node.initializer;
      this.hold(node, this.sourcesOf(source));
    }
    if (!ts.isCallExpression(node)) return;
    const callee = node.expression;
    const [first] = node.arguments;
    if (ts.isPropertyAccessExpression(callee) && first && ts.isFunctionLike(first)) {
      const element = first.parameters[callee.name.text.startsWith('reduce') ? 1 : 0];
      if (element) this.hold(element, this.sourcesOf(callee.expression));
    }
    for (const [i, parameter] of this.helperOf(node)?.parameters.entries() ?? [])
      this.hold(parameter, this.sourcesOf(node.arguments[i]));
  }

  private hold(
    declaration: TS.ParameterDeclaration | TS.VariableDeclaration,
    sources: readonly number[],
  ): void {
    if (sources.length === 0) return;
    const held = this.holders.get(declaration) ?? new Set();
    this.size -= held.size;
    for (const source of sources) held.add(source);
    this.size += held.size;
    for (const holder of [declaration, ...nodesIn(declaration.name).filter(ts.isBindingElement)])
      this.holders.set(holder, held);
  }

  private variableOf(node: TS.Node): TS.VariableDeclaration | undefined {
    const [declaration] = ts.isIdentifier(node) ? this.declarationsOf(node) : [];
    return declaration && ts.isVariableDeclaration(declaration) ? declaration : undefined;
  }

  private declarationsOf(name: TS.Node): TS.Declaration[] {
    return declarationsOf(name, this.project.checker);
  }
}
