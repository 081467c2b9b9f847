import { Interruption } from '../code/reader/process.js';
import { isCode, ProblemError, type ProblemInput, requireForm } from '../language/index.js';
import type { Result } from '../language/result.js';
import { compareFile } from './compare-file.js';
import { findLaws } from './laws.js';
import { withProofsOfMethod } from './pipeline/code/class-proofs.js';
import { classResultOf } from './pipeline/code/class-report.js';
import { type ClassConclusion, classNamedBy, loadClass } from './pipeline/code/classes.js';
import { loadContract, loadImplicants } from './pipeline/code/subjects.js';
import { loadVocabulary } from './pipeline/code/vocabulary.js';
import type { Conclusion } from './pipeline/conclusion.js';
import { JobContext, type SolveOptions } from './pipeline/job.js';
import { emitted, requireEachBestFits, requireVocabularyFits } from './pipeline/load.js';
import { NOTHING, type PipelineSubject, runPipeline } from './pipeline/pipeline.js';
import { GrammarSearch } from './pipeline/problem/search.js';
import { resultOf } from './pipeline/report.js';

/** Finds the strongest specification of a problem. Rejects with `ProblemError` if that is faulty. */
export async function solve(input: ProblemInput, options: SolveOptions = {}): Promise<Result> {
  requireVocabularyFits(input);
  requireEachBestFits(input);
  if (input.laws) return solveLaws(input, options);
  if (input.against) return compareFile(input, options);
  let name: string | null = null;
  async function load(job: JobContext): Promise<PipelineSubject> {
    if (input.vocabulary) return loadVocabulary(input, job);
    name = isCode(input) ? await classNamedBy(input, job) : null;
    if (name) return loadClass(input, job);
    if (isCode(input))
      return (input.when === undefined ? loadContract : loadImplicants)(input, job);
    requireForm(options.emit);
    return GrammarSearch.load(input, job);
  }
  return runPipeline(options, load, async (conclusion, job) => {
    if (name) {
      const result = await classResultOf(input, name, conclusion as ClassConclusion, job);
      return withRequested(result, input, NOTHING, job);
    }
    const result = resultOf(input, await withProofsOfMethod(job, input, conclusion), job);
    // A grammar's properties have been announced as they were found.
    if (isCode(input)) for (const property of result.properties) job.announce(property);
    for (const data of result.tested ?? []) options.onEvent?.({ type: 'tested', data });
    return withRequested(result, input, conclusion, job);
  });
}

async function solveLaws(input: ProblemInput, options: SolveOptions): Promise<Result> {
  const job = new JobContext(options);
  try {
    return await withRequested(await findLaws(input, job), input, NOTHING, job);
  } finally {
    await job.end();
  }
}

/** With the certificate, and the other form of the answer, where the options ask for those. */
async function withRequested(
  result: Result,
  input: ProblemInput,
  conclusion: Conclusion,
  job: JobContext,
): Promise<Result> {
  const whole = await withEmitted(result, input, job);
  if (!job.options.certificate) return whole;
  const { certifyResult } = await import('./certificate/certify.js');
  return { ...whole, certificate: await certifyResult(result, input, conclusion, job) };
}

/** A form that cannot express the answer is no reason to lose it, and nor is the deadline. */
async function withEmitted(result: Result, input: ProblemInput, job: JobContext): Promise<Result> {
  const { emit: form } = job.options;
  if (!form) return result;
  try {
    return { ...result, emitted: await emitted(form, input, job.unhurried, job.seed, result) };
  } catch (error) {
    if (!(error instanceof ProblemError || error instanceof Interruption)) throw error;
    return { ...result, warnings: [...result.warnings, `Nothing was emitted: ${error.message}.`] };
  }
}
