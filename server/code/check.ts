import type { ProblemInput } from '../../language/index.js';
import type { Verdict } from '../result.js';
import { assignmentOf, type Job } from './job.js';
import { assumptionsFor, obstacleTo } from './outcome.js';
import { settle } from './settle.js';
import { holds } from './standing.js';

/** Tests one property of a function on its calls, and then tries to prove it. */
export async function checkCode(input: ProblemInput, text: string, job: Job): Promise<Verdict> {
  const assignment = assignmentOf(input, job.options.seed);
  const draft = await job.ask('examine', assignment, text);
  const { standings, bounds, obstacle } = await settle(draft, assignment, job);
  const [[entry, standing]] = standings;
  const property = { smtlib: entry.smtlib ?? text, text: entry.text };
  const common = {
    ...(input.when !== undefined && { goal: 'implicants' as const }),
    property,
    bounds: null,
    assumptions: assumptionsFor(draft, [entry]),
    warnings: draft.warnings,
  };
  if (holds(standing)) return { verdict: standing.kind, ...common, bounds };
  if (standing.kind === 'refuted') {
    const { call, outcome, values } = standing.refutation;
    return { verdict: 'false', ...common, counterexample: values, call, outcome };
  }
  const isCut = standing.kind === 'unknown' && standing.cause === 'cancelled';
  if (draft.isRun && !isCut)
    return {
      verdict: 'tested',
      ...common,
      obstacle: obstacle ?? obstacleTo(entry, standing, draft),
    };
  return {
    verdict: 'unknown',
    ...common,
    reason: standing.kind === 'unknown' ? job.reasonFor(standing) : 'unknown',
  };
}
