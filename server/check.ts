import { errorFrom } from '../language/errors.js';
import { isCode, ProblemError, type ProblemInput } from '../language/index.js';
import type { Verdict } from '../language/result.js';
import { checkLaw, withLawProof } from './laws.js';
import { withProofsOfMethod } from './pipeline/code/class-proofs.js';
import { type ClassConclusion, classNamedBy, loadClass } from './pipeline/code/classes.js';
import { loadCodeCheck } from './pipeline/code/subjects.js';
import type { JobContext, SolveOptions } from './pipeline/job.js';
import { requireEachBestFits, requireVocabularyFits } from './pipeline/load.js';
import { NOTHING, type PipelineSubject, runPipeline } from './pipeline/pipeline.js';
import { loadTermCheck } from './pipeline/problem/check.js';
import { verdictOf } from './pipeline/report.js';

/** Says whether one property is sound, and if not, why not. It need not be in the grammar. */
export function check(
  input: ProblemInput,
  text: string,
  options: SolveOptions = {},
): Promise<Verdict> {
  if (input.laws && options.certificate)
    return Promise.reject(new ProblemError('unsupported', 'a law has no certificate'));
  if (input.laws) return checkLaw(input, text, options).then(({ verdict }) => verdict);
  async function load(job: JobContext): Promise<PipelineSubject> {
    requireVocabularyFits(input);
    requireEachBestFits(input, true);
    if (!isCode(input)) return loadTermCheck(input, text, job);
    if (await classNamedBy(input, job)) return loadClass(input, job, [text]);
    return loadCodeCheck(input, text, job);
  }
  return runPipeline(options, load, async (conclusion, job) => {
    const { name, candidates: [{ fault } = {}] = [] } = conclusion as ClassConclusion;
    if (fault) throw errorFrom(fault);
    const verdict = verdictOf(input, text, await withProofsOfMethod(job, input, conclusion), job);
    const hasNoTerm =
      verdict.verdict === 'tested' && input.when === undefined && verdict.property.smtlib === text;
    const whole = hasNoTerm && !name ? await withLawProof(verdict, input, job) : verdict;
    if (!options.certificate) return whole;
    const { certifyVerdict } = await import('./certificate/certify.js');
    const basis = hasNoTerm || name ? NOTHING : conclusion;
    return { ...whole, certificate: await certifyVerdict(whole, input, basis, job) };
  });
}

/** The same for many lines about the input's `class`. One that cannot be read is `unknown`, with a warning. */
export function checkLaws(
  input: ProblemInput,
  texts: readonly string[],
  options: SolveOptions = {},
): Promise<Verdict[]> {
  async function load(job: JobContext) {
    requireVocabularyFits(input);
    return loadClass(input, job, texts);
  }
  return runPipeline(options, load, (conclusion: ClassConclusion, job) =>
    texts.map((text, i): Verdict => {
      const { fault } = conclusion.candidates?.[i] ?? {};
      const statuses = new Map([...conclusion.statuses].slice(i, i + 1));
      const verdict = verdictOf(input, text, { ...conclusion, statuses }, job);
      return fault ? { ...verdict, verdict: 'unknown', warnings: [fault.message] } : verdict;
    }),
  );
}
