import type TS from 'typescript';
import { cached } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { implementationOf } from '../../frontend/program/functions.js';
import { isAccess, isWritten, keyOf, unwrapped } from '../../frontend/program/syntax.js';
import {
  binary,
  call,
  choice,
  invoked,
  isText,
  member,
  objectOf,
  unary,
} from '../../infer/cases/simplify.js';
import {
  ABSENT,
  fieldOf,
  isWrittenOut,
  listed,
  literal,
  literalOf,
  named,
  type SymbolicValue,
  spreadOf,
  symbolic,
  UNKNOWN,
} from '../../infer/cases/symbolic.js';
import { type Bindings, CHANGING_METHOD, changedBy, declarationOf } from './bindings.js';
import { builtInCall, lookedUp } from './folds.js';

const MOST_STEPS = 12_000;
/** The globals that a property may name, since what they give follows from their arguments. */
const PURE_GLOBAL =
  /^(Array(Buffer)?|BigInt|Boolean|Buffer|Date|\w*Error|Intl|JSON|Map|Math|NaN|Number|Object|RegExp|Set|String|Text(En|De)coder|URL(SearchParams)?|Uint8Array|atob|btoa|(en|de)codeURI(Component)?|isFinite|isNaN|parseFloat|parseInt)$/;
const KEYWORDS = new Map<string, unknown>(
  Object.entries({ true: true, false: false, null: null, undefined, Infinity }),
);

/** The symbolic value of expressions, with constants and the project's own functions written out. */
export abstract class ExpressionExecutor {
  private left = MOST_STEPS;
  private readonly constants = new Map<TS.Node, SymbolicValue>();
  /** The arguments of the calls in progress, whose types may be narrower than the parameters'. */
  private origins = new Map<SymbolicValue, TS.Node | undefined>();

  constructor(protected readonly checker: TS.TypeChecker) {}

  /** What the function returns. */
  abstract applied(
    code: TS.FunctionLikeDeclaration,
    args: readonly SymbolicValue[],
    outer: Bindings,
  ): SymbolicValue;

  protected takesStep(): boolean {
    return this.left-- > 0;
  }

  protected forget(code: TS.Node, bindings: Bindings): SymbolicValue {
    for (const changed of changedBy(code, bindings, this.checker)) bindings.set(changed, UNKNOWN);
    return UNKNOWN;
  }

  protected evaluate(given: TS.Expression, bindings: Bindings): SymbolicValue {
    const node = unwrapped(given);
    const inner = (part: TS.Expression) => this.evaluate(part, bindings);
    if (!this.takesStep()) return UNKNOWN;
    if (ts.isStringLiteralLike(node)) return literal(node.text);
    if (ts.isNumericLiteral(node)) return literal(Number(node.text));
    if (ts.isBigIntLiteral(node)) return literal(BigInt(node.text.slice(0, -1)));
    if (ts.isRegularExpressionLiteral(node)) return patternIn(node.text);
    if (ts.isToken(node) && KEYWORDS.has(node.getText()))
      return literal(KEYWORDS.get(node.getText()));
    if (ts.isIdentifier(node)) return this.variable(node, bindings);
    if (isAccess(node)) return this.access(node, bindings);
    if (ts.isAwaitExpression(node)) return inner(node.expression);
    if (ts.isSpreadElement(node)) return spreadOf(inner(node.expression));
    if (ts.isTypeOfExpression(node)) return this.typeOf(inner(node.expression));
    if (ts.isArrayLiteralExpression(node)) return listed(node.elements.map(inner));
    if (ts.isObjectLiteralExpression(node))
      return objectOf(node.properties.map((one) => this.property(one, bindings)));
    if (ts.isConditionalExpression(node))
      return choice(inner(node.condition), inner(node.whenTrue), inner(node.whenFalse));
    if (ts.isTemplateExpression(node)) return this.template(node, bindings);
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node))
      return this.closure(node, bindings);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.call(node, bindings);
    if (
      ts.isBinaryExpression(node) &&
      !isWritten(node.left) &&
      node.operatorToken.getText() !== ','
    )
      return binary(node.operatorToken.getText(), inner(node.left), inner(node.right));
    const sign = ts.isPrefixUnaryExpression(node) && ts.tokenToString(node.operator);
    if (sign && sign.length === 1) return unary(sign, inner(node.operand));
    return this.forget(node, bindings);
  }

  /** Gives the variables of a parameter or a declaration their values. */
  protected bind(
    declaration: TS.ParameterDeclaration | TS.VariableDeclaration | TS.BindingElement,
    value: SymbolicValue,
    bindings: Bindings,
  ): void {
    const { name } = declaration;
    bindings.set(declaration, value);
    if (ts.isIdentifier(name)) return;
    for (const [i, element] of name.elements.entries()) {
      if (ts.isOmittedExpression(element)) continue;
      const key = ts.isArrayBindingPattern(name) ? i : keyOf(element.propertyName ?? element.name);
      const rest = typeof key === 'number' ? invoked(value, 'slice', literal(i)) : UNKNOWN;
      const own = key === undefined ? UNKNOWN : member(value, literal(key));
      const part = element.dotDotDotToken ? rest : own;
      const { initializer } = element;
      const filled = initializer && binary('??', part, this.evaluate(initializer, bindings));
      this.bind(element, filled ?? part, bindings);
    }
  }

  protected closure(code: TS.FunctionLikeDeclaration, bindings: Bindings): SymbolicValue {
    if (bindings.size > 0) this.forget(code, bindings);
    return symbolic({
      kind: 'closure',
      names: code.parameters.map(({ name }) => name.getText()),
      apply: (args) => this.applied(code, args, bindings),
    });
  }

  private hasType(node: TS.Node, flags: TS.TypeFlags): boolean {
    const type = this.checker.getTypeAtLocation(node);
    return (type.isUnion() ? type.types : [type]).every((one) => one.flags & flags);
  }

  private typeOf(value: SymbolicValue): SymbolicValue {
    const origin = this.origins.get(value);
    const isNumber = origin && this.hasType(origin, ts.TypeFlags.NumberLike);
    return isNumber ? literal('number') : unary('typeof', value);
  }

  private variable(name: TS.Identifier, bindings: Bindings): SymbolicValue {
    const declaration = declarationOf(name, this.checker);
    if (!declaration || declaration.getSourceFile().isDeclarationFile)
      return PURE_GLOBAL.test(name.text) ? named(name.text) : UNKNOWN;
    const known = bindings.get(declaration);
    if (known) return known;
    const code = implementationOf(declaration, this.checker) ?? overloadedIn(declaration);
    if (code)
      return this.closure(
        code,
        ts.findAncestor(code.parent, ts.isFunctionLike) ? bindings : new Map(),
      );
    return cached(this.constants, declaration, () => {
      this.constants.set(declaration, UNKNOWN);
      const isConstant =
        ts.isVariableDeclaration(declaration) &&
        ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
      const value =
        isConstant && declaration.initializer
          ? this.evaluate(declaration.initializer, new Map())
          : UNKNOWN;
      // What starts empty is there to be filled.
      const isEmpty = value.size <= (value.kind === 'new' ? 2 : 1);
      return isEmpty && /^(array|object|new)$/.test(value.kind) ? UNKNOWN : value;
    });
  }

  private access(
    node: TS.PropertyAccessExpression | TS.ElementAccessExpression,
    bindings: Bindings,
  ) {
    const whole = this.evaluate(node.expression, bindings);
    const isOptional = node.questionDotToken !== undefined;
    if (ts.isPropertyAccessExpression(node)) {
      if (whole !== UNKNOWN) return member(whole, literal(node.name.text), isOptional);
      const declaration = declarationOf(node.name, this.checker);
      const value =
        declaration && ts.isEnumMember(declaration)
          ? this.checker.getConstantValue(declaration)
          : undefined;
      return value === undefined ? UNKNOWN : literal(value);
    }
    const place = node.argumentExpression;
    const key = this.evaluate(place, bindings);
    if (whole.kind !== 'object' || !isWrittenOut(whole) || key.kind === 'literal')
      return member(whole, key, isOptional);
    const isClosed = this.hasType(place, ts.TypeFlags.StringLiteral | ts.TypeFlags.NumberLike);
    return lookedUp(whole.args, key, !isClosed);
  }

  private property(node: TS.ObjectLiteralElementLike, bindings: Bindings): SymbolicValue {
    if (ts.isSpreadAssignment(node)) return spreadOf(this.evaluate(node.expression, bindings));
    const { name } = node;
    const key = ts.isComputedPropertyName(name)
      ? this.evaluate(name.expression, bindings)
      : literal(ts.isNumericLiteral(name) ? Number(name.text) : name.text);
    if (ts.isShorthandPropertyAssignment(node))
      return fieldOf(key, this.variable(node.name, bindings));
    const isData = ts.isPropertyAssignment(node);
    return fieldOf(key, isData ? this.evaluate(node.initializer, bindings) : UNKNOWN);
  }

  private template(
    { head, templateSpans }: TS.TemplateExpression,
    bindings: Bindings,
  ): SymbolicValue {
    const parts = templateSpans.flatMap(({ expression, literal: after }) => {
      const value = this.evaluate(expression, bindings);
      const isSpelled = isText(value) || this.hasType(expression, ts.TypeFlags.StringLike);
      const text = value.kind === 'literal' ? literal(`${value.value}`) : value;
      return [
        isSpelled || text !== value ? text : call(named('String'), [value]),
        literal(after.text),
      ];
    });
    const pieces = [literal(head.text), ...parts].filter((part) => literalOf(part) !== '');
    return pieces.length > 0 ? pieces.reduce((a, b) => binary('+', a, b)) : literal('');
  }

  private call(node: TS.CallExpression | TS.NewExpression, bindings: Bindings): SymbolicValue {
    const { expression } = node;
    if (ts.isPropertyAccessExpression(expression) && CHANGING_METHOD.test(expression.name.text))
      return this.forget(node, bindings);
    const callee = this.evaluate(expression, bindings);
    const args = (node.arguments ?? []).map((arg) => this.evaluate(arg, bindings));
    if (callee.kind === 'closure') {
      const outer = this.origins;
      this.origins = new Map([
        ...args.map((arg, i) => [arg, node.arguments?.[i]] as const),
        ...outer,
      ]);
      const value = callee.apply(listed(args).args);
      this.origins = outer;
      return value;
    }
    const isNumber = (one: TS.Node) => this.hasType(one, ts.TypeFlags.NumberLike);
    const isConversion =
      ts.isCallExpression(node) && callee.kind === 'name' && callee.name === 'Number';
    if (
      isConversion &&
      args.length === 1 &&
      isNumber(this.origins.get(args[0]) ?? node.arguments[0])
    )
      return args[0];
    const isClock = callee.kind === 'name' && callee.name === 'Date' && args.length === 0;
    if (callee === UNKNOWN || isClock) return UNKNOWN;
    const isDate = (one: TS.Node) => this.checker.getTypeAtLocation(one).symbol?.name === 'Date';
    // A copy has the same content.
    if (
      ts.isNewExpression(node) &&
      args.length === 1 &&
      [node, ...(node.arguments ?? [])].every(isDate)
    )
      return args[0];
    if (ts.isNewExpression(node)) return symbolic({ kind: 'new' }, [callee, ...args]);
    return node.questionDotToken
      ? choice(callee, builtInCall(callee, args), ABSENT)
      : builtInCall(callee, args);
  }
}

/** The implementation that follows an overload's signature. */
function overloadedIn(declaration: TS.Node): TS.FunctionDeclaration | undefined {
  if (!ts.isFunctionDeclaration(declaration) || !ts.isSourceFile(declaration.parent)) return;
  return declaration.parent.statements
    .filter(ts.isFunctionDeclaration)
    .find(({ name, body }) => body && name?.text === declaration.name?.text);
}

function patternIn(text: string): SymbolicValue {
  const end = text.lastIndexOf('/');
  try {
    return literal(new RegExp(text.slice(1, end), text.slice(end + 1)));
  } catch {
    return UNKNOWN;
  }
}
