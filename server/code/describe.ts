import type { Draft, Entry } from '../../code/study/draft.js';
import type { ProblemInput } from '../../language/index.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Obstacle, ReportedProperty, Result, TestedProperty } from '../result.js';
import { within } from '../solve/ruling.js';
import { assignmentOf, type Job } from './job.js';
import { Interruption } from './process.js';
import { effortFor, holds, type Settlement, type Standing, settle } from './settle.js';

/** How often a solver's counterexample may send the search back to its calls. */
const MOST_REDRAFTS = 2;

const CAUSES = {
  words: 'uses an operation that can only be tested',
  gap: 'speaks of inputs that the translation does not cover',
};

/** The contract of a function: found on its calls, and then proved as far as can be. */
export async function describe(input: ProblemInput, job: Job): Promise<Result> {
  const assignment = assignmentOf(input, job.options.seed);
  job.options.checker?.rehearse();
  let draft: Draft | undefined;
  let settlement: Settlement = { standings: new Map(), bounds: null, exact: null };
  let stopped: Unknown | undefined;
  try {
    for (let round = 0; round <= MOST_REDRAFTS; round++) {
      const next = await job.ask('propose', assignment, round === 0);
      settlement = await settle(next, assignment, job, true, effortFor(next));
      draft = next;
      if (![...settlement.standings.values()].some(({ kind }) => kind === 'refuted')) break;
    }
    const isProven = [...settlement.standings].some(
      ([entry, standing]) => holds(standing) && !entry.isPrecondition,
    );
    if (draft?.problem && !settlement.obstacle && !isProven) {
      const spares = await job.ask('spares', assignment);
      settlement = joined(
        settlement,
        await settle(spares, assignment, job, false, effortFor(spares)),
      );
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
    if (!(error instanceof Interruption)) throw error;
    stopped = error.why;
  }
  const result = resultOf(draft, settlement, stopped, job);
  for (const data of result.properties) job.options.onEvent?.({ type: 'property', data });
  for (const data of result.tested ?? []) job.options.onEvent?.({ type: 'tested', data });
  return result;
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
  const bounds = within(first.bounds, spares.bounds);
  return { standings: new Map([...first.standings, ...proven]), bounds, exact: null };
}

function resultOf(
  draft: Draft | undefined,
  settlement: Settlement,
  interruption: Unknown | undefined,
  job: Job,
): Result {
  const standings = [...settlement.standings];
  const properties = standings.flatMap(
    ([{ smtlib = '', text, typescript }, standing]): ReportedProperty[] =>
      holds(standing) ? [{ smtlib, text, typescript, soundness: standing.kind, best: true }] : [],
  );
  const open = draft?.isRun
    ? standings.filter(([, standing]) => !holds(standing) && standing.kind !== 'refuted')
    : [];
  const doubts = standings.flatMap(([, standing]) =>
    standing.kind === 'unknown' ? [standing] : [],
  );
  const cut = interruption ?? doubts.find(({ cause }) => cause === 'cancelled');
  const isTested = draft?.isRun && properties.length === 0 && !cut;
  const stopped = isTested ? undefined : (cut ?? doubts[0]);
  const obstacle =
    settlement.obstacle ?? (open.length > 0 ? obstacleTo(...open[0], draft) : undefined);
  const failure =
    interruption && interruption.cause !== 'cancelled'
      ? [`The search stopped: ${interruption.reason}.`]
      : [];
  return {
    status: stopped ? 'partial' : isTested ? 'tested' : 'best',
    ...(stopped && { reason: job.reasonFor(stopped) }),
    properties: stopped ? properties.map((property) => ({ ...property, best: false })) : properties,
    tested: open.map(([entry]) => testedOf(entry)),
    throws: draft?.throws.map(testedOf) ?? [],
    findings: draft?.findings ?? [],
    ...(obstacle && { obstacle }),
    exact: properties.length > 0 ? settlement.exact : null,
    bounds: properties.length > 0 ? settlement.bounds : null,
    warnings: [...(draft?.warnings ?? []), ...failure],
    assumptions: draft?.assumptions ?? [],
    seed: job.options.seed ?? 0,
    stats: job.stats,
  };
}

function testedOf({ smtlib, text, typescript = '' }: Entry): TestedProperty {
  return { ...(smtlib && { smtlib }), text, typescript, soundness: 'tested', best: false };
}

export function obstacleTo({ text }: Entry, standing: Standing, draft?: Draft): Obstacle {
  const cause = standing.kind === 'beyond' ? CAUSES[standing.cause] : 'is too hard for the solver';
  return { kind: 'unproved', text: `\`${text}\` ${cause}`, ...draft?.place };
}
