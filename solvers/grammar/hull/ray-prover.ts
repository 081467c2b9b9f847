import { INT, type Integer, Integers, memoized, printLiteral } from '../../../language/index.js';
import { magnitude, primitive, type Vector } from '../../../search/linear.js';
import { firstResult, product } from '../../../search/lists.js';
import {
  coneOf,
  type Gate,
  isNonlinear,
  unknownsOf,
} from '../../../sygus-templates/circuit/gate.js';
import { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import { gateName, printGate } from '../../../sygus-templates/circuit/print.js';
import type { Decider } from '../../checker/decider.js';
import { differencesOf, fallsAlong, POINTS } from './differences.js';
import { gateOf } from './space.js';

/** Examples, one for each `t ≥ 0`: each integer unknown has its value in `start`, plus `t` steps. */
interface Ray {
  readonly start: ReadonlyMap<Gate, boolean | Integer>;
  readonly step: readonly bigint[];
  readonly differences: readonly Vector[];
}

const COMMAND =
  '(check-sat-using (then (using-params simplify :som true) (using-params smt :arith.nl.nra false)))';
const DIVISIONS = ['div', 'mod', 'divisible'];
const PACES = [1, 4, 32];
const EFFORT = 300_000;
const MOST_GUESSED_UNKNOWNS = 5;
const MOST_GUESSING_STEPS = 200_000;
const GUESSES_TO_PROVE = 2;

const number = (n: bigint): string => printLiteral(Integers.integer(n), INT);

/** Proves that a direction is a ray of the examples' hull, which no finite set of them shows. */
export class RayProver {
  private readonly unknowns: readonly Gate[];
  private readonly integers: readonly Gate[];
  /** Every constant of the problem is far below this. */
  private readonly near: bigint;
  private readonly gates: readonly Gate[];
  private guesses?: readonly Ray[];
  private readonly isKnown = memoized((ray: Ray) => this.isProved(ray));

  constructor(
    private readonly decider: Decider,
    /** What the unknowns must satisfy to be one of the examples. */
    private readonly goal: Gate,
    private readonly coordinates: readonly Gate[],
  ) {
    this.gates = coneOf([goal, ...coordinates]);
    this.unknowns = unknownsOf(this.gates);
    this.integers = this.unknowns.filter(({ sort }) => sort === INT);
    this.near = decider.pool.notable.reduce<bigint>((most, n) => (n > most ? BigInt(n) : most), 1n);
    this.near *= 1024n;
  }

  /**
   * If the form falls without end on some examples: the direction that they tend to, which a bounded
   * form cannot fall in. This form need not fall in it, if it falls more slowly than they move.
   */
  along(form: Vector): Vector | undefined {
    const falls = ({ differences }: Ray): boolean => fallsAlong(form, differences);
    this.guesses ??= this.guess(this.goal);
    const holds = (ray?: Ray) => ray && falls(ray) && this.isProved(ray);
    const among = (guesses: readonly Ray[]) =>
      guesses.filter(falls).slice(0, GUESSES_TO_PROVE).find(holds);
    const ray =
      among(this.guesses) ??
      (isNonlinear(this.lowIn(form, 0n))
        ? among(this.guess(this.lowIn(form, 1n)))
        : [this.search(form)].find(holds));
    return ray && primitive(ray.differences.at(-1) as Vector);
  }

  /** Whether the examples have a guessed ray whose points and differences pass the test. */
  includes(test: (differences: readonly Vector[]) => boolean): boolean {
    this.guesses ??= this.guess(this.goal);
    return this.guesses.some((ray) => test(ray.differences) && this.isKnown(ray));
  }

  /** Rays from one example, with each unknown moving up, down or not at all; the simplest first. */
  private guess(goal: Gate): Ray[] {
    const { integers } = this;
    const cost = 3 ** integers.length * this.gates.length;
    if (integers.length > MOST_GUESSED_UNKNOWNS || cost > MOST_GUESSING_STEPS) return [];
    const base = this.decider.satisfy(goal, { effort: EFFORT });
    if (base.kind !== 'found') return [];
    const moving = ({ step }: Ray): number => step.filter((n) => n !== 0n).length;
    return [...product(integers.map(() => [0n, 1n, -1n]))]
      .flatMap((signs) => this.rayFrom(base.value, signs) ?? [])
      .sort((a, b) => a.differences.length - b.differences.length || moving(a) - moving(b));
  }

  /** Has z3 choose a near start and a direction, such that the form is very low far along it. */
  private search(form: Vector): Ray | undefined {
    const { decider, integers, near } = this;
    const { circuit } = decider.encoding;
    const goal = this.lowIn(form, near << 19n);
    if (integers.length === 0) return undefined;
    const distance = (near << 20n) * this.periodIn(new CircuitModel());
    const direction = integers.map(() => circuit.unknown(INT));
    const far = (unknown: Gate): string => {
      const own = direction[integers.indexOf(unknown)];
      const name = gateName(unknown);
      return own ? `(+ ${name} (* ${distance} ${gateName(own)}))` : name;
    };
    const limits = integers.map((unknown) => `(<= (- ${near}) ${gateName(unknown)} ${near})`);
    const text = `(assert (and ${limits.join(' ')} ${printGate(goal, far)}))\n`;
    const within = (pace?: number): CircuitModel | undefined => {
      const paces = pace
        ? direction.map((own) => `(assert (<= (- ${pace}) ${gateName(own)} ${pace}))`)
        : [];
      const answer = this.solve(`${text}${paces.join('')}`, [...this.unknowns, ...direction]);
      return answer.kind === 'found' ? answer.value : undefined;
    };
    const any = within();
    if (!any) return undefined;
    // Of endlessly many directions that come ever closer to an edge, the edge has the smallest numbers.
    const model = firstResult(PACES, within) ?? any;
    const steps = direction.map((unknown) => BigInt(model.get(unknown)));
    return this.rayFrom(model, steps);
  }

  /** That the unknowns make one of the examples, on which the form is at most `-depth`. */
  private lowIn(form: Vector, depth: bigint): Gate {
    const { circuit } = this.decider.encoding;
    const value = gateOf(form, this.coordinates, circuit);
    return circuit.and(
      this.goal,
      circuit.atLeast(circuit.integer(Integers.integer(-depth)), value),
    );
  }

  /** A multiple of every divisor, so that a step of this length leaves all remainders as they are. */
  private periodIn(model: CircuitModel): bigint {
    return this.gates.reduce((period, gate) => {
      if (gate.kind !== 'operator' || !DIVISIONS.includes(gate.operator.name)) return period;
      const divisor = gate.inputs[1] ? model.get(gate.inputs[1]) : gate.indices[0];
      return period * magnitude(BigInt(divisor || 1));
    }, 1n);
  }

  /** The ray that starts far from the model in this direction, if its first few are examples. */
  private rayFrom(model: CircuitModel, direction: readonly bigint[]): Ray | undefined {
    const period = this.periodIn(model);
    const far = (this.near << 20n) * period;
    const at = (distance: bigint) =>
      new Map(
        this.unknowns.map((unknown) => {
          const [value, pace] = [model.get(unknown), direction[this.integers.indexOf(unknown)]];
          return [unknown, pace ? Integers.integer(BigInt(value) + pace * distance) : value];
        }),
      );
    const row: Vector[] = [];
    for (let t = 0n; t < POINTS; t++) {
      const example = new CircuitModel(at(far + t * period));
      if (!example.get(this.goal)) return undefined;
      row.push(this.coordinates.map((gate) => BigInt(example.get(gate))));
    }
    const step = direction.map((pace) => pace * period);
    return { start: at(far), step, differences: differencesOf(row) };
  }

  /** Whether all points of the ray are examples, at the points that Newton's formula gives. */
  private isProved({ start, step, differences }: Ray): boolean {
    const time = this.decider.encoding.circuit.unknown(INT);
    const t = gateName(time);
    const moved = (unknown: Gate): string => {
      const value = printLiteral(start.get(unknown) as boolean | Integer, unknown.sort);
      const pace = step[this.integers.indexOf(unknown)];
      return pace ? `(+ ${value} (* ${number(pace)} ${t}))` : value;
    };
    const sixfold = ['6', `6 ${t}`, `3 ${t} (- ${t} 1)`, `${t} (- ${t} 1) (- ${t} 2)`];
    const equations = this.coordinates.map((gate, i) => {
      const summands = differences.map((d, order) => `(* ${number(d[i])} ${sixfold[order]})`);
      return `(= (* 6 ${printGate(gate, moved)}) (+ 0 ${summands.join(' ')}))`;
    });
    const claim = `(and ${printGate(this.goal, moved)} ${equations.join(' ')})`;
    return this.solve(`(assert (and (>= ${t} 0) (not ${claim})))\n`, [time]).kind === 'none';
  }

  private solve(text: string, unknowns: readonly Gate[]) {
    const { decider } = this;
    const options = { effort: EFFORT, command: COMMAND };
    return decider.satisfy(decider.encoding.circuit.true, options, { text, unknowns });
  }
}
