import { INT } from '../../../language/index.js';
import type { Cone } from '../../../search/cone.js';
import type { Decider } from '../../checker/decider.js';
import { type Box, interval, rangeIn } from '../linear/box.js';
import { UNIT } from '../linear/polynomial.js';
import type { Space } from './space.js';
import { confinedTo, gateOf } from './space.js';

const MOST_DIRECTIONS = 40;
const EFFORT = 100_000;

/** Boxes of one direction each that hold all the integer forms in both the box and the cone, if a few do. */
export function directionsIn(
  box: Box,
  cone: Cone,
  space: Space,
  decider: Decider,
): Box[] | undefined {
  const { circuit } = decider.encoding;
  const weights = space.monomials.map(() => circuit.unknown(INT));
  const conditions = [
    ...space.monomials.flatMap((m, i) => confinedTo(rangeIn(box, m), weights[i], circuit)),
    ...cone.cuts.map((cut) => circuit.atLeast(gateOf(cut, weights, circuit), circuit.integer(0))),
  ];
  const boxes: Box[] = [];
  while (boxes.length <= MOST_DIRECTIONS) {
    const answer = decider.satisfy(circuit.all(conditions), { effort: EFFORT });
    if (answer.kind !== 'found') return answer.kind === 'none' ? boxes : undefined;
    const values = weights.map((gate) => answer.value.get(gate));
    if (!values.slice(1).every((value) => typeof value === 'number')) return undefined;
    const ranges = space.monomials.map(
      (monomial, i) => [monomial, interval(Number(values[i]))] as const,
    );
    boxes.push(new Map(ranges).set(UNIT, rangeIn(box, UNIT)));
    const isSame = weights.map((gate, i) => circuit.equal(gate, circuit.constant(values[i], INT)));
    conditions.push(circuit.not(circuit.all(isSame.slice(1))));
  }
  return undefined;
}
