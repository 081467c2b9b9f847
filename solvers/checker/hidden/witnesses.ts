import { type Example, ValuesMap, visiblePart } from '../../../language/index.js';
import { Circuit } from '../../../sygus-templates/circuit/circuit.js';
import { type Gate, reachedFrom, unknownsOf } from '../../../sygus-templates/circuit/gate.js';
import type { Model } from '../../../sygus-templates/circuit/model.js';
import { substituted } from '../../../sygus-templates/circuit/substitute.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { HiddenValues, Trial } from '../../../sygus-templates/examples/hidden.js';
import { abstain } from '../../abstain.js';
import { type Answer, mapFound, NONE, unknown } from '../../solver.js';
import type { CheckOptions } from '../z3.js';
import type { Assignment } from './likeness.js';

/** Solver text beside a goal, with the unknowns in it. */
export interface Assertion {
  readonly text: string;
  readonly unknowns: readonly Gate[];
}

export type Satisfy = (goal: Gate, options: CheckOptions, extra?: Assertion) => Answer<Model>;

const EFFORT = 60_000_000;
const SAMPLE_EFFORT = 400_000;

/** Asks z3 for hidden values that make the queries hold of given visible ones. "None" is a proof. */
export class Witnesses {
  /** The size of all the goals so far, which is a fair measure of their cost. */
  gates = 0;
  private readonly without = new ValuesMap<true>();

  constructor(
    private readonly encoding: Encoding,
    private readonly satisfy: Satisfy,
  ) {}

  /** The example, with a witness for its hidden values. */
  find(example: Example, isSample = false): Answer<Example> {
    const { problem, bounds, meter } = this.encoding;
    if (this.without.find(visiblePart(problem, example))) return NONE;
    const options = { effort: isSample ? SAMPLE_EFFORT : EFFORT };
    try {
      // Nothing in this circuit is of use for another example.
      const encoding = new Encoding(problem, bounds, undefined, meter);
      const trial = (encoding.hidden as HiddenValues).trial(encoding.concrete(example));
      this.gates += reachedFrom([trial.succeeds]).size;
      const answer = this.satisfy(encoding.circuit.withOrder(trial.succeeds), options);
      if (answer.kind !== 'none') return mapFound(answer, (model) => trial.example.decode(model));
      const isFair =
        trial.isFair === encoding.circuit.true ||
        this.satisfy(trial.isFair, options).kind === 'found';
      return isFair ? NONE : unknown('every run on an example goes past the bound on depth');
    } catch (error) {
      return abstain(error);
    }
  }

  /** The values of a trial's unknowns: the visible ones from the model, and a witness. */
  inModel({ succeeds, unknowns }: Trial, model: Model): Answer<Assignment> {
    const circuit = new Circuit();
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

  noteNone(example: Example): void {
    const key = visiblePart(this.encoding.problem, example);
    if (!this.without.find(key)) this.without.add(key, true);
  }
}
