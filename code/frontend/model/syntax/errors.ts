import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import type { Path } from '../state/path.js';
import { isComparable } from '../types/types.js';
import { evaluate } from './expressions.js';
import { classNamed, globalName } from './names.js';

const STANDARD = /^(|Type|Range|Syntax|Reference|Eval|URI)Error$/;

/**
 * The class of what is thrown, if it is an error made of primitives, which are then evaluated.
 * Only a comparison needs to know, or code that goes on after the throw.
 */
export function errorOf(thrown: TS.Expression, path: Path): string | undefined {
  const isMade = ts.isNewExpression(thrown) || ts.isCallExpression(thrown);
  if (!isMade || !(path.unit.isCompared || path.around.caught)) return undefined;
  const own = ts.isNewExpression(thrown) ? classNamed(thrown.expression, path) : undefined;
  const parent = own?.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  const standard = globalName(parent?.types[0].expression ?? thrown.expression, path);
  if (!standard || !STANDARD.test(standard) || (own && !onlyStores(own))) return undefined;
  const args = thrown.arguments?.map((one) => evaluate(one, path)) ?? [];
  if (!args.every(({ type }) => isComparable(type))) return undefined;
  return own ? `${own.name?.text} extends ${standard}` : standard;
}

/** Whether making an instance only passes on and stores its arguments, and so cannot throw another error. */
function onlyStores({ members, modifiers }: TS.ClassDeclaration): boolean {
  const isHarmless = (member: TS.ClassElement): boolean => {
    if (ts.isPropertyDeclaration(member))
      return !member.initializer || isPlain(member.initializer, []);
    if (!ts.isConstructorDeclaration(member)) return ts.isMethodDeclaration(member);
    const { parameters, body } = member;
    const names = parameters.map(({ name }) => name.getText());
    const [first, ...rest] =
      body?.statements.map((one) => ts.isExpressionStatement(one) && one.expression) ?? [];
    const isStore = (node: TS.Expression | false): boolean =>
      node &&
      ts.isBinaryExpression(node) &&
      /^this\.\w+=$/.test(node.left.getText() + node.operatorToken.getText()) &&
      isPlain(node.right, names);
    return (
      parameters.every(
        ({ name, initializer }) =>
          ts.isIdentifier(name) && (!initializer || isPlain(initializer, [])),
      ) &&
      first &&
      ts.isCallExpression(first) &&
      first.expression.kind === ts.SyntaxKind.SuperKeyword &&
      first.arguments.every((one) => isPlain(one, names)) &&
      rest.every(isStore)
    );
  };
  return !modifiers?.some(ts.isDecorator) && members.every(isHarmless);
}

function isPlain(node: TS.Expression, parameters: readonly string[]): boolean {
  if (ts.isTemplateExpression(node))
    return node.templateSpans.every(({ expression }) => isPlain(expression, parameters));
  return ts.isIdentifier(node)
    ? parameters.includes(node.text)
    : ts.isStringLiteralLike(node) || ts.isNumericLiteral(node);
}
