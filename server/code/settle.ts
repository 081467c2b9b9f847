import { type Assignment, awaitsProof, type Draft, type Entry } from '../../code/analysis/draft.js';
import { derive, type TermRule } from '../../language/index.js';
import type { Bounds, Obstacle } from '../result.js';
import { outcomesOf, within } from '../solve/ruling.js';
import { dropVacuous, spelledOut } from './bounded.js';
import { extendToGaps } from './gaps.js';
import type { Job } from './job.js';
import { examplesIn, forWire, inSession, MODEST_EFFORT } from './sessions.js';
import { holds, type Standing } from './standing.js';
import { validate } from './validation.js';

/** A contract is a handful of properties, and is wanted within seconds. */
const EFFORT = 0.5;
const EFFORT_EACH = 0.15;

export interface Settlement {
  readonly standings: ReadonlyMap<Entry, Standing>;
  readonly bounds: Bounds | null;
  /** Whether the entries that hold allow nothing but what the function does. */
  readonly exact: boolean | null;
  /** Why the model proves nothing. */
  readonly obstacle?: Obstacle;
}

export const UNSETTLED: Settlement = { standings: new Map(), bounds: null, exact: null };

export interface Ambition {
  readonly isExactWanted?: boolean;
  readonly effort?: number;
  /** The entries for which a proof within bounds will do. */
  readonly onlyBounded?: readonly Entry[];
  /** Whether any bounds will do, so that little effort goes into raising them. */
  readonly isModest?: boolean;
}

/** A proof that fails takes all the effort that it is given, so a short contract is given less. */
export function effortFor({ entries }: Draft): number {
  const count = entries.filter((entry) => awaitsProof(entry) && !entry.isPrecondition).length;
  return Math.min(EFFORT, EFFORT_EACH * (count + 0.5));
}

export function isRefuted({ standings }: Settlement): boolean {
  return [...standings.values()].some(({ kind }) => kind === 'refuted');
}

/** Tries to prove each entry of a draft, and runs each counterexample for real. */
export async function settle(
  draft: Draft,
  assignment: Assignment,
  job: Job,
  { isExactWanted = false, effort = EFFORT, onlyBounded = [], isModest = false }: Ambition = {},
): Promise<Settlement> {
  const untried = (): Map<Entry, Standing> =>
    new Map(
      draft.entries.map((entry) => [
        entry,
        entry.refutation
          ? { kind: 'refuted', refutation: entry.refutation }
          : { kind: 'beyond', cause: entry.isBeyondModel && entry.smtlib ? 'gap' : 'words' },
      ]),
    );
  const standings = untried();
  const listed = draft.entries.filter(awaitsProof);
  const { problem, inputs } = draft;
  if (!problem || !inputs || listed.length === 0)
    return { standings, bounds: null, exact: null, obstacle: draft.obstacle };
  // The reader traces its calls during the proofs. A failure of that waits for them to end.
  const tracing = job.ask('validate', assignment, []);
  tracing.catch(() => {});
  const mayMoveBounds = assignment.input.maxSize === undefined;
  const found = await inSession(problem, job, effort, async (session) => {
    const { grammar, variables } = session.judge.problem;
    const properties = grammar.start.rules.slice(1).map((rule) => derive(rule as TermRule, []));
    const outcomes = await outcomesOf(session, {
      properties,
      mayMoveBounds,
      isExactWanted,
      onlyBounded: onlyBounded.map((entry) => listed.indexOf(entry)),
      deepeningShare: isModest ? MODEST_EFFORT / effort : 1,
    });
    return { ...forWire(outcomes, variables), problem: session.problem };
  });
  if ('kind' in found) {
    for (const entry of listed) standings.set(entry, found);
    return { standings, bounds: null, exact: null };
  }
  for (const [i, outcome] of found.each.entries())
    if (outcome.kind !== 'found') standings.set(listed[i], outcome);

  const context = { job, assignment, inputs, mayMoveBounds, isModest };
  const validation = listed.some((entry) => holds(standings.get(entry)))
    ? await validate(await tracing, context)
    : undefined;
  const gaps = await extendToGaps(standings, validation, context);
  const bounds = within(found.bounds, gaps.bounds);
  const texts = draft.entries.map(({ text }) => text);
  const examples = [...examplesIn(found), ...gaps.examples];
  const { refutations, obstacle } = await job.ask('confirm', assignment, texts, examples);
  const final = obstacle ? untried() : standings;
  for (const [i, refutation] of refutations.entries())
    if (refutation && !draft.entries[i].refutation)
      final.set(draft.entries[i], { kind: 'refuted', refutation });
  if (obstacle) return { standings: final, bounds: null, exact: null, obstacle };
  const isWhole = await dropVacuous(standings, bounds, context);
  return {
    standings,
    bounds: bounds && spelledOut(bounds, found.problem, inputs),
    exact: found.exact && !(gaps.areEmpty && isWhole) ? null : found.exact,
  };
}

/** The settlement under bounds that also lie within those of another, of the same model. */
export async function narrowed(
  settlement: Settlement,
  other: Settlement,
  { inputs }: Draft,
  assignment: Assignment,
  job: Job,
): Promise<Settlement> {
  const bounds = within(settlement.bounds, other.bounds);
  const standings = new Map(settlement.standings);
  const isLower = (['maxSize', 'maxDepth'] as const).some(
    (name) => bounds?.[name] !== settlement.bounds?.[name],
  );
  if (inputs && isLower) await dropVacuous(standings, bounds, { job, assignment, inputs });
  return { ...settlement, standings, bounds };
}
