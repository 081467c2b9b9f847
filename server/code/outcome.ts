import type { Draft, Entry } from '../../code/analysis/draft.js';
import type { Unknown } from '../../solvers/solver.js';
import type { Obstacle, ReportedProperty, Result, TestedProperty } from '../result.js';
import type { Job } from './job.js';
import type { Settlement } from './settle.js';
import { holds, type Standing } from './standing.js';

const CAUSES = {
  words: 'uses an operation that can only be tested',
  gap: 'speaks of inputs that the translation does not cover',
  branch: 'speaks of a branch of the translation that was neither run nor shown to be dead',
  bounds: 'is proved only within bounds in which no call was found to return and meet its guard',
};

/** A draft, and what the solvers made of it, as the user gets them. */
export function resultOf(
  draft: Draft | undefined,
  settlement: Settlement,
  interruption: Unknown | undefined,
  job: Job,
): Result {
  const standings = [...settlement.standings].filter(
    ([entry, standing]) => !entry.needsProof || holds(standing),
  );
  const properties = standings.flatMap(([entry, standing]): ReportedProperty[] => {
    const { smtlib = '', text, typescript } = entry;
    return holds(standing)
      ? [{ smtlib, text, typescript, soundness: standing.kind, best: true, ...roleOf(entry) }]
      : [];
  });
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
    tested: open.map(([entry]) => ({ ...testedOf(entry), ...roleOf(entry) })),
    throws: draft?.throws.map(testedOf) ?? [],
    findings: draft?.findings ?? [],
    ...(obstacle && { obstacle }),
    exact: properties.length > 0 ? settlement.exact : null,
    bounds: properties.length > 0 ? settlement.bounds : null,
    warnings: [...(draft?.warnings ?? []), ...failure],
    assumptions: assumptionsFor(
      draft,
      standings.flatMap(([entry, standing]) => (holds(standing) ? [entry] : [])),
    ),
    seed: job.options.seed ?? 0,
    stats: job.stats,
  };
}

function roleOf({ isPrecondition }: Entry): Pick<ReportedProperty, 'precondition'> {
  return isPrecondition ? { precondition: true } : {};
}

export function assumptionsFor(draft: Draft | undefined, entries: readonly Entry[]): string[] {
  return [...new Set([draft, ...entries].flatMap((one) => one?.assumptions ?? []))];
}

function testedOf({ smtlib, text, typescript = '' }: Entry): TestedProperty {
  return { ...(smtlib && { smtlib }), text, typescript, soundness: 'tested', best: false };
}

export function obstacleTo({ text }: Entry, standing: Standing, draft?: Draft): Obstacle {
  return { kind: 'unproved', text: `\`${text}\` ${causeOf(standing)}`, ...draft?.place };
}

/** Why a property has no proof, as the rest of a sentence about it. */
export function causeOf(standing: Standing): string {
  return standing.kind === 'beyond' ? CAUSES[standing.cause] : 'is too hard for the solver';
}

/** Sends the event of each entry. */
export function announced(result: Result, { options: { onEvent } }: Job): Result {
  for (const data of result.properties) onEvent?.({ type: 'property', data });
  for (const data of result.tested ?? []) onEvent?.({ type: 'tested', data });
  return result;
}
