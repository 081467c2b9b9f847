// Which properties of its arguments a function can depend on, as far as its text shows.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import type { Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import { codeOf, declarationsOf } from '../program/reach.js';
import { isInPackage } from '../program/sources.js';
import { isLookedUp, nodesIn } from '../program/syntax.js';

const REFLECTS = /^(Object|Reflect|JSON|structuredClone|hasOwnProperty)$/;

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

  /** Whether it may meet properties that it does not mention, as a spread or a package may. */
  get isReflective(): boolean {
    this.reflects ??= this.nodes.some((node) => this.isReflection(node));
    return this.reflects;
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
    if (ts.isIdentifier(node)) return REFLECTS.test(node.text) || this.isFromPackage(node);
    return (
      ts.isSpreadAssignment(node) ||
      ts.isForInStatement(node) ||
      ts.isComputedPropertyName(node) ||
      (node.kind === ts.SyntaxKind.InKeyword && !ts.isStringLiteralLike(node.parent.getChildAt(0)))
    );
  }

  private isFromPackage(name: TS.Identifier): boolean {
    if (!isLookedUp(name) || ts.findAncestor(name, ts.isTypeNode)) return false;
    const { project } = this;
    return declarationsOf(name, project.checker).some(
      (one) => !project.isLibrary(one) && isInPackage(one.getSourceFile().fileName),
    );
  }
}
