import { type Application, apply, type Integer, variable } from '../../../language/index.js';
import type { Circuit } from '../../../sygus-templates/circuit/circuit.js';
import { type Gate, reachedFrom } from '../../../sygus-templates/circuit/gate.js';
import { CircuitModel } from '../../../sygus-templates/circuit/model.js';

export type GateValues = ReadonlyMap<Gate, boolean | Integer>;

const OPERATORS = {
  int: { unary: ['-'], binary: ['-', '+'] },
  bitvec: { unary: ['bvnot', 'bvneg'], binary: ['bvxor', 'bvsub', 'bvadd', 'bvand', 'bvor'] },
};
const MOST_LEAVES = 6;
/** The gates that may be evaluated for one witness. */
const STEPS = 150_000;

export function operatorGate(circuit: Circuit, name: string, inputs: readonly Gate[]): Gate {
  const operands = inputs.map(({ sort }) => variable('operand', sort));
  const { operator, sort } = apply(name, operands) as Application;
  return circuit.apply(operator, [], inputs, sort);
}

/**
 * For hidden unknowns that cannot be solved for, small Skolem terms over the visible ones, where such a term
 * would have served for more of the earlier witnesses than a constant. The last witness is the new one.
 */
export function witnessTerms(
  goal: Gate,
  hidden: readonly Gate[],
  visible: readonly Gate[],
  witnesses: readonly GateValues[],
  circuit: Circuit,
): Map<Gate, Gate> {
  const terms = new Map<Gate, Gate>();
  const cone = reachedFrom([goal]);
  const assignments = witnesses.map((witness) => new Map(witness));
  const latest = assignments[assignments.length - 1];
  let tries = STEPS / cone.size;
  for (const unknown of hidden) {
    const moved = (assignment: GateValues, term: Gate): GateValues =>
      new Map(assignment).set(unknown, new CircuitModel(assignment).get(term));
    const serves = (term: Gate) => (assignment: GateValues) =>
      tries-- > 0 && new CircuitModel(moved(assignment, term)).get(goal) === true;
    let best = circuit.constant(new CircuitModel(latest).get(unknown), unknown.sort);
    let most = Math.max(1, assignments.filter(serves(best)).length);
    const leaves = visible.filter(({ sort }) => sort === unknown.sort).slice(0, MOST_LEAVES);
    for (const term of most < assignments.length ? termsOver(leaves, circuit) : []) {
      const served = serves(term)(latest) ? assignments.filter(serves(term)).length : 0;
      if (served > most) [best, most] = [term, served];
    }
    terms.set(unknown, best);
    for (const assignment of assignments.filter((one) => one === latest || serves(best)(one)))
      assignment.set(unknown, new CircuitModel(assignment).get(best));
  }
  return terms;
}

function termsOver(leaves: readonly Gate[], circuit: Circuit): Gate[] {
  const sort = leaves[0]?.sort;
  if (sort?.kind !== 'int' && sort?.kind !== 'bitvec') return [];
  const { unary, binary } = OPERATORS[sort.kind];
  const one = circuit.constant(1, sort);
  const halves =
    sort.kind === 'int' ? [] : leaves.map((a) => operatorGate(circuit, 'bvlshr', [a, one]));
  const pairs = leaves.flatMap((a) => [...leaves, one].flatMap((b) => (a === b ? [] : [[a, b]])));
  return [
    ...new Set([
      ...leaves,
      ...unary.flatMap((name) => leaves.map((a) => operatorGate(circuit, name, [a]))),
      ...halves,
      ...binary.flatMap((name) => pairs.map((pair) => operatorGate(circuit, name, pair))),
    ]),
  ];
}
