import pAny from 'p-any';
import { countDerivations, type Judge } from '../language/index.js';
import type { Found, Question } from '../sygus-templates/questions.js';
import { after, CANCELLED, unlessAborted } from './abort.js';
import { recheck } from './recheck.js';
import { type Answer, type Solver, type Unknown, unknown } from './solver.js';

/** A solver that takes longer than this to start holds nobody back any more. */
const LONGEST_START_MS = 5000;

/** A delayed entrant waits this many times as long as it has run in vain on that kind of question. */
const BACK_OFF = 8;
const LONGEST_BACK_OFF_MS = 15_000;
/**
 * In an endless grammar, or among the many constants of bit-vectors, a late entrant's lucky find
 * would be contorted, or unsound beyond repair.
 */
const ENDLESS_SEARCH_DELAY_MS = 20_000;

export interface Entrant {
  readonly solver: Solver;
  /** How long the entrants without a delay have the call to themselves, once they have started. */
  readonly delayMs: number;
}

export interface RaceOptions {
  readonly judge: Judge;
  readonly entrants: readonly Entrant[];
  readonly callTimeoutMs: number;
}

/** The state of one call. */
interface CallState {
  readonly finish: AbortController;
  readonly unknowns: Unknown[];
  /** What lets each delayed entrant in, the soonest first. */
  readonly waiting: Set<() => void>;
  running: number;
}

/** A portfolio: each question goes to several solvers, and the first proof or confirmed finding wins. */
export class Race implements Solver {
  readonly name = 'race';
  /** Calls won, by solver. */
  readonly wins: Record<string, number>;
  private readonly entrants: readonly Entrant[];
  /** By solver and kind of question: how long it has run in vain since its last win. */
  private readonly lostMs = new Map<string, number>();
  private readonly isEndless: boolean;

  constructor(private readonly options: RaceOptions) {
    this.entrants = options.entrants.toSorted((a, b) => a.delayMs - b.delayMs);
    const { grammar, variables } = options.judge.problem;
    this.isEndless =
      countDerivations(grammar.start) === Infinity ||
      variables.some(({ sort }) => sort.kind === 'bitvec');
    this.wins = Object.fromEntries(this.entrants.map(({ solver }) => [solver.name, 0]));
  }

  async ask<Q extends Question>(question: Q, signal: AbortSignal): Promise<Answer<Found<Q>>> {
    if (signal.aborted) return CANCELLED;
    const { callTimeoutMs } = this.options;
    const finish = new AbortController();
    const call: CallState = { finish, unknowns: [], waiting: new Set(), running: 0 };
    const cancel = (): void => finish.abort(CANCELLED);
    const timer = after(callTimeoutMs, () =>
      finish.abort(unknown(`no solver answered a call in ${callTimeoutMs / 1000} s`, 'timeout')),
    );
    signal.addEventListener('abort', cancel);
    try {
      const runs = this.entrants.map((entrant) => this.run(entrant, question, call));
      if (call.running === 0) admitNext(call);
      const decided = pAny(runs, {
        filter: ({ answer }) => answer?.kind !== 'unknown' || answer.isFinal === true,
      });
      const winner = await unlessAborted(
        decided.catch(() => undefined),
        finish.signal,
      );
      if (!winner) return finish.signal.reason ?? combine(call.unknowns);
      if (!winner.answer) throw winner.error;
      if (winner.answer.kind !== 'unknown') this.wins[winner.name]++;
      return winner.answer;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
      cancel();
    }
  }

  /** A fault in the problem ends the race as an answer does, whoever meets it. */
  private async run<Q extends Question>(
    { solver, delayMs }: Entrant,
    question: Q,
    call: CallState,
  ): Promise<{ name: string; answer?: Answer<Found<Q>>; error?: unknown }> {
    const { name } = solver;
    const { signal } = call.finish;
    const record = `${name} ${question.kind}`;
    const lostMs = this.lostMs.get(record) ?? 0;
    const waitMs = delayMs + Math.min(BACK_OFF * lostMs, LONGEST_BACK_OFF_MS);
    const isSearch = question.kind === 'precision' || question.kind === 'synthesize';
    const leastDelayMs = isSearch && this.isEndless ? ENDLESS_SEARCH_DELAY_MS : 0;
    if (delayMs > 0) await this.turn(Math.max(waitMs, leastDelayMs), call);
    if (signal.aborted) return { name, answer: CANCELLED };
    call.running++;
    const start = performance.now();
    // Noted as the call ends, since the next may begin before this solver has stopped.
    const lose = (): unknown => this.lostMs.set(record, lostMs + performance.now() - start);
    signal.addEventListener('abort', lose);
    try {
      let answer = await solver.ask(question, signal);
      if (signal.aborted) return { name, answer: CANCELLED };
      if (answer.kind === 'found' && !recheck(this.options.judge, question, answer.value)) {
        answer = unknown(`${name} gave an answer that the evaluator refutes`);
      }
      signal.removeEventListener('abort', lose);
      if (answer.kind !== 'unknown') this.lostMs.delete(record);
      else if (!answer.isFinal) {
        lose();
        call.unknowns.push(answer);
        if (--call.running === 0) admitNext(call);
      }
      return { name, answer };
    } catch (error) {
      return { name, error };
    }
  }

  /** Waits until the delay is over, everyone else has given up, or the call has ended. */
  private async turn(delayMs: number, { waiting, finish }: CallState): Promise<void> {
    let admit = (): void => {};
    const admitted = new Promise<void>((resolve) => {
      admit = resolve;
    });
    waiting.add(admit);
    const timers = [after(delayMs + LONGEST_START_MS, admit)];
    const starters = this.entrants.filter((entrant) => entrant.delayMs <= 0);
    Promise.all(starters.map(({ solver }) => solver.ready?.())).then(() => {
      if (waiting.has(admit)) timers.push(after(delayMs, admit));
    });
    await unlessAborted(admitted, finish.signal);
    waiting.delete(admit);
    timers.forEach(clearTimeout);
  }
}

function admitNext({ waiting }: CallState): void {
  const [admit] = waiting;
  admit?.();
}

/** A limit that was hit is the cause worth reporting, since the user can raise it. */
function combine(unknowns: readonly Unknown[]): Unknown {
  const reasons = [...new Set(unknowns.map(({ reason }) => reason))].join('; ');
  return unknown(reasons, unknowns.find(({ cause }) => cause !== 'gave-up')?.cause);
}
