import { isCode, type ProblemInput } from '../language/index.js';
import type { Verdict } from '../language/result.js';
import { checkLaw, withLawProof } from './laws.js';
import { loadCodeCheck } from './pipeline/code/subjects.js';
import type { SolveOptions } from './pipeline/job.js';
import { requireVocabularyFits } from './pipeline/load.js';
import { runPipeline } from './pipeline/pipeline.js';
import { loadTermCheck } from './pipeline/problem/check.js';
import { verdictOf } from './pipeline/report.js';

/** Says whether one property is sound, and if not, why not. It need not be in the grammar. */
export function check(
  input: ProblemInput,
  text: string,
  options: SolveOptions = {},
): Promise<Verdict> {
  if (input.laws) return checkLaw(input, text, options).then(({ verdict }) => verdict);
  const load: typeof loadTermCheck = isCode(input) ? loadCodeCheck : loadTermCheck;
  return runPipeline(
    options,
    async (job) => {
      requireVocabularyFits(input, true);
      return load(input, text, job);
    },
    (conclusion, job) => {
      const verdict = verdictOf(input, text, conclusion, job);
      const hasNoTerm =
        verdict.verdict === 'tested' &&
        input.when === undefined &&
        verdict.property.smtlib === text;
      return hasNoTerm ? withLawProof(verdict, input, job) : verdict;
    },
  );
}
