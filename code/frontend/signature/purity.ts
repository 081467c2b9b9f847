// A side-effect analysis, which tells the observers of a class from the methods that change it.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { codeOfMember, codeOfSymbol } from '../program/members.js';
import { isAccess, isWritten, keyOf, nodesIn, unwrapped } from '../program/syntax.js';

/** Of the standard library's methods. */
const CHANGES =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set\w*|add|delete\w*|clear|next|exec|assign|define\w+|append|call|apply|random|now)$/;
const COPIES = /^(slice|map|filter|concat|flat|flatMap|from|split|keys|values|entries|to[A-Z]\w*)$/;
/** Where types are missing, these are taken for the standard library's. */
const LOOKS =
  /^(get|has|at|join|reduce|some|every|find\w*|includes|indexOf|forEach|char\w+|\w+With|compare\w*)$/;

/**
 * Whether the code, and all that it calls, changes only what it has made itself. `self` is the type
 * of `this`, whose methods may override those that the code names. Callbacks are taken to be pure.
 */
export function isReadOnly(
  root: TS.FunctionLikeDeclaration,
  self: TS.Type,
  checker: TS.TypeChecker,
): boolean {
  const visited = new Map<TS.Node, Set<string>>();

  /** `fresh` are the parameters whose arguments the outermost call has made. */
  function isPure(code: TS.FunctionLikeDeclaration, fresh: readonly TS.Node[]): boolean {
    const [contexts, context] = [
      visited.get(code) ?? new Set<string>(),
      `${fresh.map(({ pos }) => pos)}`,
    ];
    if (contexts.has(context)) return true;
    visited.set(code, contexts.add(context));
    const declarationOf = (name: TS.Node) => checker.getSymbolAtLocation(name)?.valueDeclaration;
    const isLocal = (node?: TS.Node) => !!ts.findAncestor(node, (up) => up === code || up === root);

    const isFresh = (written: TS.Expression, depth = 0): boolean => {
      const value = unwrapped(written);
      if (ts.isCallExpression(value) && isAccess(value.expression)) {
        const key = keyOf(value.expression) ?? '';
        if (/^(fill|sort|reverse)$/.test(key)) return isFresh(value.expression.expression, depth);
        return COPIES.test(key);
      }
      if (!ts.isIdentifier(value))
        return [ts.isArrayLiteralExpression, ts.isObjectLiteralExpression, ts.isNewExpression].some(
          (is) => is(value),
        );
      const variable = declarationOf(value);
      if (!variable || !ts.isVariableDeclaration(variable))
        return fresh.includes(variable ?? value);
      const isConstant = variable.parent.flags & ts.NodeFlags.Const && isLocal(variable);
      return (
        !!isConstant &&
        depth < 8 &&
        !!variable.initializer &&
        isFresh(variable.initializer, depth + 1)
      );
    };

    const codeNamedBy = (name: TS.Expression): TS.FunctionLikeDeclaration[] => {
      const isOwn = isAccess(name) && name.expression.kind === ts.SyntaxKind.ThisKeyword;
      const own = isOwn ? codeOfMember({ type: self }, keyOf(name) ?? '', checker) : [];
      const symbol = checker.getSymbolAtLocation(name);
      return [...own, ...(symbol ? codeOfSymbol(symbol, checker) : [])];
    };

    const isPureCall = ({ expression: callee, arguments: args }: TS.CallExpression): boolean => {
      if (isAccess(callee) && isFresh(callee.expression)) return true;
      const all = codeNamedBy(callee);
      const freshIn = ({ parameters }: TS.FunctionLikeDeclaration) =>
        parameters.filter((_, i) => i >= args.length || isFresh(args[i]));
      if (all.length > 0) return all.every((one) => isLocal(one) || isPure(one, freshIn(one)));
      if (!isAccess(callee)) return true;
      const [key, declaration] = [keyOf(callee) ?? '', declarationOf(callee)];
      if (declaration?.getSourceFile().isDeclarationFile) return !CHANGES.test(key);
      const isCallback = declaration && !ts.isFunctionLike(declaration);
      return isCallback || COPIES.test(key) || LOOKS.test(key);
    };

    return nodesIn(code.body as TS.Node).every((node) => {
      if (ts.isCallExpression(node)) return isPureCall(node);
      if (ts.isIdentifier(node)) return !isWritten(node) || isLocal(declarationOf(node));
      if (!isAccess(node)) return true;
      if (isWritten(node) || ts.isDeleteExpression(node.parent)) return isFresh(node.expression);
      return codeNamedBy(node)
        .filter(ts.isGetAccessor)
        .every((getter) => isPure(getter, []));
    });
  }

  return isPure(root, []);
}
