// The last stage: a conclusion as the `Result` of `run`, or as the `Verdict` of `check`.
import { isCode, type ProblemInput } from '../../language/index.js';
import type { Obstacle, Result, TestedProperty, Verdict } from '../../language/result.js';
import type { Unknown } from '../../solvers/solver.js';
import { withoutRepeats } from '../summary.js';
import {
  type Conclusion,
  causeOf,
  heldIn,
  holds,
  isCancelled,
  reportedIn,
  type Stated,
} from './conclusion.js';
import type { JobContext } from './job.js';

export function resultOf(input: ProblemInput, conclusion: Conclusion, job: JobContext): Result {
  const { isRun, exact, bounds, stopped: interruption, throws = [], findings = [] } = conclusion;
  const statuses = [...conclusion.statuses].filter(
    ([candidate, status]) => !candidate.needsProof || holds(status),
  );
  const held = heldIn(conclusion.statuses);
  const tested = reportedIn(conclusion).filter((candidate) => !held.includes(candidate));
  const unknowns = statuses.flatMap(([, status]) => (status.kind === 'unknown' ? status : []));
  const cut = interruption ?? unknowns.find(isCancelled);
  const isTested = isRun && held.length === 0 && !exact && !cut && !conclusion.isComplete;
  const stopped = isTested ? undefined : (cut ?? unknowns[0]);
  const properties = statuses.flatMap(([candidate, status]) => {
    const { smtlib = '', text, typescript, goal, best = !stopped } = candidate;
    const forms = { smtlib, text, ...(typescript && { typescript }), ...(goal && { goal }) };
    return holds(status) ? { ...forms, soundness: status.kind, best, ...roleOf(candidate) } : [];
  });
  const obstacle = obstacleTo(tested[0], conclusion, cut);
  const failure =
    interruption && interruption.cause !== 'cancelled'
      ? [`The search stopped: ${interruption.reason}.`]
      : [];
  return {
    ...goalOf(input, conclusion),
    ...(conclusion.never && { never: conclusion.never }),
    status: stopped ? 'partial' : isTested ? 'tested' : 'best',
    ...(stopped && { reason: job.reasonFor(stopped) }),
    properties,
    ...(isCode(input) && {
      tested: tested.map((candidate) => ({ ...testedOf(candidate), ...roleOf(candidate) })),
      throws: throws.filter(({ needsProof }) => !needsProof || !cut).map(testedOf),
      findings,
      ...(conclusion.vocabulary && { vocabulary: conclusion.vocabulary }),
      ...conclusion.assessment,
    }),
    ...(obstacle && { obstacle }),
    exact,
    bounds,
    warnings: [...conclusion.warnings, ...failure],
    ...assumptionsOf(input, conclusion, held),
    seed: job.seed,
    stats: job.stats,
  };
}

/** The conclusion is about one property, unless it was stopped before `text` had been read. */
export function verdictOf(
  input: ProblemInput,
  text: string,
  conclusion: Conclusion,
  job: JobContext,
): Verdict {
  const { statuses, isRun, stopped, bounds, warnings } = conclusion;
  const [candidate = { text }]: Iterable<Stated> = statuses.keys();
  const status = statuses.get(candidate) ?? stopped;
  const common = {
    ...goalOf(input, conclusion),
    property: { smtlib: candidate.smtlib ?? text, text: candidate.text },
    bounds,
    ...assumptionsOf(input, conclusion, [candidate]),
    warnings,
  };
  if (holds(status)) return { verdict: status.kind, ...common };
  if (status?.kind === 'refuted') return { verdict: 'false', ...common, ...status.counterexample };
  if (isRun && status && !isCancelled(status))
    return { verdict: 'tested', ...common, obstacle: obstacleTo(candidate, conclusion) };
  const reason = status?.kind === 'unknown' ? job.reasonFor(status) : 'unknown';
  return { verdict: 'unknown', ...common, reason };
}

function goalOf({ when }: ProblemInput, { goal }: Conclusion): Pick<Result, 'goal'> {
  return goal || when !== undefined ? { goal: 'implicants' } : {};
}

function roleOf({ isPrecondition }: Stated): Pick<TestedProperty, 'precondition'> {
  return isPrecondition ? { precondition: true } : {};
}

function testedOf({ smtlib, text, typescript = '' }: Stated): TestedProperty {
  return { ...(smtlib && { smtlib }), text, typescript, soundness: 'tested', best: false };
}

/** An answer about code always has the field. */
function assumptionsOf(
  input: ProblemInput,
  conclusion: Conclusion,
  candidates: readonly Stated[],
): Pick<Result, 'assumptions'> {
  const all = withoutRepeats([conclusion, ...candidates].flatMap((one) => one.assumptions ?? []));
  return all.length > 0 || isCode(input) ? { assumptions: all } : {};
}

/** Why there is no model, or else why this candidate has no proof. */
function obstacleTo(
  candidate: Stated | undefined,
  { obstacle, statuses, place }: Conclusion,
  cut?: Unknown,
): Obstacle | undefined {
  const status = candidate && (cut && isCancelled(cut) ? cut : statuses.get(candidate));
  if (obstacle || !status) return obstacle;
  return { kind: 'unproved', text: `\`${candidate.text}\` ${causeOf(status)}`, ...place };
}
