import type { Draft } from '../../code/analysis/draft.js';
import type { ProblemInput } from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Result } from '../result.js';
import { assignmentOf, type Job } from './job.js';
import { announced, resultOf } from './outcome.js';
import { isRefuted, narrowed, type Settlement, settle, UNSETTLED } from './settle.js';
import { holds } from './standing.js';

/** Each draft learns a solver's counterexamples to the one before, such as a rare input. */
const MOST_DRAFTS = 5;

/** The conditions on a function's arguments under which the call ends as the input's `when` says. */
export async function explain(input: ProblemInput, job: Job): Promise<Result> {
  const assignment = assignmentOf(input, job.options.seed);
  job.options.checker?.warmUp();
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
    if (draft && closing && isComplete(settlement, closing)) {
      const joint = await narrowed(settlement, closing, draft, assignment, job);
      [settlement, closing] = isComplete(joint, closing)
        ? [joint, closing]
        : [settlement, UNSETTLED];
    }
  } catch (error) {
    stopped = job.interrupted(error).why;
  }
  const result = resultOf(draft, settlement, stopped, job);
  const exactness: Partial<Result> =
    !stopped && closing && isComplete(settlement, closing)
      ? { status: 'best', exact: true, bounds: settlement.bounds }
      : { exact: draft && (!closing || isRefuted(closing)) ? false : null };
  return announced({ ...result, goal: 'implicants', ...exactness }, job);
}

/** Whether the conditions are enough, and no other call ends so. */
function isComplete(conditions: Settlement, converse: Settlement): boolean {
  const all = [...conditions.standings.values(), ...converse.standings.values()];
  return converse.standings.size === 1 && all.every(holds);
}
