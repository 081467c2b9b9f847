import {
  type Example,
  exampleEntries,
  hiddenEntries,
  type ProblemInput,
  printTerm,
  showProperty,
  type Term,
} from '../../../language/index.js';
import { shrink } from '../../../solvers/shrink.js';
import type { Formula } from '../../../sygus-templates/questions.js';
import type { JobContext } from '../job.js';
import { prepare } from '../load.js';
import type { PipelineSubject } from '../pipeline.js';
import { proveEach } from '../solvers/prove.js';
import { Session } from '../solvers/session.js';
import { behaviourWarnings, hiddenBoundWarnings } from './warnings.js';

/** A problem's query, with the user's term as the one candidate. */
export async function loadTermCheck(
  given: ProblemInput,
  text: string,
  job: JobContext,
): Promise<PipelineSubject> {
  const { input, problem } = await prepare(given, job, job.seed, false);
  const term = problem.parseProperty(text);
  const candidate = { smtlib: printTerm(term), text: showProperty(term, problem) };
  const session = new Session(job, { input, problem, asked: [term] });
  return {
    propose: async () => [{ term: session.problem.parseProperty(text), text }],
    async prove(formula: Formula) {
      const { statuses, ...proofs } = await proveEach(session, [formula]);
      const [status] = statuses;
      const search = { session, formulas: new Map([[candidate.smtlib, formula]]) };
      const common = { ...proofs, goal: session.goal, search };
      if (status.kind === 'refuted') {
        const example = shrink(status.counterexample, formula.term, session.judge);
        const { warnings, ...counterexample } = shown(example, term, session);
        const refuted = { ...status, counterexample };
        return { ...common, statuses: new Map([[candidate, refuted]]), warnings };
      }
      const remarks =
        status.kind === 'unknown'
          ? { warnings: [] }
          : { warnings: await behaviourWarnings(session), assumptions: problem.caveats };
      return { ...common, statuses: new Map([[candidate, status]]), ...remarks };
    },
    close: () => session.close(),
  };
}

function shown(example: Example, property: Term, session: Session) {
  const { problem, judge, bounds } = session;
  const counterexample = Object.fromEntries(exampleEntries(problem, example));
  if (problem.primal) return { counterexample, warnings: hiddenBoundWarnings(problem, bounds) };
  const warnings =
    judge.evaluate(property, example) === undefined
      ? ['The property is undefined on this example, and undefined is never true.']
      : [];
  const hidden = hiddenEntries(problem, example);
  return {
    counterexample,
    ...(hidden.length > 0 && { hidden: Object.fromEntries(hidden) }),
    warnings,
  };
}
