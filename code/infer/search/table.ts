import { type Bits, emptyBits, insert } from '../../../solvers/grammar/clauses/bits.js';
import { Callback } from '../../runtime/values/callback.js';
import { builtinOf } from '../../runtime/values/index.js';
import { compile, isStrict, operate, type Row } from '../vocabulary/evaluate.js';
import type { Expression } from '../vocabulary/expression.js';

export type Column = readonly unknown[];

/** Rows, and the value of any expression on each. Rows are only ever added. */
export class Table {
  private readonly columns = new WeakMap<Expression, unknown[]>();

  constructor(readonly rows: Row[]) {}

  column(expression: Expression): Column {
    const { rows } = this;
    const column = this.columns.get(expression) ?? [];
    if (column.length === rows.length) return column;
    this.columns.set(expression, column);
    if (
      expression.kind === 'application' &&
      isStrict(expression.word) &&
      expression.args.length <= 3
    ) {
      const [a, b, c] = expression.args.map((arg) => this.column(arg));
      for (let i = column.length; i < rows.length; i++)
        column.push(operate(expression.word, a?.[i], b?.[i], c?.[i]));
    } else {
      const run = compile(expression);
      for (let i = column.length; i < rows.length; i++) column.push(run(rows[i]));
    }
    return column;
  }

  /** The rows on which the expression has this value. */
  where(expression: Expression, value: unknown = true): Bits {
    const column = this.column(expression);
    const bits = emptyBits(column.length);
    for (let i = 0; i < column.length; i++) if (column[i] === value) insert(bits, i);
    return bits;
  }
}

/** At most so many of the items, evenly spaced. */
export function spread<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from(
    { length: most },
    (_, i) => items[Math.floor(((i + 0.5) * items.length) / most)],
  );
}

const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);

/** Values with the same content have the same hash. */
export function hashOf(value: unknown): number {
  if (typeof value === 'number') {
    if ((value | 0) === value) return value;
    float[0] = value;
    return halves[0] ^ Math.imul(halves[1], 31);
  }
  let hash = 0x2f6b3a59;
  if (typeof value === 'string') {
    for (let i = 0; i < value.length; i++) hash = Math.imul(hash ^ value.charCodeAt(i), 0x01000193);
  } else if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) {
      hash = Math.imul(hash ^ hashOf(value[i]), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
  }
  // What a callback has been asked changes, and may hold the callback itself.
  else if (value instanceof Callback) return hashOf(value.text ?? value.arity);
  else if (typeof value === 'object' && value !== null) {
    const builtin = builtinOf(value);
    if (builtin) return hashOf(builtin.encode(value));
    const entries = value instanceof Map || value instanceof Set ? value : Object.entries(value);
    for (const entry of entries) hash = (hash + hashOf([entry])) | 0;
  } else
    return typeof value === 'boolean'
      ? Number(value)
      : typeof value === 'symbol'
        ? hash
        : hashOf(String(value));
  return hash;
}

/** How much there is to a value: its elements, or the magnitude of a number. */
export function bulkOf(value: unknown): number {
  if (typeof value === 'number' || typeof value === 'bigint') return Math.abs(Number(value)) / 8;
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null || 'apply' in value) return 0;
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  return parts.reduce(
    (sum: number, part) => sum + 1 + (typeof part === 'number' ? 0 : bulkOf(part)),
    0,
  );
}
