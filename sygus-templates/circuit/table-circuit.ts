import {
  BOOL,
  between,
  cached,
  findOperator,
  INT,
  type Integer,
  Integers,
  type Operator,
  type Sort,
} from '../../language/index.js';
import { type Gate, reachedFrom } from './gate.js';
import { linearOf } from './linear.js';
import { type OneHot, OneHotCircuit } from './one-hot-circuit.js';

const MOD = findOperator('mod', 2) as Operator;
const LARGEST_MODULUS = 64;

/**
 * A circuit for code that moves keys between the slots of a table, which leaves the solver next to no
 * arithmetic. A key that is read from a slot is a choice among unknowns, and is tested on each of them.
 * The circuit makes unknowns of its own, so a goal must pass through `exact` or `relaxed`.
 */
export class TableCircuit extends OneHotCircuit {
  private readonly distributed = new Map<string, Gate>();
  /** By modulus, the residue of each dividend, in fresh unknowns. */
  private readonly residuesBy = new Map<number, Map<Gate, OneHot>>();
  /** The unknown that stands for each choice that was compared with another choice. */
  private readonly names = new Map<Gate, Gate>();

  /** The goal with all that its unknowns stand for, so that its models are true ones. */
  exact(goal: Gate): Gate {
    const names = [...this.names].map(([choice, name]) => this.equal(choice, name));
    const residues = [...this.residuesBy].flatMap(([k, byDividend]) =>
      [...byDividend].flatMap(([dividend, residue]) => {
        const real = super.apply(MOD, [], [dividend, this.integer(k)], INT);
        return [...residue].map(([value, guard]) =>
          this.implies(guard, super.equal(real, this.integer(value))),
        );
      }),
    );
    return this.all([goal, ...names, ...residues]);
  }

  /**
   * An over-approximation, in which residues are uninterpreted: by Ackermann's constraints, dividends
   * that the goal compares have equal residues if they are equal. Its models may be spurious.
   */
  relaxed(goal: Gate): Gate {
    const parts = [goal];
    const used = reachedFrom(parts);
    // A choice can only depend on the names that were given before its own.
    for (const [choice, name] of [...this.names].reverse()) {
      if (!used.has(name)) continue;
      parts.push(this.equal(choice, name));
      for (const gate of reachedFrom(parts.slice(-1))) used.add(gate);
    }
    for (const byDividend of this.residuesBy.values()) {
      const inUse = [...byDividend].filter(([, residue]) => used.has(residue.get(0) as Gate));
      for (const [i, [a, ofA]] of inUse.entries())
        for (const [b, ofB] of inUse.slice(0, i)) {
          const areEqual = super.equal(a, b);
          if (!used.has(areEqual)) continue;
          for (const [value, guard] of ofA)
            parts.push(this.implies(areEqual, this.same(guard, ofB.get(value) as Gate)));
        }
    }
    return this.all(parts);
  }

  override apply(
    operator: Operator,
    indices: readonly number[],
    inputs: readonly Gate[],
    sort: Sort,
  ): Gate {
    const [a, b] = inputs;
    const moduli = operator === MOD && !a.span && b.span ? this.oneHot(b) : undefined;
    return moduli && [...moduli.keys()].every((k) => k > 0 && k <= LARGEST_MODULUS)
      ? this.resultOf(moduli, (k) => this.remainder(a, k))
      : super.apply(operator, indices, inputs, sort);
  }

  override atLeast(a: Gate, b: Gate, margin: 0 | 1 = 0): Gate {
    return this.distribute(`≥${margin}`, this.plus(a, b, -1), (leaf) =>
      super.atLeast(leaf, this.integer(0), margin),
    );
  }

  override equal(a: Gate, b: Gate): Gate {
    if (a.sort !== INT || a === b || (a.span && b.span)) return super.equal(a, b);
    if (b.kind !== 'ite') return this.distribute(`=${b.id}`, a, (leaf) => super.equal(leaf, b));
    // Distributing over two choices would take the product of their sizes.
    return a.kind === 'ite'
      ? this.equal(
          a,
          cached(this.names, b, () => this.unknown(INT)),
        )
      : this.equal(b, a);
  }

  /** Joins the conditions of a write, so that a solver sees at once that a filled slot stays filled. */
  override ite(test: Gate, yes: Gate, no: Gate): Gate {
    if (test.kind === 'constant' || yes === no) return super.ite(test, yes, no);
    for (const [condition, changed, kept] of [
      [test, yes, no],
      [this.not(test), no, yes],
    ]) {
      const write = this.asWrite(changed, kept);
      if (write) return super.ite(this.and(condition, write.test), write.value, kept);
    }
    return super.ite(test, yes, no);
  }

  /** The gate as `ite(test, value, old)`, if it is one. */
  private asWrite(gate: Gate, old: Gate): { test: Gate; value: Gate } | undefined {
    const [a, b, c] = gate.inputs;
    if (gate.kind === 'ite' && !gate.span) {
      if (c === old) return { test: a, value: b };
      return b === old ? { test: this.not(a), value: c } : undefined;
    }
    if (gate.kind === 'not') {
      const negated = this.asWrite(a, this.not(old));
      return negated && { ...negated, value: this.not(negated.value) };
    }
    if (gate.kind !== 'and' || c || !gate.inputs.includes(old)) return undefined;
    return { test: this.not(a === old ? b : a), value: this.false };
  }

  private remainder(dividend: Gate, k: number): Gate {
    const reduced = (n: Integer): number => Number(Integers.modulo(n, k));
    const residueOf = (part: Gate): OneHot => {
      if (part.span) return this.oneHot(part);
      return part.kind === 'ite'
        ? this.oneHot(this.remainder(part, k))
        : this.freshResidue(part, k);
    };
    return this.distribute(`%${k}`, dividend, (leaf) => {
      const { parts, offset } = linearOf(leaf);
      const sum = parts.reduce<OneHot>(
        (total, [part, weight]) =>
          this.combined(total, residueOf(part), (a, b) => reduced(a + reduced(weight) * b)),
        new Map([[reduced(offset), this.true]]),
      );
      return this.decoded(sum);
    });
  }

  private freshResidue(dividend: Gate, k: number): OneHot {
    const byDividend = cached(this.residuesBy, k, () => new Map<Gate, OneHot>());
    return cached(byDividend, dividend, () => {
      let undecided = this.true;
      const guards = between(0, k - 1).map((value): [number, Gate] => {
        const chosen = value < k - 1 ? this.unknown(BOOL) : this.true;
        const guard = this.and(undecided, chosen);
        undecided = this.and(undecided, this.not(chosen));
        return [value, guard];
      });
      return new Map(guards);
    });
  }

  /** `f(ite(c, a, b))` as `ite(c, f(a), f(b))`, where the choice has no span. `key` names `f`. */
  private distribute(key: string, gate: Gate, f: (leaf: Gate) => Gate): Gate {
    return cached(this.distributed, `${key} ${gate.id}`, () => {
      const { parts, offset } = linearOf(gate);
      const [[part, weight] = []] = parts;
      if (gate.span || parts.length > 1 || part?.kind !== 'ite') return f(gate);
      const [test, ...arms] = part.inputs;
      const [yes, no] = arms.map((arm) =>
        this.distribute(key, this.plus(this.integer(offset), arm, weight), f),
      );
      return this.ite(test, yes, no);
    });
  }
}
