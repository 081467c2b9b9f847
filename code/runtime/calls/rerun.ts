import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { nodesIn } from '../../frontend/program/functions.js';
import type { Signature } from '../../frontend/signature/signature.js';
import type { Codec } from '../values/kind.js';

/** What an expression calls a second copy of the arguments, which no call changes. */
export const COPIES = '__copies';

/**
 * An expression that calls the function, and is then about that call's own values. It gives a
 * promise if the function does.
 */
export function onRerun(expression: string, callee: string, signature: Signature): string {
  const { parameters, isAsync } = signature;
  const names = parameters.map(({ name }) => name);
  const hasRest = parameters.some(({ isRest }) => isRest);
  const values = `(${guestRerun})(__meter, __probe.codecOf, ${callee}, [${names}], ${COPIES}, ${JSON.stringify(names)}, ${hasRest}, ${isAsync})`;
  const test = `([${[...names, 'result', 'after', '__original']}]) => !!(${withOriginals(expression)}\n)`;
  return isAsync ? `${values}.then(${test})` : `(${test})(${values})`;
}

/** A changed argument's name stands for a copy of what it was, but the two are one object to `===`. */
function withOriginals(expression: string): string {
  const file = ts.createSourceFile('property.js', expression, ts.ScriptTarget.Latest, true);
  const compared = nodesIn(file).flatMap((node): readonly TS.Node[] => {
    if (ts.isCallExpression(node))
      return node.expression.getText() === 'Object.is' ? node.arguments : [];
    const isEquality =
      ts.isBinaryExpression(node) && /^[=!]==?$/.test(node.operatorToken.getText());
    return isEquality ? [node.left, node.right] : [];
  });
  const edits = compared
    .filter((node) => !ts.isSpreadElement(node))
    .flatMap((node) => [
      { at: node.getStart(), text: ' __original(' },
      { at: node.end, text: ')' },
    ]);
  return edits
    .sort((a, b) => b.at - a.at)
    .reduce((rest, { at, text }) => rest.slice(0, at) + text + rest.slice(at), expression);
}

/** This runs inside the sandbox, so it may use nothing from outside its body. */
function guestRerun(
  meter: number[],
  codecOf: (value: unknown) => Codec | undefined,
  subject: (...args: unknown[]) => unknown,
  args: unknown[],
  copies: unknown[],
  names: string[],
  hasRest: boolean,
  isAsync: boolean,
): unknown[] | Promise<unknown[]> {
  const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
  const partsOf = (value: object): unknown[] => {
    if (value instanceof Map || value instanceof Set) return [...value.entries()].flat();
    const codec = codecOf(value);
    return codec ? [JSON.stringify(codec.encode(value))] : Object.entries(value).flat();
  };
  const originals = new Map<unknown, unknown>();
  const pair = (copy: unknown, original: unknown): void => {
    if (!isObject(copy) || !isObject(original) || originals.has(copy)) return;
    originals.set(copy, original);
    const parts = partsOf(original);
    for (const [i, part] of partsOf(copy).entries()) pair(part, parts[i]);
  };
  pair(copies, args);

  const passed = hasRest ? args.slice(0, -1).concat(args.at(-1)) : args.slice();
  const isSpread = hasRest && passed.length >= args.length;
  while (!isSpread && passed.length > 0 && passed.at(-1) === undefined) passed.pop();

  /** The original where the call has not changed it, and else the copy with such parts in it. */
  const restored = new Map<unknown, unknown>();
  const before = (copy: unknown): unknown => {
    const original = originals.get(copy);
    if (!isObject(copy) || !isObject(original)) return copy;
    if (restored.has(copy)) return restored.get(copy);
    restored.set(copy, original);
    const [old, now] = [partsOf(copy).map(before), partsOf(original)];
    const isSame = (part: unknown, i: number) =>
      Object.is(part, now[i]) || typeof part === 'function';
    const hasPrivateFields = /#\w/.test(`${copy.constructor}`);
    if (old.length === now.length && old.every(isSame) && !hasPrivateFields) return original;
    for (const [key, part] of Object.entries(copy)) Reflect.set(copy, key, before(part));
    restored.set(copy, copy);
    return copy;
  };

  const [steps, flags] = meter;
  const finish = (value: unknown): unknown[] => {
    const isIterator =
      isObject(value) &&
      'next' in value &&
      Symbol.iterator in value &&
      typeof value.next === 'function';
    const result = isIterator ? [...(value as unknown as Iterable<unknown>)] : value;
    [meter[0], meter[1]] = [steps, flags];
    const after = Object.fromEntries(names.map((name, i) => [name, args[i]]));
    const old = args.map((arg, i) => (isObject(arg) ? before(copies[i]) : arg));
    return [...old, result, after, (one: unknown) => originals.get(one) ?? one];
  };
  const value = subject(...passed);
  return isAsync ? Promise.resolve(value).then(finish) : finish(value);
}
