import {
  apply,
  conjunction,
  type Derivation,
  disjunction,
  isApplicationOf,
  type Term,
} from '../../../language/index.js';
import {
  type Improvement,
  type PrecisionQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import { type Answer, found, NONE, type Unknown, unknown } from '../../solver.js';
import { ClauseSearch } from '../clauses/clause-search.js';
import { listDerivations } from '../clauses/listing.js';
import type { Clauses } from '../clauses/shapes.js';
import { Table } from '../clauses/table.js';
import type { Decider } from '../decider.js';
import { ENDLESS_CHAIN } from '../general/template-search.js';
import { exampleWith, Stuck, settled } from '../inquiry.js';
import type { Arithmetic, Pattern } from '../linear/arithmetic.js';
import { hasOneDirection, rangeIn } from '../linear/box.js';
import { comparisonOf, constraintOf, reduced } from '../linear/constraint.js';
import { factorsOf, UNIT } from '../linear/polynomial.js';
import { DEFERRED, type Strategy } from '../strategy.js';
import { dot } from './cone.js';
import { Extent } from './extent.js';
import { type Guarded, guardedOf, guardTerm, isListed } from './guards.js';
import { Section } from './section.js';
import { isConstant, Space } from './space.js';
import { Tilts } from './tilts.js';

const MOST_DIMENSIONS = 12;
const MOST_EXCLUDED_VALUES = 64;
const MOST_TILTS = 24;

/** The search where each clause has at most one linear atom: the answer is a convex hull for each guard. */
export class HullSearch implements Strategy {
  /** Why it has failed, if that says something about the problem. */
  obstacle?: string;
  private readonly space: Space;
  private readonly sections = new Map<Section, Guarded>();
  /** It is complete but for the doubts and the tilts. */
  private listed?: ClauseSearch | Unknown;
  private tilts = 0;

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
      if (error.isTelling) this.obstacle = error.answer.reason;
      this.listed ??= error.answer;
      return error.answer;
    }
  }

  private list(): ClauseSearch {
    const { clauses, arithmetic, decider, space, sections } = this;
    const areDefined = conjunction(arithmetic.operands.map((term) => apply('=', [term, term])));
    for (const guarded of this.guarded) {
      const guard = guardTerm(guarded);
      if (exampleWith(decider, { rejected: [guard, areDefined] }))
        throw new Stuck(unknown('a term of the grammar may be undefined'));
      const positives = new Extent(decider, space, 'positive', guard);
      sections.set(
        new Section(guard, guarded.family, positives, space, arithmetic, decider),
        guarded,
      );
    }
    const atoms = clauses.families.map((family) => {
      const reading = isListed(family) ? undefined : arithmetic.readings.get(family);
      const others = listDerivations(reading?.others ?? family.source, new Map());
      const own = [...sections.keys()].flatMap((one) => (one.family === family ? one.atoms : []));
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
    for (const [section, { guard, family }] of this.sections) {
      if (!isOpen && this.isUntiltable(property.term, section)) continue;
      for (const doubt of section.doubts) {
        const clause = disjunction([section.guard, doubt.term]);
        const isWeaker =
          !isOpen && exampleWith(decider, { accepted: [clause], rejected: [property.term] });
        if (!isWeaker && exampleWith(decider, { accepted, rejected: [clause] })) {
          this.obstacle = doubt.answer.reason;
          return doubt.answer;
        }
      }
      const atom = isOpen
        ? undefined
        : new Tilts(section, property.term, accepted, this.space, decider).find();
      if (!atom) continue;
      if (isBrief) return DEFERRED;
      const stronger = this.clauses.assemble([...guard, { family, derivation: atom }]);
      const negative = stronger && exampleWith(decider, { accepted, rejected: [stronger.term] });
      if (!negative || ++this.tilts > MOST_TILTS) throw new Stuck(ENDLESS_CHAIN.reason);
      return found({ property: stronger, negative: negative.example });
    }
    return NONE;
  }

  /** Where any integers make an example, only a parallel constraint implies another. */
  private isUntiltable(property: Term, { positives, guard }: Section): boolean {
    const { arithmetic, space } = this;
    const { problem, bounds } = this.decider.encoding;
    const isFree =
      problem.assumptions.length === 0 &&
      bounds.maxDepth === undefined &&
      arithmetic.operands.every(({ kind }) => kind === 'variable') &&
      arithmetic.monomials.every((monomial) => factorsOf(monomial).length === 1);
    const isNegated = isApplicationOf(property, 'not');
    const comparison = comparisonOf(isNegated ? property.args[0] : property, isNegated);
    const isUnguarded = guard.kind === 'literal' && !guard.value;
    if (!isFree || !isUnguarded || !comparison || comparison.relation === 'distinct') return false;
    const constraint = reduced(constraintOf(comparison, arithmetic.features));
    const form = space.vectorOf(constraint.form);
    const isInSpace = [...constraint.form.keys()].every((m) => space.monomials.includes(m));
    const extreme = isInSpace && !isConstant(form) ? positives.lowest(form) : undefined;
    if (!extreme || extreme.isEndless || dot(form, extreme.vector) !== 0n) return false;
    const hasEquations = [...arithmetic.readings.values()].some((reading) =>
      reading?.patterns.some(({ relation }) => relation === '='),
    );
    return constraint.relation === '=' || !hasEquations || positives.deviation(form) !== undefined;
  }
}

/** Or else few enough to list. */
function isConvex({ box, relation }: Pattern): boolean {
  const { low, high } = rangeIn(box, UNIT);
  return relation !== 'distinct' || (hasOneDirection(box) && high - low < MOST_EXCLUDED_VALUES);
}
