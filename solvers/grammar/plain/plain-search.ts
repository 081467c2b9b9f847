import type { Derivation, Term } from '../../../language/index.js';
import {
  type Improvement,
  type PrecisionQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import { inquire } from '../../checker/inquiry.js';
import { type Answer, found, NONE, unknown } from '../../solver.js';
import type { Clauses } from '../clauses/shapes.js';
import type { Strategy } from '../strategy.js';
import type { Gap } from './planner.js';
import { Sight } from './sight.js';

export interface Setting {
  readonly clauses: Clauses;
  readonly decider: Decider;
  /** What the answer need not say. */
  readonly known: readonly Term[];
  readonly gap: Gap;
}

/** Sound clauses to start an answer with. Nothing leaves the whole search to other strategies. */
export type Plan = (setting: Setting) => readonly Derivation[] | undefined;

const UNPLANNED = unknown('the simple properties leave some negative examples');

/** Hands out the clauses of a plan, and ends a search that has nothing left to reject. */
export class PlainSearch implements Strategy {
  private planned?: { readonly left?: Derivation[] };
  private sight?: Sight;

  constructor(
    private readonly plan: Plan,
    private readonly clauses: Clauses,
    private readonly decider: Decider,
  ) {}

  synthesize(): Answer<Derivation> {
    return UNPLANNED;
  }

  checkPrecision({ property, context }: PrecisionQuestion): Answer<Improvement> {
    const accepted = [property, ...context].map(({ term }) => term);
    if (property === TOP) this.planned ??= { left: this.planFor(accepted.slice(1)) };
    const left = this.planned?.left;
    if (this.planned && !left) return UNPLANNED;
    // A clause stays until the context has it, since another solver may win this call.
    for (; property === TOP && left?.length; left.shift()) {
      const [clause] = left;
      const negative = inquire(this.decider, {
        polarity: 'negative',
        accepted,
        rejected: [clause.term],
      });
      if (negative.kind === 'found')
        return found({ property: clause, negative: negative.value.example });
    }
    return this.gap(accepted).kind === 'none' ? NONE : UNPLANNED;
  }

  private readonly gap: Gap = (accepted) => {
    this.sight ??= new Sight(this.decider);
    return this.sight.gap(accepted);
  };

  private planFor(known: readonly Term[]): Derivation[] | undefined {
    const { clauses, decider, gap } = this;
    const plan = this.plan({ clauses, decider, known, gap });
    const { conjoin } = clauses;
    if (conjoin && plan?.length) return [plan.reduce((all, clause) => conjoin(all, clause))];
    return plan && [...plan];
  }
}
