import { type Example, ValuesMap, visiblePart } from '../../../language/index.js';
import { ChoiceCircuit } from '../../../sygus-templates/circuit/choice-circuit.js';
import { type Gate, reachedFrom, unknownsOf } from '../../../sygus-templates/circuit/gate.js';
import { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import { substituted } from '../../../sygus-templates/circuit/substitute.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { HiddenValues, WitnessGoal } from '../../../sygus-templates/examples/hidden.js';
import { type Answer, found, mapFound, NONE, unknown } from '../../solver.js';
import { unknownFrom } from '../../unknown-from.js';
import type { CheckOptions } from '../z3.js';
import { Exploration } from './exploration.js';
import type { FiniteGoals } from './finite-goals.js';
import type { GateValues } from './witness-terms.js';

/** Solver text beside a goal, with the unknowns in it. */
export interface Assertion {
  readonly text: string;
  readonly unknowns: readonly Gate[];
}

export type Satisfy = (
  goal: Gate,
  options: CheckOptions,
  extra?: Assertion,
) => Answer<CircuitModel>;

const EFFORT = 60_000_000;
const SAMPLE_EFFORT = 100_000;
const EXPLORING_STEPS = 12_000_000;
/** How many steps of exploring cost as much as a gate that z3 gets. */
const STEPS_PER_GATE = 1_000;

/** Seeks hidden values that make the queries hold of given visible ones. "None" is a proof. */
export class Witnesses {
  /** The size of all the goals so far, which is a fair measure of their cost. */
  gates = 0;
  /** Null if the choices are too wide, or have had too many states. */
  private exploration?: Exploration | null;
  private readonly without = new ValuesMap<true>();

  constructor(
    private readonly encoding: Encoding,
    private readonly satisfy: Satisfy,
    private readonly finite: () => FiniteGoals | undefined,
  ) {}

  get goal(): WitnessGoal {
    return (this.encoding.hidden as HiddenValues).goal(this.encoding.any);
  }

  /** Whether `find` can do without z3. */
  get canExplore(): boolean {
    const { circuit, any } = this.encoding;
    const isOpen = this.exploration !== null && this.goal.isInDepth === circuit.true;
    return isOpen && this.goal.choices !== undefined && any.visibleUnknowns !== undefined;
  }

  /** The example, with a witness for its hidden values. */
  find(example: Example, isSample = false): Answer<Example> {
    const { problem, bounds, fuel } = this.encoding;
    if (this.without.find(visiblePart(problem, example))) return NONE;
    const options = { effort: isSample ? SAMPLE_EFFORT : EFFORT };
    try {
      const explored = this.lookUp(example) ?? this.exploreFrom(example);
      if (explored) return explored;
      // Nothing in this circuit is of use for another example.
      const encoding = new Encoding(problem, bounds, undefined, fuel);
      const goal = (encoding.hidden as HiddenValues).goal(
        encoding.concrete(example),
        this.goal.longest,
      );
      this.gates += reachedFrom([goal.succeeds]).size;
      const answer = this.satisfy(encoding.circuit.withOrder(goal.succeeds), options);
      if (answer.kind !== 'none') return mapFound(answer, (model) => goal.example.decode(model));
      const isInDepth =
        goal.isInDepth === encoding.circuit.true ||
        this.satisfy(goal.isInDepth, options).kind === 'found';
      return isInDepth ? NONE : unknown('every run on an example goes past the bound on depth');
    } catch (error) {
      return unknownFrom(error);
    }
  }

  /** The values of the goal's unknowns: the visible ones from the model, and a witness. */
  inModel(model: CircuitModel): Answer<GateValues> {
    const explored = this.explore(model);
    if (explored) return explored;
    const { succeeds, unknowns } = this.goal;
    const circuit = new ChoiceCircuit();
    const copies = new Map(unknowns.map((gate) => [gate, circuit.unknown(gate.sort)]));
    const goal = substituted(
      succeeds,
      circuit,
      (gate) => copies.get(gate) ?? circuit.constant(model.get(gate), gate.sort),
    );
    return mapFound(this.satisfy(goal, { effort: EFFORT }), (witness) => {
      const read = (gate: Gate) =>
        copies.has(gate) ? witness.get(copies.get(gate) as Gate) : model.get(gate);
      return new Map(unknownsOf([succeeds]).map((gate) => [gate, read(gate)]));
    });
  }

  private explore(model: CircuitModel): Answer<GateValues> | undefined {
    const { succeeds, choices } = this.goal;
    if (this.exploration === undefined)
      this.exploration = choices ? new Exploration(succeeds, choices) : null;
    if (!this.exploration) return undefined;
    const before = this.exploration.steps;
    const answer = this.exploration.search((gate) => model.get(gate), EXPLORING_STEPS);
    this.gates += (this.exploration.steps - before) / STEPS_PER_GATE;
    if (answer.kind !== 'unknown') return answer;
    this.exploration = null;
    return undefined;
  }

  /** As `find`, by decision diagrams alone. Nothing if they cannot tell. */
  lookUp(example: Example): Answer<Example> | undefined {
    const finite = this.finite();
    const answer = finite?.satisfyOn(example, this.goal.succeeds);
    if (answer?.kind === 'found') return found(this.goal.example.decode(answer.value));
    return answer && finite?.satisfyOn(example, this.goal.isInDepth)?.kind === 'found'
      ? NONE
      : undefined;
  }

  private exploreFrom(example: Example): Answer<Example> | undefined {
    if (!this.canExplore) return undefined;
    const given = this.encoding.any.assignmentFor(example);
    const answer = this.explore(new CircuitModel(given));
    return (
      answer &&
      mapFound(answer, (own) => this.goal.example.decode(new CircuitModel([...given, ...own])))
    );
  }

  noteNone(example: Example): void {
    const key = visiblePart(this.encoding.problem, example);
    if (!this.without.find(key)) this.without.add(key, true);
  }
}
