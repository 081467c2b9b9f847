import {
  type Assignment,
  awaitsProof,
  type Draft,
  type Entry,
  GAP,
  type Refutation,
} from '../../code/study/draft.js';
import {
  derive,
  ProblemError,
  parseProblem,
  type TermRule,
  type Variable,
} from '../../language/index.js';
import { type Unknown, unknown } from '../../solvers/solver.js';
import { exampleCodec } from '../../solvers/wire/examples.js';
import type { Bounds, Obstacle } from '../result.js';
import { type Outcomes, outcomesOf, within } from '../solve/ruling.js';
import { type Session, withSession } from '../solve/session.js';
import type { Job } from './job.js';

/** A contract is a handful of properties, and is wanted within seconds. */
const EFFORT = 0.5;
const EFFORT_EACH = 0.15;
const GAP_EFFORT = 0.19;
/** Of either effort, what samples and higher bounds may take where they matter little. */
const MODEST_EFFORT = 0.04;

/** What the solvers made of one entry. */
export type Standing =
  | { readonly kind: 'proved' | 'bounded' }
  | { readonly kind: 'refuted'; readonly refutation: Refutation }
  /** It has no term, or its term is false where the property is not, or the model has a gap. */
  | { readonly kind: 'beyond'; readonly cause: 'words' | 'gap' }
  | Unknown;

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

export function holds(standing?: Standing): standing is { readonly kind: 'proved' | 'bounded' } {
  return standing?.kind === 'proved' || standing?.kind === 'bounded';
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
  if (!draft.problem || listed.length === 0)
    return { standings, bounds: null, exact: null, obstacle: draft.obstacle };
  const counterexamples = new Map<Entry, unknown>();
  const mayMoveBounds = assignment.input.maxSize === undefined;
  const found = await inSession(draft.problem, job, effort, async (session) => {
    const { grammar, variables } = session.judge.problem;
    const properties = grammar.start.rules.slice(1).map((rule) => derive(rule as TermRule, []));

    const outcomes = await outcomesOf(session, {
      properties,
      mayMoveBounds,
      isExactWanted,
      onlyBounded: onlyBounded.map((entry) => listed.indexOf(entry)),
      climbingShare: isModest ? MODEST_EFFORT / effort : 1,
    });
    for (const [i, outcome] of forWire(outcomes, variables).each.entries()) {
      if (outcome.kind === 'found') counterexamples.set(listed[i], outcome.value);
      else standings.set(listed[i], outcome);
    }
    return outcomes;
  });
  if ('kind' in found) {
    for (const entry of listed) standings.set(entry, found);
    return { standings, bounds: null, exact: null };
  }
  const gap =
    draft.gap === undefined
      ? undefined
      : await crossGap(draft.gap, standings, job, mayMoveBounds, isModest);
  for (const [entry, example] of [...counterexamples, ...(gap?.counterexamples ?? [])]) {
    const confirmation = await job.ask('confirm', assignment, entry.text, example);
    if (confirmation.kind === 'disagreement')
      return { standings: untried(), bounds: null, exact: null, obstacle: confirmation.obstacle };
    if (confirmation.kind === 'refuted') standings.set(entry, confirmation);
  }
  return {
    standings,
    bounds: within(found.bounds, gap?.bounds),
    exact: found.exact && gap && !gap.isEmpty ? null : found.exact,
  };
}

/** A proof about the model is one about the function only if it holds in the gap, whatever is returned. */
async function crossGap(
  source: string,
  standings: Map<Entry, Standing>,
  job: Job,
  mayMoveBounds: boolean,
  isModest: boolean,
) {
  const sound = [...standings.keys()].filter((entry) => holds(standings.get(entry)));
  if (sound.length === 0) return undefined;
  const attempt = async (texts: readonly string[], isBounded: boolean) => {
    const found = await inSession(source, job, GAP_EFFORT, async (session, parse) => {
      const properties = texts.map((text) => ({ term: parse(text), text }));
      const outcomes = await outcomesOf(session, {
        properties,
        mayMoveBounds,
        isExactWanted: false,
        onlyBounded: isBounded ? [...texts.keys()] : [],
        climbingShare: isModest || isBounded ? MODEST_EFFORT / GAP_EFFORT : 1,
      });
      // The last variable is the one that says whether the input is in the gap.
      return forWire(outcomes, session.judge.problem.variables.slice(0, -1));
    });
    return 'kind' in found ? undefined : found;
  };
  // No induction here can lift what is only bounded in the model.
  const isBounded = sound.every((entry) => standings.get(entry)?.kind === 'bounded');
  const outcomesFor = async (texts: readonly string[]): Promise<Partial<Outcomes<unknown>>> => {
    const quick = isBounded ? await attempt(texts, true) : undefined;
    const isSettled = quick?.each.every(({ kind }) => kind !== 'unknown');
    return (isSettled ? quick : await attempt(texts, false)) ?? {};
  };
  const absence = await outcomesFor([`(not ${GAP})`]);
  const isEmpty = ['proved', 'bounded'].includes(absence.each?.[0].kind ?? '');
  const { each, bounds } = isEmpty
    ? absence
    : await outcomesFor(
        sound.map(({ smtlib, duties }) => `(or (not ${GAP}) ${duties?.inGap ?? smtlib})`),
      );
  const kinds = sound.map((_, i) => each?.[isEmpty ? 0 : i].kind);
  for (const [i, entry] of sound.entries()) {
    if (kinds[i] === 'bounded') standings.set(entry, { kind: 'bounded' });
    else if (kinds[i] !== 'proved') standings.set(entry, { kind: 'beyond', cause: 'gap' });
  }
  const counterexamples = sound.flatMap((entry, i) => {
    const outcome = isEmpty ? undefined : each?.[i];
    return outcome?.kind === 'found' ? [[entry, outcome.value] as const] : [];
  });
  return { bounds: kinds.includes('bounded') ? bounds : null, isEmpty, counterexamples };
}

/** With each counterexample as the reader takes it: the values of these first variables. */
function forWire(outcomes: Outcomes, variables: readonly Variable[]): Outcomes<unknown> {
  const { encode } = exampleCodec(variables.map(({ sort }) => sort));
  const each = outcomes.each.map((one) =>
    one.kind === 'found' ? { ...one, value: encode(one.value.slice(0, variables.length)) } : one,
  );
  return { ...outcomes, each };
}

/** The text is ours, so a limit that it runs into is no fault of the user's. */
async function inSession<Found>(
  source: string,
  job: Job,
  effort: number,
  work: (
    session: Session,
    parse: ReturnType<typeof parseProblem>['parseProperty'],
  ) => Promise<Found>,
): Promise<Found | Unknown> {
  const input = { source };
  try {
    const problem = parseProblem(input);
    return await withSession({ input, problem }, { effort, ...job.options }, async (session) => {
      job.announce('prove');
      try {
        return await work(session, problem.parseProperty);
      } finally {
        job.count(session.stats());
      }
    });
  } catch (error) {
    if (error instanceof ProblemError) return unknown(error.message);
    throw error;
  }
}
