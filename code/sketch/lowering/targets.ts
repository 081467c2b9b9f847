import { quoted } from '../../../language/errors.js';
import { lengthOf } from '../../frontend/model/logic/terms.js';
import type { Path } from '../../frontend/model/state/path.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import type { ListType, Type } from '../../frontend/model/types/types.js';
import { fail, notTranslated, type Token } from '../syntax/tokens.js';
import type { Expr } from '../syntax/tree.js';
import { elementAt, elementTypeOf, padded, sliceOf, withElement, withSlice } from './arrays.js';
import { evaluate, integerOf } from './expressions.js';
import { type Frame, read, unknown } from './frame.js';
import { fieldOf, memberOf, setField } from './structs.js';

/** What can be assigned to, or passed for a `ref` parameter. */
export interface LValue {
  readonly type: Type;
  read(): SymValue;
  /** The value has the type, and if it is an array, the length. */
  write(value: SymValue): void;
}

/** Finds the struct and the indices now. The target lasts as long as the enclosing `scoped`. */
export function targetOf(node: Expr, frame: Frame, path: Path): LValue {
  const { at } = node;
  const { types } = frame;
  if (node.kind === 'name') return variableAt(at, frame, path);
  if (node.kind === 'field') {
    const cell = { name: 'struct' };
    const whole = path.name(evaluate(node.parts[0], frame, path), 'struct');
    const member = memberOf(whole.type, at, types);
    path.slots.set(cell, whole);
    return {
      type: member.type,
      read: () => fieldOf(path.read(cell), member, frame, path),
      write: (value) => setField(path.read(cell), member, value, at, types, path),
    };
  }
  if (node.kind !== 'index' && node.kind !== 'slice')
    return fail(
      at,
      'syntax',
      'expected a variable, a field or a part of an array, which can be given a value',
    );
  const array = targetOf(node.parts[0], frame, path);
  const element = elementTypeOf(array, node.parts[0].at, types);
  const [start, length] = node.parts.slice(1).map((part) => integerOf(part, frame, path));
  return length
    ? {
        type: array.type,
        read: () => sliceOf(array.read(), start, length, path),
        write: (value) => array.write(withSlice(array.read(), start, length, value, path)),
      }
    : {
        type: element,
        read: () => elementAt(array.read(), start, path),
        write: (value) => array.write(withElement(array.read(), start, value, path)),
      };
}

export function store(
  target: LValue,
  value: SymValue,
  at: Token,
  { types }: Frame,
  path: Path,
): void {
  const { type } = target;
  target.write(
    type.kind === 'array'
      ? padded(value, type as ListType, lengthOf(target.read().term), at, types, path)
      : types.coerce(value, type, at),
  );
}

function variableAt(at: Token, { scope, program }: Frame, path: Path): LValue {
  const meaning = scope.get(at.text);
  if (!meaning && program.constants.has(at.text))
    notTranslated(at, `${quoted(at.text)} is global, and changing it`);
  if (!meaning) return unknown('variable', at, scope.keys());
  if (meaning.kind !== 'variable' || meaning.isReadOnly)
    return notTranslated(at, `changing ${quoted(at.text)} here`);
  return {
    type: meaning.type,
    read: () => read(meaning, path),
    write: (value) => path.slots.set(meaning.cell, path.name(value, at.text)),
  };
}
