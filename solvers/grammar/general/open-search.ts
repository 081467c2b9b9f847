import { countDerivations, type Derivation } from '../../../language/index.js';
import { reachedFrom } from '../../../sygus-templates/circuit/gate.js';
import {
  type Improvement,
  type PrecisionQuestion,
  type SynthesisQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import { hornSearch } from '../../checker/horn.js';
import type { Answer, Unknown } from '../../solver.js';
import type { ClauseSearch } from '../clauses/clause-search.js';
import {
  type Ask,
  DEFERRED,
  final,
  inTurn,
  limited,
  type Strategy,
  strategyOf,
} from '../strategy.js';
import { ENDLESS_CHAIN } from './template-search.js';

/** For the whole job. A larger program gets more, since each question about it costs more. */
const LISTING_STEPS = 300_000;
const CONSTANT_STEPS = 4_000_000;
const TEMPLATE_STEPS = 700_000;
const HORN_STEPS = 300_000;
const GATES_PER_SHARE = 1_000;
const MOST_DISCOVERIES = 12;
const MOST_IMPROVEMENTS = 150;
/** Another solver gets a turn at so many of the questions that these strategies give up on. */
const MOST_FAILURES = 2;

const ADVICE = 'a grammar with ranges for its constants, and no recursion, always has one';
const ENDLESS_LIST = 'each new property leaves room for another, so there may be no best answer';
const UNSETTLED =
  'no proof was found that the grammar has nothing stronger, and there may be no best answer';

interface Searches {
  /** Of the smallest atoms. */
  readonly listed: ClauseSearch;
  /** For a grammar that lends itself to it. */
  readonly constants?: Strategy;
  readonly template: Strategy;
}

/** The search of a grammar that cannot be listed. There may be no end to it, so its work has a limit. */
export class OpenSearch implements Strategy {
  private readonly strategy: Strategy;
  private discoveries = 0;
  private improvements = 0;
  private failures = 0;
  private isChainEndless = false;

  constructor(
    { listed, constants, template }: Searches,
    decider: Decider,
    /** What kept an earlier strategy from the answer, which says more than these can. */
    private readonly obstacle: () => Unknown | undefined,
  ) {
    const { fuel, any, problem } = decider.encoding;
    const shares = 1 + reachedFrom([any.constraint, any.isNegative]).size / GATES_PER_SHARE;
    const horn = hornSearch(decider, HORN_STEPS);
    const isRecursive = countDerivations(problem.grammar.start, 1) === Infinity;
    const watched = (strategy: Strategy) =>
      strategyOf((ask) => {
        const answer = ask(strategy);
        this.isChainEndless ||= answer === ENDLESS_CHAIN;
        return answer;
      });
    // The search for constants cannot repair an unsound candidate, so it must never be left one.
    const sound: Strategy = {
      synthesize: (question) => listed.synthesize(question),
      checkPrecision: (question) => listed.soundImprovement(question),
    };
    this.strategy = inTurn([
      limited(constants ? sound : listed, fuel, shares * LISTING_STEPS),
      ...(constants ? [limited(watched(constants), fuel, shares * CONSTANT_STEPS)] : []),
      limited(watched(template), fuel, shares * TEMPLATE_STEPS),
      // The early questions have answers, so only a later one can be refuted.
      ...(isRecursive ? [limited(horn, fuel, HORN_STEPS)] : []),
    ]);
  }

  synthesize(question: SynthesisQuestion): Answer<Derivation> {
    return this.answer((strategy) => strategy.synthesize(question));
  }

  checkPrecision(question: PrecisionQuestion): Answer<Improvement> {
    if (this.obstacle()?.isFinal) return this.giveUp(UNSETTLED);
    const isNew = question.property === TOP;
    if (isNew && ++this.discoveries > MOST_DISCOVERIES) return this.giveUp(ENDLESS_LIST);
    if (!isNew && ++this.improvements > MOST_IMPROVEMENTS) return this.giveUp(ENDLESS_CHAIN.reason);
    return this.answer((strategy) => strategy.checkPrecision(question));
  }

  private answer<T>(ask: Ask<T>): Answer<T> {
    const answer = ask(this.strategy);
    if (answer.kind !== 'unknown' || answer === DEFERRED) return answer;
    if (this.isChainEndless) return this.giveUp(ENDLESS_CHAIN.reason);
    return { ...this.giveUp(UNSETTLED), isFinal: ++this.failures > MOST_FAILURES };
  }

  private giveUp(reason: string) {
    return final(`${this.obstacle()?.reason ?? reason} (${ADVICE})`);
  }
}
