import type { Derivation, Term } from '../../../language/index.js';
import {
  type Improvement,
  type PrecisionQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import { type Answer, found, NONE, unknown } from '../../solver.js';
import { termsIn } from '../clauses/shapes.js';
import type { Improver } from '../strategy.js';
import type { GrammarView } from '../view.js';
import { GrammarObservations } from './observations.js';
import type { FindNegative } from './short-clauses.js';

export interface PlanContext {
  readonly grammar: GrammarView;
  /** What the answer need not say. */
  readonly known: readonly Term[];
  readonly findNegative: FindNegative;
}

/** Sound clauses to start an answer with. Nothing leaves the whole search to other strategies. */
export type ClausePlan = (context: PlanContext) => readonly Derivation[] | undefined;

const UNPLANNED = unknown('the simple properties leave some negative examples');

/** Hands out the clauses of a plan, and ends a search that has nothing left to reject. */
export class SliceSearch implements Improver {
  private planned?: { readonly left?: Derivation[] };
  private observations?: GrammarObservations;

  constructor(
    private readonly plan: ClausePlan,
    private readonly grammar: GrammarView,
  ) {}

  checkPrecision({ property, context }: PrecisionQuestion): Answer<Improvement> {
    const accepted = termsIn([property, ...context]);
    if (property === TOP) this.planned ??= { left: this.planFor(accepted.slice(1)) };
    const left = this.planned?.left;
    if (this.planned && !left) return UNPLANNED;
    // A clause stays until the context has it, since another solver may win this call.
    for (; property === TOP && left?.length; left.shift()) {
      const [clause] = left;
      const rejected = [clause.term];
      const negative = this.grammar.decider.find({ polarity: 'negative', accepted, rejected });
      if (negative.kind === 'found')
        return found({ property: clause, negative: negative.value.example });
    }
    return this.findNegative(accepted).kind === 'none' ? NONE : UNPLANNED;
  }

  private readonly findNegative: FindNegative = (accepted) => {
    this.observations ??= new GrammarObservations(this.grammar.decider, this.grammar.clauses.guard);
    return this.observations.findNegative(accepted);
  };

  private planFor(known: readonly Term[]): Derivation[] | undefined {
    const { grammar, findNegative } = this;
    const plan = this.plan({ grammar, known, findNegative });
    const { conjoin } = grammar.clauses;
    if (conjoin && plan?.length) return [plan.reduce((all, clause) => conjoin(all, clause))];
    return plan && [...plan];
  }
}
