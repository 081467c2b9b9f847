import type TS from 'typescript';
import { type Place, ProblemError } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import type { ModelFunction, Reason } from './logic/code.js';
import { Symbols } from './logic/symbols.js';
import type { RegexModel } from './patterns/pattern.js';
import type { AliasToken } from './state/references.js';
import { Datatypes } from './types/datatypes.js';
import { ShapeTypes } from './types/shapes.js';
import { type Type, TypeTable } from './types/types.js';

export const ASSUMPTIONS = {
  unchanged:
    'Once the files have loaded, no code changes a variable, class or built-in that the function uses.',
  unloaded:
    'The code runs without the imported packages that the function does not use, so no change that they make to a built-in counts.',
  apart: 'No array or object occurs twice in the arguments.',
  apartFromResults:
    'No callback returns an argument that the function changes, or shares a part of it.',
  apartFromConstants: 'No argument that the function changes shares an object with a constant.',
  writable: 'Nothing that the function changes is frozen, sealed or read-only.',
  dense:
    'Arrays that the caller supplies are of no subclass, and have no holes, getters or added properties.',
  plain:
    'Objects that the caller supplies are plain data, with only their declared properties and no getters.',
  standard: 'Each `Set` and `Map` is the standard one, and not of a subclass.',
  acyclic: 'Objects that the caller supplies have no cycles.',
  iterables:
    'An iterable is a finite object, not a string, and going through it changes nothing else.',
  arity: 'Callbacks look only at the arguments that their types declare.',
  identity:
    "Callbacks tell objects apart only by a collection's elements or a record's public, string-named fields, not by identity, class or key order.",
  missing: 'Callbacks do not tell a missing argument or property from `undefined`.',
  match: 'Callbacks look only at the elements of what `match` gives.',
  receiver: 'Callbacks do not look at `this`.',
  zero: 'Callbacks do not tell -0 from 0.',
  typed: 'The call does not return `undefined`, `null` or `NaN` against its declared type.',
  stack: 'No call runs out of stack.',
  sizes: 'No string, array, collection or `bigint` outgrows what JavaScript can hold.',
} as const;

/** Loops and calls are read again until their types settle, so nesting multiplies the work. */
const MOST_STEPS = 60_000;

/** A part of the code, as the parser of its language gives it. */
export type SourceNode = object;

/** All that one translation has made so far, from whichever language. */
export class Unit {
  readonly symbols = new Symbols();
  readonly types = new TypeTable();
  readonly shapes = new ShapeTypes(this.types);
  readonly datatypes = new Datatypes(this.symbols);
  /** Those from an earlier reading of the same code stay here, but nothing calls them. */
  readonly definitions = new Map<string, ModelFunction>();
  readonly assumptions = new Set<keyof typeof ASSUMPTIONS>();
  /** The classes that have instances, by the name of the field that marks those. */
  readonly classes = new Map<string, TS.ClassDeclaration>();
  /** The regular expressions that the code uses, by their text. */
  readonly patterns = new Map<string, RegexModel>();
  /** Whether the code makes a plain object without a prototype, or calls a method that one inherits. */
  readonly prototypeUses = new Set<'dropped' | 'called'>();
  /** The objects that some path changes, even one that then throws: sharing may decide that it does. */
  readonly changed = new Set<AliasToken>();
  /** Whether the code can tell a code unit from any other integer. */
  readsCodeUnits = false;
  /** Whether the code builds or changes a record. */
  makesRecords = false;
  mayOverflow = false;
  /** Whether `n % 0` is `NaN`, and no gap. A predicate mostly goes on to compare it. */
  keepsNaN = false;
  /** Whether it matters that a call returns, and not only what it returns if it does. */
  hasEndings = false;
  /** Whether the model is to be compared with another, so that it matters how a call fails to return. */
  isCompared = false;
  /** The function that is translated, if it is the driver of a class. */
  driver?: TS.Node;
  /** Whether the reading of some loop or recursion has begun. */
  hasLooped = false;
  /** The classes of error that the code is known to throw. */
  readonly errors = new Set<string>();
  steps = 0;
  /** What it counts as to return a value outside the declared type. */
  mistyped: Reason = 'throw';
  /** What it counts as to throw, at the point that is being read. */
  thrown: Reason = 'throw';
  private readonly helpers = new Map<string, string>();

  constructor(readonly placeOf: (site: SourceNode) => Place) {}

  get assumptionTexts(): string[] {
    return [...this.assumptions].map((key) => ASSUMPTIONS[key]);
  }

  step(at: SourceNode): void {
    if (++this.steps <= MOST_STEPS) return;
    throw new ProblemError(
      'limit',
      'the loops and calls here nest too deeply to follow',
      this.placeOf(at),
    );
  }

  define(definition: ModelFunction): void {
    this.definitions.set(definition.name, definition);
  }

  /** A function that cannot fail, defined once for each `key`. Gives its name. */
  helper(
    wanted: string,
    key: readonly unknown[],
    make: (name: string) => Omit<ModelFunction, 'name'>,
  ): string {
    const id = [wanted, ...key.map((part) => this.types.idOf(part))].join();
    const known = this.helpers.get(id);
    if (known) return known;
    const name = this.symbols.global(wanted);
    this.helpers.set(id, name);
    this.define({ name, ...make(name) });
    return name;
  }

  local(name: string, type: Type): string {
    return this.symbols.local(name, this.sortOf(type));
  }

  sortOf(type: Type): Sexp {
    return this.datatypes.sortOf(type);
  }
}
