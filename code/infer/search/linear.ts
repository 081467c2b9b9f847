import { has } from '../../../search/bits.js';
import { FLOATS, linearRelations } from '../../../search/linear.js';
import { spread, times } from '../../../search/lists.js';
import { apply, constant, type Expression, isAlike, Use } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import type { FactContext } from './context.js';
import { type Column, RowTable } from './table.js';

const LARGEST_DENOMINATOR = 12;
const MOST_TERMS = 4;
const SPARE_ROWS = 4;
const TOLERANCE = 1e-7;

/** The inputs, and products of them if they are few. Simplest first. */
export function monomialsOf(numbers: readonly Expression[]): Expression[] {
  const few = numbers.length <= 3 ? numbers : [];
  const products = few.flatMap((a, i) => few.slice(i).map((b) => apply(W.times, a, b)));
  const cubes = numbers.length === 1 ? [apply(W.power, numbers[0], constant(3))] : [];
  return [...numbers, ...products, ...cubes];
}

/** The combination of the terms and 1 that is `target` on the rows, if its coefficients are plain. */
function solveLinear(
  target: Column,
  terms: readonly Expression[],
  columns: readonly Column[],
  rows: readonly number[],
): Expression | undefined {
  const isModest = (value: unknown) => typeof value === 'number' && Math.abs(value) < 1e6;
  const usable = rows.filter((row) => isModest(target[row]));
  const kept = [...terms.keys()].filter(
    (i) => usable.filter((row) => !isModest(columns[i][row])).length <= usable.length / 4,
  );
  const matrix = usable
    .map((row) => [1, ...kept.map((i) => columns[i][row]), target[row]] as number[])
    .filter((row) => row.every(isModest));
  const relations = linearRelations(
    times(kept.length + 2, (i) => matrix.map((row) => row[i])),
    FLOATS,
  );
  const rank = relations.filter((relation) => !relation).length;
  const solution = relations
    .at(-1)
    ?.slice(0, -1)
    .map((weight) => -weight);
  if (!solution || matrix.length < rank + SPARE_ROWS) return undefined;
  for (let denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
    const scaled = solution.map((value) => value * denominator);
    if (scaled.some((value) => Math.abs(value - Math.round(value)) > TOLERANCE)) continue;
    const [offset, ...coefficients] = scaled.map(Math.round);
    const sum = sumOf([
      ...coefficients.map((c, i) => [c, terms[kept[i]]] as const).toReversed(),
      [offset],
    ]);
    return sum && denominator > 1 ? apply(W.ratio, sum, constant(denominator)) : sum;
  }
  return undefined;
}

function sumOf(all: readonly (readonly [number, Expression?])[]): Expression | undefined {
  const parts = all.filter(([c]) => c !== 0).sort(([a], [b]) => Number(b > 0) - Number(a > 0));
  if (parts.some(([c, term]) => term && term.uses & Use.self && Math.abs(c) > 9)) return undefined;
  if (parts.length > MOST_TERMS || !parts.some(([, term]) => term)) return undefined;
  const scaled = (c: number, term?: Expression): Expression => {
    if (!term || Math.abs(c) === 1)
      return !term ? constant(c) : c > 0 ? term : apply(W.negated, term);
    const isProduct = term.kind === 'application' && term.word === W.times;
    return isProduct
      ? apply(W.times, scaled(c, term.args[0]), term.args[1])
      : apply(W.times, constant(c), term);
  };
  const [[first, head], ...others] = parts;
  return others.reduce(
    (sum, [c, term]) => apply(c > 0 ? W.plus : W.minus, sum, scaled(Math.abs(c), term)),
    scaled(first, head),
  );
}

/** The linear equations that give one of the subjects, always or in one case. */
export function linearEquations(
  context: FactContext,
  subjects: readonly Expression[],
  terms: readonly Expression[],
): Expression[] {
  const numbers = subjects.filter(({ shape }) => shape.kind === 'number').slice(0, 6);
  if (numbers.length === 0 || terms.length === 0) return [];
  const picked = spread([...context.table.rows.keys()], 120);
  const table = new RowTable(picked.map((i) => context.table.rows[i]));
  const columns = terms.map((term) => table.column(term));
  const found: Expression[] = [];
  for (const region of context.regions(20)) {
    const rows = spread(
      [...picked.keys()].filter((i) => has(region, picked[i])),
      30,
    );
    for (const subject of numbers) {
      const sum = solveLinear(table.column(subject), terms, columns, rows);
      const equation = sum && apply(W.equal, subject, sum);
      if (equation && !found.some((other) => isAlike(other, equation))) found.push(equation);
    }
  }
  return found;
}
