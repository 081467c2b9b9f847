import { Domain, type Example, visiblePart } from '../../../language/index.js';
import { type Gate, isNonlinear, unknownsOf } from '../../../sygus-templates/circuit/gate.js';
import { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import {
  boundName,
  gateName,
  printForAll,
  printGate,
  sortedName,
} from '../../../sygus-templates/circuit/print.js';
import { substituted } from '../../../sygus-templates/circuit/substitute.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { type Answer, unknown } from '../../solver.js';
import type { Pool } from '../pool/pool.js';
import { WITH_QUANTIFIERS } from '../z3/commands.js';
import type { CheckOptions } from '../z3.js';
import { Projection } from './projection.js';
import { type GateValues, witnessTerms } from './witness-terms.js';
import type { Satisfy, Witnesses } from './witnesses.js';

const MOST_ROUNDS = 250;
/** The rounds in which z3 gets the quantifier itself, with this much effort for each round so far. */
const QUANTIFYING_ROUNDS = [12, 48];
const EFFORT_PER_ROUND = 40_000;
/** From this round on, the pool's examples with a witness are ruled out too, in a domain this small. */
const POOLING_ROUND = 6;
const SMALL_DOMAIN = 2_048;
const WITNESSES_COMPARED = 5;

/**
 * Counterexample-guided quantifier instantiation, for a goal that needs an example without a witness.
 * A solver proposes one that no known instance of the hidden values satisfies. If it has a witness
 * after all, that becomes an instance. Any instance is a valid one, so they serve for the whole job.
 */
export class Instantiation {
  /** Each is true only of examples that have a witness. */
  private readonly instances: Gate[] = [];
  private pooled = 0;
  private recent: GateValues[] = [];

  constructor(
    private readonly encoding: Encoding,
    private readonly marker: Gate,
    private readonly witnesses: Witnesses,
    private readonly satisfy: Satisfy,
    private readonly pool: Pool,
  ) {}

  solve(goal: Gate, options: CheckOptions): Answer<CircuitModel> {
    const { encoding, marker, instances } = this;
    const { circuit, any } = encoding;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (round === POOLING_ROUND) this.takeInPool();
      const escapes = circuit.implies(marker, circuit.not(circuit.any(instances)));
      let answer = QUANTIFYING_ROUNDS.includes(round) ? this.quantified(goal, round) : undefined;
      if (!answer || answer.kind === 'unknown')
        answer = this.satisfy(circuit.withOrder(circuit.and(goal, escapes)), options);
      if (answer.kind !== 'found' || !answer.value.get(marker)) return answer;

      const example = any.decode(answer.value);
      const witness = this.witnesses.inModel(answer.value);
      if (witness.kind === 'unknown') return witness;
      if (witness.kind === 'found') instances.push(this.instanceFor(witness.value));
      else if (this.pool.isWitnessed(example)) instances.push(this.isExactly(example));
      else {
        this.witnesses.noteNone(example);
        return answer;
      }
    }
    return unknown('the hidden values were not settled, since each example needed others');
  }

  private takeInPool(): void {
    const { pool, encoding } = this;
    const { problem } = encoding;
    const size = new Domain(problem.assumptions).size(visiblePart(problem, problem.variables));
    if (size > SMALL_DOMAIN) return;
    for (const { example } of pool.behaviours.slice(this.pooled))
      this.instances.push(this.isExactly(example));
    this.pooled = pool.behaviours.length;
  }

  private quantified(goal: Gate, round: number): Answer<CircuitModel> | undefined {
    const { succeeds, unknowns, choices } = this.witnesses.goal;
    // Choices among a few things run out by themselves.
    if (isNonlinear(succeeds) || choices) return undefined;
    const nameOf = (gate: Gate): string =>
      unknowns.includes(gate) ? boundName(gate) : gateName(gate);
    const bound = unknowns.map((gate) => sortedName(gate, nameOf));
    const claim = printForAll(bound, `(not ${printGate(succeeds, nameOf)})`);
    const free = unknownsOf([succeeds, this.marker]).filter((gate) => !unknowns.includes(gate));
    const hasWords = [...unknowns, ...free].some(({ sort }) => sort.kind === 'bitvec');
    const command = hasWords ? '(check-sat-using (then simplify smt))' : WITH_QUANTIFIERS;
    return this.satisfy(
      goal,
      { effort: round * EFFORT_PER_ROUND, command },
      { text: `(assert (=> ${gateName(this.marker)} ${claim}))\n`, unknowns: free },
    );
  }

  /** The queries at hidden values that depend on the visible ones, so that they suit many examples. */
  private instanceFor(witness: GateValues): Gate {
    const { circuit } = this.encoding;
    const { succeeds, unknowns } = this.witnesses.goal;
    const model = new CircuitModel(witness);
    this.recent = [...this.recent, witness].slice(-WITNESSES_COMPARED);
    const projection = new Projection(succeeds, model, circuit);
    const unsolvable = unknowns.filter(
      (u) => u.sort.kind !== 'bool' && projection.unsolvable.has(u),
    );
    const visible = [...witness.keys()].filter((gate) => !unknowns.includes(gate));
    const terms = witnessTerms(succeeds, unsolvable, visible, this.recent, circuit);
    projection.solve(unknowns, terms);
    const general = substituted(succeeds, circuit, (u) => terms.get(u) ?? u);
    if (model.get(general)) return general;
    return substituted(succeeds, circuit, (u) =>
      unknowns.includes(u) ? circuit.constant(model.get(u), u.sort) : u,
    );
  }

  private isExactly(example: Example): Gate {
    const { circuit, values, problem, any } = this.encoding;
    const equalities = problem.variables.flatMap((variable, i) => {
      const own = problem.hidden.includes(variable) ? undefined : any.evaluate(variable).value;
      return own ? values.equal(own, values.constant(example[i], variable.sort)) : [];
    });
    return circuit.all(equalities);
  }
}
