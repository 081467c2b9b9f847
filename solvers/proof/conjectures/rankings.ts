import {
  apply,
  conjunction,
  type Definition,
  definitionsUsedBy,
  INT,
  isApplicationOf,
  recursionGroup,
  subterms,
  type Term,
  TRUE,
} from '../../../language/index.js';
import { isOver } from '../kernel/claims.js';
import type { RankingFunction } from '../kernel/termination.js';
import { isInteger, ZERO } from './terms.js';

const MOST_MEASURES = 12;
const COMPARISONS = ['<', '<=', '>', '>=', '=', 'distinct'];

/** The gap in each comparison of parameters, then the size of each integer parameter, and their sum. */
export function guessRankings(definition: Definition): RankingFunction[] {
  const { parameters, body } = definition;
  const group = recursionGroup(definition);
  const isPlain = (term: Term): boolean =>
    isOver(parameters, INT, term) && ![...definitionsUsedBy(term)].some((used) => group.has(used));
  const gaps = [...subterms(body)]
    .filter((term) => COMPARISONS.some((name) => isApplicationOf(term, name)))
    .filter(({ args }) => args.length === 2 && args.every(isPlain))
    .flatMap(({ args }) => [apply('-', args), apply('-', args.toReversed())]);
  const integers = parameters.filter(isInteger);
  const sizes = integers.map((parameter) => apply('abs', [parameter]));
  const sum = integers.length > 1 ? [apply('+', integers)] : [];
  const measures = [...gaps.slice(0, MOST_MEASURES / 2), ...sizes, ...sum].slice(0, MOST_MEASURES);
  const isNatural = (term: Term): Term => apply('>=', [term, ZERO]);
  // `sum(n)` that stops at `n = 0` terminates only from `n ≥ 0`.
  const confined = measures.flatMap((measure) =>
    [[measure], integers].map((some) => ({ measure, domain: conjunction(some.map(isNatural)) })),
  );
  const everywhere = measures.map((measure) => ({ measure, domain: TRUE }));
  return [...everywhere, ...confined.filter(({ domain }) => domain !== TRUE)];
}
