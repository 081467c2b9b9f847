import type { Path } from './path.js';
import type { CallFrame, Closure, SymValue, VariableCell } from './value.js';

/** Where a jump goes. The value that it brings along is held in the label itself. */
export interface Label extends VariableCell {
  /** The cells that are in scope there, once that is known. */
  cells?: ReadonlySet<VariableCell>;
}

export interface Exit {
  readonly to: Label;
  readonly path: Path;
}

/** A call that is under way. */
export interface Activation {
  readonly closure: Closure;
  readonly inputs: readonly SymValue[];
  /** Present if the function is known to be recursive. */
  again?(path: Path, inputs: readonly SymValue[]): SymValue;
}

/** What stays the same throughout a piece of code. */
export interface CodeContext {
  /** The function after which its loops are named. */
  readonly owner: string;
  readonly scope?: CallFrame;
  /** By `break`, `continue`, `break LABEL` and `continue LABEL`. */
  readonly jumps: ReadonlyMap<string, Label>;
  readonly calls: readonly Activation[];
  /** How many of the file's constants are being read, one for the sake of another. */
  readonly constants?: number;
  /** Where a `throw` statement goes, if a class's driver catches it. */
  readonly caught?: Label;
  leave?(path: Path, returned: SymValue): never;
  /** Is told of a variable that the code needs, but that has no value here. */
  miss?(cell: VariableCell): void;
}

/** Thrown when a path has jumped or stopped. It is no `Error`, since it needs no stack trace. */
const ENDED = Symbol('ended');

/** Translates code up to where its path ends. */
export function follow(run: () => void): void {
  try {
    run();
  } catch (thrown) {
    if (thrown !== ENDED) throw thrown;
  }
}

export function end(): never {
  throw ENDED;
}
