import { bySimplicity, complexity, type Example, type Judge } from '../../language/index.js';
import type { Formula } from '../../sygus-templates/questions.js';
import type { Discovery } from '../orchestrator/synthesize-all.js';
import type { Consultation } from './consultation.js';

/** A property no more complex than this is one that a reader looks for. */
const OBVIOUS = 6;

const isObvious = ({ property }: Discovery): boolean => complexity(property.term) <= OBVIOUS;

interface Entry extends Discovery {
  /** An example that this property alone rejects, which shows that it is needed. */
  witness?: Example;
  /** No solver could tell whether the others imply it. */
  isUnsettled?: boolean;
}

/** The properties found so far, less those that the others and the known terms imply. */
export class Specification {
  private entries: Entry[] = [];
  private readonly history: Discovery[] = [];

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

  /** The new property is needed, or is an earlier one that has become best. */
  async add(discovery: Discovery, signal?: AbortSignal): Promise<void> {
    this.history.push(discovery);
    await this.admit(discovery, signal);
  }

  /** For an answer that stays partial: gives up the unfinished properties that hide obvious ones. */
  async uncoverObvious(): Promise<void> {
    if (this.history.filter(isObvious).every(({ property }) => this.has(property))) return;
    const { entries: before, consultation } = this;
    this.entries = [];
    for (const discovery of this.history.toSorted((a, b) =>
      bySimplicity(a.property.term, b.property.term),
    )) {
      const kept = this.entries;
      const { kind } = await consultation.findExample({
        accepted: this.conjuncts,
        rejected: [discovery.property],
      });
      if (kind === 'found') await this.admit(discovery);
      if (kind === 'unknown') {
        this.entries = before;
        return;
      }
      const hides = kept.some((entry) => isObvious(entry) && !this.has(entry.property));
      if (hides && !discovery.best && !isObvious(discovery))
        this.entries = kept.map(({ property, best }) => ({ property, best }));
    }
  }

  /** It may imply earlier ones. Of those, the most complex go first. */
  private async admit(discovery: Discovery, signal?: AbortSignal): Promise<void> {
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
