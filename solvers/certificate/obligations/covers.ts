import {
  BOOL,
  type Example,
  groupBy,
  type Judge,
  mayRunAway,
  ruleBodies,
  type Term,
  TermGraph,
} from '../../../language/index.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { AtomList, ClauseForm } from './clause-forms.js';

/** Atoms that are true of the same examples. Bit `i` is for the `i`th. */
interface Column {
  readonly atoms: readonly Term[];
  readonly accepted: bigint;
}

/**
 * That some clause accepts all the `positives`, and rejects the encoding's symbolic example.
 * The evaluator says which atoms accept which of the former, and a Boolean chooses each column.
 */
export function someCoverRejects(
  forms: readonly ClauseForm[],
  positives: readonly Example[],
  judge: Judge,
  { circuit, any }: Pick<Encoding, 'circuit' | 'any'>,
): { condition: Gate; choices: ReadonlyMap<Gate, readonly Term[]> } {
  const columns = columnsOf(
    [...new Set(forms.flatMap((form) => [...form.keys()]))],
    positives,
    judge,
  );
  const all = (1n << BigInt(positives.length)) - 1n;
  const choices = new Map<Gate, readonly Term[]>();
  const conditions = forms.map((form) => {
    const places = [...form].map(([atoms, most]) => ({ own: columns.get(atoms) ?? [], most }));
    const chosen = places.map(({ own, most }, i) => {
      // With one place, a column must accept whatever the other lists cannot.
      const others = places.flatMap((place, j) => (j !== i || most > 1 ? place.own : []));
      const reach = others.reduce((bits, { accepted }) => bits | accepted, 0n);
      const useful = own.filter(({ accepted }) => (accepted | reach) === all);
      return useful.map((column) => ({ ...column, gate: circuit.unknown(BOOL) }));
    });
    const options = chosen.flat();
    for (const { gate, atoms } of options) choices.set(gate, atoms);
    const covering = positives.map((_, row) =>
      options.filter(({ accepted }) => (accepted >> BigInt(row)) & 1n).map(({ gate }) => gate),
    );
    return circuit.all([
      ...places.flatMap(({ most }, i) => {
        const gates = chosen[i].map(({ gate }) => gate);
        return most === Infinity ? [] : [circuit.any(gates), circuit.atMost(gates, most)];
      }),
      ...leastOf(covering).map((gates) => circuit.any(gates)),
      ...options.map(({ gate, atoms }) =>
        circuit.implies(gate, circuit.any(atoms.map((atom) => any.rejects(atom)))),
      ),
    ]);
  });
  return { condition: circuit.any(conditions), choices };
}

function columnsOf(
  lists: readonly AtomList[],
  positives: readonly Example[],
  { evaluator, problem }: Judge,
): Map<AtomList, Column[]> {
  const isLazy = ruleBodies(problem.grammar.nonterminals).some(mayRunAway);
  // An atom that is only slow must not pass for one that does not end, so either is a fault.
  const graph = new TermGraph(evaluator, { variables: problem.variables }, isLazy);
  // For each cell, a binary numeral with a digit for each example, the last one first.
  const digits = new Map(
    lists.flat().map((atom) => [graph.add(atom), Buffer.alloc(positives.length, '0')]),
  );
  for (const [row, example] of positives.toReversed().entries()) {
    const values = graph.run(example);
    for (const [cell, own] of digits) if (values[cell] === true) own[row]++;
  }
  const columnsIn = (list: AtomList): Column[] =>
    [...groupBy(list, (atom) => digits.get(graph.add(atom))?.toString('latin1'))].map(
      ([bits, atoms]) => ({ atoms, accepted: BigInt(`0b0${bits}`) }),
    );
  return new Map(lists.map((list) => [list, columnsIn(list)]));
}

/** The disjunctions that no other one implies. */
function leastOf(disjunctions: readonly (readonly Gate[])[]): (readonly Gate[])[] {
  const kept: (readonly Gate[])[] = [];
  for (const gates of disjunctions.toSorted((a, b) => a.length - b.length)) {
    const own = new Set(gates);
    if (!kept.some((shorter) => shorter.every((gate) => own.has(gate)))) kept.push(gates);
  }
  return kept;
}
