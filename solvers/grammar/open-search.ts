import type { Derivation } from '../../language/index.js';
import {
  type Improvement,
  type PrecisionQuestion,
  type SynthesisQuestion,
  TOP,
} from '../../sygus-templates/questions.js';
import type { Answer, Unknown } from '../solver.js';
import {
  DEFERRED,
  ENDLESS_CHAIN,
  final,
  type Improver,
  inTurn,
  type Strategy,
  strategyOf,
  UNPROVED,
} from './strategy.js';

const MOST_DISCOVERIES = 12;
const MOST_IMPROVEMENTS = 150;
/** Another solver gets a turn at so many of the questions that these strategies give up on. */
const MOST_FAILURES = 2;

const ADVICE = 'a grammar with ranges for its constants, and no recursion, always has one';
const ENDLESS_LIST = 'each new property leaves room for another, so there may be no best answer';
const UNSETTLED = `${UNPROVED.reason}, and there may be no best answer`;

/** The search of a grammar that cannot be listed. There may be no end to it, so it knows when to give up. */
export class OpenSearch implements Strategy {
  private readonly strategy: Strategy;
  private discoveries = 0;
  private improvements = 0;
  private failures = 0;
  private isChainEndless = false;

  constructor(
    /** To try in turn, each with its own limit of effort. */
    strategies: readonly (Improver | undefined)[],
    /** What kept an earlier strategy from the answer, which says more than these can. */
    private readonly obstacle: () => Unknown | undefined,
  ) {
    const watched = (strategy: Improver) =>
      strategyOf((ask) => {
        const answer = ask(strategy);
        this.isChainEndless ||= answer === ENDLESS_CHAIN;
        return answer;
      });
    this.strategy = inTurn(...strategies.map((strategy) => strategy && watched(strategy)));
  }

  synthesize(question: SynthesisQuestion): Answer<Derivation> {
    return this.explained(this.strategy.synthesize(question));
  }

  checkPrecision(question: PrecisionQuestion): Answer<Improvement> {
    if (this.obstacle()?.isFinal) return this.giveUp(UNSETTLED);
    const isNew = question.property === TOP;
    if (isNew && ++this.discoveries > MOST_DISCOVERIES) return this.giveUp(ENDLESS_LIST);
    if (!isNew && ++this.improvements > MOST_IMPROVEMENTS) return this.giveUp(ENDLESS_CHAIN.reason);
    return this.explained(this.strategy.checkPrecision(question));
  }

  private explained<T>(answer: Answer<T>): Answer<T> {
    if (answer.kind !== 'unknown' || answer === DEFERRED) return answer;
    if (this.isChainEndless) return this.giveUp(ENDLESS_CHAIN.reason);
    return { ...this.giveUp(UNSETTLED), isFinal: ++this.failures > MOST_FAILURES };
  }

  private giveUp(reason: string) {
    return final(`${this.obstacle()?.reason ?? reason} (${ADVICE})`);
  }
}
