import type { Derivation, Grammar } from '../../../language/index.js';
import {
  conjunction,
  countDerivations,
  disjunction,
  groupBy,
  listDerivations,
  not,
  type Term,
} from '../../../language/index.js';
import { type Conjoin, conjoinerOf } from './conjunctions.js';
import { type Family, type Skeleton, Skeletons, TooManySkeletons } from './skeletons.js';

/** Clauses with at least one atom of each of these families, and at most so many. */
export type ClauseShape = ReadonlyMap<Family, number>;

/**
 * In a recursive grammar, a family that can repeat this often is taken to repeat without end.
 * Allowing too much keeps every proof valid, and `assemble` refuses what cannot be derived.
 */
const MANY = 6;

/**
 * A grammar seen as clauses: every property is equivalent to a disjunction of one of the shapes
 * or, if `conjoin` is present, to a conjunction of such. At worst, every property is one atom.
 */
export class Clauses {
  readonly shapes: readonly ClauseShape[];
  readonly families: readonly Family[];
  private readonly limit: number;

  static of(grammar: Grammar): Clauses {
    const conjoin = conjoinerOf(grammar.start);
    try {
      return new Clauses(new Skeletons(grammar, conjoin ? 'conjunctions' : 'clauses'), conjoin);
    } catch (error) {
      if (error instanceof TooManySkeletons) return new Clauses(new Skeletons(grammar, 'atoms'));
      throw error;
    }
  }

  private constructor(
    private readonly skeletons: Skeletons,
    readonly conjoin?: Conjoin,
  ) {
    this.limit = skeletons.isRecursive ? MANY : Infinity;
    const all = skeletons.upTo(this.limit).map(({ counts }) => counts);
    const isWithin = (a: ClauseShape, b: ClauseShape): boolean =>
      a !== b && a.size === b.size && [...a].every(([family, n]) => n <= (b.get(family) ?? 0));
    this.shapes = all
      .filter((shape) => !all.some((other) => isWithin(shape, other)))
      .map(
        (shape) =>
          new Map([...shape].map(([family, n]) => [family, n >= this.limit ? Infinity : n])),
      );
    this.families = [...new Set(this.shapes.flatMap((shape) => [...shape.keys()]))];
  }

  /** A term that implies every property, if each shape has a fixed atom, as `(=> (< x y) B)` has. */
  get guard(): Term | undefined {
    const fixed = this.shapes.map((shape) =>
      [...shape.keys()]
        .filter(({ source }) => countDerivations(source) === 1)
        .flatMap(({ source, negated }) =>
          listDerivations(source).map(({ term }) => (negated ? not(term) : term)),
        ),
    );
    const isGuarded = fixed.every(({ length }) => length > 0);
    return isGuarded ? conjunction(fixed.map((atoms) => disjunction(atoms))) : undefined;
  }

  /** The smallest derivation of a clause with just these atoms. */
  assemble(atoms: readonly { family: Family; derivation: Derivation }[]): Derivation | undefined {
    const byFamily = groupBy(atoms, ({ family }) => family);
    const limit = Math.max(this.limit, ...[...byFamily.values()].map(({ length }) => length));
    const fits = ({ counts }: Skeleton): boolean =>
      counts.size === byFamily.size &&
      [...byFamily].every(([family, { length }]) => (counts.get(family) ?? 0) >= length);
    const [smallest] = this.skeletons
      .upTo(limit)
      .filter(fits)
      .sort((a, b) => a.slots - b.slots);
    // A place that is left over repeats an atom, which changes no meaning.
    return smallest?.build((family) => {
      const left = byFamily.get(family) ?? [];
      return (left.length > 1 ? left.splice(0, 1) : left)[0].derivation;
    });
  }
}

export const termsIn = (items: readonly { term: Term }[]): Term[] => items.map(({ term }) => term);
