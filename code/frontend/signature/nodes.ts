// Lists and trees of records, in code that gives them no type.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { implementationOf } from '../program/functions.js';
import { declarationsOf } from '../program/reach.js';
import { nodesIn } from '../program/syntax.js';
import { withKnown } from './rewrite.js';
import { arrayOf, type Field, NULL, NUMBER, type Shape, unionOf } from './shape.js';
import type { Usage } from './usage.js';

type Access = TS.PropertyAccessExpression;

const USUAL_LINK = /^(next|left|right)$/;
const CHILDREN = 'children';

/** The kind of record that the code walks through. */
export class Nodes {
  private constructor(
    /** A node, or `null` if that is how a walk ends. */
    readonly shape: Shape,
    private readonly links: ReadonlySet<string>,
  ) {}

  static in(code: readonly TS.Node[], usage: Usage, checker: TS.TypeChecker): Nodes | undefined {
    const accesses = code
      .flatMap(nodesIn)
      .filter(ts.isPropertyAccessExpression)
      .filter(({ name, expression }) => !(name.text in []) && !isThis(expression))
      .filter(({ expression }) => checker.getTypeAtLocation(expression).flags & ts.TypeFlags.Any);
    const isPlain = (name: string): boolean =>
      /^(unknown|boolean|record)$/.test(usage.ofAll(named(name, accesses)).kind);
    const isLink = (access: Access): boolean => {
      const { text } = access.name;
      const next = holderOf(access, checker);
      const isFollowed = named(text, accesses).some((one) => one.expression.getText() === next);
      return text === CHILDREN || ((isFollowed || USUAL_LINK.test(text)) && isPlain(text));
    };
    const steps = accesses.filter(isLink);
    if (steps.length === 0) return undefined;

    const links = new Set(steps.map(({ name }) => name.text));
    const holders = new Set(steps.flatMap((step) => [step.getText(), step.expression.getText()]));
    const own = accesses.filter(({ expression }) => holders.has(expression.getText()));
    const data = [...new Set(own.map(({ name }) => name.text))].filter((name) => !links.has(name));
    const fields: Field[] = [];
    const node: Shape = { kind: 'record', name: 'Node', fields, isGuessed: true };
    const link = unionOf([node, NULL]);
    const add = (name: string, shape: Shape) => fields.push({ name, shape, isOptional: false });
    for (const name of data) add(name, withKnown(usage.ofAll(named(name, own)), NUMBER));
    // Without any data, nothing could be said of the order of the nodes.
    if (data.length === 0) add('value', NUMBER);
    for (const name of links) add(name, name === CHILDREN ? arrayOf(node) : link);
    return new Nodes(links.has(CHILDREN) ? node : link, links);
  }

  /** With a node for each record that has a link. */
  within(used: Shape): Shape {
    if (used.kind === 'array') return arrayOf(this.within(used.element));
    if (used.kind !== 'record') return used;
    if (used.fields.some(({ name }) => this.links.has(name))) return this.shape;
    const fields = used.fields.map((field) => ({ ...field, shape: this.within(field.shape) }));
    return { ...used, fields };
  }
}

function named(name: string, accesses: readonly Access[]): Access[] {
  return accesses.filter((access) => access.name.text === name);
}

function isThis({ kind }: TS.Node): boolean {
  return kind === ts.SyntaxKind.ThisKeyword;
}

/** What the code calls the value from then on, as in `at = at.parent` or `depth(node.parent)`. */
function holderOf(access: Access, checker: TS.TypeChecker): string | undefined {
  const { parent } = access;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken)
    return parent.right === access ? parent.left.getText() : undefined;
  if (!ts.isCallExpression(parent) || !ts.isIdentifier(parent.expression)) return undefined;
  const [callee] = declarationsOf(parent.expression, checker);
  const helper = callee && implementationOf(callee, checker);
  return helper?.parameters[parent.arguments.indexOf(access)]?.name.getText();
}
