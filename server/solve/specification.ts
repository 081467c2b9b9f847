import { bySimplicity, type Example, type Judge } from '../../language/index.js';
import type { Formula } from '../../sygus-templates/questions.js';
import type { Discovery } from '../orchestrator/synthesize-all.js';
import type { Consultation } from './consultation.js';

interface Entry extends Discovery {
  /** An example that this property alone rejects, which shows that it is needed. */
  witness?: Example;
  /** No solver could tell whether the others imply it. */
  isUnsettled?: boolean;
}

/** The properties found so far, less those that the others and the known terms imply. */
export class Specification {
  private entries: Entry[] = [];

  constructor(
    private readonly known: readonly Formula[],
    private readonly judge: Judge,
    private readonly consultation: Consultation,
  ) {}

  /** Simplest first. */
  get discoveries(): readonly Discovery[] {
    return this.entries;
  }

  get warnings(): string[] {
    return this.entries.some(({ isUnsettled }) => isUnsettled)
      ? ['Some properties may be implied by the others; that check was not finished.']
      : [];
  }

  get conjuncts(): Formula[] {
    return [...this.known, ...this.entries.map(({ property }) => property)];
  }

  has(property: Formula): boolean {
    return this.entries.some((entry) => entry.property === property);
  }

  /** The new property is needed, or replaces an earlier one. It may imply earlier ones. Of those, the most complex go first. */
  async add(discovery: Discovery, signal?: AbortSignal): Promise<void> {
    const { term } = discovery.property;
    this.entries = this.entries.filter(({ property }) => property.term !== term);
    const doubtful = this.entries.filter(
      ({ witness }) => !witness || !this.judge.accepts(term, witness),
    );
    this.entries = [...this.entries, { ...discovery }].sort((a, b) =>
      bySimplicity(a.property.term, b.property.term),
    );
    for (const entry of doubtful.toReversed()) {
      const accepted = this.conjuncts.filter((other) => other !== entry.property);
      const answer = await this.consultation.findExample(
        { accepted, rejected: [entry.property] },
        signal,
      );
      if (answer.kind === 'none') this.entries = this.entries.filter((other) => other !== entry);
      entry.witness = answer.kind === 'found' ? answer.value : undefined;
      entry.isUnsettled = answer.kind === 'unknown';
    }
  }
}
