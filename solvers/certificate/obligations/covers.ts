import {
  BOOL,
  cached,
  countDerivations,
  type Derivation,
  disjunctsOf,
  type Example,
  type Grammar,
  groupBy,
  holeIndices,
  inlineSource,
  type Judge,
  listDerivations,
  mayRunAway,
  type Nonterminal,
  not,
  ruleBodies,
  type Term,
  TermGraph,
} from '../../../language/index.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';

const MOST_ATOMS = 30_000;

/** The atoms that can stand at some places of a clause. */
type AtomList = readonly Term[];

/** The clauses with at most so many atoms of each list, and at least one. */
export type ClauseForm = ReadonlyMap<AtomList, number>;

/** Atoms that are true of the same examples. Bit `i` is for the `i`th. */
interface Column {
  readonly atoms: readonly Term[];
  readonly accepted: bigint;
}

/** Each rule of the grammar's start as a disjunction of atoms, unless those are too many to list. */
export function clauseFormsOf({ start }: Grammar): ClauseForm[] | undefined {
  const sources = [new Map<object, AtomList>(), new Map<object, AtomList>()];
  const derivations = new Map<Nonterminal, Derivation[]>();
  const forms: ClauseForm[] = [];
  let count = 0;
  for (const rule of start.rules) {
    if (rule.kind !== 'term') return undefined;
    const disjuncts = disjunctsOf(rule.body, false);
    const holes = disjuncts.flatMap(({ term }) => holeIndices(term));
    // Disjuncts that share a hole cannot be chosen apart.
    const parts =
      new Set(holes).size < holes.length ? [{ term: rule.body, negated: false }] : disjuncts;
    const form = new Map<AtomList, number>();
    for (const { term, negated } of parts) {
      const source = term.kind === 'hole' ? rule.holes[term.index] : inlineSource(term, rule);
      const known = sources[Number(negated)];
      if (!known.has(source)) count += countDerivations(source);
      if (count > MOST_ATOMS) return undefined;
      const atoms = cached(known, source, () =>
        listDerivations(source, derivations).map((one) => (negated ? not(one.term) : one.term)),
      );
      form.set(atoms, (form.get(atoms) ?? 0) + 1);
    }
    forms.push(form);
  }
  // A clause may repeat an atom, so a form with more places has the clauses of one with fewer.
  const isWithin = (a: ClauseForm, b: ClauseForm): boolean =>
    a.size === b.size && [...a].every(([atoms, places]) => places <= (b.get(atoms) ?? 0));
  return forms.filter(
    (form, i) =>
      !forms.some((other, j) => isWithin(form, other) && (j < i || !isWithin(other, form))),
  );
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
        return [circuit.any(gates), circuit.atMost(gates, most)];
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
