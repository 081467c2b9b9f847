import { spread } from '../../../search/lists.js';
import type { Execution } from '../oracle.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import type { Expression, Name } from '../vocabulary/expression.js';
import type { FactContext } from './context.js';
import { hashOf, RowTable, sizeOfValue } from './table.js';

const SAMPLE_ROWS = 28;
const LARGEST_SAMPLE = 36;
const LARGEST_CALL = 90;
const FEWEST_ALIKE = 24;
const FEW_OUTCOMES = 6;
const RARE_ROWS = 9;

/** The rows on which terms are told apart. Half of them are in the domain. */
export function sampleOf(
  context: FactContext,
  inputs: readonly Name[],
  subjects: readonly Expression[],
): RowTable {
  const all = context.table.rows;
  const small = all.filter(
    (row) => inputs.reduce((sum, { slot }) => sum + sizeOfValue(row[slot]), 0) < LARGEST_SAMPLE,
  );
  const rows = small.length >= SAMPLE_ROWS ? small : all;
  const usual = varied(rows.filter(context.isUsual), subjects, SAMPLE_ROWS / 2);
  return new RowTable([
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
  const groups = groupedBy(rows, (row) =>
    subjects.slice(0, 2).map((subject) => evaluate(subject, row)),
  );
  const share = Math.max(3, Math.ceil(most / groups.length));
  return spread(
    groups.flatMap((alike) => spread(alike, share)),
    Math.floor(most),
  );
}

/** Large calls are slow to tabulate, so they are left to the falsifier unless there are few others. */
export function smallRows(executions: readonly Execution[], outputs: readonly Name[]): Row[] {
  const rows = executions.filter(({ ending }) => ending === 'returned').map(({ row }) => row);
  const groups = groupedBy(rows, (row) => outputs.map(({ slot }) => row[slot]));
  // Of a few outcomes, none is left out for needing a large input.
  const rare = new Set(
    groups.length <= FEW_OUTCOMES ? groups.flatMap((alike) => alike.slice(0, RARE_ROWS)) : [],
  );
  const small = [...new Set([...rare, ...rows.filter((row) => sizeOfValue(row) < LARGEST_CALL)])];
  return small.length >= 60
    ? small
    : rows.filter((row) => sizeOfValue(row) < 10 * LARGEST_CALL).slice(0, 100);
}

/** Without most of the calls that have a common output, such as all those on a negative number. */
export function balanced(rows: readonly Row[], outputs: readonly Name[]): Row[] {
  const groups = groupedBy(rows, (row) => outputs.map(({ slot }) => row[slot]));
  const most = Math.max(
    FEWEST_ALIKE,
    rows.length - Math.max(...groups.map(({ length }) => length)),
    rows.length / groups.length,
  );
  const kept = new Set(
    groups.flatMap((alike) =>
      alike.length > most
        ? [...alike.slice(0, 10), ...spread(alike.slice(10), Math.floor(most))]
        : alike,
    ),
  );
  return rows.filter((row) => kept.has(row));
}

function groupedBy(rows: readonly Row[], valuesOf: (row: Row) => unknown[]): Row[][] {
  const groups = new Map<number, Row[]>();
  for (const row of rows) {
    const hash = hashOf(valuesOf(row));
    groups.set(hash, groups.get(hash) ?? []);
    groups.get(hash)?.push(row);
  }
  return [...groups.values()];
}
