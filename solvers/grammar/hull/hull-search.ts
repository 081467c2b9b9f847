import { apply, conjunction, type Derivation, disjunction } from '../../../language/index.js';
import {
  type Improvement,
  type PrecisionQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import { exampleWith, Stuck, settled } from '../../checker/inquiry.js';
import { type Answer, found, NONE, type Unknown, unknown } from '../../solver.js';
import { ClauseSearch } from '../clauses/clause-search.js';
import { listDerivations } from '../clauses/listing.js';
import type { Clauses } from '../clauses/shapes.js';
import { Table } from '../clauses/table.js';
import { ENDLESS_CHAIN } from '../general/template-search.js';
import type { Arithmetic, Pattern } from '../linear/arithmetic.js';
import { hasOneDirection, rangeIn } from '../linear/box.js';
import { UNIT } from '../linear/polynomial.js';
import { DEFERRED, final, type Strategy } from '../strategy.js';
import { Extent } from './extent.js';
import { type Guarded, guardedOf, guardTerm, isListed } from './guards.js';
import { type Doubt, Section } from './section.js';
import { Space } from './space.js';
import { Tilts } from './tilts.js';

const MOST_DIMENSIONS = 12;
const MOST_EXCLUDED_VALUES = 64;
const MOST_CHANGES = 24;

const UNDERIVED = unknown(
  'a side of the convex hull is not in the grammar, which may come ever closer to it',
);
const ARTEFACT = final(
  'a bound holds of the samples, and seems to move with their size; no proof was found that it does',
);

/** The search where each clause has at most one linear atom: the answer is a convex hull for each guard. */
export class HullSearch implements Strategy {
  /** Why it has failed, if that says something about the problem. Final if no search would do better. */
  obstacle?: Unknown;
  private readonly space: Space;
  private readonly sections = new Map<Guarded, Section>();
  /** It is complete but for the doubts and the tilts. */
  private listed?: ClauseSearch | Unknown;
  private readonly tilts: Tilts;
  private changes = 0;

  /** The search for this problem, if it is of the right form. */
  static for(clauses: Clauses, arithmetic: Arithmetic, decider: Decider): HullSearch | undefined {
    const open = clauses.families.filter((family) => !isListed(family));
    const fits = open.every((family) => arithmetic.readings.get(family)?.patterns.every(isConvex));
    const guarded = fits ? guardedOf(clauses.shapes) : undefined;
    if (!guarded || arithmetic.monomials.length > MOST_DIMENSIONS) return undefined;
    return new HullSearch(clauses, guarded, arithmetic, decider);
  }

  private constructor(
    private readonly clauses: Clauses,
    private readonly guarded: readonly Guarded[],
    private readonly arithmetic: Arithmetic,
    private readonly decider: Decider,
  ) {
    this.space = new Space(arithmetic.monomials, arithmetic.features, decider.pool.judge);
    this.tilts = new Tilts(this.space, arithmetic, decider);
  }

  /** Every candidate of `checkPrecision` is sound, so none needs repair. */
  synthesize(): Answer<Derivation> {
    return unknown('the convex hull does not separate examples');
  }

  checkPrecision(question: PrecisionQuestion): Answer<Improvement> {
    try {
      this.listed ??= this.list();
      return this.listed instanceof ClauseSearch
        ? this.improve(question, this.listed)
        : this.listed;
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
      if (error.isTelling) this.obstacle = error.answer;
      // The obvious properties are still worth finding.
      const answer = unknown(error.answer.reason);
      this.listed ??= answer;
      return answer;
    }
  }

  private list(): ClauseSearch {
    const { clauses, arithmetic, decider, space, sections } = this;
    const areDefined = conjunction(arithmetic.operands.map((term) => apply('=', [term, term])));
    for (const guarded of this.guarded) {
      const guard = guardTerm(guarded);
      if (exampleWith(decider, { rejected: [guard, areDefined] }))
        throw new Stuck(unknown('a term of the grammar may be undefined'));
      const positives =
        sections.get(guarded)?.positives ?? new Extent(decider, space, 'positive', guard);
      sections.set(
        guarded,
        new Section(guard, guarded.family, positives, space, arithmetic, decider),
      );
    }
    const atoms = clauses.families.map((family) => {
      const reading = isListed(family) ? undefined : arithmetic.readings.get(family);
      const others = listDerivations(reading?.others ?? family.source, new Map());
      const own = [...sections.values()].flatMap((one) => (one.family === family ? one.atoms : []));
      return [family, [...others, ...own]] as const;
    });
    const table = new Table(new Map(atoms), clauses.shapes, decider.pool);
    return new ClauseSearch(clauses, table, true, decider);
  }

  private improve(question: PrecisionQuestion, listed: ClauseSearch): Answer<Improvement> {
    const { decider } = this;
    const { property, context, isBrief } = question;
    const improvement = settled(listed.soundImprovement(question));
    if (improvement) return found(improvement);

    const accepted = [property, ...context].map(({ term }) => term);
    const isOpen = property === TOP || this.clauses.conjoin !== undefined;
    for (const [{ guard, family }, section] of this.sections) {
      const doubt = section.doubts.find(({ term }) => {
        const clause = disjunction([section.guard, term]);
        return (
          exampleWith(decider, { polarity: 'negative', accepted, rejected: [clause] }) &&
          (isOpen || !exampleWith(decider, { accepted: [clause], rejected: [property.term] }))
        );
      });
      if (doubt) return this.resolve(doubt, section, question);
      if (isOpen || this.tilts.areRuledOut(property.term, section)) continue;
      const atom = this.tilts.find(property.term, accepted, section);
      if (!atom) continue;
      if (isBrief) return DEFERRED;
      const stronger = this.clauses.assemble([...guard, { family, derivation: atom }]);
      const negative =
        stronger &&
        exampleWith(decider, { polarity: 'negative', accepted, rejected: [stronger.term] });
      if (!negative || ++this.changes > MOST_CHANGES) throw new Stuck(ENDLESS_CHAIN);
      return found({ property: stronger, negative: negative.example });
    }
    if (![...this.sections.values()].some(({ isOutdated }) => isOutdated)) return NONE;
    if (++this.changes > MOST_CHANGES) throw new Stuck(ARTEFACT, true);
    this.sections.clear();
    this.listed = undefined;
    return this.checkPrecision(question);
  }

  /** Answers again with a larger hull, if induction shows that the doubt is false. */
  private resolve(
    { artefact }: Doubt,
    section: Section,
    question: PrecisionQuestion,
  ): Answer<Improvement> {
    if (!artefact) throw new Stuck(UNDERIVED, true);
    const isHopeless = this.obstacle === ARTEFACT || ++this.changes > MOST_CHANGES;
    if (isHopeless || !section.positives.outgrow(artefact)) throw new Stuck(ARTEFACT, true);
    this.listed = undefined;
    return this.checkPrecision(question);
  }
}

/** Or else few enough to list. */
function isConvex({ box, relation }: Pattern): boolean {
  const { low, high } = rangeIn(box, UNIT);
  return relation !== 'distinct' || (hasOneDirection(box) && high - low < MOST_EXCLUDED_VALUES);
}
