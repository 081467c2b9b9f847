import { evaluate, type Row } from '../vocabulary/evaluate.js';
import type { Expression, Name } from '../vocabulary/expression.js';
import type { Level } from './level.js';
import { bulkOf, hashOf, spread, Table } from './table.js';

const SAMPLE_ROWS = 28;
const BULKIEST_SAMPLE = 36;

/** The rows on which terms are told apart. Half of them are in the domain. */
export function sampleOf(
  level: Level,
  inputs: readonly Name[],
  subjects: readonly Expression[],
): Table {
  const all = level.table.rows;
  const modest = all.filter(
    (row) => inputs.reduce((sum, { slot }) => sum + bulkOf(row[slot]), 0) < BULKIEST_SAMPLE,
  );
  const rows = modest.length >= SAMPLE_ROWS ? modest : all;
  const isUsual = (row: Row) =>
    level.domain.every((condition) => evaluate(condition, row) === true);
  const usual = varied(rows.filter(isUsual), subjects, SAMPLE_ROWS / 2);
  return new Table([
    ...usual,
    ...varied(
      rows.filter((row) => !usual.includes(row)),
      subjects,
      SAMPLE_ROWS - usual.length,
    ),
  ]);
}

/** Rows from small to large, with as many different outputs as there are. */
function varied(rows: Row[], subjects: readonly Expression[], most: number): Row[] {
  const table = new Table(rows);
  const columns = subjects.slice(0, 2).map((subject) => table.column(subject));
  const byOutput = new Map<number, Row[]>();
  for (const [i, row] of rows.entries()) {
    const hash = hashOf(columns.map((column) => column[i]));
    byOutput.set(hash, byOutput.get(hash) ?? []);
    byOutput.get(hash)?.push(row);
  }
  const share = Math.max(3, Math.ceil(most / byOutput.size));
  return spread(
    [...byOutput.values()].flatMap((alike) => spread(alike, share)),
    Math.floor(most),
  );
}
