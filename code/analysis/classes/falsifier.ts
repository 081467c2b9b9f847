// Runs lines about a class on cases, and shrinks a counterexample.
import { ProblemError } from '../../../language/index.js';
import type { InputSpace } from '../../runtime/values/draw.js';
import { showValue } from '../../runtime/values/index.js';
import type { Refutation } from '../proposal.js';
import { isMarked, type ObjectEvaluator, type Observed } from './evaluator.js';
import type { MemberVariable } from './interface.js';
import { type LawCase, smallerCases, statementsOf } from './sequences.js';
import { javaScriptOf, type LawStatement } from './statement.js';

const CASES_AT_ONCE = 100;
const MOST_FAILURES = 4;
const MOST_SHRINKS = 60;
const MOST_SMALLER = 400;

/** The cases have values for these `variables`. */
export class LawFalsifier {
  constructor(
    private readonly evaluator: ObjectEvaluator,
    private readonly variables: readonly MemberVariable[],
  ) {}

  /** For each statement, the first few cases of which it is false. */
  failuresOf(statements: readonly LawStatement[], cases: readonly LawCase[]): LawCase[][] {
    const failures = new Map(statements.map((one) => [one, [] as LawCase[]]));
    for (let from = 0; from < cases.length; from += CASES_AT_ONCE) {
      const some = cases.slice(from, from + CASES_AT_ONCE);
      const open = [...failures].filter(([, found]) => found.length === 0);
      const rows = this.valuesOf(
        open.map(([one]) => one),
        some,
      );
      for (const [i, [, found]] of open.entries())
        found.push(...some.filter((_, at) => isFailure(rows[at][i])).slice(0, MOST_FAILURES));
    }
    return [...failures.values()];
  }

  /** Throws a `ProblemError` if no case ends, since the statement is then not even tested. */
  refutationOf(
    statement: LawStatement,
    cases: readonly LawCase[],
    space: InputSpace,
  ): Refutation | undefined {
    const values = this.valuesOf([statement], cases).flat();
    if (values.every((one) => isMarked(one, 'unfinished')))
      throw new ProblemError('unsupported', 'the calls of this line did not end on any object');
    let failure = cases.find((_, i) => isFailure(values[i]));
    if (!failure) return undefined;
    for (let turn = 0; turn < MOST_SHRINKS; turn++) {
      const smaller: LawCase[] = [...smallerCases(failure, this.variables, space)];
      const [[next]] = this.failuresOf([statement], smaller.slice(0, MOST_SMALLER));
      if (!next) break;
      failure = next;
    }
    return this.shown(statement, failure);
  }

  private shown(statement: LawStatement, failure: LawCase): Refutation {
    const { receiver } = statement;
    const [[value]] = this.valuesOf([statement], [failure]);
    const given = this.variables.map(({ name }, i) => [name, showValue(failure.values[i])]);
    const made = receiver ? statementsOf(failure.calls, receiver === 'this' ? 's' : receiver) : [];
    const { message } = Object(value) as { message?: string };
    const later = failure.later?.map((one) => one.replace('$s', 's')).join('; ');
    const evidence = later ? `, as \`${later}\` then shows` : '';
    const otherwise = value === false ? `makes it false${evidence}` : 'gives it no truth value';
    return {
      call: [...made, ...given.map(([name, text]) => `const ${name} = ${text};`)].join(' '),
      outcome: message ? `makes it throw ${message}` : otherwise,
      counterexample: Object.fromEntries(given),
    };
  }

  private valuesOf(statements: readonly LawStatement[], cases: readonly LawCase[]): Observed[][] {
    if (statements.length === 0) return [];
    const receiver = statements.map((one) => one.receiver).find((name) => name && name !== 'this');
    const names = [receiver ?? '$s', ...this.variables.map(({ name }) => name)];
    // To make an object costs the most, so lines that only read share one, as do the guards of the others.
    const sharing = statements.filter(
      (one) => statements.length > 1 && (one.onlyReads || one.guard),
    );
    const others = statements.filter((one) => !sharing.includes(one));
    const shared = sharing.map((one) =>
      one.onlyReads
        ? javaScriptOf(one)
        : `!(${one.guard}) || (($made) => (function (${names}) { return ${javaScriptOf(one)}; }).apply($made[0], $made))($again())`,
    );
    const groups = [shared, ...others.map((one) => [javaScriptOf(one)])];
    const columns = statements.map((one) => [...sharing, ...others].indexOf(one));
    return this.evaluator
      .valuesOf(cases, this.variables, groups, names[0])
      .map((row) => columns.map((at) => row[at]));
  }
}

function isFailure(value: Observed): boolean {
  return value !== true && !isMarked(value, 'unfinished');
}
