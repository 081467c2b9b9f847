import {
  type Example,
  exampleEntries,
  hiddenEntries,
  isCode,
  type ProblemInput,
  printTerm,
  showProperty,
  type Term,
} from '../language/index.js';
import { Job } from './code/job.js';
import { prepare } from './code/prepare.js';
import { unknownVerdict } from './jobs/partial-result.js';
import type { Verdict } from './result.js';
import { type Session, type SolveOptions, withSession } from './solve/session.js';
import { shrink } from './solve/shrink.js';
import { behaviourWarnings, goalOf, hiddenBoundWarnings } from './solve/statements.js';

/** Says whether one property is sound, and if not, why not. It need not be in the grammar. */
export function check(
  input: ProblemInput,
  text: string,
  options: SolveOptions = {},
): Promise<Verdict> {
  return Job.run(options, async (job) => {
    const checking = isCode(input) ? (await import('./code/check.js')).checkCode : checkTerm;
    const verdict = await checking(input, text, job).catch(job.interrupted);
    return 'why' in verdict ? unknownVerdict(text, job.reasonFor(verdict.why)) : verdict;
  });
}

async function checkTerm(given: ProblemInput, text: string, job: Job): Promise<Verdict> {
  const { input, problem } = await prepare(given, job, job.options.seed, false);
  const term = problem.parseProperty(text);
  const property = { smtlib: printTerm(term), text: showProperty(term, problem) };
  return withSession({ input, problem, asked: [term] }, job.options, async (session) => {
    const { judge, bounds, consultation } = session;
    const formula = { term: session.problem.parseProperty(text), text };
    const common = { ...goalOf(problem), property, bounds };
    const answer = await consultation.checkSoundness(formula);
    if (answer.kind === 'unknown')
      return { verdict: 'unknown', ...common, reason: job.reasonFor(answer), warnings: [] };
    if (answer.kind === 'found')
      return {
        verdict: 'false',
        ...common,
        ...refutation(shrink(answer.value, formula.term, judge), term, session),
      };
    const isProved = !bounds || (await consultation.prove([formula])).length > 0;
    const warnings = await behaviourWarnings(consultation, bounds);
    const stated = problem.caveats.length > 0 && { assumptions: problem.caveats };
    return { verdict: isProved ? 'proved' : 'bounded', ...common, ...stated, warnings };
  });
}

function refutation(
  example: Example,
  property: Term,
  { problem, judge, bounds }: Session,
): Pick<Verdict, 'counterexample' | 'hidden' | 'warnings'> {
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
