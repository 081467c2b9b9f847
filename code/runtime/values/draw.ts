import type { Place } from '../../../language/errors.js';
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Literals } from '../fuzzer/literals.js';
import type { Construction } from './instance.js';
import type { Fields } from './record.js';

/** What all inputs of one function have in common. */
export interface InputSpace {
  readonly literals: Literals;
  /** The positions of the parameters whose numbers are not only integers. */
  readonly fractional: readonly number[];
  /** Whether the code can tell one object in two places from two equal ones. */
  readonly sharesObjects?: boolean;
  /** Instances that have been made. Each takes a trip to the sandbox, so lists reuse them. */
  readonly instances?: Map<Shape, Fields[]>;
  /** The fields of a new instance, unless its constructor throws. */
  readonly construct?: (
    construction: Construction,
    shape: Shape,
    mayOmit?: boolean,
  ) => Fields | undefined;
  /** That of the parameter which needs such a value. */
  readonly placeOf?: (shape: Shape) => Place;
}

/** The scale at which every number is between -2 and 3, and every list has at most three items. */
export const TINY = -1;

/** Below this depth, collections are empty and unions take their lowest options. */
export const DEEPEST = 9;

/** The making of one call's arguments. What it has made so far lets later ones be related. */
export class Draw {
  readonly numbers: number[] = [];
  readonly strings: string[] = [];
  readonly options: Shape[] = [];
  readonly lengths: number[] = [];
  readonly lists: {
    readonly items: readonly unknown[];
    readonly element: Shape;
    readonly isInteger: boolean;
  }[] = [];
  /** For each type of record that is numbered in turn, the index of its next `id`. */
  readonly nextKeys = new Map<Shape, number | undefined>();
  /** Whether the numbers of the argument in hand are integers. */
  isInteger = true;
  /** How many more parts may be made, which keeps nested values finite. */
  partsLeft: number;
  /** The distributions of this call's lists and texts, chosen when they are first needed. */
  nextElement?: () => number;
  nextText?: () => string;
  /** 0 for the smallest inputs, 1 for all kinds of them, and more for longer ones. */
  readonly scale: number;
  /** Where all numbers of this call come from, if they are to lie close together. */
  readonly nextNear?: () => number;
  private readonly isTiny: boolean;

  constructor(
    readonly space: InputSpace,
    readonly random: Random,
    scale: number,
  ) {
    this.isTiny = scale === TINY;
    this.scale = Math.max(0, scale);
    this.partsLeft = 12 + 90 * this.scale;
    if (this.isTiny) this.nextNear = () => random.pick([-2, -1, -1, 0, 0, 0, 1, 1, 2, 3]);
    else if (this.chanceFrom(0.05, 1)) {
      // Large numbers that are neighbours, often where 32 bits wrap.
      const far = random.pick([2 ** 31, 2 ** 32, random.between(1000, 2 ** 34)]);
      const centre = random.chance(0.25) ? -far : far;
      this.nextNear = () => centre + random.between(-2, 2);
    }
  }

  /** Turns to the argument of the parameter at this position. */
  at(position: number): this {
    this.isInteger = !this.space.fractional.includes(position);
    return this;
  }

  /** A chance that is 0 below some scale. */
  chanceFrom(probability: number, fromScale: number): boolean {
    return this.scale >= fromScale && this.random.chance(probability);
  }

  /** The items of a collection at this depth. */
  several<T>(depth: number, make: () => T): T[] {
    if (depth === 0) return times(this.length(), make);
    if (this.partsLeft <= 0 || depth > DEEPEST) return [];
    const length = this.length();
    return times(Math.min(length, this.random.between(1, 3 + Math.round(4 * this.scale))), make);
  }

  length(): number {
    const { random, scale, lengths } = this;
    if (this.isTiny) return random.pick([0, 1, 1, 1, 2, 2, 3]);
    let length = random.between(random.chance(0.25) ? 0 : 1, Math.round(2 + 7 * scale));
    if (lengths.length > 0 && random.chance(0.35)) length = random.pick(lengths);
    else if (this.chanceFrom(0.08, 0.8)) length = random.between(9, Math.round(36 * scale));
    else if (this.chanceFrom(0.1, 0.3)) {
      const named = this.space.literals.numbers.filter(
        (n) => Number.isInteger(n) && n > 3 && n <= 300 * scale,
      );
      if (named.length > 0) length = random.pick(named);
    }
    return length;
  }
}
