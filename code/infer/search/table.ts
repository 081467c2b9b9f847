import { TermTable } from '../../../search/table.js';
import { Callback } from '../../runtime/values/callback.js';
import { builtinOf } from '../../runtime/values/index.js';
import { compile, isStrict, operate, type Row } from '../vocabulary/evaluate.js';
import type { Expression } from '../vocabulary/expression.js';

export type Column = readonly unknown[];

/** The value of any expression on the calls in `rows`, to which its owner may add. */
export class RowTable extends TermTable<Expression, Row, unknown> {
  constructor(override readonly rows: Row[]) {
    super(rows, (expression, table) => {
      if (
        expression.kind !== 'application' ||
        !isStrict(expression.word) ||
        expression.args.length > 3
      )
        return compile(expression);
      const [a, b, c] = expression.args.map((arg) => table.column(arg));
      return (_, i) => operate(expression.word, a?.[i], b?.[i], c?.[i]);
    });
  }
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
export function sizeOfValue(value: unknown): number {
  if (typeof value === 'number' || typeof value === 'bigint') return Math.abs(Number(value)) / 8;
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null || 'apply' in value) return 0;
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  return parts.reduce(
    (sum: number, part) => sum + 1 + (typeof part === 'number' ? 0 : sizeOfValue(part)),
    0,
  );
}
