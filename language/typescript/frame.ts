import type { Node } from '@babel/types';
import { Names } from '../core/names.js';
import type { Sexp } from '../print/sexp.js';
import type { Scope, Variable } from './scope.js';
import { STRICT_LET } from './strictness.js';
import type { Type } from './types.js';
import type { Unit } from './unit.js';

/** What an expression evaluates to, and what is known about it. */
export interface Value {
  readonly term: Sexp;
  readonly type: Type;
  /** If this is false, the value is JavaScript's `undefined` and `term` has none. */
  readonly present?: Sexp;
  /** Nothing else refers to this array or record, so changing it in place changes nothing else. */
  readonly isOwned?: boolean;
  readonly isNatural?: boolean;
  /** The array of which this is the length. */
  readonly lengthOf?: Sexp;
  /** This is an index of `array`, at which `element` stands. */
  readonly indexes?: { readonly array: Sexp; readonly element: Sexp };
}

/** The value of each variable that has one. Every term here is an atom. */
export type Slots = ReadonlyMap<Variable, Value>;

/** The names in the terms of one function and of its loops. Each is bound once. */
export class Locals {
  readonly types = new Map<string, Type>();
  private readonly names: Names;

  constructor(
    readonly owner: string,
    unit: Unit,
  ) {
    this.names = new Names([...unit.reserved, ...unit.scope.own.keys()]);
  }

  fresh(wanted: string, type: Type): string {
    const name = this.names.fresh(wanted);
    this.types.set(name, type);
    return name;
  }
}

/** Where a `break`, a `continue` or the `return` of a `forEach` callback goes. */
export interface Label {
  readonly name: string;
}

/** What stays the same throughout a piece of code. */
export interface Surroundings {
  readonly unit: Unit;
  readonly locals: Locals;
  readonly scope: Scope;
  /** By `break`, `continue`, `break LABEL`, `continue LABEL` and `return`. */
  readonly jumps: ReadonlyMap<string, Label>;
  /** The type of the function or callback: as declared, or else that of its first `return`. */
  readonly returns: { type?: Type; readonly node: Node };
}

/** A stretch of code without branches: the values that it has named, and the variables after it. */
export class Frame {
  readonly slots: Map<Variable, Value>;
  private readonly bindings: [string, Sexp][] = [];

  constructor(
    readonly around: Surroundings,
    slots: Slots = new Map(),
  ) {
    this.slots = new Map(slots);
  }

  get unit(): Unit {
    return this.around.unit;
  }

  /** A frame for code that runs after this one's. Its code goes inside this one's `wrap`. */
  fork(changes: Partial<Surroundings> = {}, slots: Slots = this.slots): Frame {
    return new Frame({ ...this.around, ...changes }, slots);
  }

  /** A value that the caller will bind, as a parameter or in a pattern. */
  unknown(name: string, type: Type): Value & { readonly term: string } {
    return { term: this.around.locals.fresh(name, type), type };
  }

  /** Evaluates the value here and now, so that its term can be repeated or left out. */
  hold(value: Value, wanted = 'it'): Value {
    if (typeof value.term === 'string' || value.present) return value;
    const name = this.around.locals.fresh(wanted, value.type);
    this.bindings.push([name, value.term]);
    return { ...value, term: name };
  }

  /** Something else may refer to the variable's array or record from now on. */
  share(variable: Variable): void {
    const slot = this.slots.get(variable);
    if (slot?.isOwned) this.slots.set(variable, { ...slot, isOwned: false });
  }

  wrap(body: Sexp): Sexp {
    return this.bindings.reduceRight<Sexp>(
      (inner, [name, value]) => [STRICT_LET, name, value, inner],
      body,
    );
  }

  sortOf(type: Type): Sexp {
    return this.unit.datatypes.sortOf(type);
  }

  thrown(type: Type): Sexp {
    return ['as', 'thrown', this.sortOf(type)];
  }

  /** An array of these elements, and then those of `rest`. */
  list(type: Type, elements: readonly Sexp[], rest?: Sexp): Sexp {
    return elements.reduceRight<Sexp>(
      (tail, element) => ['cons', element, tail],
      rest ?? ['as', 'nil', this.sortOf(type)],
    );
  }
}
