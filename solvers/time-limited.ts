import type { Found, Question } from '../sygus-templates/questions.js';
import { after } from './abort.js';
import { type Answer, type Solver, unknown } from './solver.js';

const FIRST_LIMIT_MS = 1_000;
const LEAST_LIMIT_MS = 300;

/**
 * Limits the time that a solver spends searching the grammar, and halves it whenever it runs out.
 * Where there is nothing to find, cvc5 enumerates without end, or offers one unsound candidate after
 * another. So a check of precision shares its time with the syntheses that repair its candidate.
 */
export class TimeLimited implements Solver {
  readonly name: string;
  private spentMs = 0;

  constructor(
    private readonly solver: Solver,
    private limitMs = FIRST_LIMIT_MS,
  ) {
    this.name = solver.name;
  }

  async ask<Q extends Question>(question: Q, signal: AbortSignal): Promise<Answer<Found<Q>>> {
    if (question.kind !== 'synthesize' && question.kind !== 'precision')
      return this.solver.ask(question, signal);
    if (question.kind === 'precision') this.spentMs = 0;
    const start = performance.now();
    const deadline = new AbortController();
    const timer = after(Math.max(0, this.limitMs - this.spentMs), () => deadline.abort());
    try {
      const answer = await this.solver.ask(question, AbortSignal.any([signal, deadline.signal]));
      if (answer.kind !== 'unknown' || !deadline.signal.aborted) return answer;
      this.limitMs = Math.max(LEAST_LIMIT_MS, this.limitMs / 2);
      return unknown(`${this.name} found nothing`);
    } finally {
      clearTimeout(timer);
      this.spentMs += performance.now() - start;
    }
  }
}
