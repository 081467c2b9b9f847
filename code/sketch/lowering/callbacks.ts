import { count } from '../../../language/errors.js';
import { fail } from '../syntax/tokens.js';
import { type Expr, freeNames, type Lambda } from '../syntax/tree.js';
import { evaluate } from './expressions.js';
import {
  type Frame,
  type FunValue,
  functionNamed,
  type Local,
  outermost,
  scoped,
  withConstant,
  withName,
} from './frame.js';

/** The argument for a `fun` parameter: a lambda, another such parameter, or a function's name. */
export function callbackFor(node: Expr, frame: Frame): FunValue {
  const { at } = node;
  if (node.kind === 'lambda') return closure(node, node, frame);
  const meaning = frame.scope.get(at.text);
  if (node.kind !== 'name' || meaning?.kind === 'variable')
    return fail(at, 'sort', 'expected a function, such as `(x) -> x > 0`');
  if (meaning) return meaning;
  const callee = functionNamed(at, frame);
  const names = callee.parameters.slice(0, callee.result ? undefined : -1).map((one) => one.at);
  const parts = names.map((name) => ({ kind: 'name', at: name }) as const);
  return closure(
    { kind: 'lambda', at, names, parts: [{ kind: 'call', at, parts }] },
    callee,
    frame,
  );
}

/** `origin` is the same wherever the lambda is. */
function closure(lambda: Lambda, origin: object, frame: Frame): FunValue {
  const { types } = frame.types.unit;
  const used = [...frame.scope].filter(([name]) => freeNames(lambda).includes(name));
  const keys = used.map(([, one]) => (one.kind === 'callback' ? one.key : types.idOf(one.type)));
  return {
    kind: 'callback',
    key: `${types.idOf(origin)}(${keys})`,
    captured: used.flatMap(([, one]): readonly Local[] =>
      one.kind === 'callback' ? one.captured : [one],
    ),
    apply(args, captured, path) {
      const { at, names, parts } = lambda;
      if (args.length !== names.length)
        fail(
          at,
          'arity',
          `this takes ${count(names.length, 'argument')}, but is called with ${args.length}`,
        );
      const left = [...captured];
      let inner = outermost(frame);
      for (const [name, one] of used) {
        const own = left.splice(0, one.kind === 'callback' ? one.captured.length : 1);
        inner = withName(inner, name, one.kind === 'callback' ? { ...one, captured: own } : own[0]);
      }
      return scoped(path, () => {
        for (const [i, name] of names.entries())
          inner = withConstant(inner, name, path.name(args[i], name.text), path);
        return evaluate(parts[0], inner, path);
      });
    },
  };
}
