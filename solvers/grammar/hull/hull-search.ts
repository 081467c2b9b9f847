import { apply, conjunction, disjunction, listDerivations } from '../../../language/index.js';
import {
  type Improvement,
  type PrecisionQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import { type Answer, found, type Unknown, unknown } from '../../solver.js';
import { ClauseSearch } from '../clauses/clause-search.js';
import { termsIn } from '../clauses/shapes.js';
import { TruthTable } from '../clauses/truth-table.js';
import { justifiedNone } from '../justification.js';
import { hasOneDirection, rangeIn } from '../linear/box.js';
import type { ConstraintBox } from '../linear/linear-grammar.js';
import { UNIT } from '../linear/polynomial.js';
import { DEFERRED, ENDLESS_CHAIN, final, type Improver } from '../strategy.js';
import type { GrammarView } from '../view.js';
import { ConicCombinations } from './conic-combinations.js';
import { ExampleHull } from './example-hull.js';
import { GuardedHull, type Underived } from './guarded-hull.js';
import { type Guarded, guardedOf, guardTerm, isListed } from './guards.js';
import { exampleWith, Stuck } from './stuck.js';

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
export class HullSearch implements Improver {
  /** Why it has failed, if that says something about the problem. Final if no search would do better. */
  obstacle?: Unknown;
  private readonly hulls = new Map<Guarded, GuardedHull>();
  /** It is complete but for the underived constraints and the conic combinations. */
  private listed?: ClauseSearch | Unknown;
  private readonly combinations: ConicCombinations;
  private changes = 0;

  /** The search for this problem, if it is of the right form. */
  static for(grammar: GrammarView): HullSearch | undefined {
    const { clauses, linear } = grammar;
    const open = clauses.families.filter((family) => !isListed(family));
    const fits = open.every((family) => linear.readings.get(family)?.patterns.every(isConvex));
    const guarded = fits ? guardedOf(clauses.shapes) : undefined;
    if (!guarded || linear.monomials.length > MOST_DIMENSIONS) return undefined;
    return new HullSearch(grammar, guarded);
  }

  private constructor(
    private readonly grammar: GrammarView,
    private readonly guarded: readonly Guarded[],
  ) {
    this.combinations = new ConicCombinations(grammar);
  }

  checkPrecision(question: PrecisionQuestion): Answer<Improvement> {
    try {
      this.listed ??= this.list();
      return this.listed instanceof ClauseSearch
        ? this.improve(question, this.listed)
        : this.listed;
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
      if (error.isAboutProblem) this.obstacle = error.answer;
      // The obvious properties are still worth finding.
      const answer = unknown(error.answer.reason);
      this.listed ??= answer;
      return answer;
    }
  }

  private list(): ClauseSearch {
    const { grammar, hulls } = this;
    const { clauses, linear, decider, space } = grammar;
    const areDefined = conjunction(linear.operands.map((term) => apply('=', [term, term])));
    for (const guarded of this.guarded) {
      const guard = guardTerm(guarded);
      if (exampleWith(decider, { rejected: [guard, areDefined] }))
        throw new Stuck(unknown('a term of the grammar may be undefined'));
      const positives =
        hulls.get(guarded)?.positives ?? new ExampleHull(decider, space, 'positive', guard);
      hulls.set(guarded, new GuardedHull(guard, guarded.family, positives, grammar));
    }
    const atoms = clauses.families.map((family) => {
      const reading = isListed(family) ? undefined : linear.readings.get(family);
      const others = listDerivations(reading?.others ?? family.source);
      const own = [...hulls.values()].flatMap((one) => (one.family === family ? one.atoms : []));
      return [family, [...others, ...own]] as const;
    });
    const table = new TruthTable(new Map(atoms), clauses.shapes, decider.pool);
    return new ClauseSearch(clauses, table, true, decider);
  }

  private improve(question: PrecisionQuestion, listed: ClauseSearch): Answer<Improvement> {
    const { clauses, decider } = this.grammar;
    const { property, context, isBrief } = question;
    const improvement = listed.soundImprovement({ ...question, wantsJustification: false });
    if (improvement.kind === 'unknown') throw new Stuck(improvement);
    if (improvement.kind === 'found') return improvement;

    const accepted = termsIn([property, ...context]);
    const isOpen = property === TOP || clauses.conjoin !== undefined;
    for (const [{ guard, family }, hull] of this.hulls) {
      const suspect = hull.underived.find(({ term }) => {
        const clause = disjunction([hull.guard, term]);
        return (
          exampleWith(decider, { polarity: 'negative', accepted, rejected: [clause] }) &&
          (isOpen || !exampleWith(decider, { accepted: [clause], rejected: [property.term] }))
        );
      });
      if (suspect) return this.resolve(suspect, hull, question);
      if (isOpen || this.combinations.areRuledOut(property.term, hull)) continue;
      const atom = this.combinations.find(property.term, accepted, hull);
      if (!atom) continue;
      if (isBrief) return DEFERRED;
      const stronger = clauses.assemble([...guard, { family, derivation: atom }]);
      const negative =
        stronger &&
        exampleWith(decider, { polarity: 'negative', accepted, rejected: [stronger.term] });
      if (!negative || ++this.changes > MOST_CHANGES) throw new Stuck(ENDLESS_CHAIN);
      return found({ property: stronger, negative: negative.example });
    }
    const hulls = [...this.hulls.values()];
    if (!hulls.some(({ isOutdated }) => isOutdated))
      return justifiedNone(decider, question, 'hull', () =>
        decider.encoding.circuit.any([
          listed.someCoverRejects(question),
          ...hulls.map((hull) => hull.someFormRejects()),
        ]),
      );
    if (++this.changes > MOST_CHANGES) throw new Stuck(ARTEFACT, true);
    this.hulls.clear();
    this.listed = undefined;
    return this.checkPrecision(question);
  }

  /** Answers again with a larger hull, if induction shows that the constraint is false past the bounds. */
  private resolve(
    { artefact }: Underived,
    hull: GuardedHull,
    question: PrecisionQuestion,
  ): Answer<Improvement> {
    if (!artefact) throw new Stuck(UNDERIVED, true);
    const isHopeless = this.obstacle === ARTEFACT || ++this.changes > MOST_CHANGES;
    if (isHopeless || !hull.positives.refuteByGrowth(artefact)) throw new Stuck(ARTEFACT, true);
    this.listed = undefined;
    return this.checkPrecision(question);
  }
}

/** Or else few enough to list. */
function isConvex({ box, relation }: ConstraintBox): boolean {
  const { low, high } = rangeIn(box, UNIT);
  return relation !== 'distinct' || (hasOneDirection(box) && high - low < MOST_EXCLUDED_VALUES);
}
