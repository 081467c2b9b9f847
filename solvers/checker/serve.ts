import { type ParsedProblem, parseProblem, posed } from '../../language/index.js';
import type { Found, Question } from '../../sygus-templates/questions.js';
import type { CheckerNotice, CheckerSettings } from '../checker-child.js';
import { serveRpc } from '../process/rpc-server.js';
import type { Answer } from '../solver.js';
import { Wire } from '../wire/wire.js';

export interface Answerer {
  answer(question: Question): Answer<Found<Question>>;
}

export type OpenJob = (problem: ParsedProblem, settings: CheckerSettings) => Answerer;

/** The checker's side of `CheckerProcess`. */
export function serve(open: OpenJob, warmUp = (): void => {}): Promise<void> {
  let job: ((question: unknown) => unknown) | undefined;
  const answer = (question: unknown): unknown => {
    if (!job) throw new Error('a question came outside a job');
    return job(question);
  };
  return serveRpc(answer, (notice: CheckerNotice) => {
    if (notice.kind === 'warm-up') warmUp();
    else job = notice.kind === 'open' ? startJob(notice, open) : undefined;
  });
}

/** The work starts with the first question, so that a fault in the problem is its reply. */
function startJob({ input, settings }: CheckerNotice & { kind: 'open' }, open: OpenJob) {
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
