import {
  type Assignment,
  type Draft,
  type Entry,
  GAP,
  type Refutation,
} from '../../code/study/draft.js';
import {
  derive,
  type Example,
  ProblemError,
  parseProblem,
  type TermRule,
} from '../../language/index.js';
import { type Unknown, unknown } from '../../solvers/solver.js';
import { exampleCodec } from '../../solvers/wire/examples.js';
import type { Bounds, Obstacle } from '../result.js';
import { type Session, withSession } from '../solve/session.js';
import type { Job } from './job.js';

/** A contract is a handful of properties, and is wanted within seconds. */
const EFFORT = 0.4;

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

export function holds(standing?: Standing): standing is { readonly kind: 'proved' | 'bounded' } {
  return standing?.kind === 'proved' || standing?.kind === 'bounded';
}

/** Tries to prove each entry of a draft, and runs each counterexample for real. */
export async function settle(
  draft: Draft,
  assignment: Assignment,
  job: Job,
  isExactWanted = false,
): Promise<Settlement> {
  const untried = (): Map<Entry, Standing> =>
    new Map(
      draft.entries.map((entry) => [
        entry,
        entry.refutation
          ? { kind: 'refuted', refutation: entry.refutation }
          : { kind: 'beyond', cause: 'words' },
      ]),
    );
  const standings = untried();
  const listed = draft.entries.filter(({ smtlib, refutation }) => smtlib && !refutation);
  if (!draft.problem || listed.length === 0)
    return { standings, bounds: null, exact: null, obstacle: draft.obstacle };
  const counterexamples = new Map<Entry, unknown>();
  const found = await inSession(draft.problem, job, async ({ consultation, bounds, judge }) => {
    const { grammar, variables } = judge.problem;
    const properties = grammar.start.rules.slice(1).map((rule) => derive(rule as TermRule, []));
    const encode = (example: Example) =>
      exampleCodec(variables.map(({ sort }) => sort)).encode(example);
    for (const [i, entry] of listed.entries()) {
      const answer = await consultation.checkSoundness(properties[i]);
      if (answer.kind === 'found') counterexamples.set(entry, encode(answer.value));
      else
        standings.set(
          entry,
          answer.kind === 'none' ? { kind: bounds ? 'bounded' : 'proved' } : answer,
        );
    }
    const sound = properties.filter((_, i) => holds(standings.get(listed[i])));
    for (const property of bounds && sound.length > 0 ? await consultation.prove(sound) : []) {
      standings.set(listed[properties.indexOf(property)], { kind: 'proved' });
    }
    const isAsked = isExactWanted && sound.length > 0 && counterexamples.size === 0;
    const wider = isAsked
      ? await consultation.findExample({ polarity: 'negative', accepted: sound })
      : undefined;
    return { bounds, exact: !wider || wider.kind === 'unknown' ? null : wider.kind === 'none' };
  });
  if ('kind' in found) {
    for (const entry of listed) standings.set(entry, found);
    return { standings, bounds: null, exact: null };
  }
  for (const [entry, example] of counterexamples) {
    const confirmation = await job.ask('confirm', assignment, entry.text, example);
    if (confirmation.kind === 'disagreement')
      return { standings: untried(), bounds: null, exact: null, obstacle: confirmation.obstacle };
    if (confirmation.kind === 'refuted') standings.set(entry, confirmation);
  }
  const gap = draft.gap === undefined ? undefined : await crossGap(draft.gap, standings, job);
  const bounds = (found.bounds || gap?.bounds) && { ...gap?.bounds, ...found.bounds };
  return {
    standings,
    bounds: bounds ?? null,
    exact: found.exact && gap && !gap.isEmpty ? null : found.exact,
  };
}

/** A proof about the model is one about the function only if it holds in the gap, whatever is returned. */
async function crossGap(source: string, standings: Map<Entry, Standing>, job: Job) {
  const sound = [...standings.keys()].filter((entry) => holds(standings.get(entry)));
  if (sound.length === 0) return undefined;
  const strengths = await inSession(source, job, async ({ consultation, bounds }, parse) => {
    const strengthOf = async (text: string): Promise<'proved' | 'bounded' | undefined> => {
      const formula = { term: parse(text), text };
      if ((await consultation.checkSoundness(formula)).kind !== 'none') return undefined;
      return bounds && (await consultation.prove([formula])).length === 0 ? 'bounded' : 'proved';
    };
    const absence = await strengthOf(`(not ${GAP})`);
    const each: (typeof absence)[] = [];
    for (const { smtlib } of sound)
      each.push(absence ?? (await strengthOf(`(or (not ${GAP}) ${smtlib})`)));
    return { bounds, each, isEmpty: absence !== undefined };
  });
  const { bounds = null, each = [], isEmpty = false } = 'kind' in strengths ? {} : strengths;
  for (const [i, entry] of sound.entries()) {
    if (each[i] !== 'proved')
      standings.set(entry, each[i] ? { kind: 'bounded' } : { kind: 'beyond', cause: 'gap' });
  }
  return { bounds: each.includes('bounded') ? bounds : null, isEmpty };
}

/** The text is ours, so a limit that it runs into is no fault of the user's. */
async function inSession<Found>(
  source: string,
  job: Job,
  work: (
    session: Session,
    parse: ReturnType<typeof parseProblem>['parseProperty'],
  ) => Promise<Found>,
): Promise<Found | Unknown> {
  const input = { source };
  try {
    const problem = parseProblem(input);
    return await withSession(
      { input, problem },
      { effort: EFFORT, ...job.options },
      async (session) => {
        job.announce('prove');
        try {
          return await work(session, problem.parseProperty);
        } finally {
          job.count(session.stats());
        }
      },
    );
  } catch (error) {
    if (error instanceof ProblemError) return unknown(error.message);
    throw error;
  }
}
