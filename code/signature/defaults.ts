// What a parameter's default says about the values that the code can meet.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { unwrapped } from '../program/functions.js';
import { isFallback } from '../program/operators.js';

const { Any, Undefined, Unknown, Void } = ts.TypeFlags;

/**
 * Whether a call that leaves the parameter out is just a call with some value of its type. It is
 * not if the default may be `undefined` or `NaN`, and then leaving it out is a case of its own.
 */
export function hasSureDefault(
  { initializer }: TS.ParameterDeclaration,
  checker: TS.TypeChecker,
): boolean {
  const isSure = (written: TS.Expression): boolean => {
    const value = unwrapped(written);
    if (ts.isConditionalExpression(value)) return isSure(value.whenTrue) && isSure(value.whenFalse);
    if (isFallback(value)) return isSure(value.right);
    // The checker takes every index to be in range.
    if (ts.isElementAccessExpression(value) || /^(Number\.)?NaN$/.test(value.getText()))
      return false;
    if (ts.isPropertyAccessExpression(value) && value.name.text === 'length') return true;
    const type = checker.getTypeAtLocation(value);
    const options = type.isUnion() ? type.types : [type];
    return !options.some(({ flags }) => flags & (Any | Unknown | Undefined | Void));
  };
  return initializer !== undefined && isSure(initializer);
}

/** In JavaScript, `by = null` says what may be missing, and nothing of what may be given. */
export function isPlaceholder(node: TS.ParameterDeclaration): boolean {
  const text = node.initializer?.getText() ?? '';
  const isUntyped = node.flags & ts.NodeFlags.JavaScriptFile && !ts.getJSDocType(node);
  return Boolean(isUntyped) && /^(null|undefined|void 0)$/.test(text);
}
