import type { Execution } from '../infer/oracle.js';
import type { ContractSearch } from '../infer/search/contract.js';
import { evaluate } from '../infer/vocabulary/evaluate.js';
import {
  apply,
  conjunction,
  conjunctsOf,
  type Expression,
  isAlike,
  isUseOf,
  partsIn,
  rewritten,
} from '../infer/vocabulary/expression.js';
import { W } from '../infer/vocabulary/table.js';
import { MISSING } from '../infer/vocabulary/word.js';
import type { Analysis } from './analysis.js';

const SAMPLED_RUNS = 200;

/** Some runs that the model does not cover. */
export function unmodelledRuns({ formal, oracle }: Analysis): Execution[] {
  return oracle.executions.slice(0, SAMPLED_RUNS).filter((run) => formal?.isUnmodelled(run));
}

/** Whether it says something of a run that the model does not cover, and so cannot be proved. */
export function speaksOfUnmodelled(property: Expression, analysis: Analysis): boolean {
  const { outputs } = analysis.scope;
  const withoutOutputs = ({ row }: Execution) =>
    row.map((value, slot) => (outputs.some((one) => one.slot === slot) ? MISSING : value));
  return unmodelledRuns(analysis).some((run) => evaluate(property, withoutOutputs(run)) !== true);
}

/** The property for the inputs that the model covers, so that it can be proved. */
export function withinModel(
  property: Expression,
  analysis: Analysis,
  search: ContractSearch,
): Expression {
  const { formal } = analysis;
  if (!formal?.encoder.textOf(property) || !speaksOfUnmodelled(property, analysis)) return property;
  const guard = search.avoiding((run) => formal.isUnmodelled(run) === true);
  const [cases, body] = isUseOf(property, W.implies)
    ? [property.args.slice(0, 1), property.args[1]]
    : [[], property];
  const more = guard.filter(
    (part) => !cases.flatMap(partsIn).some((other) => isAlike(part, other)),
  );
  if (more.length === 0) return property;
  const guarded = apply(W.implies, conjunction([...more, ...cases]), given(more, body));
  // All that it says may be about the unmodelled inputs.
  return search.isVacuous(guarded) ? property : guarded;
}

/** Without the conjuncts that repeat one of the facts. */
function given(facts: readonly Expression[], body: Expression): Expression {
  return rewritten(body, (part) => {
    const all = conjunctsOf(part);
    const rest = all.filter((one) => !facts.some((fact) => isAlike(fact, one)));
    return rest.length > 0 && rest.length < all.length ? conjunction(rest) : undefined;
  });
}
