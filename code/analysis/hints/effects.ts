import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { isAccess, isAssignment, unwrapped } from '../../frontend/program/syntax.js';
import { binary, invoked, objectOf } from '../../infer/cases/simplify.js';
import {
  fieldOf,
  listed,
  literal,
  named,
  type SymbolicValue,
  spreadOf,
  symbolic,
  UNKNOWN,
} from '../../infer/cases/symbolic.js';
import { type Bindings, declarationOf, rootOf } from './bindings.js';
import { ExpressionExecutor } from './expressions.js';
import { mapLeaves } from './folds.js';

const DATE_SETTER = /^set(UTC)?(FullYear|Month|Date|Hours|Minutes|Seconds|Milliseconds|Time)$/;

/** What assignments, and the methods that change their object, do to the variables. */
export abstract class EffectExecutor extends ExpressionExecutor {
  /** An expression that is evaluated for its effect. */
  protected perform(node: TS.Expression, bindings: Bindings): Bindings {
    const now = (part: TS.Expression) => this.evaluate(part, bindings);
    const callee = ts.isCallExpression(node) ? node.expression : undefined;
    const method = callee && ts.isPropertyAccessExpression(callee) ? callee : undefined;
    if (isAssignment(node)) {
      const sign = node.operatorToken.getText().slice(0, -1);
      const value = sign ? binary(sign, now(node.left), now(node.right)) : now(node.right);
      this.assign(node.left, value, bindings);
    } else if (ts.isPostfixUnaryExpression(node)) {
      const sign = node.operator === ts.SyntaxKind.PlusPlusToken ? '+' : '-';
      this.assign(node.operand, binary(sign, now(node.operand), literal(1)), bindings);
    } else if (
      method &&
      ts.isCallExpression(node) &&
      /^(push|shift|pop|sort|reverse)$/.test(method.name.text)
    ) {
      const list = now(method.expression);
      const after: Record<string, () => SymbolicValue> = {
        push: () => listed([spreadOf(list), ...node.arguments.map(now)]),
        shift: () => invoked(list, 'slice', literal(1)),
        pop: () => invoked(list, 'slice', literal(0), literal(-1)),
      };
      this.assign(method.expression, after[method.name.text]?.() ?? now(node), bindings);
    } else if (method && ts.isCallExpression(node) && DATE_SETTER.test(method.name.text)) {
      // A setter gives the new time, so the same call on a copy says what the date has become.
      const time = invoked(
        copyOfDate(now(method.expression)),
        method.name.text,
        ...node.arguments.map(now),
      );
      this.assign(method.expression, copyOfDate(time), bindings);
    } else {
      this.forget(node, bindings);
      // A function that is called for its effect may fill what has been made for it.
      for (const arg of ts.isCallExpression(node) ? node.arguments : [])
        if (/^(array|object|new|call)$/.test(now(arg).kind))
          this.assign(rootOf(arg), UNKNOWN, bindings);
    }
    return bindings;
  }

  private assign(given: TS.Expression, value: SymbolicValue, bindings: Bindings): void {
    const target = unwrapped(given);
    if (isAccess(target)) {
      const key = ts.isPropertyAccessExpression(target)
        ? literal(target.name.text)
        : this.evaluate(target.argumentExpression, bindings);
      const whole = mapLeaves(this.evaluate(target.expression, bindings), (one) =>
        one.kind === 'object' ? objectOf([...one.args, fieldOf(key, value)]) : UNKNOWN,
      );
      this.assign(target.expression, whole, bindings);
      return;
    }
    const declaration = ts.isIdentifier(target) ? declarationOf(target, this.checker) : undefined;
    if (declaration && bindings.has(declaration)) bindings.set(declaration, value);
    else this.forget(target, bindings);
  }
}

function copyOfDate(date: SymbolicValue): SymbolicValue {
  return date.kind === 'new' ? date : symbolic({ kind: 'new' }, [named('Date'), date]);
}
