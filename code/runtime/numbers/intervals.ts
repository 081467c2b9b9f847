// Comparisons that confine a number to the space between two neighbouring integers.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { isWritten, nodesIn, unwrapped } from '../../frontend/program/syntax.js';
import { isExit, isRefusal, statementsOf } from './guards.js';
import type { Taint } from './taint.js';

const { SyntaxKind: Kind } = ts;

/** `low < high`, or `low ≤ high`. */
interface Order {
  readonly low: TS.Expression;
  readonly high: TS.Expression;
  readonly isStrict: boolean;
}

/** A condition, and the value that it is known to have. */
type Fact = readonly [condition: TS.Expression, value: boolean];

/**
 * The operands of a comparison of which one outcome takes a fraction, given the conditions on the
 * way to it: as in `x > n && x < n + 1`, or `t >= 1` after `if (t <= 0) return`.
 */
export function betweenIntegers(node: TS.Node, taint: Taint): TS.Expression[] {
  const order = orderIn(node);
  if (!order || !(order.isStrict || hasWorkIfFalse(node))) return [];
  const own = strictOrderOf([node as TS.Expression, order.isStrict]) as Order;
  const operands = [own.low, own.high];
  if (operands.every((operand) => taint.sourcesOf(operand).length === 0)) return [];
  const isGap = factsAt(node).some((fact) => {
    const other = strictOrderOf(fact);
    return other && addUpToOne([own, other], taint) && !isChangedBetween(fact[0], node);
  });
  return isGap ? operands : [];
}

/** The values that the code holds to 0 from below and to 1 from above, by branches or by a helper. */
export function clampedToUnit(taint: Taint): TS.Expression[] {
  const limits = taint.nodes.flatMap((node) => limitIn(node, taint) ?? []);
  const scopeOf = (node: TS.Node) => ts.findAncestor(node, ts.isFunctionLike);
  const isSame = (a: TS.Node, b: TS.Node) =>
    a.getText() === b.getText() && scopeOf(a) === scopeOf(b);
  return [
    ...limits.flatMap(({ value, bound }) =>
      limits.some((other) => other.bound > bound && isSame(other.value, value)) ? [value] : [],
    ),
    ...taint.nodes.filter(ts.isCallExpression).flatMap((call) => clampedBy(call, taint)),
  ];
}

/** As in `if (t > 1) t = 1`, `t < 0 ? 0 : …` or `if (p > 1) throw …`. */
function limitIn(node: TS.Node, taint: Taint): { value: TS.Expression; bound: number } | undefined {
  if (!ts.isIfStatement(node) && !ts.isConditionalExpression(node)) return undefined;
  const order = orderIn(unwrapped(ts.isIfStatement(node) ? node.expression : node.condition));
  if (!order) return undefined;
  const isBelow = taint.constantOf(order.high) === 0;
  if (!isBelow && taint.constantOf(order.low) !== 1) return undefined;
  const [value, bound] = isBelow ? [order.low, 0] : [order.high, 1];
  const [then] = ts.isIfStatement(node) ? statementsOf(node.thenStatement) : [node.whenTrue];
  if (!then) return undefined;
  const outcome =
    ts.isReturnStatement(then) || ts.isExpressionStatement(then) ? then.expression : then;
  const isSetting =
    outcome && ts.isBinaryExpression(outcome) && outcome.operatorToken.kind === Kind.EqualsToken;
  const given = isSetting ? outcome.right : outcome;
  const isHeld = given && ts.isExpression(given) && taint.constantOf(given) === bound;
  return isHeld || ts.isThrowStatement(then) ? { value, bound } : undefined;
}

/** As in `clamp(t, 0, 1)`, if the helper does compare all three, which `fibonacci(n, 0, 1)` does not. */
function clampedBy(call: TS.CallExpression, taint: Taint): TS.Expression[] {
  const helper = taint.helperOf(call);
  if (helper?.parameters.length !== 3) return [];
  const args = helper.parameters.flatMap((one, i) => call.arguments[i] ?? one.initializer ?? []);
  const bounds = args.map((arg) => taint.constantOf(arg));
  if (!bounds.includes(0) || !bounds.includes(1)) return [];
  const compared = nodesIn(helper).flatMap((node) => {
    const order = orderIn(node);
    const isExtreme =
      ts.isCallExpression(node) && /^Math\.(min|max)$/.test(node.expression.getText());
    return (order ? [order.low, order.high] : isExtreme ? node.arguments : []).map((one) =>
      one.getText(),
    );
  });
  const isClamp = helper.parameters.every(({ name }) => compared.includes(name.getText()));
  return isClamp ? args.filter((_, i) => bounds[i] === undefined) : [];
}

function orderIn(node: TS.Node): Order | undefined {
  if (!ts.isBinaryExpression(node)) return undefined;
  const [, sign, orEqual] = /^([<>])(=?)$/.exec(node.operatorToken.getText()) ?? [];
  if (!sign) return undefined;
  const [low, high] = sign === '<' ? [node.left, node.right] : [node.right, node.left];
  return { low, high, isStrict: !orEqual };
}

function strictOrderOf([condition, value]: Fact): Order | undefined {
  const order = orderIn(condition);
  if (!order || order.isStrict !== value) return undefined;
  return value ? order : { low: order.high, high: order.low, isStrict: true };
}

/** Whether some code runs only if the comparison is false, which is not so of `n >= 80 && n <= 89`. */
function hasWorkIfFalse(node: TS.Node): boolean {
  const { parent } = node;
  const isDisjunct =
    ts.isBinaryExpression(parent) && parent.operatorToken.kind === Kind.BarBarToken;
  if (isDisjunct || ts.isParenthesizedExpression(parent)) return hasWorkIfFalse(parent);
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (!ts.isIfStatement(parent)) return false;
  let chain: TS.Node = parent;
  let isLeft = isExit(parent.thenStatement);
  for (
    ;
    ts.isIfStatement(chain.parent) && chain.parent.elseStatement === chain;
    chain = chain.parent
  )
    isLeft &&= isExit(chain.parent.thenStatement);
  const siblings: readonly TS.Node[] = ts.isBlock(chain.parent) ? chain.parent.statements : [];
  const rest = parent.elseStatement ?? (isLeft ? siblings[siblings.indexOf(chain) + 1] : undefined);
  return rest !== undefined && !isRefusal(rest);
}

/** What the branches around a node, and the exits before it, have found. */
function factsAt(node: TS.Node): Fact[] {
  const { parent } = node;
  if (!parent || ts.isFunctionLike(node)) return [];
  const facts: Fact[] = [];
  if (ts.isIfStatement(parent) && node !== parent.expression)
    facts.push([parent.expression, node === parent.thenStatement]);
  else if (ts.isConditionalExpression(parent) && node !== parent.condition)
    facts.push([parent.condition, node === parent.whenTrue]);
  else if (ts.isBinaryExpression(parent) && node === parent.right) {
    const operator = parent.operatorToken.getText();
    if (operator === '&&' || operator === '||') facts.push([parent.left, operator === '&&']);
  } else if (ts.isBlock(parent)) {
    for (const earlier of parent.statements) {
      if (earlier.end <= node.pos && ts.isIfStatement(earlier) && isExit(earlier.thenStatement))
        facts.push([earlier.expression, false]);
    }
  }
  return [...facts.flatMap(conjunctsOf), ...factsAt(parent)];
}

function conjunctsOf([given, value]: Fact): Fact[] {
  const node = unwrapped(given);
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken)
    return conjunctsOf([node.operand, !value]);
  const isJoined =
    ts.isBinaryExpression(node) && node.operatorToken.getText() === (value ? '&&' : '||');
  return isJoined
    ? [node.left, node.right].flatMap((side) => conjunctsOf([side, value]))
    : [[node, value]];
}

/** Two positive differences that add up to 1 cannot be integers. */
function addUpToOne(orders: readonly Order[], taint: Taint): boolean {
  const coefficients = new Map<string, number>();
  let [sum, isIntegral] = [0, true];
  const add = (given: TS.Expression, sign: number): void => {
    const node = unwrapped(given);
    const constant = taint.constantOf(node);
    if (constant !== undefined) sum += sign * constant;
    else if (ts.isBinaryExpression(node) && /^[-+]$/.test(node.operatorToken.getText())) {
      add(node.left, sign);
      add(node.right, node.operatorToken.kind === Kind.PlusToken ? sign : -sign);
    } else {
      isIntegral &&= taint.sourcesOf(node).length > 0;
      coefficients.set(node.getText(), (coefficients.get(node.getText()) ?? 0) + sign);
    }
  };
  for (const { low, high } of orders) {
    add(high, 1);
    add(low, -1);
  }
  return isIntegral && sum === 1 && [...coefficients.values()].every((one) => one === 0);
}

/** Whether a name in the comparison may be assigned on the way from the condition to it. */
function isChangedBetween(condition: TS.Node, comparison: TS.Node): boolean {
  let { end } = comparison;
  let scope = comparison;
  for (; scope.pos > condition.pos || scope.end < condition.end; scope = scope.parent)
    if (ts.isIterationStatement(scope, false)) end = scope.end;
  const namesIn = (node: TS.Node) =>
    nodesIn(node)
      .filter(ts.isIdentifier)
      .map(({ text }) => text);
  const names = namesIn(comparison);
  return nodesIn(scope)
    .filter(
      (node) =>
        node.pos >= condition.end && node.end <= end && ts.isExpression(node) && isWritten(node),
    )
    .some((target) => namesIn(target).some((name) => names.includes(name)));
}
