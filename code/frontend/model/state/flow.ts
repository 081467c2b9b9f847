import type { Path } from './path.js';
import type { Cell, Closure, Scope, Value } from './value.js';

/** Where a jump goes. The value that it brings along is held in the label itself. */
export interface Label extends Cell {
  /** The cells that are in scope there, once that is known. */
  cells?: ReadonlySet<Cell>;
}

export interface Exit {
  readonly to: Label;
  readonly path: Path;
}

/** A call that is under way. */
export interface Activation {
  readonly closure: Closure;
  readonly inputs: readonly Value[];
  /** Present if the function is known to be recursive. */
  again?(path: Path, inputs: readonly Value[]): Value;
}

/** What stays the same throughout a piece of code. */
export interface Surroundings {
  /** The function after which its loops are named. */
  readonly owner: string;
  readonly scope?: Scope;
  /** By `break`, `continue`, `break LABEL` and `continue LABEL`. */
  readonly jumps: ReadonlyMap<string, Label>;
  readonly calls: readonly Activation[];
  /** How many of the file's constants are being read, one for the sake of another. */
  readonly constants?: number;
  leave?(path: Path, returned: Value): never;
  /** Is told of a variable that the code needs, but that has no value here. */
  miss?(cell: Cell): void;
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
