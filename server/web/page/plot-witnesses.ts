import {
  cartesian,
  Domain,
  type Example,
  hidingOf,
  type Judge,
  type Value,
} from '../../../language/index.js';

/** The runs of the queries that one plot may take. */
const MOST_RUNS = 400_000;
const REACH = 40;

/**
 * Tells of each of so many points whether hidden values make it meet the queries. The browser has no
 * solver, so where they are too many to try, it finds small numbers that do, or else cannot tell.
 */
export function witnessSearch(
  judge: Judge,
  points: number,
): (point: Example) => boolean | undefined {
  const { problem } = judge;
  if (problem.hidden.length === 0) return (point) => judge.meetsQueries(point);
  const { inputs } = hidingOf(problem);
  const domain = new Domain([...problem.assumptions, ...problem.queries], problem.hidden);
  const affordable = MOST_RUNS / points;
  const isWhole = domain.size(inputs) <= affordable;
  const each = Math.min(2 * REACH + 1, Math.floor(affordable ** (1 / inputs.length)));
  const small = Array.from({ length: each }, (_, i) => (i % 2 ? (i + 1) / 2 : 0 - i / 2));
  const some = inputs.map((input) => {
    if (domain.size([input]) <= each) return domain.list([input]).map(([value]) => value);
    return input.sort.kind === 'int' ? small : [];
  });
  const choices = isWhole ? domain.list(inputs) : cartesian<Value>(some);
  return (point) => (judge.witnessFor(point, choices) ? true : isWhole ? false : undefined);
}
