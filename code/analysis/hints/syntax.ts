// The forms of code from which hints are taken.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { unwrapped } from '../../frontend/program/syntax.js';

export function isAside(node: TS.Node): boolean {
  return (
    ts.findAncestor(
      node,
      (up) =>
        ts.isThrowStatement(up) ||
        ts.isTypeNode(up) ||
        (ts.isBinaryExpression(up) && ts.isTypeOfExpression(up.left)),
    ) !== undefined
  );
}

export function isTest(node: TS.Node): boolean {
  const { parent } = node;
  return (
    (ts.isIfStatement(parent) && parent.expression === node) ||
    (ts.isArrowFunction(parent) && parent.body === node)
  );
}

function isAssignment(node: TS.Node): boolean {
  const { FirstAssignment, LastAssignment } = ts.SyntaxKind;
  const sign = ts.isBinaryExpression(node) ? node.operatorToken.kind : 0;
  return sign >= FirstAssignment && sign <= LastAssignment;
}

export function isWorthReading(node: TS.Node): node is TS.Expression {
  if (isAssignment(node)) return false;
  return (
    isTest(node) ||
    [
      ts.isBinaryExpression,
      ts.isPrefixUnaryExpression,
      ts.isCallExpression,
      ts.isConditionalExpression,
      ts.isTemplateExpression,
      ts.isElementAccessExpression,
    ].some((is) => is(node))
  );
}

export function accessTo(element: TS.BindingElement): string {
  const { parent, propertyName = element.name, dotDotDotToken } = element;
  if (ts.isObjectBindingPattern(parent)) return `.${propertyName.getText()}`;
  const index = parent.elements.indexOf(element);
  return dotDotDotToken ? `.slice(${index})` : `[${index}]`;
}

/** What a function returns, if all it does besides is name some constants. */
export function returnedBy({ body }: TS.FunctionLikeDeclaration): TS.Expression | undefined {
  if (!body || !ts.isBlock(body)) return body;
  const last = body.statements.at(-1);
  const isPlain = body.statements.slice(0, -1).every(ts.isVariableStatement);
  return last && isPlain && ts.isReturnStatement(last) ? last.expression : undefined;
}

export function isSetOfList(
  node: TS.Node,
): node is TS.NewExpression & { arguments: readonly [TS.Expression] } {
  return (
    ts.isNewExpression(node) && node.expression.getText() === 'Set' && node.arguments?.length === 1
  );
}

/** The callback and its term, if the arguments are those of `reduce((sum, x) => sum + term, 0)`. */
export function sumIn({ arguments: [step, start] }: TS.CallExpression) {
  if (start?.getText() !== '0' || !ts.isArrowFunction(step) || step.parameters.length < 2) return;
  const returned = returnedBy(step);
  const body = returned && unwrapped(returned);
  const isAdding = body && isSum(body) && body.left.getText() === step.parameters[0].name.getText();
  return isAdding ? { step, term: body.right } : undefined;
}

export function isSum(node: TS.Node): node is TS.BinaryExpression & { readonly isSum?: true } {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
}

/** As the callback of `xs.filter(Boolean)`. */
export function isConversion(node?: TS.Node): node is TS.Identifier {
  return node !== undefined && ts.isIdentifier(node) && /^(Boolean|Number|String)$/.test(node.text);
}

/** The pieces of `Object.entries(table).map(([key, value]) => body)`, or of `every` or `some`. */
export function entriesIn({ expression: method, arguments: [step] }: TS.CallExpression) {
  if (!ts.isPropertyAccessExpression(method) || !/^(map|every|some)$/.test(method.name.text))
    return;
  const { expression: list } = method;
  if (!ts.isCallExpression(list) || list.expression.getText() !== 'Object.entries') return;
  const [table] = list.arguments;
  const pattern = step && ts.isArrowFunction(step) ? step.parameters[0]?.name : undefined;
  const body = pattern && returnedBy(step as TS.ArrowFunction);
  if (!table || !body || !ts.isArrayBindingPattern(pattern)) return;
  return { table, parts: pattern.elements.slice(0, 2), body };
}

/** What `[...xs]` lists, unless that is a string, which it takes apart. */
export function copiedBy(node: TS.Node, checker: TS.TypeChecker): TS.Expression | undefined {
  const [item, ...more] = ts.isArrayLiteralExpression(node) ? node.elements : [];
  const list = item && more.length === 0 && ts.isSpreadElement(item) ? item.expression : undefined;
  return list && (isSetOfList(list) || checker.isArrayType(checker.getTypeAtLocation(list)))
    ? list
    : undefined;
}

export interface ListLoop {
  readonly list: TS.Expression;
  readonly element?: TS.VariableDeclaration | TS.ParameterDeclaration;
  readonly index?: TS.VariableDeclaration | TS.ParameterDeclaration;
  readonly body: TS.Statement | TS.Expression;
  readonly isOverKeys?: boolean;
  /** Whether `return` only ends a turn. */
  readonly isCallback?: boolean;
}

/** The pieces of a statement that visits each element of a list in order. */
export function loopIn(node: TS.Statement): ListLoop | undefined {
  if (ts.isExpressionStatement(node) && ts.isCallExpression(node.expression)) {
    const { expression: method, arguments: args } = node.expression;
    const isEach = ts.isPropertyAccessExpression(method) && method.name.text === 'forEach';
    if (!isEach || !args[0] || !ts.isArrowFunction(args[0])) return undefined;
    const [element, index] = args[0].parameters;
    return { list: method.expression, element, index, body: args[0].body, isCallback: true };
  }
  if (!ts.isForOfStatement(node) && !ts.isForInStatement(node) && !ts.isForStatement(node)) return;
  const { initializer, statement: body } = node;
  if (!initializer || !ts.isVariableDeclarationList(initializer)) return undefined;
  const [own, ...more] = initializer.declarations;
  if (!ts.isForStatement(node))
    return { list: node.expression, element: own, body, isOverKeys: ts.isForInStatement(node) };
  const { condition, incrementor } = node;
  const name = own.name.getText();
  const limit = condition && ts.isBinaryExpression(condition) ? condition.right : undefined;
  if (!limit || !ts.isPropertyAccessExpression(limit) || more.length > 0) return undefined;
  const isCounting =
    own.initializer?.getText() === '0' &&
    condition?.getText() === `${name} < ${limit.expression.getText()}.length` &&
    [`${name}++`, `++${name}`, `${name} += 1`].includes(incrementor?.getText() ?? '');
  return isCounting ? { list: limit.expression, index: own, body } : undefined;
}
