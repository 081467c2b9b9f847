import type { Term } from '../../../language/index.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import { addScaled, linearOf } from '../../../sygus-templates/circuit/linear.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';

/** For each comparison, the side that is larger when it holds, and by how much at least. */
const ORDERS = new Map([
  ['<=', { larger: 1, margin: 0 }],
  ['<', { larger: 1, margin: 1 }],
  ['>=', { larger: 0, margin: 0 }],
  ['>', { larger: 0, margin: 1 }],
]);

/** `offset + Σ weight·gate ≥ 0`, where the gates are known to be at least 0. `rest` names all else. */
interface Inequality {
  readonly rest: string;
  readonly weights: ReadonlyMap<Gate, number>;
  readonly offset: number;
}

/** Drops atoms that others imply by arithmetic alone, as `d ≤ len(l)` does `d ≤ 2·len(l) + 1`. */
export class Implications {
  private readonly inequalities = new Map<Term, Inequality | undefined>();

  constructor(private readonly example: SymbolicExample) {}

  /** Some of the atoms, such that wherever one of them all is not true, one of these is not. */
  strongestOf(atoms: readonly Term[]): Term[] {
    const kept = new Map<string, Map<Term, Inequality>>();
    const others: Term[] = [];
    for (const atom of atoms) {
      if (!this.inequalities.has(atom)) this.inequalities.set(atom, this.inequalityOf(atom));
      const inequality = this.inequalities.get(atom);
      if (!inequality) {
        others.push(atom);
        continue;
      }
      const rivals = kept.get(inequality.rest) ?? new Map<Term, Inequality>();
      kept.set(inequality.rest, rivals);
      if ([...rivals.values()].some((rival) => implies(rival, inequality))) continue;
      for (const [term, rival] of rivals) if (implies(inequality, rival)) rivals.delete(term);
      rivals.set(atom, inequality);
    }
    return [...others, ...[...kept.values()].flatMap((rivals) => [...rivals.keys()])];
  }

  private inequalityOf(atom: Term): Inequality | undefined {
    const order =
      atom.kind === 'operator' && atom.args.length === 2 && ORDERS.get(atom.operator.name);
    if (!order) return undefined;
    const [larger, smaller] = [order.larger, 1 - order.larger].map((side) =>
      this.example.evaluate(atom.args[side]),
    );
    if (!larger.value || !smaller.value) return undefined;
    const { parts, offset } = addScaled(
      linearOf(larger.value as Gate),
      linearOf(smaller.value as Gate),
      -1,
    );
    if (![offset, ...parts.map(([, weight]) => weight)].every((n) => Math.abs(Number(n)) < 2 ** 50))
      return undefined;
    const isNatural = (gate: Gate): boolean => (gate.span?.low ?? -1) >= 0;
    const signed = parts
      .filter(([gate]) => !isNatural(gate))
      .map(([gate, weight]) => `${weight}*${gate.id}`);
    return {
      rest: [
        larger.defined.id,
        smaller.defined.id,
        larger.exceeded.id,
        smaller.exceeded.id,
        ...signed,
      ].join(),
      weights: new Map(
        parts.filter(([gate]) => isNatural(gate)).map(([gate, weight]) => [gate, Number(weight)]),
      ),
      offset: Number(offset) - order.margin,
    };
  }
}

function implies(strong: Inequality, weak: Inequality): boolean {
  if (strong.offset > weak.offset) return false;
  for (const [gate, weight] of strong.weights)
    if (weight > (weak.weights.get(gate) ?? 0)) return false;
  for (const [gate, weight] of weak.weights)
    if (weight < 0 && !strong.weights.has(gate)) return false;
  return true;
}
