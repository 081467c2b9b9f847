import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encode } from '../../../code/analysis/model/encoding.js';
import { FormalModel } from '../../../code/analysis/model/formal.js';
import { scopeOf } from '../../../code/analysis/oracles/scope.js';
import { evaluate } from '../../../code/infer/vocabulary/evaluate.js';
import { apply, constant, tryApply } from '../../../code/infer/vocabulary/expression.js';
import { W } from '../../../code/infer/vocabulary/table.js';
import { CHARACTER } from '../../../code/infer/vocabulary/types.js';
import { Judge } from '../../../language/index.js';
import { arbitraryOf, modelOf, projectOf } from './support.js';

const { model, signature } = modelOf(
  projectOf(`export const f = (a: number, b: number, c: number, s: string, t: string, u: string,
    xs: number[], ys: number[], parts: string[]) => s.search(/a+|\\d/g);`),
);
const scope = scopeOf(signature, { changed: [], defaults: [] });
const { encoder, problem } = new FormalModel(model, scope);
const operands = [...scope.inputs, constant(/a+|\d/g)];
const rows = fc.sample(fc.tuple(...scope.inputs.map(({ shape }) => arbitraryOf(shape))), {
  seed: 1,
  numRuns: 100,
});

function useOf(word, args = []) {
  if (args.length === word.takes.length) return tryApply(word, args);
  for (const operand of operands.filter((one) => !args.includes(one))) {
    const found = useOf(word, [...args, operand]);
    if (found) return found;
  }
}

const uses = Object.entries(W).flatMap(([name, word]) => {
  const use = typeof word.logic === 'string' && !word.binds && useOf(word);
  return use && model.sortOf(use.shape) && name !== 'characters' ? [[name, use]] : [];
});

it('compares collections without their order, or not at all', () => {
  const made = modelOf(
    projectOf('export const f = (a: Set<number>, b: Set<number>, all: Set<number>[]) => 1;'),
  );
  const own = scopeOf(made.signature, { changed: [], defaults: [] });
  const formal = new FormalModel(made.model, own);
  const [a, b, all] = own.inputs;
  const row = [new Set([1, 2]), new Set([2, 1]), [], 1];
  const holds = (word) =>
    formal.holds(formal.encoder.termOf(apply(word, a, b)), { row, ending: 'returned' });
  expect([W.equal, W.unequal].map(holds)).toEqual([true, false]);
  expect(formal.encoder.termOf(apply(W.unique, all))).toBeUndefined();
});

it.each(uses)('the logic of %s has the value of the word wherever it has one', (_, use) => {
  const term = encoder.termOf(apply(W.equal, use, use));
  const judge = new Judge(problem);
  const compared = rows.filter((row) => {
    const values = problem.variables.map((_, i) =>
      i < row.length ? encode(model, problem, i, row[i]) : undefined,
    );
    const own = judge.evaluate(term.args[0], values);
    if (own === undefined) return false;
    const value = evaluate(use, row);
    if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) return false;
    const image = use.shape === CHARACTER ? value.charCodeAt(0) : model.constant(value, use.shape);
    const same = problem.parseProperty(`(= ${encoder.textOf(use)} ${image})`);
    expect(judge.evaluate(same, values), JSON.stringify(row)).toBe(true);
    return true;
  });
  expect(compared.length).toBeGreaterThan(0);
});
