import {
  type Dataflow,
  type Example,
  isRecursiveSort,
  type Term,
  type Value,
} from '../../../language/index.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { SizeBounds } from '../../../sygus-templates/examples/bounds.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';
import { Decider } from '../../checker/decider.js';
import type { Soundness, Theorem } from '../../proof/kernel/kernel.js';
import type { Prover } from '../../proof/prover.js';
import { type Answer, found, mapFound, NONE, unknown } from '../../solver.js';
import { unknownFrom } from '../../unknown-from.js';

const SIZES = [2, 3, 4, 5, 6, 8, 10, 12];
const DEPTHS = [2, 3, 4, 6, 8, 12, 16, 24, 32];
const SAMPLE_SHARE = 0.7;
/** A node counts for as much as an integer of this size. */
const HEAVY = 4;

/** Bounds from the least that are worth a proof upwards, with the problem's own among them. */
export function risingBounds(bounds: SizeBounds, dataflow: Dataflow): SizeBounds[] {
  const { maxSize, maxDepth } = bounds;
  const including = (own: number, steps: readonly number[]): number[] =>
    [...new Set([own, ...steps])].sort((a, b) => a - b);
  if (maxSize && dataflow.inputs.some(({ sort }) => isRecursiveSort(sort)))
    return including(maxSize, SIZES).map((size) => ({
      maxSize: size,
      ...(maxDepth !== undefined && {
        maxDepth: Math.ceil(((maxDepth - 1) * size) / maxSize) + 1,
      }),
    }));
  return maxDepth === undefined
    ? [bounds]
    : including(maxDepth, DEPTHS).map((depth) => ({ ...bounds, maxDepth: depth }));
}

/** The examples within one choice of bounds. No answer rests on a sample. */
export class BoundedCheck {
  /** Where there are no bounds, a property without a counterexample is proved. */
  readonly theorems: Theorem<Soundness>[] = [];
  private decider?: Decider;

  constructor(
    readonly bounds: SizeBounds,
    private readonly written: Decider,
    private readonly prover: () => Prover,
  ) {}

  /** Builds what all the questions share. */
  prepare(): boolean {
    return this.find('positive', (_, { circuit }) => circuit.false).kind === 'none';
  }

  counterexample(property: Term): Answer<Example> {
    if (Object.keys(this.bounds).length > 0)
      return this.find('positive', (example) => example.rejects(property));
    return this.ask(({ encoding }) => {
      const { theorem, counterexample } = this.prover().kernel.byEncoding(property, encoding);
      if (!theorem) return counterexample ? found(counterexample) : unknown('z3 gave up');
      this.theorems.push(theorem);
      return NONE;
    });
  }

  /** A positive example on which the properties end, and hold. */
  instance(...properties: readonly Term[]): Answer<Example> {
    return this.witness(true, properties, []);
  }

  /** A negative example that the properties `accepted` accept, and `rejected` reject. */
  negative(accepted: readonly Term[], rejected: readonly Term[] = []): Answer<Example> {
    return this.witness(false, accepted, rejected);
  }

  /** The solver sees at once whether a sample is within the bounds, and may never find one itself. */
  private witness(
    isPositive: boolean,
    accepted: readonly Term[],
    rejected: readonly Term[],
  ): Answer<Example> {
    const { pool, encoding } = this.written;
    const { fuel, problem } = encoding;
    const find = (sample?: Example) =>
      this.find(isPositive ? 'positive' : 'any', (example, { circuit, values }) =>
        circuit.all([
          isPositive ? circuit.true : example.isNegative,
          ...accepted.map((property) => example.accepts(property)),
          ...rejected.map((property) => example.rejects(property)),
          ...(sample ?? []).map((value, i) => {
            const name = problem.variables[i];
            const own = example.evaluate(name).value;
            return own ? values.equal(own, values.constant(value, name.sort)) : circuit.false;
          }),
        ]),
      );
    const samples = pool.entries
      .filter((entry) => entry.isPositive === isPositive && entry.isWithinBounds)
      .map(({ example }) => ({ example, weight: weightOf(example) }))
      .sort((a, b) => a.weight - b.weight);
    const sample = samples.find(
      ({ example }) =>
        accepted.every((property) => pool.accepts(property, example)) &&
        rejected.every((property) => pool.accepts(property, example) === false),
    );
    const answer = sample && fuel.within(fuel.left * SAMPLE_SHARE, () => find(sample.example));
    return answer?.kind === 'found' ? answer : find();
  }

  private find(
    kind: 'positive' | 'any',
    condition: (example: SymbolicExample, encoding: Encoding) => Gate,
  ): Answer<Example> {
    return this.ask((decider) => {
      const { encoding } = decider;
      const example = encoding[kind];
      const goal = encoding.circuit.and(example.constraint, condition(example, encoding));
      return mapFound(decider.satisfy(goal), (model) => example.decode(model));
    });
  }

  private ask(question: (decider: Decider) => Answer<Example>): Answer<Example> {
    const { pool, z3 } = this.written;
    const { problem, fuel } = this.written.encoding;
    try {
      this.decider ??= new Decider(new Encoding(problem, this.bounds, undefined, fuel), pool, z3);
      return question(this.decider);
    } catch (error) {
      // A circuit that is too large is no want of memory here: a lower level is the remedy.
      return unknown(unknownFrom(error).reason);
    }
  }
}

function weightOf(values: readonly Value[]): number {
  return values.reduce<number>(
    (total, value) =>
      total +
      (typeof value === 'object' ? HEAVY + weightOf(value.fields) : Math.abs(Number(value))),
    0,
  );
}
