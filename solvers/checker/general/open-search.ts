import { countDerivations, type Derivation } from '../../../language/index.js';
import { reachedFrom } from '../../../sygus-templates/circuit/gate.js';
import {
  type Improvement,
  type PrecisionQuestion,
  type SynthesisQuestion,
  TOP,
} from '../../../sygus-templates/questions.js';
import { type Answer, type Unknown, unknown } from '../../solver.js';
import type { Decider } from '../decider.js';
import { hornSearch } from '../horn.js';
import { type Ask, final, inTurn, limited, type Strategy, strategyOf } from '../strategy.js';
import { ENDLESS_CHAIN } from './template-search.js';

/** For the whole job. A larger program gets more, since each question about it costs more. */
const LISTING_STEPS = 300_000;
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

/** The search of a grammar that cannot be listed. There may be no end to it, so its work has a limit. */
export class OpenSearch implements Strategy {
  private readonly strategy: Strategy;
  private discoveries = 0;
  private improvements = 0;
  private failures = 0;
  private isChainEndless = false;

  constructor(
    /** Of the smallest atoms. */
    listed: Strategy,
    template: Strategy,
    decider: Decider,
    /** What kept an earlier strategy from the answer, which says more than these can. */
    private readonly obstacle: () => Unknown | undefined,
  ) {
    const { meter, any, problem } = decider.encoding;
    const shares = 1 + reachedFrom([any.constraint, any.isNegative]).size / GATES_PER_SHARE;
    const horn = hornSearch(decider, HORN_STEPS);
    const isRecursive = countDerivations(problem.grammar.start, 1) === Infinity;
    const watched: Strategy = {
      synthesize: (question) => template.synthesize(question),
      checkPrecision: (question) => {
        const answer = template.checkPrecision(question);
        this.isChainEndless ||= answer === ENDLESS_CHAIN;
        return answer;
      },
    };
    this.strategy = inTurn([
      limited(listed, meter, shares * LISTING_STEPS),
      limited(watched, meter, shares * TEMPLATE_STEPS),
      strategyOf((ask) => (this.failures === 0 && isRecursive ? ask(horn) : unknown(UNSETTLED))),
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
    if (answer.kind !== 'unknown') return answer;
    if (this.isChainEndless) return this.giveUp(ENDLESS_CHAIN.reason);
    return { ...this.giveUp(UNSETTLED), isFinal: ++this.failures > MOST_FAILURES };
  }

  private giveUp(reason: string) {
    return final(`${this.obstacle()?.reason ?? reason} (${ADVICE})`);
  }
}
