import { count, fullBits, intersection, members } from '../../../search/bits.js';
import type { Hints } from '../hints.js';
import { RowTable } from '../search/table.js';
import { TEMPLATES } from '../templates/table.js';
import { instances, operandsOf } from '../templates/template.js';
import { variablesOf } from '../templates/variables.js';
import type { Row } from '../vocabulary/evaluate.js';
import type { Expression } from '../vocabulary/expression.js';
import type { ContractScope } from '../vocabulary/scope.js';
import { MISSING } from '../vocabulary/word.js';

const LEAST_ROWS = 24;
const LEAST_SHARE = 0.04;

/** The inputs that an author has in mind: defaults, whole and positive numbers, full matrices. */
export class UsualInputs {
  /** Each has a value on every call. The least plausible are last. */
  readonly conditions: Expression[] = [];
  /** The calls that meet them all. */
  readonly rows: readonly Row[];

  constructor({ inputs, names }: ContractScope, hints: Hints, calls: readonly Row[]) {
    const table = new RowTable([...calls]);
    const least = Math.max(LEAST_ROWS, LEAST_SHARE * calls.length);
    const operands = operandsOf(inputs.flatMap(variablesOf), hints, names.length);
    let inside = fullBits(calls.length);
    for (const condition of instances(TEMPLATES.usual, operands)) {
      const rows = table.where(condition);
      const both = intersection(inside, rows);
      const isTotal = !table.column(condition).includes(MISSING);
      if (!isTotal || count(rows) === calls.length || count(both) < least) continue;
      this.conditions.push(condition);
      inside = both;
    }
    this.rows = members(inside).map((row) => calls[row]);
  }
}
