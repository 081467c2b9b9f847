import type { Derivation, Example, Judge, ParsedProblem } from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Formula } from '../../sygus-templates/questions.js';
import { type Discovery, synthesizeAllProperties } from '../orchestrator/synthesize-all.js';
import type { Bounds, ReportedProperty } from '../result.js';
import type { Consultation } from './consultation.js';
import { Specification } from './specification.js';
import { behaviourWarnings, stated, unsoundKnown } from './statements.js';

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
  /** The properties that hold beyond the bounds too. */
  private readonly proved = new Set<Formula>();

  constructor(
    private readonly problem: ParsedProblem,
    private readonly judge: Judge,
    private readonly bounds: Bounds | null,
    private readonly consultation: Consultation,
  ) {
    this.known = judge.problem.known.map(({ term }, known) => ({ term, known }));
    this.specification = new Specification(this.known, judge, consultation);
  }

  async run(onProperty: (property: ReportedProperty) => void): Promise<Findings> {
    const { consultation, specification } = this;
    const doubt = await this.checkKnown();
    if (doubt) return { properties: [], exact: null, warnings: [], stopped: doubt };

    let exact: Promise<boolean | null> | undefined;
    const isExact = () => (exact ??= this.isExact());
    const interruption = await synthesizeAllProperties<Formula, Derivation, Example>(
      consultation,
      this.known,
      async (discovery) => {
        await this.prove([discovery.property]);
        if (discovery.best) onProperty(this.describe(discovery));
        await specification.add(
          discovery,
          consultation.isStopped ? AbortSignal.timeout(TIDYING_MS) : undefined,
        );
      },
      // Stronger properties could add nothing to an exact answer, and would read worse.
      async (property) => specification.has(property) && !(await isExact()),
    );
    const maySettle = !interruption || interruption.cause === 'gave-up';
    const stopped = maySettle && (await isExact()) ? undefined : interruption;
    if (maySettle && stopped && !stopped.isComplete) await specification.uncoverObvious();
    // Each property may be the lemma that an earlier one lacked.
    if (maySettle) await this.prove(specification.discoveries.map(({ property }) => property));
    return {
      properties: specification.discoveries.map((discovery) => this.describe(discovery)),
      exact: maySettle ? await isExact() : null,
      warnings: [
        ...specification.warnings,
        ...(maySettle ? await behaviourWarnings(consultation, this.bounds) : []),
      ],
      stopped,
    };
  }

  private async prove(properties: readonly Formula[]): Promise<void> {
    const open = properties.filter((property) => !this.proved.has(property));
    if (!this.bounds || open.length === 0) return;
    for (const property of await this.consultation.prove(open)) this.proved.add(property);
  }

  private async checkKnown(): Promise<Unknown | undefined> {
    for (const [i, formula] of this.known.entries()) {
      const answer = await this.consultation.checkSoundness(formula);
      if (answer.kind === 'unknown') return answer;
      if (answer.kind === 'none') continue;
      throw unsoundKnown(i, answer.value, this.judge);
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

  private describe({ property, best }: Discovery): ReportedProperty {
    const soundness = this.bounds && !this.proved.has(property) ? 'bounded' : 'proved';
    return { ...stated(property, this.problem), soundness, best };
  }
}
