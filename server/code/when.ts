import type { Draft } from '../../code/study/draft.js';
import type { ProblemInput } from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Result } from '../result.js';
import { within } from '../solve/ruling.js';
import { assignmentOf, type Job } from './job.js';
import { announced, resultOf } from './outcome.js';
import { holds, isRefuted, type Settlement, settle, UNSETTLED } from './settle.js';

/** Each draft learns a solver's counterexamples to the one before, such as a rare input. */
const MOST_DRAFTS = 5;

/** The conditions on a function's arguments under which the call ends as the input's `when` says. */
export async function explain(input: ProblemInput, job: Job): Promise<Result> {
  const assignment = assignmentOf(input, job.options.seed);
  job.options.checker?.rehearse();
  let draft: Draft | undefined;
  let settlement = UNSETTLED;
  let closing: Settlement | undefined;
  let stopped: Unknown | undefined;
  try {
    for (let round = 0; round < MOST_DRAFTS; round++) {
      const { conditions, converse } = await job.ask('inquire', assignment, round === 0);
      [settlement, draft, closing] = [
        await settle(conditions, assignment, job),
        conditions,
        UNSETTLED,
      ];
      if (isRefuted(settlement)) continue;
      closing = converse && (await settle(converse, assignment, job));
      if (!closing || !isRefuted(closing)) break;
    }
  } catch (error) {
    stopped = job.interrupted(error).why;
  }
  const result = resultOf(draft, settlement, stopped, job);
  const isExact =
    closing?.standings.size === 1 &&
    [...settlement.standings.values(), ...closing.standings.values()].every(holds);
  const exactness: Partial<Result> = isExact
    ? { status: 'best', exact: true, bounds: within(settlement.bounds, closing?.bounds) }
    : { exact: draft && (!closing || isRefuted(closing)) ? false : null };
  return announced({ ...result, goal: 'implicants', ...exactness }, job);
}
