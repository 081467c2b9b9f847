// Which grammar gets which strategy. README.md says what each strategy does.

import { countDerivations, mayRunAway } from '../../language/index.js';
import { firstResult } from '../../search/lists.js';
import { reachedFrom } from '../../sygus-templates/circuit/gate.js';
import { termsOf } from '../../sygus-templates/examples/bounds.js';
import type { Decider } from '../checker/decider.js';
import { ConstantSearch } from './cegis/constant-search.js';
import { TemplateSearch } from './cegis/template-search.js';
import { FEW_ATOMS, MOST_ATOMS } from './clauses/atoms.js';
import type { ClauseSearch } from './clauses/clause-search.js';
import { hornSearch } from './horn.js';
import { HullSearch } from './hull/hull-search.js';
import { justifiedByExactness } from './justification.js';
import { OpenSearch } from './open-search.js';
import { PairSearch } from './pairs/pair-search.js';
import { SampledPairs } from './pairs/sampled-pairs.js';
import { exactPlan, programPlan, shorterPlan, simplePlan } from './slices/plans.js';
import { SliceSearch } from './slices/slice-search.js';
import { inTurn, lazily, limited, type Strategy, staged } from './strategy.js';
import { GrammarView } from './view.js';

/** With more atoms on numbers than this, the best properties are rarely the most readable. */
const FEWEST_TO_SLICE = 1_000;
/** The tables of a domain of so many bits are made in a moment. */
const FEW_BITS = 8;
/** A template of so few derivations, constants aside, is the grammar itself. */
const FEW_DERIVATIONS = 16;
/** Where something else finds the properties, z3 settles one quickly or never. */
const SLIGHT_EFFORT = 200_000;
const PROVING_STEPS = 800_000;
const HORN_EFFORT = 10_000_000;
/** For the whole job. A larger program gets a multiple, since each question about it costs more. */
const OPEN_STEPS = { cover: 300_000, constants: 4_000_000, template: 700_000, horn: 300_000 };
const GATES_PER_MULTIPLE = 1_000;

/** Gives the strategy for a grammar of its kind, and nothing for any other. */
type Row = (grammar: GrammarView) => Strategy | false | undefined;

/** The first row that fits is taken. */
const STRATEGIES: readonly Row[] = [
  // One comparison of two large sides, on a domain that is listed whole.
  ({ decider }) => PairSearch.for(decider.pool),

  // Few atoms: the set cover, unless short clauses say the same far more simply.
  (g) => {
    if (g.atomCount > (g.isScalar ? FEWEST_TO_SLICE : FEW_ATOMS)) return false;
    const cover = g.cover();
    return staged(new SliceSearch(shorterPlan(cover), g), withFallbacks(g, cover), cover);
  },

  // Many atoms on numbers: an exact answer from the small ones, or else the set cover.
  (g) => {
    if (g.atomCount > MOST_ATOMS || !g.isOnNumbers) return false;
    const whole = wholeCover(g);
    const prover = g.atomCount <= FEW_ATOMS ? whole : undefined;
    return staged(new SliceSearch(exactPlan, g), whole, prover);
  },

  // Any other atoms that can be listed, if only up to equivalence: the set cover.
  (g) => g.isListable && wholeCover(g),

  // One comparison of sides too large to list, on a listed domain: likely pairs, then the open search.
  (g) => {
    const pairs = SampledPairs.for(g.decider.pool);
    const endIfExact = new SliceSearch(() => [], g);
    return pairs && staged(inTurn(pairs, endIfExact), openSearch(g, SLIGHT_EFFORT));
  },

  // The rest: the convex hull if a clause has one linear atom, then slices, then the open search.
  (g) => {
    const { linear, decider } = g;
    const hull = HullSearch.for(g);
    const quick = inTurn(hull, new SliceSearch(simplePlan, g));
    const prover =
      countDerivations(linear.grammar.start, 1) <= FEW_DERIVATIONS
        ? limited(new TemplateSearch(decider, SLIGHT_EFFORT), decider.encoding.fuel, PROVING_STEPS)
        : undefined;
    return staged(quick, openSearch(g, undefined, hull), prover);
  },
];

export function strategyFor(decider: Decider): Strategy {
  const grammar = new GrammarView(decider);
  const fitting = lazily(
    () => firstResult(STRATEGIES, (row) => row(grammar) || undefined) as Strategy,
  );
  const strategy = isSlowOnBits(grammar)
    ? staged(new SliceSearch(programPlan, grammar), fitting)
    : fitting;
  return justifiedByExactness(strategy, decider);
}

/** Whether each of `STRATEGIES` would take seconds to its first property, so that cheap ones should come first. */
function isSlowOnBits(g: GrammarView): boolean {
  const { problem } = g.decider.encoding;
  const bits = problem.variables.reduce(
    (sum, { sort }) => sum + (sort.kind === 'bitvec' ? sort.width : 0),
    0,
  );
  // The cheap search takes terms out from under their guards, where a recursion might not end.
  return bits > FEW_BITS && g.atomCount > FEW_ATOMS && !termsOf(problem).some(mayRunAway);
}

function withFallbacks({ decider }: GrammarView, cover: ClauseSearch): Strategy {
  return inTurn(cover, new TemplateSearch(decider), hornSearch(decider, HORN_EFFORT));
}

function wholeCover(g: GrammarView): Strategy {
  return lazily(() => withFallbacks(g, g.cover()));
}

/** The set cover of the smallest atoms, then free constants, then a template, then Horn clauses. */
function openSearch(g: GrammarView, templateEffort?: number, hull?: HullSearch): Strategy {
  return lazily(() => {
    if (g.atoms.isComplete) return wholeCover(g);
    const { linear, decider } = g;
    const { fuel, any } = decider.encoding;
    const cover = g.cover();
    const constants = ConstantSearch.for(g);
    // The search for constants cannot repair an unsound candidate, so it must never be left one.
    const soundCover: Strategy = {
      synthesize: (question) => cover.synthesize(question),
      checkPrecision: (question) => cover.soundImprovement(question),
    };
    const multiple = 1 + reachedFrom([any.constraint, any.isNegative]).size / GATES_PER_MULTIPLE;
    const isRecursive = countDerivations(linear.grammar.start, 1) === Infinity;
    const strategies = [
      limited(constants ? soundCover : cover, fuel, multiple * OPEN_STEPS.cover),
      constants && limited(constants, fuel, multiple * OPEN_STEPS.constants),
      limited(new TemplateSearch(decider, templateEffort), fuel, multiple * OPEN_STEPS.template),
      isRecursive
        ? limited(hornSearch(decider, OPEN_STEPS.horn), fuel, OPEN_STEPS.horn)
        : undefined,
    ];
    return new OpenSearch(strategies, () => hull?.obstacle);
  });
}
