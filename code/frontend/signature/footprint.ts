// Which properties of its arguments a function can depend on, as far as its text shows.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import type { Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import { codeOf, declarationsOf, MOST_DECLARATIONS } from '../program/reach.js';
import { isInPackage } from '../program/sources.js';
import { isLookedUp, nodesIn } from '../program/syntax.js';

const REFLECTS = /^(Object|Reflect|JSON|structuredClone|hasOwnProperty)$/;
const LOOKS_UP = /\.(is|includes|indexOf|lastIndexOf|has|add|get|set|delete)$/;
const OBJECTS = ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive;

export class Footprint {
  private words?: ReadonlySet<string>;
  private reflects?: boolean;

  /** `claims` are the properties to be checked, which read fields too. */
  constructor(
    private readonly project: Project,
    private readonly subject: Subject,
    private readonly claims: readonly string[] = [],
  ) {}

  /** Whether a name or a string in the code, or a word in a claim, spells it. */
  mentions(name: string): boolean {
    this.words ??= new Set([
      ...this.nodes.flatMap((node) =>
        ts.isIdentifier(node) || ts.isStringLiteralLike(node) ? node.text : [],
      ),
      ...this.claims.flatMap((claim) => claim.match(/[\p{ID_Continue}$]+/gu) ?? []),
    ]);
    return this.words.has(name);
  }

  /** The strings in the code that match. */
  stringsLike(pattern: RegExp): string[] {
    const texts = this.nodes.filter(ts.isStringLiteralLike).map(({ text }) => text);
    return [...new Set(texts)].filter((text) => pattern.test(text));
  }

  /** Whether it may meet properties that it does not mention, as a spread or a package may. */
  get isReflective(): boolean {
    this.reflects ??=
      codeOf(this.project, this.subject).length >= MOST_DECLARATIONS ||
      this.nodes.some((node) => this.isReflection(node));
    return this.reflects;
  }

  /** Whether it may tell an object from an equal one, as `===` does. */
  get comparesIdentity(): boolean {
    const { checker } = this.project;
    const isObject = (node: TS.Node): boolean => {
      const type = checker.getTypeAtLocation(node);
      const bound = checker.getBaseConstraintOfType(type) ?? type;
      return (bound.isUnion() ? bound.types : [bound]).some((one) =>
        (one.isIntersection() ? one.types : [one]).every(({ flags }) => flags & OBJECTS),
      );
    };
    return this.nodes.some((node) => {
      const operands = operandsByIdentity(node, this.project);
      return (
        operands.length > 0 && !operands.some(ts.isLiteralExpression) && operands.every(isObject)
      );
    });
  }

  private get nodes(): TS.Node[] {
    return codeOf(this.project, this.subject).flatMap(nodesIn);
  }

  private isReflection(node: TS.Node): boolean {
    if (ts.isBindingElement(node))
      return node.dotDotDotToken !== undefined && ts.isObjectBindingPattern(node.parent);
    if (ts.isElementAccessExpression(node)) {
      const { flags } = this.project.checker.getTypeAtLocation(node.argumentExpression);
      return !(flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.StringLiteral));
    }
    if (ts.isIdentifier(node)) return REFLECTS.test(node.text) || this.isUnread(node);
    return (
      ts.isSpreadAssignment(node) ||
      ts.isForInStatement(node) ||
      ts.isComputedPropertyName(node) ||
      (node.kind === ts.SyntaxKind.InKeyword && !ts.isStringLiteralLike(node.parent.getChildAt(0)))
    );
  }

  /** From a package or from a whole module, into which `codeOf` does not look. */
  private isUnread(name: TS.Identifier): boolean {
    if (!isLookedUp(name) || ts.findAncestor(name, ts.isTypeNode)) return false;
    const { project } = this;
    return declarationsOf(name, project.checker).some(
      (one) =>
        ts.isSourceFile(one) ||
        (!project.isLibrary(one) && isInPackage(one.getSourceFile().fileName)),
    );
  }
}

function operandsByIdentity(node: TS.Node, project: Project): readonly TS.Node[] {
  if (ts.isBinaryExpression(node))
    return /^[=!]==?$/.test(node.operatorToken.getText()) ? [node.left, node.right] : [];
  if (!ts.isCallExpression(node) || !LOOKS_UP.test(node.expression.getText())) return [];
  const isStandard = declarationsOf(node.expression, project.checker).some(project.isLibrary);
  return isStandard ? node.arguments.slice(0, 1) : [];
}
