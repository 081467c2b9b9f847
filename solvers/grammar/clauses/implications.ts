import type { Term } from '../../../language/index.js';
import { cached, memoized } from '../../../language/index.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import { addScaled, linearOf } from '../../../sygus-templates/circuit/linear.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';
import { comparisonOf } from '../linear/constraint.js';

/** `offset + Σ weight·gate ≥ 0`, where the gates are known to be at least 0. `rest` names all else. */
interface Inequality {
  readonly rest: string;
  readonly weights: ReadonlyMap<Gate, number>;
  readonly offset: number;
}

/** Drops atoms that others imply by arithmetic alone, as `d ≤ len(l)` does `d ≤ 2·len(l) + 1`. */
export class Implications {
  private readonly inequalityOf = memoized((atom: Term) => this.read(atom));

  constructor(private readonly example: SymbolicExample) {}

  /** Some of the atoms, such that wherever one of them all is not true, one of these is not. */
  strongestOf(atoms: readonly Term[]): Term[] {
    const kept = new Map<string, Map<Term, Inequality>>();
    const others: Term[] = [];
    for (const atom of atoms) {
      const inequality = this.inequalityOf(atom);
      if (!inequality) {
        others.push(atom);
        continue;
      }
      const comparable = cached(kept, inequality.rest, () => new Map<Term, Inequality>());
      if ([...comparable.values()].some((other) => implies(other, inequality))) continue;
      for (const [term, other] of comparable)
        if (implies(inequality, other)) comparable.delete(term);
      comparable.set(atom, inequality);
    }
    return [...others, ...[...kept.values()].flatMap((comparable) => [...comparable.keys()])];
  }

  private read(atom: Term): Inequality | undefined {
    const order = comparisonOf(atom);
    if (order?.relation !== '>=') return undefined;
    const [larger, smaller] = [order.greater, order.lesser].map((side) =>
      this.example.evaluate(side),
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
    const validity = [larger, smaller].flatMap(({ defined, exceeded }) => [
      defined.id,
      exceeded.id,
    ]);
    return {
      rest: [...validity, ...signed].join(),
      weights: new Map(
        parts.filter(([gate]) => isNatural(gate)).map(([gate, weight]) => [gate, Number(weight)]),
      ),
      offset: Number(offset) - Number(order.margin),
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
