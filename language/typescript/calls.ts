import type { Node } from '@babel/types';
import { count, quoted } from '../errors.js';
import type { Sexp } from '../print/sexp.js';
import { readTest } from './choices.js';
import { asInteger, borrow, read, readAs, variableOf } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { callFunction, translateFunction } from './functions.js';
import { arrayIn, readItems, readIterable } from './literals.js';
import { checkOrder } from './members.js';
import { readMethod } from './methods.js';
import { isQuotient, readQuotient } from './operators.js';
import type { NamedFunction } from './scope.js';
import { isNamed, keyOf, type NodeOf, refuse, unsupported } from './syntax.js';
import { BIGINT, BOOLEAN, isPrimitive, NUMBER, type Type } from './types.js';

export type Call = NodeOf<'CallExpression'>;
type BuiltIn = (call: Call, frame: Frame) => Value;

export function argumentsOf(call: Call, fewest: number, most = fewest): Node[] {
  const { length } = call.arguments;
  if (length >= fewest && length <= most) return call.arguments;
  const wanted = `${fewest < most ? `${fewest} to ` : ''}${count(most, 'argument')}`;
  return refuse(call, `this call is supported with ${wanted}, but has ${length}`, 'arity');
}

const unary =
  (name: string): BuiltIn =>
  (call, frame) => ({
    term: [name, readAs(argumentsOf(call, 1)[0], NUMBER, frame).term],
    type: NUMBER,
  });

const rounding =
  (kind: string): BuiltIn =>
  (call, frame) => {
    const [argument] = argumentsOf(call, 1);
    return isQuotient(argument)
      ? readQuotient(kind, argument, frame)
      : readAs(argument, NUMBER, frame);
  };

const extreme =
  (ofTwo: string, ofList: string): BuiltIn =>
  (call, frame) => {
    const items = call.arguments;
    if (items.length > 0 && items.every(({ type }) => type !== 'SpreadElement')) {
      const terms = items.map((item) => readAs(item, NUMBER, frame).term);
      return { term: terms.reduce((a, b): Sexp => [ofTwo, a, b]), type: NUMBER };
    }
    if (items.every(({ type }) => type === 'SpreadElement')) frame.unit.assumptions.add('extremes');
    return { term: [ofList, readItems(items, NUMBER, frame).term], type: NUMBER };
  };

const conversion =
  (type: Type): BuiltIn =>
  (call, frame) => {
    const value = read(argumentsOf(call, 1)[0], frame);
    if (value.type !== BOOLEAN) return { term: asInteger(value, frame, call).term, type };
    if (value.present) frame.unit.assumptions.add('reads');
    return { term: ['ite', value.term, '1', '0'], type };
  };

const isInteger: BuiltIn = (call, frame) => {
  const { present = 'true', type } = frame.hold(read(argumentsOf(call, 1)[0], frame));
  return type === NUMBER
    ? { term: present, type: BOOLEAN }
    : refuse(call, 'this takes a number', 'sort');
};

const BUILT_INS = new Map<string, BuiltIn>([
  ['Math.abs', unary('abs')],
  ['Math.sign', unary('sign')],
  ['Math.min', extreme('min', 'least')],
  ['Math.max', extreme('max', 'greatest')],
  ['Math.floor', rounding('floor-div')],
  ['Math.ceil', rounding('ceil-div')],
  ['Math.trunc', rounding('trunc-div')],
  ['Number', conversion(NUMBER)],
  ['BigInt', conversion(BIGINT)],
  ['Boolean', (call, frame) => ({ term: readTest(argumentsOf(call, 1)[0], frame), type: BOOLEAN })],
  ['Number.isInteger', isInteger],
  ['Number.isSafeInteger', isInteger],
  [
    'Array.from',
    (call, frame) => ({ ...readIterable(argumentsOf(call, 1)[0], frame), isOwned: true }),
  ],
]);

export function readCall(call: Call, frame: Frame, hint?: Type): Value {
  const { callee } = call;
  const { scope } = frame.around;
  const isMethod = callee.type === 'MemberExpression';
  const root = isMethod ? callee.object : callee;
  const method = isMethod ? (keyOf(callee.property, callee.computed) ?? unsupported(callee)) : '';
  checkOrder([root, ...call.arguments], call.arguments, frame);
  if (root.type === 'Identifier' && !scope.find(root.name)) {
    const name = isMethod ? `${root.name}.${method}` : root.name;
    const known = `the built-in functions are ${[...BUILT_INS.keys()].join(', ')}`;
    const builtIn =
      BUILT_INS.get(name) ?? refuse(callee, `${quoted(name)} is not supported; ${known}`, 'name');
    return builtIn(call, frame);
  }
  if (isMethod)
    return (
      readFilled(root, method, call, frame, hint) ?? readMethod(callee, method, call, frame, hint)
    );
  const binding = callee.type === 'Identifier' ? scope.find(callee.name) : undefined;
  if (binding?.kind === 'function') return readUserCall(binding, call, frame);
  return refuse(
    callee,
    'only a function that this file declares, or names with `const`, can be called',
  );
}

/** `new Array(n).fill(x)`, if that is what the call is. */
function readFilled(
  array: Node,
  method: string,
  call: Call,
  frame: Frame,
  hint?: Type,
): Value | undefined {
  if (method !== 'fill' || (array.type !== 'NewExpression' && array.type !== 'CallExpression'))
    return undefined;
  if (
    !isNamed(array.callee, 'Array') ||
    array.arguments.length !== 1 ||
    frame.around.scope.find('Array')
  )
    return undefined;
  const length = readAs(array.arguments[0], NUMBER, frame);
  const element = readAs(argumentsOf(call, 1)[0], arrayIn(hint, frame)?.element, frame);
  if (!length.isNatural) frame.unit.assumptions.add('throws');
  const type = frame.unit.types.arrayOf(element.type);
  return { term: ['replicate', length.term, element.term], type, isOwned: true };
}

function readUserCall(fn: NamedFunction, call: Call, frame: Frame): Value {
  const { parameters, returns, returnsOwned } = translateFunction(fn, frame.unit);
  const { type } = returns;
  const isNew = type?.kind === 'array' && returnsOwned && isPrimitive(type.element);
  const keepsNothing = isNew || (type !== undefined && isPrimitive(type));
  const args = argumentsOf(call, 0, parameters.length).map((node, i) =>
    keepsNothing && variableOf(node, frame)
      ? borrow(node, frame)
      : read(node, frame, parameters[i].type),
  );
  return callFunction(fn, args, frame, call);
}
