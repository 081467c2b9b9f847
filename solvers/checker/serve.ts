import { createInterface } from 'node:readline';
import { type ParsedProblem, ProblemError, parseProblem, posed } from '../../language/index.js';
import type { Found, Question } from '../../sygus-templates/questions.js';
import type { Answer } from '../solver.js';
import { type CheckerSettings, READY, type Reply, type Request } from '../wire/messages.js';
import { PROBLEM_ERROR, Wire } from '../wire/wire.js';

export interface Answerer {
  answer(question: Question): Answer<Found<Question>>;
}

export type OpenJob = (problem: ParsedProblem, settings: CheckerSettings) => Answerer;

/**
 * The checker's side of `CheckerProcess`: answers the lines of standard input until it ends.
 * Anything thrown but a `ProblemError` ends the process, whose state is then in doubt.
 */
export async function serve(open: OpenJob, rehearse = (): void => {}): Promise<void> {
  let job: ((question: unknown) => unknown) | undefined;
  const reply = (id: number, question: unknown): Reply => {
    if (!job) throw new Error('a question came outside a job');
    try {
      return { id, answer: job(question) };
    } catch (error) {
      if (error instanceof ProblemError) return { id, error: PROBLEM_ERROR.encode(error) };
      throw error;
    }
  };
  process.stdout.write(`${READY}\n`);
  for await (const line of createInterface({ input: process.stdin })) {
    const request: Request = JSON.parse(line);
    if (request.kind === 'ask') {
      process.stdout.write(`${JSON.stringify(reply(request.id, request.question))}\n`);
    } else if (request.kind === 'rehearse') rehearse();
    else job = request.kind === 'open' ? startJob(request, open) : undefined;
  }
}

/** The work starts with the first question, so that a fault in the problem is its reply. */
function startJob({ input, settings }: Request & { kind: 'open' }, open: OpenJob) {
  let state: { wire: Wire; answerer: Answerer } | undefined;
  return (json: unknown): unknown => {
    if (!state) {
      const problem = posed(parseProblem(input));
      state = { wire: new Wire(problem), answerer: open(problem, settings) };
    }
    const question = state.wire.decodeQuestion(json);
    return state.wire.encodeAnswer(question, state.answerer.answer(question));
  };
}
