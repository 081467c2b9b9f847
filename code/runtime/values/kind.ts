// What the file of one kind of value supplies. `kinds.ts` lists them, and `index.ts` asks them.
import type { Shape } from '../../frontend/signature/shape.js';
import type { Draw, InputSpace } from './draw.js';

/** The values of a type: how to test, make, mutate and shrink them. */
export interface Arbitrary<T = unknown, S extends Shape = Shape> {
  fits(value: unknown, shape: S): boolean;
  /** `depth` is 0 for an argument itself. All choices must come from `draw`. */
  generate(draw: Draw, shape: S, depth: number): T;
  /** With one small change. Without it, a part is changed, or else the value is made anew. */
  mutate?(value: T, draw: Draw): T;
  /** Candidates, the boldest first. Only those of a smaller `size` are tried. */
  shrink?(value: T, shape: S): Iterable<T>;
  /** For a value that is mutated and shrunk through its parts. It may not fit the shape. */
  takeApart?(value: unknown, shape: S, space: InputSpace): Parts | undefined;
  /** The code of fast-check's arbitrary for the type. */
  fastCheck(emitter: Emitter, shape: S): string;
}

/** What a value is at run time, whichever type it was declared with. */
export interface Representation<T = unknown> {
  /** As JavaScript that gives the value. */
  show(value: T): string;
  /** A text that values share if, and only if, they have the same content. By default, `String`. */
  key?(value: T): string;
  /** How much there is to read in it. By default, that of its parts, and 2 more for each. */
  size?(value: T): number;
  /** The values that are directly inside it. */
  parts?(value: T): readonly unknown[];
}

/**
 * How a value enters and leaves the sandbox: as simpler `Data`, which is then encoded in its turn.
 * The three functions run on both sides. They are sent there as text, so they may use nothing from
 * outside their bodies but globals and `this.name`. Code in the sandbox can forge what is decoded.
 */
export interface ValueCodec<T = unknown, Data = unknown> {
  readonly name: string;
  is(value: unknown): boolean;
  encode(value: T): Data;
  decode(data: Data): T;
}

/**
 * A class of the standard library that has no type parameters to mind, as `Date`. Its `name` is how
 * its type is recognised. Two of its values are equal if they are encoded as the same data.
 */
export interface BuiltinKind<T = unknown, Data = unknown>
  extends ValueCodec<T, Data>,
    Omit<Arbitrary<T>, 'fits' | 'takeApart'>,
    Pick<Representation<T>, 'show'> {
  size(value: T): number;
  /**
   * For the JavaScript of a property: an expression that gives `v`'s content as a string. It is
   * `undefined` only if `Object.entries` shows the content, or if no property compares such values.
   */
  readonly keyCode: string | undefined;
  /** A value that a bug might give in its place, which a good contract should reject. */
  perturb?(value: T, random: Draw['random']): T;
  /** What to tell the user of a function that takes or gives one. */
  readonly assumption?: string;
}

/** A value taken apart. */
export interface Parts {
  readonly parts: readonly unknown[];
  shapeAt(index: number): Shape;
  /** Whether it may have more parts, or fewer. */
  readonly isList: boolean;
  rebuild(parts: readonly unknown[]): unknown;
}

/** The names that an emitted test has for fast-check, and for its arbitraries of numbers and strings. */
export interface EmittedNames {
  readonly fc: string;
  readonly number: string;
  readonly string: string;
  /** The values in some real calls' arguments. Few random arguments may suit a constructor. */
  readonly samples?: readonly unknown[];
}

export interface Emitter extends EmittedNames {
  /** How many more times a recursive type may be unrolled. */
  readonly unrollings: number;
  of(part: Shape): string;
  listOf(element: Shape, maxLength?: number): string;
}

/** The shapes of one kind. */
export type ShapeOf<Kind extends Shape['kind']> = Shape & { readonly kind: Kind };
