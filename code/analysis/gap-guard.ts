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
import type { Study } from './study.js';

const GAP_CALLS = 200;

/** Some runs that the model does not cover. */
export function gapTrials({ formal, specimen }: Study): Execution[] {
  return specimen.executions.slice(0, GAP_CALLS).filter((trial) => formal?.isInGap(trial));
}

/** Whether it says something of a run that the model does not cover, and so cannot be proved. */
export function reachesGap(property: Expression, study: Study): boolean {
  const { outputs } = study.scope;
  const withoutOutputs = ({ row }: Execution) =>
    row.map((value, slot) => (outputs.some((one) => one.slot === slot) ? MISSING : value));
  return gapTrials(study).some((trial) => evaluate(property, withoutOutputs(trial)) !== true);
}

/** The property for the inputs that the model covers, so that it can be proved. */
export function withinModel(
  property: Expression,
  study: Study,
  search: ContractSearch,
): Expression {
  const { formal } = study;
  if (!formal?.phrasebook.textOf(property) || !reachesGap(property, study)) return property;
  const guard = search.avoiding((trial) => formal.isInGap(trial) === true);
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
