import {
  type Judge,
  type Problem,
  ProblemError,
  printTerm,
  showExample,
  showProperty,
} from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Formula } from '../../sygus-templates/questions.js';
import { type Discovery, synthesizeAllProperties } from '../orchestrator/synthesize-all.js';
import type { Bounds, ReportedProperty } from '../result.js';
import type { Consultation } from './consultation.js';
import { Specification } from './specification.js';

/** How long a search that has been stopped may still spend on dropping implied properties. */
const TIDYING_MS = 300;

export interface Findings {
  readonly properties: readonly ReportedProperty[];
  readonly exact: boolean | null;
  readonly warnings: readonly string[];
  /** Why the properties are not proved to be all there is. */
  readonly stopped?: Unknown;
}

/** One job's questions, in order: is `known` sound, what are the properties, are they exact. */
export class Search {
  private readonly known: readonly Formula[];
  private readonly specification: Specification;
  private readonly problem: Problem;

  constructor(
    judge: Judge,
    private readonly bounds: Bounds | null,
    private readonly consultation: Consultation,
  ) {
    this.problem = judge.problem;
    this.known = judge.problem.known.map(({ term }, known) => ({ term, known }));
    this.specification = new Specification(this.known, judge, consultation);
  }

  async run(onProperty: (property: ReportedProperty) => void): Promise<Findings> {
    const { consultation, specification } = this;
    const doubt = await this.checkKnown();
    if (doubt) return { properties: [], exact: null, warnings: [], stopped: doubt };

    const stopped = await synthesizeAllProperties(consultation, this.known, async (discovery) => {
      if (discovery.best) onProperty(this.describe(discovery));
      await specification.add(
        discovery,
        consultation.isStopped ? AbortSignal.timeout(TIDYING_MS) : undefined,
      );
    });
    const maySettle = !stopped || stopped.cause === 'gave-up';
    return {
      properties: specification.discoveries.map((discovery) => this.describe(discovery)),
      exact: maySettle ? await this.isExact() : null,
      warnings: maySettle ? await this.warnings() : [],
      stopped,
    };
  }

  private async checkKnown(): Promise<Unknown | undefined> {
    for (const [i, formula] of this.known.entries()) {
      const answer = await this.consultation.checkSoundness(formula);
      if (answer.kind === 'unknown') return answer;
      if (answer.kind === 'none') continue;
      const message = `this known property is false: it rejects the positive example ${showExample(this.problem, answer.value)}`;
      throw new ProblemError('unsound-known', message, this.problem.known[i].place);
    }
    return undefined;
  }

  private async isExact(): Promise<boolean | null> {
    const answer = await this.consultation.findExample({
      polarity: 'negative',
      accepted: this.specification.conjuncts,
    });
    return answer.kind === 'unknown' ? null : answer.kind === 'none';
  }

  private async warnings(): Promise<string[]> {
    const answer = await this.consultation.findExample({ polarity: 'positive' });
    if (answer.kind !== 'none') return [];
    const where = this.bounds ? ' within the bounds' : '';
    return [
      `The query has no positive example${where}, so every property holds of it, even a false one. Check the queries and assumptions.`,
    ];
  }

  private describe({ property: { term }, best }: Discovery): ReportedProperty {
    const soundness = this.bounds ? 'bounded' : 'proved';
    return { smtlib: printTerm(term), text: showProperty(term, this.problem), soundness, best };
  }
}
