import type { Audit, Brief, Ruling } from '../../code/analysis/audit.js';
import type { NumberOptions } from '../../code/runtime/calls/number-reading.js';
import { assignmentOf, Job } from '../code/job.js';
import { causeOf } from '../code/outcome.js';
import { Interruption } from '../code/process.js';
import { type Ambition, type Settlement, settle } from '../code/settle.js';
import { holds } from '../code/standing.js';
import type { Finding } from '../result.js';
import { inputOf, type ProjectContext } from './context.js';
import { isWeaker, type Mark, type Section } from './format/snapshot.js';
import type { ProjectFunction } from './inventory.js';

/** What became of one statement. It holds unless it has a `refutation` or a `fault`. */
export interface LineOutcome extends Ruling {
  /** What it has earned today. */
  readonly mark: Mark;
  /** Why a proof was tried in vain. */
  readonly obstacle?: string;
}

export interface Recheck
  extends Pick<Audit, 'parameters' | 'fractional' | 'alsoFractional' | 'returning'> {
  readonly outcomes: readonly LineOutcome[];
  readonly findings: readonly Finding[];
}

export function isUpheld({ refutation, fault }: Ruling): boolean {
  return !refutation && !fault;
}

/** Holds a function to its section. What was only ever tested would not be proved now either. */
export function recheckSection(
  context: ProjectContext,
  target: ProjectFunction,
  section: Section,
  wants?: Brief['wants'],
): Promise<Recheck> {
  const { name, parameters, lines, fractional, alsoFractional } = section;
  const statements = lines.map(({ kind, text, mark, isOwn, holdsOnFractions }) => ({
    kind,
    text,
    holdsOnFractions,
    wantsProof: kind === 'ensures' && (isOwn || mark !== 'tested'),
  }));
  // A refactoring must not change what is taken for a number.
  return recheck(
    context,
    target,
    { name, parameters, statements, wants, alsoFractional },
    fractional === 'all' ? { numbers: 'real' } : { fractional },
    lines.map(({ mark }) => mark),
  );
}

/**
 * Tests each statement, and proves those that ask for it, with no more effort than the `expected`
 * marks need. Rejects as `failureOf` expects.
 */
export function recheck(
  context: ProjectContext,
  target: ProjectFunction,
  brief: Brief,
  { numbers, fractional }: Pick<NumberOptions, 'numbers' | 'fractional'>,
  expected: readonly (Mark | undefined)[] = [],
): Promise<Recheck> {
  const { workers, settings, timeoutSeconds } = context;
  const isOnlyTested = !brief.statements.some(({ wantsProof }) => wantsProof);
  const input = { ...inputOf(context, target.file), function: target.name, numbers };
  // A line that has a mark has been attacked in full, and the same calls need not all be made again.
  const isBrief =
    !brief.wants && brief.statements.every(({ kind }, i) => kind !== 'ensures' || expected[i]);
  const assignment = { ...assignmentOf(input, settings.seed), isOnlyTested, isBrief, fractional };
  const isShort = (outcome: LineOutcome, i: number): boolean =>
    isUpheld(outcome) &&
    outcome.entry !== undefined &&
    isWeaker(outcome.mark, expected[i] ?? 'proved');
  return workers.use(async ({ reader, checker }) => {
    const options = {
      reader,
      checker,
      seed: settings.seed,
      timeoutSeconds,
      signal: workers.signal,
    };
    return Job.run(options, async (job) => {
      const audit = await job.ask('audit', assignment, brief);
      const { rulings, draft, ...reading } = audit;
      const prove = async (ambition?: Ambition) =>
        outcomesOf(audit, await settle(draft, assignment, job, ambition));
      // An induction that fails takes all its effort, and it has failed on these before.
      const onlyBounded = rulings.flatMap(({ entry = -1 }, i) =>
        isBrief && expected[i] === 'bounded' ? (draft.entries[entry] ?? []) : [],
      );
      const first = await prove({ isModest: true, onlyBounded });
      const outcomes = first.some(isShort) ? await prove() : first;
      return { ...reading, outcomes, findings: draft.findings };
    });
  });
}

function outcomesOf({ rulings, draft }: Audit, { standings, obstacle }: Settlement): LineOutcome[] {
  return rulings.map((ruling) => {
    const entry = draft.entries[ruling.entry ?? -1];
    const standing = standings.get(entry);
    if (!standing) return { ...ruling, mark: 'tested' };
    if (holds(standing)) return { ...ruling, mark: standing.kind };
    if (standing.kind === 'refuted')
      return { ...ruling, mark: 'tested', refutation: standing.refutation };
    // A proof that was cut short might have found a counterexample.
    if (standing.kind === 'unknown' && standing.cause === 'cancelled')
      throw new Interruption(standing);
    const why = obstacle?.text ?? `it ${causeOf(standing)}`;
    return { ...ruling, mark: 'tested', obstacle: why };
  });
}
