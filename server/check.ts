import {
  exampleEntries,
  isCode,
  type ProblemInput,
  printTerm,
  showProperty,
} from '../language/index.js';
import { Job } from './code/job.js';
import { prepare } from './code/prepare.js';
import { unknownVerdict } from './jobs/salvage.js';
import type { Verdict } from './result.js';
import { type SolveOptions, withSession } from './solve/session.js';
import { shrink } from './solve/shrink.js';
import { behaviourWarnings } from './solve/statements.js';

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
    const formula = { term, text };
    const answer = await consultation.checkSoundness(formula);
    if (answer.kind === 'unknown') {
      return {
        verdict: 'unknown',
        property,
        reason: job.reasonFor(answer),
        bounds,
        warnings: [],
      };
    }
    if (answer.kind === 'found') {
      const example = shrink(answer.value, term, judge);
      const isUndefined = judge.evaluate(term, example) === undefined;
      const warnings = isUndefined
        ? ['The property is undefined on this example, and undefined is never true.']
        : [];
      const counterexample = Object.fromEntries(exampleEntries(problem, example));
      return { verdict: 'false', property, counterexample, bounds, warnings };
    }
    const isProved = !bounds || (await consultation.prove([formula])).length > 0;
    const warnings = await behaviourWarnings(consultation, bounds);
    const stated = problem.caveats.length > 0 && { assumptions: problem.caveats };
    return { verdict: isProved ? 'proved' : 'bounded', property, bounds, ...stated, warnings };
  });
}
