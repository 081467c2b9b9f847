import { merged, normalized } from '../choice/merge.js';
import { type Policy, Selector } from '../choice/selector.js';
import { isVacuous } from '../choice/vacuity.js';
import { Falsifier } from '../falsifier.js';
import { ConditionSearch, type Event } from '../guards/conditions.js';
import { Hints } from '../hints.js';
import type { Execution, Oracle } from '../oracle.js';
import type { Expression } from '../vocabulary/expression.js';

/** The search for one function's contract. It can be asked again after a run has been added. */
export class ContractSearch {
  readonly falsifier: Falsifier;
  private readonly conditions: ConditionSearch;
  private readonly selector: Selector;

  constructor(
    private readonly oracle: Oracle,
    seed: number,
  ) {
    const hints = new Hints(oracle.scope, oracle.sourceHints);
    this.falsifier = new Falsifier(oracle);
    this.conditions = new ConditionSearch(oracle, hints, this.falsifier);
    this.selector = new Selector(oracle, hints, this.falsifier, seed);
  }

  /** Takes in a run that refutes something which had been chosen. */
  learn(execution: Execution): void {
    this.falsifier.add(execution);
    this.conditions.learn([execution]);
    if (execution.ending === 'returned') this.selector.learn(execution.row);
  }

  /** Whether calls alone are too little to go by. */
  needsProof(property: Expression): boolean {
    return this.selector.needsProof(property);
  }

  /** Whether its own guard makes it true, or is met by no call. */
  isVacuous(property: Expression): boolean {
    const { oracle, falsifier, selector } = this;
    return isVacuous(property, {
      scope: oracle.scope,
      calls: falsifier.calls,
      negatives: selector.negatives.rows,
    });
  }

  preconditions(): Expression[] {
    return merged(this.conditions.preconditions());
  }

  avoiding(isOutside: (execution: Execution) => boolean): Expression[] {
    return this.conditions.avoiding(isOutside);
  }

  throwing(): Expression[] {
    return this.conditions.throwing().map(normalized);
  }

  /** ConditionSearch on the arguments under which the event happens. `more` may be parts of them. */
  implicants(event: Event, more: readonly Expression[]): Expression[] {
    return this.conditions.implicants(event, more).map(normalized);
  }

  /** A greedy weighted cover of the wrong outputs, with the property that says most first. */
  postconditions(policy: Policy): Expression[] {
    const { selector } = this;
    selector.policy = policy;
    const first = selector.cover([]);
    const chosen = selector.refine(first) ? selector.cover(first) : first;
    return merged(chosen.map(({ expression }) => expression)).filter((one) => !this.isVacuous(one));
  }
}
