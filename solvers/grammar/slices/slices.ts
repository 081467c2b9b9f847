import { countDerivations, type Derivation, listDerivations } from '../../../language/index.js';
import { gcd } from '../../../search/linear.js';
import { smallestAtoms } from '../clauses/atoms.js';
import type { Family } from '../clauses/skeletons.js';
import type { Constraint } from '../linear/constraint.js';
import {
  constant,
  directionOf,
  factorsOf,
  keyOf,
  type Monomial,
  type Polynomial,
  plus,
  scaled,
} from '../linear/polynomial.js';
import type { GrammarView } from '../view.js';
import { fittedForms } from './fitted-forms.js';
import { programForms } from './program-forms.js';

type Slice = ReadonlyMap<Family, readonly Derivation[]>;

interface SmallForm {
  readonly direction: Polynomial;
  readonly offset: bigint;
  readonly cost: number;
}

const HEAVIEST = 6;
const MOST_DIRECTIONS = 400;
const MOST_NOTABLE = 24;
const SMALL = 16;

/** Finite parts of a grammar: its smallest atoms, and those that say what the program does. */
export class Slices {
  private readonly hints: readonly Constraint[];
  private readonly small: readonly SmallForm[];

  constructor(private readonly grammar: GrammarView) {
    const { linear, decider } = grammar;
    const { monomials, features } = linear;
    const { pool, encoding } = decider;
    const written = programForms(encoding.problem, features);
    const signs = monomials.map((monomial) => new Map([[monomial, 1n]]));

    const fitted = fittedForms([constant(1n), ...signs, ...written], grammar);
    const distinct = new Map([...written, ...fitted].map((form) => [keyOf(form), form]));
    this.hints = [...distinct.values()]
      .filter((form) => directionOf(form).size > 0)
      .flatMap(comparisonsWithZero);
    this.small = smallForms(monomials, pool.notable.map(BigInt));
  }

  /** With about this many small atoms of each family, whose forms cost no more than `heaviest`. */
  of(most: number, heaviest: number): Slice {
    const { linear, clauses, decider } = this.grammar;
    const { families } = clauses;
    const small = this.small.slice(0, most).filter(({ cost }) => cost <= heaviest);
    const large = families.filter(({ source }) => countDerivations(source) > most);
    const isRead = (family: Family) => linear.readings.get(family)?.congruences.length === 0;
    const unread = large.filter((family) => !isRead(family));
    const enumerated = unread.length > 0 ? smallestAtoms(unread, decider, most) : undefined;
    const atomsOf = (family: Family): readonly Derivation[] => {
      if (!large.includes(family)) return listDerivations(family.source);
      const others = isRead(family) ? linear.readings.get(family)?.others : undefined;
      const atoms = new Set([
        ...(others ? listDerivations(others) : (enumerated?.get(family) ?? [])),
        ...this.hints.flatMap((constraint) => linear.write(family, constraint) ?? []),
      ]);
      const enough = atoms.size + most;
      for (const { direction, offset } of small) {
        for (const constraint of comparisonsWithZero(plus(direction, constant(offset)))) {
          const atom = linear.write(family, constraint);
          if (atom) atoms.add(atom);
        }
        if (atoms.size >= enough) break;
      }
      return [...atoms];
    };
    return new Map(families.map((family) => [family, atomsOf(family)]));
  }
}

function comparisonsWithZero(form: Polynomial): Constraint[] {
  const sides = [form, scaled(form, -1n)].flatMap((side) => [side, plus(side, constant(-1n))]);
  return [
    { form, relation: '=' },
    { form, relation: 'distinct' },
    ...sides.map((side): Constraint => ({ form: side, relation: '>=' })),
  ];
}

/** The simplest first: by the sum of the coefficients, and by how likely the constant is. */
function smallForms(monomials: readonly Monomial[], notable: readonly bigint[]): SmallForm[] {
  const costs = new Map<bigint, number>();
  for (let n = SMALL; n > 1; n--)
    costs.set(BigInt(n), 1.2 + Math.log2(n)).set(BigInt(-n), 1.2 + Math.log2(n));
  for (const n of notable.slice(0, MOST_NOTABLE)) costs.set(n, 1.5);
  costs.set(0n, 0).set(1n, 1).set(-1n, 1);

  const forms = directionsOf(monomials).flatMap((direction) => {
    const weight = [...direction].reduce(
      (sum, [monomial, n]) => sum + Math.abs(Number(n)) + (factorsOf(monomial).length - 1) / 4,
      0,
    );
    return [...costs].map(([offset, cost]) => ({ direction, offset, cost: weight + cost }));
  });
  return forms.sort((a, b) => a.cost - b.cost);
}

/** Forms without a constant or a common factor, one of each pair of opposites, the lightest first. */
function directionsOf(monomials: readonly Monomial[]): Polynomial[] {
  function* weighing(weight: number, from: number): Generator<(readonly [Monomial, bigint])[]> {
    if (weight === 0) yield [];
    for (let i = from; i < monomials.length; i++)
      for (let n = -weight; n <= weight; n++)
        for (const rest of n === 0 ? [] : weighing(weight - Math.abs(n), i + 1))
          yield [[monomials[i], BigInt(n)], ...rest];
  }
  const directions: Polynomial[] = [];
  for (let weight = 1; weight <= HEAVIEST; weight++) {
    for (const entries of weighing(weight, 0)) {
      if (entries[0][1] < 0n || gcd(entries.map(([, n]) => n)) > 1n) continue;
      if (directions.push(new Map(entries)) === MOST_DIRECTIONS) return directions;
    }
  }
  return directions;
}
