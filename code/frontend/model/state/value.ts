import type TS from 'typescript';
import type { Sexp } from '../../../../language/print/sexp.js';
import type { Type } from '../types/types.js';
import type { SourceNode } from '../unit.js';
import type { Reference } from './references.js';

/** What an expression evaluates to. */
export interface SymValue {
  readonly term: Sexp;
  readonly type: Type;
  /** If this is false, the value is JavaScript's `undefined`, and `term` has none. */
  readonly present?: Sexp;
  /** The number is `term / divisor`, which need not be whole. The divisor is not zero. */
  readonly divisor?: Sexp;
  /** A number that is not whole is only known to lie between the same two integers as that. */
  readonly isRough?: boolean;
  /** The number is the square root of `term`. */
  readonly isRoot?: boolean;
  /** In a variable only: the array goes on with holes up to this length. */
  readonly size?: Sexp;
  /** Present if the value can be changed in place. */
  readonly reference?: Reference;
  /** Present for the type `code`. */
  readonly callee?: Callee;
  /** Why the variable that holds this cannot be read, as in "may have no value yet". */
  readonly fault?: string;
  /** In a list of arguments: this is an array that stands for its elements. */
  readonly isSpread?: boolean;
}

export interface Closure {
  readonly node: TS.FunctionLikeDeclaration;
  readonly scope?: CallFrame;
}

/** A function of the user's, or the name of a built-in one such as `Math.max`. */
export type Callee = Closure | string;

export function isSameCallee(a: Callee | undefined, b: Callee | undefined): boolean {
  if (typeof a !== 'object' || typeof b !== 'object') return a === b;
  return a.node === b.node && a.scope === b.scope;
}

/** A variable, or a value that is in use while other code runs. */
export interface VariableCell {
  readonly name: string;
  readonly declaration?: SourceNode;
}

/** The variables of one call of a function. */
export class CallFrame {
  private readonly cells = new Map<TS.Node, VariableCell>();

  constructor(
    readonly node: TS.Node,
    readonly parent: CallFrame | undefined,
  ) {}

  /** The scope of the call of this function or of one around it. */
  find(node: TS.Node): CallFrame | undefined {
    return node === this.node ? this : this.parent?.find(node);
  }

  cellOf(declaration: TS.Node, name: string): VariableCell {
    const cell = this.cells.get(declaration) ?? { name, declaration };
    this.cells.set(declaration, cell);
    return cell;
  }
}
