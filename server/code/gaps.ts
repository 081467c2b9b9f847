// A proof about the model is one about the function only if it also holds, whatever is returned,
// of the inputs that the model does not cover, and of those on which it has not been validated.
import type { Entry } from '../../code/analysis/draft.js';
import type { Bounds } from '../result.js';
import { within } from '../solve/ruling.js';
import {
  discharge,
  examplesIn,
  MODEST_EFFORT,
  type Obligation,
  type ProofContext,
} from './sessions.js';
import { holds, type Standing } from './standing.js';
import type { Unconfirmed } from './validation.js';

const EFFORT = 0.19;

/** Some inputs of which the model cannot be trusted. */
interface Gap {
  readonly cause: 'gap' | 'branch';
  readonly source: string;
  readonly term: string;
  /** Present if it is known to have no input within these bounds. */
  readonly deadWithin?: Bounds;
}

export interface GapReport {
  /** Within which the entries that are now only bounded hold in the gaps. */
  readonly bounds: Bounds | null;
  /** Whether no input is in a gap, at least within the bounds. */
  readonly areEmpty: boolean;
  /** Inputs in the gaps, for the reader to run. */
  readonly examples: readonly unknown[];
}

/** Weakens the standing of each entry to what can be shown of it in the gaps. */
export async function extendToGaps(
  standings: Map<Entry, Standing>,
  unconfirmed: Unconfirmed | undefined,
  context: ProofContext,
): Promise<GapReport> {
  const { source, gap: term } = context.inputs;
  const reports: GapReport[] = [];
  if (term) reports.push(await extendTo({ cause: 'gap', source, term }, standings, context));
  if (unconfirmed)
    reports.push(await extendTo({ cause: 'branch', ...unconfirmed }, standings, context));
  return {
    bounds: within(...reports.map(({ bounds }) => bounds)),
    areEmpty: reports.every(({ areEmpty }) => areEmpty),
    examples: reports.flatMap(({ examples }) => examples),
  };
}

async function extendTo(
  { cause, source, term: condition, deadWithin }: Gap,
  standings: Map<Entry, Standing>,
  context: ProofContext,
): Promise<GapReport> {
  const sound = [...standings.keys()].filter((entry) => holds(standings.get(entry)));
  // No induction here can lift what is only bounded in the model.
  const isBounded = sound.every((entry) => standings.get(entry)?.kind === 'bounded');
  if (sound.length === 0 || (isBounded && deadWithin))
    return { bounds: (sound.length > 0 && deadWithin) || null, areEmpty: true, examples: [] };
  const attempt = (obligations: readonly Obligation[], isQuick: boolean, isModest = isQuick) => {
    const deepeningShare = isModest || context.isModest ? MODEST_EFFORT / EFFORT : 1;
    const how = { source, effort: EFFORT, deepeningShare, isBounded: isQuick };
    return discharge(obligations, how, context);
  };
  const outcomesFor = async (obligations: readonly Obligation[]) => {
    const quick = isBounded ? await attempt(obligations, true) : undefined;
    const isSettled = quick?.each.every(({ kind }) => kind !== 'unknown');
    return quick && isSettled ? quick : attempt(obligations, false);
  };
  let absence = await (deadWithin
    ? attempt([{ condition }], false, true)
    : outcomesFor([{ condition }]));
  if (deadWithin && /^(bounded|unknown)$/.test(absence.each[0].kind))
    absence = { each: [{ kind: 'bounded' }], bounds: deadWithin, exact: null };
  const areEmpty = holds(absence.each[0]);
  const outcomes = areEmpty
    ? absence
    : await outcomesFor(
        sound.map(({ smtlib, duties }) => ({ condition, duty: duties?.inGap ?? smtlib })),
      );
  const kinds = sound.map((_, i) => outcomes.each[areEmpty ? 0 : i].kind);
  for (const [i, entry] of sound.entries()) {
    if (kinds[i] === 'bounded') standings.set(entry, { kind: 'bounded' });
    else if (kinds[i] !== 'proved') standings.set(entry, { kind: 'beyond', cause });
  }
  return {
    bounds: kinds.includes('bounded') ? outcomes.bounds : null,
    areEmpty,
    examples: [...examplesIn(absence), ...examplesIn(outcomes)],
  };
}
