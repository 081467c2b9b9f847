import { bySimplicity, complexity, type Example, type Judge } from '../../../language/index.js';
import type { Formula } from '../../../sygus-templates/questions.js';
import type { SoundProperty } from '../../orchestrator/synthesize-all.js';
import type { Session } from '../solvers/session.js';

/** A property no more complex than this is one that a reader looks for. */
const OBVIOUS = 6;

const isObvious = ({ property }: SoundProperty): boolean => complexity(property.term) <= OBVIOUS;

interface Entry extends SoundProperty {
  /** An example that this property alone rejects, which shows that it is needed. */
  witness?: Example;
  /** No solver could tell whether the others imply it. */
  isUnsettled?: boolean;
}

/** The properties found so far, less those that the others and the known terms imply. */
export class MinimalConjunction {
  private entries: Entry[] = [];
  private readonly history: SoundProperty[] = [];

  constructor(
    private readonly known: readonly Formula[],
    private readonly judge: Judge,
    private readonly session: Session,
  ) {}

  /** Simplest first. */
  get members(): readonly SoundProperty[] {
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

  /** The property's entry, if it is a member that has not been proved best. */
  unfinished(property: Formula): Pick<Entry, 'witness'> | undefined {
    return this.entries.find((entry) => entry.property === property && !entry.best);
  }

  private has(property: Formula): boolean {
    return this.entries.some((entry) => entry.property === property);
  }

  /** The new property is needed, or is an earlier one that has become best. */
  async add(found: SoundProperty, signal?: AbortSignal): Promise<void> {
    this.history.push(found);
    await this.admit(found, signal);
  }

  /** For an answer that stays partial: gives up the unfinished properties that hide obvious ones. */
  async uncoverObvious(): Promise<void> {
    if (this.history.filter(isObvious).every(({ property }) => this.has(property))) return;
    const { entries: before, session } = this;
    this.entries = [];
    for (const found of this.history.toSorted((a, b) =>
      bySimplicity(a.property.term, b.property.term),
    )) {
      const kept = this.entries;
      const { kind } = await session.findExample({
        accepted: this.conjuncts,
        rejected: [found.property],
      });
      if (kind === 'found') await this.admit(found);
      if (kind === 'unknown') {
        this.entries = before;
        return;
      }
      const hides = kept.some((entry) => isObvious(entry) && !this.has(entry.property));
      if (hides && !found.best && !isObvious(found))
        this.entries = kept.map(({ property, best }) => ({ property, best }));
    }
  }

  /** It may imply earlier ones. Of those, the most complex go first. */
  private async admit(found: SoundProperty, signal?: AbortSignal): Promise<void> {
    const { term } = found.property;
    this.entries = this.entries.filter(({ property }) => property.term !== term);
    const doubtful = this.entries.filter(
      ({ witness }) => !witness || !this.judge.accepts(term, witness),
    );
    this.entries = [...this.entries, { ...found }].sort((a, b) =>
      bySimplicity(a.property.term, b.property.term),
    );
    for (const entry of doubtful.toReversed()) {
      const accepted = this.conjuncts.filter((other) => other !== entry.property);
      const answer = await this.session.findExample(
        { accepted, rejected: [entry.property] },
        signal,
      );
      if (answer.kind === 'none') this.entries = this.entries.filter((other) => other !== entry);
      entry.witness = answer.kind === 'found' ? answer.value : undefined;
      entry.isUnsettled = answer.kind === 'unknown';
    }
  }
}
