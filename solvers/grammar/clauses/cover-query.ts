import { memoized } from '../../../language/index.js';
import { BitsMap, bitsWhere, has, members } from '../../../search/bits.js';
import { implies } from '../../../search/prime-covers.js';
import type { Circuit } from '../../../sygus-templates/circuit/circuit.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { Implications } from './implications.js';
import type { ClauseShape } from './shapes.js';
import { termsIn } from './shapes.js';
import type { Cover, Group, Subtable } from './subtable.js';
import type { ClauseAtom } from './truth-table.js';

const MOST_COVERS = 6_000;
const SPARSITY = 4;
const LISTING_STEPS = 400_000;

/**
 * A query for the examples that some cover of a subtable rejects. If there is none, no sound property rejects
 * any, for every sound property is a cover. This speaks of each atom itself, so it does not rest on
 * what the rows suggest.
 */
export class CoverQuery {
  /** Absent if they are too many to list. */
  private readonly primes?: readonly Cover[];

  private readonly narrowestFirst: readonly Group[];

  constructor(
    private readonly subtable: Subtable,
    mostCovers = MOST_COVERS,
  ) {
    const primes: Cover[] = [];
    const search = subtable.searchAmong(subtable.groups);
    const collect = (cover: Cover): boolean => primes.push(cover) < mostCovers;
    const isListed = search.run(subtable.table.shapes, Infinity, LISTING_STEPS, collect);
    this.primes = isListed ? primes : undefined;
    this.narrowestFirst = subtable.groups.toSorted((a, b) => a.width - b.width);
  }

  get size(): number {
    return this.primes?.length ?? Infinity;
  }

  /** The condition on the symbolic example. */
  condition({ circuit, any }: Pick<Encoding, 'circuit' | 'any'>): Gate {
    const { subtable, primes } = this;
    const implications = new Implications(any);
    const someRejects = (groups: readonly Group[]): Gate => {
      const terms = groups.flatMap(({ columns }) => columns.flatMap(({ atoms }) => termsIn(atoms)));
      return circuit.any(implications.strongestOf(terms).map((term) => any.rejects(term)));
    };
    const rejects = memoized((group: Group) => someRejects([group]));
    if (!primes)
      return circuit.any(
        subtable.table.shapes.map((shape) =>
          someSelectionRejects(subtable, shape, rejects, circuit),
        ),
      );
    // Every cover is a prime one with each atom replaced by one that is weaker on the rows.
    const isSparse = new Set(primes.flat()).size * SPARSITY < subtable.groups.length;
    // Few groups each take their weaker atoms at once, and most drop out. Many share the work.
    const someWeakerRejects: (group: Group) => Gate = memoized((group) =>
      isSparse
        ? someRejects(this.narrowestFirst.filter((other) => implies(group, other)))
        : circuit.any([rejects(group), ...this.nearestWeaker(group).map(someWeakerRejects)]),
    );
    return circuit.any(primes.map((cover) => circuit.all(cover.map(someWeakerRejects))));
  }

  /** The prime covers, each as its simplest atoms. */
  get simplest(): ClauseAtom[][] {
    return (this.primes ?? []).map((cover) => cover.map(({ columns }) => columns[0].atoms[0]));
  }

  /** These stand for the groups beyond them. */
  private nearestWeaker(group: Group): readonly Group[] {
    const nearest: Group[] = [];
    for (const other of this.narrowestFirst) {
      if (other !== group && implies(group, other) && !nearest.some((near) => implies(near, other)))
        nearest.push(other);
    }
    return nearest;
  }
}

/** With too many covers to list, the solver chooses one: a Boolean selects each group. */
function someSelectionRejects(
  subtable: Subtable,
  shape: ClauseShape,
  rejects: (group: Group) => Gate,
  circuit: Circuit,
): Gate {
  const groups = subtable.groups.filter(({ family }) => shape.has(family));
  // Without a limit on their number, all the groups that reject the example may as well be chosen.
  const chosen = groups.map((group) =>
    shape.get(group.family) === Infinity ? rejects(group) : circuit.unknown(circuit.true.sort),
  );
  const conditions = groups.map((group, i) => circuit.implies(chosen[i], rejects(group)));
  const patterns = new BitsMap<number>();
  for (let row = 0; row < subtable.table.positives.length; row++) {
    const covering = bitsWhere(groups.length, (i) => has(groups[i].positives, row));
    if (patterns.intern(covering, row) === row)
      conditions.push(circuit.any(members(covering).map((i) => chosen[i])));
  }
  for (const [family, most] of shape) {
    const own = chosen.filter((_, i) => groups[i].family === family);
    conditions.push(circuit.any(own), circuit.atMost(own, most));
  }
  return circuit.all(conditions);
}
