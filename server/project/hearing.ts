import type { Audit, Brief, Ruling } from '../../code/study/audit.js';
import { obstacleTo } from '../code/describe.js';
import { assignmentOf, Job } from '../code/job.js';
import { Interruption } from '../code/process.js';
import { holds, settle } from '../code/settle.js';
import type { JobOptions } from '../options.js';
import type { Finding } from '../result.js';
import type { Target } from './census.js';
import { type Context, inputOf } from './context.js';
import type { Mark, Section } from './format/snapshot.js';

/** What became of one statement. It holds unless it has a `refutation` or a `fault`. */
export interface Outcome extends Ruling {
  /** What it has earned today. */
  readonly mark: Mark;
  /** Why a proof was tried in vain. */
  readonly obstacle?: string;
}

export interface Hearing extends Pick<Audit, 'parameters' | 'isInteger' | 'returning'> {
  readonly outcomes: readonly Outcome[];
  readonly findings: readonly Finding[];
}

export function stands({ refutation, fault }: Ruling): boolean {
  return !refutation && !fault;
}

/** Holds a function to its section. What was only ever tested would not be proved now either. */
export function hearSection(
  context: Context,
  target: Target,
  section: Section,
  wants?: Brief['wants'],
): Promise<Hearing> {
  const { name, parameters, lines, isReal } = section;
  const statements = lines.map(({ kind, text, mark, isOwn }) => ({
    kind,
    text,
    wantsProof: kind === 'ensures' && (isOwn || mark !== 'tested'),
  }));
  // A refactoring must not change what is taken for a number.
  return hear(
    context,
    target,
    { name, parameters, statements, wants },
    isReal ? 'real' : 'integer',
  );
}

/** Tests each statement, and proves those that ask for it. Rejects as `troubleOf` expects. */
export function hear(
  context: Context,
  target: Target,
  brief: Brief,
  numbers: JobOptions['numbers'],
): Promise<Hearing> {
  const { workers, settings, timeoutSeconds } = context;
  return workers.use((worker) => {
    const isOnlyTested = !brief.statements.some(({ wantsProof }) => wantsProof);
    const whole = assignmentOf(
      { ...inputOf(context, target.file), function: target.name, numbers },
      settings.seed,
    );
    const assignment = { ...whole, isOnlyTested };
    const { reader, checker } = worker;
    const options = {
      reader,
      checker,
      seed: settings.seed,
      timeoutSeconds,
      signal: workers.signal,
    };
    return Job.run(options, async (job) => {
      const { rulings, draft, ...rest } = await job.ask('audit', assignment, brief);
      const { standings, obstacle } = await settle(draft, assignment, job);
      const outcomes = rulings.map((ruling): Outcome => {
        const entry = draft.entries[ruling.entry ?? -1];
        const standing = standings.get(entry);
        if (!standing) return { ...ruling, mark: 'tested' };
        if (holds(standing)) return { ...ruling, mark: standing.kind };
        if (standing.kind === 'refuted')
          return { ...ruling, mark: 'tested', refutation: standing.refutation };
        // A proof that was cut short might have found a counterexample.
        if (standing.kind === 'unknown' && standing.cause === 'cancelled')
          throw new Interruption(standing);
        const why = obstacle?.text ?? obstacleTo(entry, standing).text.slice(entry.text.length + 2);
        return { ...ruling, mark: 'tested', obstacle: why };
      });
      return { ...rest, outcomes, findings: draft.findings };
    });
  });
}
