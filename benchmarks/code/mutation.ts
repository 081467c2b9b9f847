import type { RealCall } from '../../code/runtime/calls/call.js';
import type { Runner } from '../../code/runtime/calls/runner.js';
import { keyOf } from '../../code/runtime/values/index.js';
import { type Answer, entriesOf, isAnswered } from './answers.js';
import { heldOutOperators } from './mutation-operators.js';

export interface Mutation {
  /** The mutants that return a different value than the function does, on some input. */
  readonly differing: number;
  readonly caught: number;
  /** A few that were not caught. */
  readonly missed: readonly string[];
}

const MOST_MUTANTS = 40;
/** In characters. A larger outcome takes seconds to judge. */
const LONGEST_OUTCOME = 2000;

/** A mutant is caught if some entry is false of a call in which it returns something else. */
export function mutate(runner: Runner, answer: Answer): Mutation {
  const expressions = isAnswered(answer)
    ? entriesOf(answer).flatMap((e) => e.typescript ?? [])
    : [];
  const returns = runner.calls.filter(
    (call) => call.outcome.kind === 'returned' && keyOfCall(call).length <= LONGEST_OUTCOME,
  );
  const keys = returns.map(keyOfCall);
  const missed: string[] = [];
  let differing = 0;
  for (const mutant of runner.mutants(MOST_MUTANTS, heldOutOperators)) {
    let example: RealCall | undefined;
    const isCaught = returns.some((call, i) => {
      const changed = { args: call.args, outcome: mutant.call(call.args) };
      if (changed.outcome.kind !== 'returned' || keyOfCall(changed) === keys[i]) return false;
      example ??= changed;
      // A test of the mutant would have the mutant under the function's name as well.
      const verdicts = runner.verdicts(expressions, changed, mutant);
      const failing = expressions.filter((_, at) => verdicts[at] === 'false');
      // An entry that is false of the function itself has caught nothing.
      return failing.length > 0 && runner.verdicts(failing, call).includes('true');
    });
    if (example) differing++;
    if (example && !isCaught)
      missed.push(`${mutant.description}, as in ${runner.show(example.args)}`);
  }
  return { differing, caught: differing - missed.length, missed: missed.slice(0, 3) };
}

function keyOfCall({ outcome }: RealCall): string {
  return outcome.kind === 'returned' ? keyOf([outcome.value, outcome.after]) : '';
}
