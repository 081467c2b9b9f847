import { BOOL, type Integer, printSort, type Sort } from '../../language/index.js';
import { Fuel } from '../fuel.js';
import { type Gate, type GateShape, type Span, TooLarge } from './gate.js';

const MOST_GATES = 1_500_000;
const STEPS_PER_GATE = 4;

/** Makes gates, sharing equal ones and folding constants. This half knows only Boolean logic. */
export class BooleanCircuit {
  private readonly gates = new Map<string, Gate>();
  private readonly negations = new Map<Gate, Gate>();
  private count = 0;
  /** Pays for each gate that is asked for. */
  fuel = new Fuel();
  readonly true = this.make(BOOL, { kind: 'constant', value: true }, []);
  readonly false = this.make(BOOL, { kind: 'constant', value: false }, []);

  unknown(sort: Sort): Gate {
    return this.make(sort, { kind: 'unknown' }, []);
  }

  constant(value: boolean | Integer, sort: Sort): Gate {
    if (typeof value === 'boolean') return value ? this.true : this.false;
    const span =
      sort.kind === 'int' && typeof value === 'number' ? { low: value, high: value } : undefined;
    const key = sort.kind === 'int' ? `${value}` : `${value}${printSort(sort)}`;
    return this.shared(key, sort, { kind: 'constant', value }, [], span);
  }

  not(a: Gate): Gate {
    if (a.kind === 'constant') return a.value ? this.false : this.true;
    if (a.kind === 'not') return a.inputs[0];
    let negation = this.negations.get(a);
    if (!negation) {
      negation = this.make(BOOL, { kind: 'not' }, [a]);
      this.negations.set(a, negation);
    }
    return negation;
  }

  and(a: Gate, b: Gate): Gate {
    if (a === this.false || b === this.true || a === b) return a;
    if (b === this.false || a === this.true) return b;
    if (areOpposite(a, b)) return this.false;
    const inputs = a.id < b.id ? [a, b] : [b, a];
    return this.shared(`&${inputs[0].id},${inputs[1].id}`, BOOL, { kind: 'and' }, inputs);
  }

  or(a: Gate, b: Gate): Gate {
    if (a === this.true || b === this.false) return a;
    if (b === this.true || a === this.false) return b;
    return this.not(this.and(this.not(a), this.not(b)));
  }

  implies(a: Gate, b: Gate): Gate {
    return b === this.true ? b : this.not(this.and(a, this.not(b)));
  }

  all(gates: readonly Gate[]): Gate {
    const distinct = new Set(gates);
    distinct.delete(this.true);
    if (distinct.has(this.false)) return this.false;
    const inputs = [...distinct].sort((a, b) => a.id - b.id);
    if (inputs.length <= 2) return this.and(inputs[0] ?? this.true, inputs[1] ?? this.true);
    if (inputs.some((gate) => gate.kind === 'not' && distinct.has(gate.inputs[0])))
      return this.false;
    return this.shared(`&${inputs.map((gate) => gate.id)}`, BOOL, { kind: 'and' }, inputs);
  }

  any(gates: readonly Gate[]): Gate {
    return this.not(this.all(gates.map((gate) => this.not(gate))));
  }

  /** A sequential counter: `reached[k]` says that more than `k` of the gates so far hold. */
  atMost(gates: readonly Gate[], most: number): Gate {
    if (most >= gates.length) return this.true;
    let reached = Array.from({ length: most + 1 }, () => this.false);
    for (const gate of gates)
      reached = reached.map((own, k, before) =>
        this.or(own, this.and(gate, before[k - 1] ?? this.true)),
      );
    return this.not(reached[most]);
  }

  ite(test: Gate, yes: Gate, no: Gate): Gate {
    if (test === this.true || yes === no) return yes;
    if (test === this.false) return no;
    if (test.kind === 'not') return this.ite(test.inputs[0], no, yes);
    if (yes.kind === 'ite' && yes.inputs[0] === test) return this.ite(test, yes.inputs[1], no);
    if (no.kind === 'ite' && no.inputs[0] === test) return this.ite(test, yes, no.inputs[2]);
    if (yes === this.true || yes === test) return this.or(test, no);
    if (no === this.false || no === test) return this.and(test, yes);
    if (yes === this.false) return this.and(this.not(test), no);
    if (no === this.true) return this.implies(test, yes);
    const span =
      yes.span &&
      no.span &&
      narrow(Math.min(yes.span.low, no.span.low), Math.max(yes.span.high, no.span.high));
    const key = `?${test.id},${yes.id},${no.id}`;
    return this.shared(key, yes.sort, { kind: 'ite' }, [test, yes, no], span);
  }

  /** Equality of Booleans or of bit-vectors. */
  protected same(a: Gate, b: Gate): Gate {
    if (a === b) return this.true;
    if (areOpposite(a, b) || (a.kind === 'constant' && b.kind === 'constant')) return this.false;
    const [first, second] = a.id < b.id ? [a, b] : [b, a];
    if (first === this.true) return second;
    if (first === this.false) return this.not(second);
    return this.shared(`=${first.id},${second.id}`, BOOL, { kind: 'equal' }, [first, second]);
  }

  protected shared(
    key: string,
    sort: Sort,
    shape: GateShape,
    inputs: readonly Gate[],
    span?: Span,
  ): Gate {
    this.fuel.spend(STEPS_PER_GATE);
    let gate = this.gates.get(key);
    if (!gate) {
      gate = this.make(sort, shape, inputs, span);
      this.gates.set(key, gate);
    }
    return gate;
  }

  private make(sort: Sort, shape: GateShape, inputs: readonly Gate[], span?: Span): Gate {
    if (this.count >= MOST_GATES) throw new TooLarge();
    return { id: this.count++, sort, inputs, span, ...shape };
  }
}

function areOpposite(a: Gate, b: Gate): boolean {
  return (a.kind === 'not' && a.inputs[0] === b) || (b.kind === 'not' && b.inputs[0] === a);
}

const WIDEST_SPAN = 130;

/** A span, if it is narrow enough to reason about value by value. */
export function narrow(low: number, high: number): Span | undefined {
  return high - low <= WIDEST_SPAN && Math.abs(low) < 2 ** 30 ? { low, high } : undefined;
}
