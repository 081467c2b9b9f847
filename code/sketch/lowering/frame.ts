import { quoted } from '../../../language/errors.js';
import { didYouMean } from '../../../language/smtlib/hints.js';
import type { Path } from '../../frontend/model/state/path.js';
import type { SymValue, VariableCell } from '../../frontend/model/state/value.js';
import type { Type } from '../../frontend/model/types/types.js';
import { fail, type Token } from '../syntax/tokens.js';
import type { FunctionDeclaration, Program } from '../syntax/tree.js';
import type { Routines } from './routines.js';
import type { Types } from './types.js';

export interface Local {
  readonly kind: 'variable';
  readonly cell: VariableCell;
  readonly type: Type;
  /** How many loops are around its declaration. Absent if it may be read after any of them. */
  readonly loops?: number;
  readonly isReadOnly?: boolean;
  /** Is told that the code reads what the variable held before anything was put in it. */
  onUnset?(): never;
}

/** What a `fun` parameter stands for. A function is translated once for each `key` that it gets. */
export interface FunValue {
  readonly kind: 'callback';
  readonly key: string;
  /** The variables that it uses. The function that it is passed to gets them as parameters. */
  readonly captured: readonly Local[];
  apply(args: readonly SymValue[], captured: readonly Local[], path: Path): SymValue;
}

/** What the names mean at a point of the code. */
export interface Frame {
  readonly program: Program;
  readonly types: Types;
  readonly routines: Routines;
  readonly scope: ReadonlyMap<string, Local | FunValue>;
  readonly owner?: FunctionDeclaration;
  readonly loops: number;
  /** Returns from the function. `site` is where the value is written. */
  leave?(path: Path, value?: SymValue, site?: Token): never;
}

/** Thrown when the translation has learnt something about the program, and must start again. */
export class Restart {}

const UNSET_FAULT = 'has no value yet';

export function unset(type: Type): SymValue {
  return { term: '0', type, fault: UNSET_FAULT };
}

export function read({ cell, onUnset }: Local, path: Path): SymValue {
  if (path.slots.get(cell)?.fault === UNSET_FAULT) onUnset?.();
  return path.read(cell);
}

export function withName(frame: Frame, name: string, meaning: Local | FunValue): Frame {
  return { ...frame, scope: new Map(frame.scope).set(name, meaning) };
}

/** The frame with one more variable, which lasts as long as the enclosing `scoped`. */
export function withConstant(frame: Frame, at: Token, value: SymValue, path: Path): Frame {
  const cell = { name: at.text, declaration: at };
  path.slots.set(cell, value);
  return withName(frame, at.text, { kind: 'variable', cell, type: value.type, isReadOnly: true });
}

export function outermost(frame: Frame): Frame {
  const { program, types, routines } = frame;
  return { program, types, routines, scope: new Map(), loops: 0 };
}

/** Drops the cells that `run` makes, so that later code need not carry them along. */
export function scoped<Result>(path: Path, run: () => Result): Result {
  const before = new Set(path.slots.keys());
  const result = run();
  for (const cell of [...path.slots.keys()]) if (!before.has(cell)) path.slots.delete(cell);
  return result;
}

export function unknown(what: string, at: Token, known: Iterable<string>, hint = ''): never {
  return fail(
    at,
    'name',
    `unknown ${what} ${quoted(at.text)}${didYouMean(at.text, [...known]) || hint}`,
  );
}

const LIBRARY_HINT = '; is a library file missing?';

export function functionNamed(at: Token, { program: { functions } }: Frame): FunctionDeclaration {
  return functions.get(at.text) ?? unknown('function', at, functions.keys(), LIBRARY_HINT);
}

export function unknownType(at: Token, structs: Iterable<string>): never {
  return unknown('type', at, ['int', 'boolean', 'bit', ...structs], LIBRARY_HINT);
}
