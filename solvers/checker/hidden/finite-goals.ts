import {
  between,
  cached,
  type Example,
  type Integer,
  type Range,
} from '../../../language/index.js';
import { TooManySteps } from '../../../search/decision-diagrams.js';
import { type Gate, unknownsOf } from '../../../sygus-templates/circuit/gate.js';
import { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { HiddenValues } from '../../../sygus-templates/examples/hidden.js';
import { type Answer, found, NONE } from '../../solver.js';
import { type GateDiagram, GateDiagrams } from './gate-diagrams.js';

const MOST_VALUES = 256;
const MOST_UNKNOWNS = 80;
/** Added to the level of a visible unknown, so that the hidden ones are tested first. */
const VISIBLE = 2 ** 29;

/**
 * Symbolic model checking: decides goals on unknowns of small ranges by decision diagrams. These
 * quantify the hidden values away once for all examples, and take products and remainders as they do sums.
 * Where a method gives nothing, the question is left to a solver.
 */
export class FiniteGoals {
  private readonly diagrams = new GateDiagrams((unknown) => this.diagramOf(unknown));
  /** The values that the diagrams have for each integer. A goal must not allow any others. */
  private readonly ranges = new Map<Gate, Range>();
  /** What `choicesIn` has found. Its goals are few, and are asked about for many examples. */
  private readonly choices = new Map<Gate, Gate[] | undefined>();

  private constructor(
    private readonly encoding: Encoding,
    /** The unknowns of the visible values. */
    private readonly visible: readonly Gate[],
  ) {}

  static for(encoding: Encoding): FiniteGoals | undefined {
    const visible = encoding.any.visibleUnknowns;
    const goals = visible && new FiniteGoals(encoding, visible);
    return goals?.confines(encoding.any.constraint, goals.visible) ? goals : undefined;
  }

  satisfy(goal: Gate): Answer<CircuitModel> | undefined {
    const { hidden, any } = this.encoding;
    const own = unknownsOf([goal]);
    const free = own.filter((one) => one !== hidden?.marker);
    if (free.length < own.length) {
      if (!this.choicesIn((hidden as HiddenValues).goal(any).succeeds)) return undefined;
      free.push(...this.visible);
    }
    const isSmall = own.length <= MOST_UNKNOWNS && this.confines(goal, free);
    return isSmall ? this.solve(goal, free, new Map()) : undefined;
  }

  /** For a goal on `encoding.any`, where that has the visible values of the example. */
  satisfyOn(example: Example, goal: Gate): Answer<CircuitModel> | undefined {
    const choices = this.choicesIn(goal);
    if (!choices) return undefined;
    const given = this.encoding.any
      .assignmentFor(example)
      .map(([gate, value]) => [levelOf(gate, true), this.valuesOf(gate).indexOf(value)] as const);
    if (given.some(([, index]) => index < 0)) return undefined;
    return this.solve(goal, [...choices, ...this.visible], new Map(given));
  }

  private solve(goal: Gate, unknowns: readonly Gate[], given: ReadonlyMap<number, number>) {
    const { diagrams } = this;
    try {
      const path = diagrams.pathTo(true, diagrams.of(goal), given);
      if (!path) return NONE;
      const assignment = unknowns.map((one) => {
        const level = levelOf(one, this.visible.includes(one));
        return [one, this.valuesOf(one)[given.get(level) ?? path.get(level) ?? 0]] as const;
      });
      return found(new CircuitModel(assignment));
    } catch (error) {
      if (!(error instanceof TooManySteps || error instanceof RangeError)) throw error;
      return undefined;
    }
  }

  /** The unknowns of a goal that are not visible, if it confines them. */
  private choicesIn(goal: Gate): Gate[] | undefined {
    return cached(this.choices, goal, () => {
      const choices = unknownsOf([goal]).filter((one) => !this.visible.includes(one));
      return this.confines(goal, choices) ? choices : undefined;
    });
  }

  /**
   * Whether the goal implies that each unknown is in its range, without which "none" would be no proof.
   * An unknown that has no range yet gets the one in this goal.
   */
  private confines(goal: Gate, unknowns: readonly Gate[]): boolean {
    const bounds = boundsIn(goal);
    return unknowns.every((unknown) => {
      if (unknown.sort.kind !== 'int') return unknown.sort.kind === 'bool';
      const own = bounds.get(unknown);
      if (!own || own.low > own.high || own.high - own.low >= MOST_VALUES) return false;
      const { low, high } = cached(this.ranges, unknown, () => own);
      return low <= own.low && own.high <= high;
    });
  }

  private valuesOf(unknown: Gate): (boolean | Integer)[] {
    const range = this.ranges.get(unknown);
    return range ? between(range.low, range.high) : [false, true];
  }

  private diagramOf(unknown: Gate): GateDiagram {
    const { hidden, any } = this.encoding;
    const { diagrams } = this;
    if (unknown === hidden?.marker)
      return diagrams.notExists(diagrams.of(hidden.goal(any).succeeds), VISIBLE);
    const leaves = this.valuesOf(unknown).map((value) => diagrams.leaf(value));
    return diagrams.branch(levelOf(unknown, this.visible.includes(unknown)), leaves);
  }
}

function levelOf({ id }: Gate, isVisible: boolean): number {
  return isVisible ? VISIBLE + id : id;
}

/** What the conjuncts of a goal say of single integers. */
function boundsIn(goal: Gate): Map<Gate, Range> {
  const bounds = new Map<Gate, Range>();
  const conjuncts = new Set([goal]);
  for (const gate of conjuncts) {
    if (gate.kind === 'and') for (const input of gate.inputs) conjuncts.add(input);
    const test = gate.kind === 'not' ? gate.inputs[0] : gate;
    if (test.kind !== 'atLeast' || Math.abs(Number(test.bound)) > 2 ** 52) continue;
    const [[subject], bound] = [test.inputs, Number(test.bound)];
    const { low, high } = bounds.get(subject) ?? { low: -Infinity, high: Infinity };
    bounds.set(
      subject,
      test === gate
        ? { low: Math.max(low, bound), high }
        : { low, high: Math.min(high, bound - 1) },
    );
  }
  return bounds;
}
