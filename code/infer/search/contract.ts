import { edgeCasesOf } from '../cases/edges.js';
import { addingCases, betterOf, isDefinition } from '../cases/preference.js';
import { hasScript } from '../cases/scripts.js';
import { type CaseTable, caseTableOf } from '../cases/table.js';
import { merged, normalized } from '../choice/merge.js';
import { type Policy, Selector } from '../choice/selector.js';
import { isVacuous } from '../choice/vacuity.js';
import { Falsifier } from '../falsifier.js';
import { ConditionSearch, type Event } from '../guards/conditions.js';
import { Hints } from '../hints.js';
import type { Execution, Oracle } from '../oracle.js';
import { evaluate, holdsOn, type Row } from '../vocabulary/evaluate.js';
import type { Expression } from '../vocabulary/expression.js';

/** The search for one function's contract. It can be asked again after a run has been added. */
export class ContractSearch {
  readonly falsifier: Falsifier;
  private readonly conditions: ConditionSearch;
  private readonly hints: Hints;
  private readonly learned: Row[] = [];
  private chooser?: Selector;
  private cases?: CaseTable;
  private edges: readonly Expression[] = [];

  constructor(
    private readonly oracle: Oracle,
    private readonly seed: number,
  ) {
    this.hints = new Hints(oracle.scope, oracle.sourceHints);
    this.falsifier = new Falsifier(oracle);
    this.conditions = new ConditionSearch(oracle, this.hints, this.falsifier);
  }

  /** Making it is most of the work, which a complete table of cases can save. */
  private get selector(): Selector {
    if (!this.chooser) {
      this.chooser = new Selector(this.oracle, this.hints, this.falsifier, this.seed);
      for (const row of this.learned) this.chooser.learn(row);
    }
    return this.chooser;
  }

  /** Takes in a run that refutes something which had been chosen. */
  learn(execution: Execution): void {
    this.falsifier.add(execution);
    this.conditions.learn([execution]);
    if (execution.ending !== 'returned') return;
    this.learned.push(execution.row);
    this.chooser?.learn(execution.row);
    if (this.cases?.lines.some((line) => !holdsOn([execution.row], line))) this.cases = undefined;
  }

  /** Whether calls alone are too little to go by. */
  needsProof(property: Expression): boolean {
    const isPlain = this.cases?.lines.includes(property) || this.edges.includes(property);
    return !isPlain && this.selector.needsProof(property);
  }

  /** Whether its own guard makes it true, or is met by no call. */
  isVacuous(property: Expression): boolean {
    if (this.cases?.lines.includes(property)) return false;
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

  /** The code's own cases where they say more than the search finds, or as much in less time. */
  postconditions(policy: Policy): Expression[] {
    const table = policy.takesCases ? this.caseTable() : undefined;
    const lines =
      table?.lines.filter((one) => policy.surcharge(one) < Infinity && policy.admits(one)) ?? [];
    const isComplete = table?.isComplete && lines.length === table.lines.length;
    if (isComplete && policy.takesCases === 'first') return lines;
    const found = this.covering(policy);
    if (!table) return found;
    const allowed = this.selector.negatives.rows.filter((row) =>
      found.every((one) => evaluate(one, row) !== false),
    );
    const isLoose = !table.isComplete && allowed.length > 0 && !found.some(isDefinition);
    const long = isLoose && this.longTable(policy);
    if (long) return long;
    if (lines.length === 0)
      return found.every((one) => this.needsProof(one))
        ? [...found, ...this.edgeCases(policy)]
        : found;
    if (isComplete && found.some((one) => this.needsProof(one))) return lines;
    if (isComplete) return betterOf(lines, found, allowed);
    const replacesTwo = (line: Expression) =>
      this.selector.unimplied(found, [line]).length <= found.length - 2;
    const cases = addingCases(lines, allowed, replacesTwo);
    return [...cases, ...(cases.length > 0 ? this.selector.unimplied(found, cases) : found)];
  }

  /** Whether the contract is the code's own cases, in JavaScript, which leave nothing to add. */
  isWhole(contract: readonly Expression[]): boolean {
    const { isComplete, lines = [] } = this.cases ?? {};
    return !!isComplete && lines.some(hasScript) && lines.every((one) => contract.includes(one));
  }

  /** A few long lines that give the whole result are worth more than short ones that only bound it. */
  private longTable(policy: Policy): Expression[] | undefined {
    const table = caseTableOf(this.oracle, this.falsifier, true);
    if (!table.isComplete || table.lines.some((one) => policy.surcharge(one) === Infinity)) return;
    this.cases = table;
    return [...table.lines];
  }

  private edgeCases(policy: Policy): Expression[] {
    this.edges = edgeCasesOf(this.oracle.scope, this.falsifier);
    return this.edges.filter((one) => policy.surcharge(one) < Infinity && policy.admits(one));
  }

  private caseTable(): CaseTable {
    this.cases ??= caseTableOf(this.oracle, this.falsifier);
    return this.cases;
  }

  /** A greedy weighted cover of the wrong outputs, with the property that says most first. */
  private covering(policy: Policy): Expression[] {
    const { selector } = this;
    selector.policy = policy;
    const first = selector.cover([]);
    const chosen = selector.refine(first) ? selector.cover(first) : first;
    return merged(chosen.map(({ expression }) => expression)).filter((one) => !this.isVacuous(one));
  }
}
