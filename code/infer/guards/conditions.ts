import { type Bits, bitsWhere, count, has } from '../../../search/bits.js';
import { spread } from '../../../search/lists.js';
import { isOneLength } from '../choice/clauses.js';
import { type Falsifier, LEAST_EXPECTED } from '../falsifier.js';
import type { Hints } from '../hints.js';
import { type Execution, type Oracle, returns } from '../oracle.js';
import { RowTable } from '../search/table.js';
import { comprehensionsOf, searchesAmong } from '../templates/comprehensions.js';
import { TEMPLATES } from '../templates/table.js';
import { combined, instances, isCondition, isNumber, operandsOf } from '../templates/template.js';
import { variablesOf } from '../templates/variables.js';
import {
  conjunction,
  conjunctsOf,
  constant,
  type Expression,
  hasUseOf,
  isUseOf,
  negation,
  priced,
  Use,
} from '../vocabulary/expression.js';
import { BOUNDS, W } from '../vocabulary/table.js';
import type { Word } from '../vocabulary/word.js';
import { type Guard, Guards, without } from './guards.js';

const MOST_CONDITIONS = 4;
const MOST_ASKED_FOR = 8;
const MOST_REFUTATIONS = 12;
const MOST_UNEXPLAINED = 0.03;
const LEAST_KEPT = 0.25;

/** Whether a run ends in the way in question. `undefined` if that cannot be told. */
export type Event = (execution: Execution) => boolean | undefined;

/** Finds conditions on the inputs under which every run ends in some way. */
export class ConditionSearch {
  private readonly executions: Execution[];
  private readonly table: RowTable;
  private readonly numbers: readonly Expression[];
  private readonly cases: readonly Expression[];
  private readonly guards: Guards;

  constructor(
    private readonly oracle: Oracle,
    private readonly hints: Hints,
    private readonly falsifier: Falsifier,
  ) {
    const { scope, executions, fresh } = oracle;
    this.executions = [...executions, ...spread(fresh, 300)];
    this.table = new RowTable(this.executions.map(({ row }) => row));
    const inputs = operandsOf(scope.inputs.flatMap(variablesOf), hints, scope.names.length);
    this.numbers = inputs.all.filter(isNumber);
    this.cases = [
      ...hints.terms.filter((one) => isCondition(one) && !(one.uses & Use.self)),
      ...instances(TEMPLATES.case, inputs),
      ...observedMinima(this.numbers, this.tableOf(returns)),
      ...searchesAmong(comprehensionsOf(inputs)).slice(0, 12),
    ];
    this.guards = new Guards(this.table, this.cases);
  }

  /** What every call that returns meets. A call that was cut short might have returned. */
  preconditions(): Expression[] {
    // A part that every call meets, such as being an integer, is among the assumptions.
    return this.leadingTo(({ ending }) => ending === 'threw' || ending === 'undefined')
      .map(negation)
      .flatMap(conjunctsOf)
      .filter((part) => this.table.column(part).some((holds) => holds !== true));
  }

  throwing(): Expression[] {
    return this.leadingTo(({ ending }) => ending === 'threw');
  }

  /** For a user's own question, which is worth longer conditions. `more` may be parts of them. */
  implicants(event: Event, more: readonly Expression[]): Expression[] {
    const always = constant(true);
    const isExample = (execution: Execution) => event(execution) === true;
    const isException = (execution: Execution) => event(execution) === false;
    const grown = (rows: Bits, kept: Bits): Guard[] => {
      const limits = observedLimits(this.numbers, this.tableOf(isExample));
      const guards = new Guards(this.table, [...this.cases, ...more, ...limits]);
      return guards.covering(rows, kept, MOST_ASKED_FOR);
    };
    if (this.executions.some(isExample) && !this.falsifier.within(always, isException))
      return [always];
    for (let round = 0; ; round++) {
      const conditions = this.leadingTo(event, grown);
      const otherwise = conditions.length > 0 ? conjunction(conditions.map(negation)) : always;
      const missed = this.falsifier.within(otherwise, isExample);
      if (!missed || this.executions.includes(missed) || round === MOST_REFUTATIONS)
        return conditions;
      this.learn([missed]);
    }
  }

  /** A condition that none of the runs in `isOutside` meets, if it gives up few calls that return. */
  avoiding(isOutside: (execution: Execution) => boolean): Expression[] {
    const outside = this.executions.map(isOutside);
    const rows = this.rowsWhere((_, i) => !outside[i]);
    const [guard] = this.guards.within(rows, { most: 1, mayPair: true });
    const returning = [...this.executions.keys()].filter(
      (i) => this.executions[i].ending === 'returned',
    );
    const kept = returning.filter((i) => guard && has(guard.rows, i)).length;
    const least = returning.some((i) => outside[i]) ? LEAST_KEPT : 1;
    return guard && kept >= least * returning.length ? [...guard.parts] : [];
  }

  learn(executions: readonly Execution[]): void {
    this.executions.push(...executions);
    this.table.rows.push(...executions.map(({ row }) => row));
  }

  /** `choose` gets the rows that the guards are to cover, and those that they may. */
  private leadingTo(
    event: Event,
    choose: (rows: Bits, allowed: Bits) => Guard[] = (rows) => this.short(rows),
  ): Expression[] {
    for (let round = 0; ; round++) {
      const rows = this.rowsWhere((execution) => event(execution) === true);
      const allowed = this.rowsWhere((execution) => event(execution) !== false);
      const conditions = choose(rows, allowed).map(({ parts }) => conjunction(parts));
      const refutations = conditions.map((one) =>
        this.falsifier.within(one, (execution) => event(execution) === false),
      );
      const found = refutations.filter((execution) => execution !== undefined);
      if (found.length === 0 || round === MOST_REFUTATIONS)
        return conditions.filter((_, i) => !refutations[i]);
      this.learn(found);
    }
  }

  private short(rows: Bits): Guard[] {
    const [plain, paired] = [false, true].map((mayPair) =>
      this.guards.within(rows, { most: MOST_CONDITIONS, mayPair }),
    );
    const left = (some: readonly Guard[], all = rows) => count(without(some, all));
    const guards = left(paired) < left(plain) ? paired : plain;
    const isExplained = left(guards) <= MOST_UNEXPLAINED * count(rows);
    const otherShare = 1 - count(rows) / this.executions.length;
    // A case that adds few calls to the others is a part of some condition that has no words.
    return guards.filter((guard) => {
      if (!guard.parts.every((part) => this.isTelling(part, isExplained))) return false;
      // Where most calls fail, so do all the calls of some guard by chance.
      const isChance = !isExplained && guard.support * otherShare < LEAST_EXPECTED;
      if (isChance && !guard.parts.every((part) => this.hints.isOwn(part))) return false;
      const others = guards.filter((other) => other !== guard);
      return left(others, guard.rows) >= (guard.parts.length > 1 ? count(rows) / 5 : 1);
    });
  }

  /**
   * Where calls fail for a reason that has no words, such as a malformed string, those with short
   * or strange arguments all do. That is not the reason, unless the code tests for it.
   */
  private isTelling(condition: Expression, isExplained: boolean): boolean {
    const { traits } = this.oracle;
    if (!traits || this.hints.isOwn(condition)) return true;
    if (traits.reach === 'sparse' || isOneLength(condition)) return false;
    const isLimit =
      isUseOf(condition, ...BOUNDS) &&
      condition.args[1].kind === 'constant' &&
      condition.args[1].value !== 0;
    return isExplained || !(isLimit || hasUseOf(condition, [W.isAscii, W.sorted, W.unique]));
  }

  private rowsWhere(test: (execution: Execution, i: number) => boolean): Bits {
    return bitsWhere(this.executions.length, (i) => test(this.executions[i], i));
  }

  private tableOf(test: (execution: Execution) => boolean): RowTable {
    return new RowTable(this.executions.filter(test).map(({ row }) => row));
  }
}

/** The least and the greatest value of a number in the table. */
function rangeOf(number: Expression, table: RowTable): number[] {
  const values = table.column(number).filter((value) => typeof value === 'number');
  return [Math.min(...values), Math.max(...values)];
}

function comparedWith(word: Word, number: Expression, limit: number, cost: number): Expression[] {
  return Number.isInteger(limit) ? combined([word], [number], [priced(constant(limit), cost)]) : [];
}

/** That each number is at least its least value, if that is small enough to be a precondition. */
function observedMinima(numbers: readonly Expression[], table: RowTable): Expression[] {
  return numbers.flatMap((number) => {
    const [least] = rangeOf(number, table);
    return Math.abs(least) <= 4 ? comparedWith(W.atLeast, number, least, 1.5) : [];
  });
}

/** The least and the greatest value of each number, since either may be a threshold. */
function observedLimits(numbers: readonly Expression[], table: RowTable): Expression[] {
  return numbers.flatMap((number) => {
    const limits = rangeOf(number, table);
    const words = limits[0] === limits[1] ? [W.equal] : [W.atLeast, W.atMost];
    return words.flatMap((word, i) => comparedWith(word, number, limits[i], 2.5));
  });
}
