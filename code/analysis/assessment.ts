// How much a contract guards: mutation testing of its lines, and the coverage of the calls behind them.
import type { Assessment, Strength } from '../../language/result.js';
import { surelyFails } from '../infer/vocabulary/evaluate.js';
import type { RealCall } from '../runtime/calls/call.js';
import type { Mutant } from '../runtime/calls/mutants.js';
import { same } from '../runtime/values/index.js';
import type { Analysis } from './analysis.js';
import type { ExecutableClaim } from './claims/claim.js';
import { RealRuns } from './oracles/real-runs.js';

const MOST_CALLS = 60;
/** A mutant that has passed with so many wrong outputs is taken to have survived. */
const MOST_ESCAPES = 24;

/** Nothing, if the code may not be run. */
export function coverageIn({ runner, place }: Analysis): Assessment {
  if (!runner) return {};
  const { branches, reached, unreached } = runner.coverage();
  // A call that had to be stopped does not tell what it ran.
  if (reached === 0 && runner.findings().some(({ kind }) => kind === 'no-end')) return {};
  const imported = unreached.filter(({ file }) => file !== place?.file);
  return {
    branches: { reached, total: branches },
    unreached: unreached.filter((one) => !imported.includes(one)).map(({ line }) => line),
    ...(imported.length > 0 && {
      unreachedImports: imported.map(({ file, line }) => ({ file, line })),
    }),
  };
}

/** A mutant counts only if it returns something that the function does not. */
export function strengthOf(
  claims: readonly ExecutableClaim[],
  { oracle }: Analysis,
): Strength | undefined {
  if (!(oracle instanceof RealRuns)) return undefined;
  const { runner } = oracle;
  const calls = runner.varied(oracle.shareOf(MOST_CALLS));
  const rejects = (call: RealCall, mutant: Mutant): boolean => {
    const row = oracle.rowOf(call, mutant);
    return claims.some(({ expression, candidate: { typescript } }) =>
      expression
        ? surelyFails(expression, row)
        : typescript && runner.verdicts([typescript], call, mutant)[0] === 'false',
    );
  };
  let [caught, mutants] = [0, 0];
  for (const mutant of oracle.faulty) {
    const run = oracle.withinBudget(mutant);
    let escapes = 0;
    const isCaught = calls.some((right) => {
      const call = escapes < MOST_ESCAPES ? run(right) : undefined;
      if (!call || same(outputsOf(call), outputsOf(right))) return false;
      escapes++;
      return rejects(call, mutant);
    });
    if (escapes > 0) mutants++;
    if (isCaught) caught++;
  }
  return { caught, mutants };
}

function outputsOf({ outcome }: RealCall): unknown[] {
  return outcome.kind === 'returned' ? [outcome.value, ...outcome.after] : [];
}
