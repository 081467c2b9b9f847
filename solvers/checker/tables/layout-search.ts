import { between, type Example, type Term } from '../../../language/index.js';
import { firstResult } from '../../../search/lists.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';
import {
  InvariantEncoding,
  type TableFacts,
} from '../../../sygus-templates/tables/invariant-encoding.js';
import { TableEncoding, unrolled } from '../../../sygus-templates/tables/table-encoding.js';
import { type Answer, found, NONE } from '../../solver.js';
import type { Pool } from '../pool/pool.js';
import { guessInvariants } from './invariants.js';

/** The condition under which a symbolic example is one that is sought. */
export type GoalOf = (encoding: Encoding, example: SymbolicExample) => Gate;
type Solve = (goal: Gate, effort: number) => Answer<CircuitModel>;

const PROVING_EFFORT = 300_000_000;
const FINDING_EFFORT = 3_000_000;
/** So many steps of the generator are unrolled in search of an example. */
const FEW_STEPS = 2;

/**
 * Decides questions about a large table without unrolling its generator. Within the bounds the table has
 * one of a few layouts, and invariants that each step keeps. So no proof has more than one step in it.
 */
export class LayoutSearch {
  facts: TableFacts = { invariants: [], isCounted: false };
  /** Whether it has settled every question so far, so that each "none" follows from `facts`, and can be certified. */
  isComplete = true;
  /** Each proves more facts, and is run when a question first needs them. */
  private readonly refinements = [() => this.proveInvariants(), () => this.countKeys()];

  /** Nothing if the table has too many layouts. */
  static for(whole: Encoding, pool: Pool, satisfy: Solve): LayoutSearch | undefined {
    const tables = new TableEncoding(whole);
    const reach = tables.reach(({ guard }) => !isUnsatisfiable(guard, tables, satisfy));
    return reach && new LayoutSearch(new InvariantEncoding(tables, reach), whole, pool, satisfy);
  }

  private constructor(
    readonly encoder: InvariantEncoding,
    private readonly whole: Encoding,
    private readonly pool: Pool,
    private readonly satisfy: Solve,
  ) {}

  /** Nothing if the question is left open. */
  solve(goalOf: GoalOf, isPositive: boolean): Answer<Example> | undefined {
    if (this.refutes(goalOf, isPositive)) return NONE;
    const first = this.findAfter(0, goalOf, isPositive);
    if (first) return first;
    while (this.refinements.length > 0) {
      this.facts = this.refinements[0]();
      this.refinements.shift();
      if (this.refutes(goalOf, isPositive)) return NONE;
    }
    const answer = firstResult(between(1, FEW_STEPS), (n) => this.findAfter(n, goalOf, isPositive));
    this.isComplete &&= answer !== undefined;
    return answer;
  }

  private refutes(goalOf: GoalOf, isPositive: boolean): boolean {
    const { encoder, facts } = this;
    return encoder.reach.layouts.every((layout) => {
      const example = isPositive ? layout.positive : layout.any;
      const goal = goalOf(encoder.tables, example);
      return this.isImpossible(encoder.withFacts(goal, example, layout, facts));
    });
  }

  /** An example whose table takes at most so many steps. */
  private findAfter(steps: number, goalOf: GoalOf, isPositive: boolean) {
    const encoding = unrolled(this.whole, steps);
    const example = isPositive ? encoding.positive : encoding.any;
    const answer = this.satisfy(encoding.circuit.exact(goalOf(encoding, example)), FINDING_EFFORT);
    return answer.kind === 'found' ? found(example.decode(answer.value)) : undefined;
  }

  /** Guesses that the others imply are dropped first, since each costs a proof for every step. */
  private proveInvariants(): TableFacts {
    const { encoder } = this;
    const { table } = encoder.reach.layouts[encoder.reach.layouts.length - 1];
    const noChange = { before: table, after: table, guard: encoder.tables.circuit.true };
    const guesses = guessInvariants(this.pool);
    const needed = guesses.reduceRight((kept, guess) => {
      const others = kept.filter((one) => one !== guess);
      return this.isImpossible(encoder.breaks(noChange, others, guess)) ? others : kept;
    }, guesses);
    return { invariants: this.inductive(needed), isCounted: false };
  }

  /** Houdini: the largest part of the guesses that every step keeps. */
  private inductive(guesses: readonly Term[]): readonly Term[] {
    for (const step of this.encoder.reach.steps) {
      const kept = guesses.filter((one) =>
        this.isImpossible(this.encoder.breaks(step, guesses, one)),
      );
      if (kept.length < guesses.length) return this.inductive(kept);
    }
    return guesses;
  }

  private countKeys(): TableFacts {
    const { encoder } = this;
    const { invariants } = this.facts;
    const isCounted = encoder.reach.steps.every((step) =>
      this.isImpossible(encoder.overfills(step, invariants)),
    );
    return { invariants, isCounted };
  }

  private isImpossible(goal: Gate): boolean {
    return isUnsatisfiable(goal, this.encoder.tables, this.satisfy);
  }
}

function isUnsatisfiable(goal: Gate, { circuit }: TableEncoding, satisfy: Solve): boolean {
  return satisfy(circuit.relaxed(goal), PROVING_EFFORT).kind === 'none';
}
