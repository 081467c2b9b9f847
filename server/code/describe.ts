import type { Draft, Entry } from '../../code/analysis/draft.js';
import type { ProblemInput } from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Result } from '../result.js';
import { assignmentOf, type Job } from './job.js';
import { announced, resultOf } from './outcome.js';
import { effortFor, isRefuted, narrowed, type Settlement, settle, UNSETTLED } from './settle.js';
import { holds, type Standing } from './standing.js';

/** How often a solver's counterexample may send the search back to its calls. */
const MOST_REDRAFTS = 2;

/** The contract of a function: found on its calls, and then proved as far as can be. */
export async function describe(input: ProblemInput, job: Job): Promise<Result> {
  const assignment = assignmentOf(input, job.options.seed);
  job.options.checker?.warmUp();
  let draft: Draft | undefined;
  let settlement = UNSETTLED;
  let stopped: Unknown | undefined;
  try {
    for (let round = 0; round <= MOST_REDRAFTS; round++) {
      const next = await job.ask('propose', assignment, round === 0);
      // The reader would be idle during the proofs. A failure of its work waits for them to end.
      const siege = job.ask('besiege', assignment);
      siege.catch(() => {});
      const ambition = { isExactWanted: true, effort: effortFor(next) };
      const settled = await settle(next, assignment, job, ambition);
      if (await siege) continue;
      [draft, settlement] = [next, settled];
      if (!isRefuted(settlement)) break;
    }
    const isProven = [...settlement.standings].some(
      ([entry, standing]) => holds(standing) && !entry.isPrecondition,
    );
    if (draft?.problem && !settlement.obstacle && !isProven) {
      const spares = await job.ask('spares', assignment);
      const fallback = await settle(spares, assignment, job, { effort: effortFor(spares) });
      const isBounded = [...settlement.standings.values()].some(({ kind }) => kind === 'bounded');
      const proven = isBounded
        ? await narrowed(fallback, settlement, spares, assignment, job)
        : fallback;
      settlement = joined(settlement, proven);
    }
    if (draft?.problem && !job.options.signal.aborted) {
      const { entries, throws } = await job.ask('outdated', assignment);
      const standings = [...settlement.standings].filter(
        ([{ text }, standing]) => holds(standing) || !entries.includes(text),
      );
      settlement = { ...settlement, standings: new Map(standings) };
      draft = { ...draft, throws: draft.throws.filter(({ text }) => !throws.includes(text)) };
    }
  } catch (error) {
    stopped = job.interrupted(error).why;
  }
  return announced(resultOf(draft, settlement, stopped, job), job);
}

/** A spare is there for its proof, so one without a proof is dropped. */
function joined(first: Settlement, spares: Settlement): Settlement {
  const proven = [...spares.standings].filter(([, standing]) => holds(standing));
  if (spares.obstacle) {
    const standings = [...first.standings].map(([entry, standing]): [Entry, Standing] => [
      entry,
      standing.kind === 'refuted' ? standing : { kind: 'beyond', cause: 'words' },
    ]);
    return { ...spares, standings: new Map(standings) };
  }
  if (proven.length === 0) return first;
  return {
    standings: new Map([...first.standings, ...proven]),
    bounds: spares.bounds,
    exact: null,
  };
}
