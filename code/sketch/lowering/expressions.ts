import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { equals, not, plus } from '../../frontend/model/logic/terms.js';
import { choose } from '../../frontend/model/state/choose.js';
import type { Path } from '../../frontend/model/state/path.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { BOOLEAN, NUMBER, type Type } from '../../frontend/model/types/types.js';
import { integerValue, truthValue } from '../../frontend/model/values/variants.js';
import { fail, notTranslated, type Token } from '../syntax/tokens.js';
import { type Expr, partsOf, type TypeName } from '../syntax/tree.js';
import { arrayOf, elementAt, elementTypeOf, nameInteger, padded, sliceOf } from './arrays.js';
import { onArrays } from './bits.js';
import { call } from './calls.js';
import { type Frame, outermost, read, scoped, unknown } from './frame.js';
import { binary, unary } from './operators.js';
import { create, fieldOf, memberOf } from './structs.js';
import { store, targetOf } from './targets.js';

/** `expected` only settles what `null`, `0`, `??` and `{}` are. The caller checks the type. */
export function evaluate(node: Expr, frame: Frame, path: Path, expected?: Type): SymValue {
  const outer = path.at;
  path.unit.step(node.at);
  path.at = node.at;
  const value = compute(node, frame, path, expected);
  path.at = outer;
  return value;
}

export function testOf(node: Expr, frame: Frame, path: Path): Sexp {
  const { term } = frame.types.coerce(evaluate(node, frame, path, BOOLEAN), BOOLEAN, node.at);
  return path.knows(term) ? 'true' : path.knows(not(term)) ? 'false' : term;
}

/** The term can be repeated. */
export function integerOf(node: Expr, frame: Frame, path: Path): Sexp {
  const { term } = frame.types.coerce(evaluate(node, frame, path), NUMBER, node.at);
  return nameInteger(term, 'index', path);
}

/** The value in a declared type, or without one the type's zero. */
export function valueAs(
  value: SymValue | undefined,
  declared: TypeName,
  at: Token,
  frame: Frame,
  path: Path,
): SymValue {
  const { types } = frame;
  const type = types.of(declared);
  if (type.kind === 'array')
    return padded(value, type, integerOf(declared.length as Expr, frame, path), at, types, path);
  return value ? types.coerce(value, type, at) : types.zero(type);
}

function compute(node: Expr, frame: Frame, path: Path, expected?: Type): SymValue {
  const { at } = node;
  const { types } = frame;
  const [first, ...others] = partsOf(node);
  const hole = frame.owner?.parameters[frame.owner.holes.indexOf(node)];
  if (hole) {
    const value = lookUp(hole.at, frame, path);
    return node.kind === 'hole' && expected === BOOLEAN ? isSet(value.term) : value;
  }
  switch (node.kind) {
    case 'number':
      return integerValue(`${node.value}`);
    case 'truth':
      return truthValue(at.text);
    case 'null':
      return types.null;
    case 'name':
      return lookUp(at, frame, path);
    case 'unary': {
      const operand = evaluate(first, frame, path, at.text === '!' ? BOOLEAN : undefined);
      return operand.type.kind === 'array'
        ? onArrays(at, [operand], types, path)
        : unary(at, operand, types);
    }
    case 'step':
      return scoped(path, () => {
        const target = targetOf(first, frame, path);
        const old = path.name(types.coerce(target.read(), NUMBER, first.at), 'old');
        store(target, integerValue(plus(old.term, at.text === '++' ? 1 : -1)), at, frame, path);
        return old;
      });
    case 'binary':
      return operate(node, frame, path);
    case 'conditional':
      return either(testOf(first, frame, path), others, frame, path, expected);
    case 'call':
      return call(at, node.parts, frame, path, true) as SymValue;
    case 'new':
      return create(at, node.names, node.parts, frame, path);
    case 'field': {
      const whole = path.name(evaluate(first, frame, path), 'struct');
      return fieldOf(whole, memberOf(whole.type, at, types), frame, path);
    }
    case 'index':
    case 'slice': {
      const [array, start, length] = path.inOrder([
        () => path.name(evaluate(first, frame, path), 'array'),
        ...others.map((part) => () => integerValue(integerOf(part, frame, path))),
      ]);
      elementTypeOf(array, first.at, types);
      return length
        ? sliceOf(array, start.term, length.term, path)
        : elementAt(array, start.term, path);
    }
    case 'array': {
      const wanted = expected?.kind === 'array' ? expected.element : undefined;
      const items = path.inOrder(
        node.parts.map((part) => () => evaluate(part, frame, path, wanted)),
      );
      const element = wanted ?? items[0]?.type ?? NUMBER;
      const coerced = items.map((item, i) => types.coerce(item, element, node.parts[i].at));
      return arrayOf(coerced, path.unit.types.arrayOf(element), path);
    }
    case 'hole':
      return fail(
        at,
        'unsupported',
        '`??` is read only in a rule and in a `generator` function: the program must be complete',
      );
    case 'lambda':
      return fail(at, 'unsupported', 'a lambda can only be the argument for a `fun` parameter');
  }
}

/** A hole of a `generator` function, which is an integer, as a bit. */
export function isSet(hole: Sexp): SymValue {
  return truthValue(not(equals(hole, '0')));
}

/** A global variable is read as a constant, so its value is its initializer. */
function lookUp(at: Token, frame: Frame, path: Path): SymValue {
  const { scope, program } = frame;
  const meaning = scope.get(at.text);
  if (meaning?.kind === 'variable') return read(meaning, path);
  if (meaning)
    fail(at, 'sort', `${quoted(at.text)} is a function, which can only be called or passed on`);
  const { type, value } =
    program.constants.get(at.text) ??
    unknown('variable', at, [...scope.keys(), ...program.constants.keys()]);
  if (frame.types.of({ at: type.at }).kind === 'union') notTranslated(at, 'a global struct');
  const outer = outermost(frame);
  return valueAs(
    value && evaluate(value, outer, path, frame.types.of(type)),
    type,
    value?.at ?? at,
    outer,
    path,
  );
}

function operate(node: Expr & { parts: readonly Expr[] }, frame: Frame, path: Path): SymValue {
  const { at, parts } = node;
  if (at.text === '&&' || at.text === '||') {
    const test = testOf(parts[0], frame, path);
    const rest = (inner: Path): SymValue => truthValue(testOf(parts[1], frame, inner));
    return at.text === '&&'
      ? choose(path, test, rest, () => truthValue('false'))
      : choose(path, test, () => truthValue('true'), rest);
  }
  let array: Type | undefined;
  const operands = path.inOrder(
    parts.map((part) => () => {
      const operand = evaluate(part, frame, path, array);
      if (operand.type.kind === 'array') array ??= operand.type;
      return operand;
    }),
  );
  if (operands[0].type === array) return onArrays(at, operands, frame.types, path);
  if (at.text === '/' || at.text === '%') {
    operands[1] = path.share(frame.types.coerce(operands[1], NUMBER, parts[1].at));
    path.need(not(equals(operands[1].term, '0')), 'throw');
  }
  return binary(node, operands, frame.types, path.facts);
}

/** Each arm is read apart, so the type of both is the expected one, or else the first that is seen. */
function either(
  test: Sexp,
  arms: readonly Expr[],
  frame: Frame,
  path: Path,
  expected?: Type,
): SymValue {
  let type = expected;
  const [yes, no] = arms.map((arm) => (inner: Path): SymValue => {
    const value = evaluate(arm, frame, inner, expected);
    type ??= value.type;
    return frame.types.coerce(value, type, arm.at);
  });
  return choose(path, test, yes, no);
}
