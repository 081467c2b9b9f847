import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import { hasReceiver } from '../../frontend/program/members.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import { constantIn } from '../fuzzer/literals.js';
import { isRounded, isValidation, ROUNDING, shareIn } from './guards.js';
import { countsIn, integersIn, validatedBy } from './integer-uses.js';
import { betweenIntegers, clampedToUnit } from './intervals.js';
import { ADDITIVE, CLOSED, Taint } from './taint.js';

const { SyntaxKind: Kind } = ts;

const CONTINUOUS = /^Math\.(a?(sin|cos|tan)h?|atan2|exp|expm1|log1p|hypot|fround)$/;
const OF_ONE_UNIT = /^([-+]=?|[<>]=?|[=!]==?)$/;

/** What the text of a function says of the numbers in its parameters, which go by position. */
export class NumberUses {
  /** `this` has no declaration. */
  private readonly parameters: readonly (TS.ParameterDeclaration | undefined)[];
  private readonly taint: Taint;

  constructor(
    private readonly project: Project,
    private readonly subject: Subject,
  ) {
    const { implementation } = subject;
    const own = implementation?.parameters.filter((p) => p.name.getText() !== 'this') ?? [];
    this.parameters = hasReceiver(subject) ? [undefined, ...own] : own;
    const nodes = implementation ? codeOf(project, subject).flatMap(nodesIn) : [];
    this.taint = new Taint(project, nodes, this.parameters, CLOSED);
  }

  /** Those to which the code does something that would be pointless for an integer, and their like. */
  fractional(): number[] {
    const validated = this.parameters.map(
      (one) => one && validatedBy(one.parent).includes(one.name.getText()),
    );
    const signs = this.signs()
      .map((sources) => [...new Set(sources)].filter((position) => !validated[position]))
      .filter((sources) => sources.length > 0);
    if (signs.length === 0) return [];
    // One fraction explains `Math.floor(p * n)`, so a sign of several is only heeded if none is known.
    const sure = signs.filter((sources) => sources.length === 1).flat();
    const counts = this.counts();
    const likely = signs
      .filter((sources) => !sources.some((position) => sure.includes(position)))
      .flatMap((sources) => {
        const others = sources.filter((position) => !counts.has(position));
        return others.length > 0 ? others : sources;
      });
    return this.withTheirLike([...sure, ...likely]);
  }

  /** With those that are added to one of them, or compared with one, unless they count something. */
  withTheirLike(fractional: readonly number[]): number[] {
    const { taint, project, parameters } = this;
    const terms = new Taint(project, taint.nodes, parameters, ADDITIVE);
    const groups = taint.nodes.map(operandsOfOneUnit).filter((group) => group.length > 1);
    const [found, counts] = [new Set(fractional), this.counts()];
    const isFractional = (operand: TS.Expression): boolean =>
      taint.sourcesOf(operand).some((position) => found.has(position));
    for (let known = 0; known < found.size; ) {
      known = found.size;
      const operands = groups.filter((group) => group.some(isFractional)).flat();
      for (const position of operands.flatMap((operand) => terms.sourcesOf(operand)))
        if (!counts.has(position)) found.add(position);
    }
    return [...found].sort((a, b) => a - b);
  }

  /** Those that are used as a place in a list, or refused unless they are integers. */
  integers(): Set<number> {
    return this.sourcesOfAll(integersIn);
  }

  /** The same, and those that are used as a number of times, digits or bits. */
  counts(): Set<number> {
    return this.sourcesOfAll((node) => [...integersIn(node), ...countsIn(node)]);
  }

  private sourcesOfAll(partsOf: (node: TS.Node) => readonly TS.Expression[]): Set<number> {
    const { taint } = this;
    return new Set(taint.nodes.flatMap(partsOf).flatMap((part) => taint.sourcesOf(part)));
  }

  /** For each sign of a fraction, the parameters that it could come from. */
  private signs(): number[][] {
    const { taint, project, parameters } = this;
    const { implementation } = this.subject;
    if (!implementation) return [];
    const isCounting = countsWithNumbers(project, implementation);
    const signsIn = (node: TS.Node): TS.Expression[][] => [
      [shareIn(node) ?? []].flat(),
      betweenIntegers(node, taint),
      treatedAsFractions(node, taint, isCounting),
    ];
    return [
      ...parameters.map((one, i) =>
        one?.initializer && taint.isFraction(one.initializer) ? [i] : [],
      ),
      ...[...taint.nodes.flatMap(signsIn), ...clampedToUnit(taint).map((one) => [one])].map(
        (parts) => parts.flatMap((part) => taint.sourcesOf(part)),
      ),
    ];
  }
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

/** The operands that the node rounds, scales by a fraction, compares with one, or the like. */
function treatedAsFractions(node: TS.Node, taint: Taint, isCounting: boolean): TS.Expression[] {
  if (ts.isCallExpression(node)) {
    const callee = node.expression.getText();
    if (CONTINUOUS.test(callee)) return [...node.arguments];
    if (ts.isPropertyAccessExpression(node.expression) && /\.to(Fixed|Precision)$/.test(callee))
      return [node.expression.expression];
    if (/\.setFloat(32|64)$/.test(callee)) return node.arguments.slice(1, 2);
    const isRounding = ROUNDING.test(callee) && !isCounting && !isValidation(node);
    return isRounding ? node.arguments.slice(0, 1) : [];
  }
  if (!ts.isBinaryExpression(node) || isValidation(node)) return [];
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === Kind.PercentToken && constantIn(right) === 1) return [left];
  // `n ** 0.5` and `Math.floor(n * 0.75)` are at home among integers.
  if (operatorToken.kind === Kind.AsteriskAsteriskToken || isRounded(node)) return [];
  return taint.isFraction(right) ? [left] : taint.isFraction(left) ? [right] : [];
}

function operandsOfOneUnit(node: TS.Node): readonly TS.Expression[] {
  if (ts.isCallExpression(node))
    return /^Math\.(min|max)$/.test(node.expression.getText()) ? node.arguments : [];
  const isOfOneUnit = ts.isBinaryExpression(node) && OF_ONE_UNIT.test(node.operatorToken.getText());
  return isOfOneUnit ? [node.left, node.right] : [];
}
