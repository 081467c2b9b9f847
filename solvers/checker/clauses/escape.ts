import type { Circuit } from '../../../sygus-templates/circuit/circuit.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { Encoding } from '../../../sygus-templates/encoding.js';
import { BitsMap, count, emptyBits, has, insert, members } from './bits.js';
import { CoverSearch, implies } from './cover.js';
import type { Cover, Group, Region } from './region.js';
import type { Shape } from './shapes.js';

const MOST_COVERS = 6_000;
const LISTING_STEPS = 400_000;

/**
 * The condition under which some cover of the region rejects the symbolic example. If no example
 * meets it, no sound property rejects one, for every sound property is a cover.
 *
 * The condition mentions each atom itself, so it does not rest on what the rows suggest.
 */
export function someCoverRejects(region: Region, encoding: Encoding): Gate {
  const { circuit, any } = encoding;
  const rejections = new Map<Group, Gate>();
  const someMemberRejects = (group: Group): Gate => {
    if (!rejections.has(group)) {
      const atoms = group.columns.flatMap((column) => column.atoms);
      rejections.set(group, circuit.any(atoms.map(({ term }) => any.rejects(term))));
    }
    return rejections.get(group) as Gate;
  };

  const primes: Cover[] = [];
  const search = new CoverSearch(region.groups, region.rowCount);
  const isListed = search.run(
    region.shapes,
    Infinity,
    LISTING_STEPS,
    (cover) => primes.push(cover) < MOST_COVERS,
  );
  if (!isListed) {
    return circuit.any(
      region.shapes.map((shape) => someSelectionRejects(region, shape, someMemberRejects, circuit)),
    );
  }
  // Every cover is a prime one with each atom replaced by one that is weaker on the rows.
  const someWeakerRejects = weakenings(region.groups, someMemberRejects, circuit);
  return circuit.any(primes.map((cover) => circuit.all(cover.map(someWeakerRejects))));
}

function weakenings(
  groups: readonly Group[],
  rejects: (group: Group) => Gate,
  circuit: Circuit,
): (group: Group) => Gate {
  const width = (group: Group): number => count(group.positives) + count(group.negatives);
  const narrowestFirst = groups
    .map((group) => ({ group, width: width(group) }))
    .sort((a, b) => a.width - b.width)
    .map(({ group }) => group);
  const gates = new Map<Group, Gate>();
  const gateOf = (group: Group): Gate => {
    if (!gates.has(group)) {
      // The nearest weaker groups stand for those beyond them.
      const nearest: Group[] = [];
      for (const other of narrowestFirst) {
        if (
          other !== group &&
          implies(group, other) &&
          !nearest.some((near) => implies(near, other))
        )
          nearest.push(other);
      }
      gates.set(group, circuit.any([rejects(group), ...nearest.map(gateOf)]));
    }
    return gates.get(group) as Gate;
  };
  return gateOf;
}

/** With too many covers to list, the solver chooses one: a Boolean selects each group. */
function someSelectionRejects(
  region: Region,
  shape: Shape,
  rejects: (group: Group) => Gate,
  circuit: Circuit,
): Gate {
  const groups = region.groups.filter(({ family }) => shape.has(family));
  // Without a limit on their number, all the groups that reject the example may as well be chosen.
  const chosen = groups.map((group) =>
    shape.get(group.family) === Infinity ? rejects(group) : circuit.unknown(circuit.true.sort),
  );
  const conditions = groups.map((group, i) => circuit.implies(chosen[i], rejects(group)));
  const patterns = new BitsMap<number>();
  for (let row = 0; row < region.rowCount; row++) {
    const covering = emptyBits(groups.length);
    groups.forEach(({ positives }, i) => {
      if (has(positives, row)) insert(covering, i);
    });
    if (patterns.intern(covering, row) === row)
      conditions.push(circuit.any(members(covering).map((i) => chosen[i])));
  }
  for (const [family, most] of shape) {
    const own = chosen.filter((_, i) => groups[i].family === family);
    conditions.push(circuit.any(own), atMost(own, most, circuit));
  }
  return circuit.all(conditions);
}

/** A sequential counter: `reached[k]` says that more than `k` of the gates so far hold. */
function atMost(gates: readonly Gate[], most: number, circuit: Circuit): Gate {
  if (most >= gates.length) return circuit.true;
  let reached = Array.from({ length: most + 1 }, () => circuit.false);
  for (const gate of gates) {
    reached = reached.map((own, k, before) =>
      circuit.or(own, circuit.and(gate, before[k - 1] ?? circuit.true)),
    );
  }
  return circuit.not(reached[most]);
}
