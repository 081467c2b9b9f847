import {
  apply,
  conjunctsOf,
  type Definition,
  INT,
  isApplicationOf,
  literal,
  memoized,
  type Problem,
  substitute,
  subterms,
  type Term,
  withArgs,
} from '../../../language/index.js';
import { comparisonOf } from '../linear/constraint.js';
import {
  constant,
  type Features,
  factorsOf,
  type Polynomial,
  plus,
  scaled,
  summandsOf,
  times,
} from '../linear/polynomial.js';

const MOST_NODES = 2_000;
const MOST_CASES = 24;
const MOST_COMPARISONS = 60;

/** The forms that the program compares with zero: as written, and along each path through its choices. */
export function programForms(problem: Problem, features: Features): Polynomial[] {
  const written = [...problem.queries, ...problem.assumptions].flatMap(conjunctsOf);
  const budget = { nodes: MOST_NODES };
  const terms = [...written, ...written.map((term) => inlined(term, [], budget))];
  const casesOf = memoized((term: Term): Polynomial[] => split(term).slice(0, MOST_CASES));
  const split = (term: Term): Polynomial[] => {
    const { args } = term;
    const pairs = (combine: typeof times) => (a: Polynomial[], b: Polynomial[]) =>
      a.slice(0, MOST_CASES).flatMap((x) => b.map((y) => combine(x, y)));
    const summands = summandsOf(term)?.map(([part, sign]) =>
      casesOf(part).map((form) => scaled(form, sign)),
    );
    if (summands) return summands.reduce(pairs((x, y) => plus(x, y)));
    if (isApplicationOf(term, '*') && args.length === 2)
      return args.map(casesOf).reduce(pairs(times));
    if (isApplicationOf(term, 'ite')) return args.slice(1).flatMap(casesOf);
    const divisor = isApplicationOf(term, 'mod') ? literalIn(args[1]) : undefined;
    const ends = divisor ? [constant(0n), constant(divisor - 1n)] : [];
    return [features.polynomialOf(term), ...ends];
  };
  return [...subterms(...terms)]
    .flatMap((term) => (term.args.length > 2 ? neighboursIn(term) : [term]))
    .flatMap((term) => comparisonOf(term) ?? [])
    .slice(0, MOST_COMPARISONS)
    .map(({ greater, lesser }) => apply('-', [greater, lesser]))
    .flatMap((difference) => [features.polynomialOf(difference), ...casesOf(difference)])
    .flatMap((form) => [form, ...withoutQuotient(form, features)]);
}

function literalIn(term: Term): bigint | undefined {
  return term.kind === 'literal' ? BigInt(term.value) : undefined;
}

/** The links of a chain such as `(<= 0 x 9)`. */
function neighboursIn(term: Term): Term[] {
  if (term.kind !== 'operator' || term.operator.arity !== 'chain') return [];
  return term.args.slice(1).map((next, i) => withArgs(term, [term.args[i], next]));
}

/** `o = a div k` is `k·o ≤ a ≤ k·o + k − 1`. */
function withoutQuotient(form: Polynomial, features: Features): Polynomial[] {
  return [...form].flatMap(([monomial, n]) => {
    const term = features.termOf(monomial);
    const isQuotient = factorsOf(monomial).length === 1 && isApplicationOf(term, 'div');
    const divisor = isQuotient ? literalIn(term.args[1]) : undefined;
    if (!divisor) return [];
    const rest = plus(form, new Map([[monomial, n]]), -1n);
    const exact = plus(scaled(rest, divisor), features.polynomialOf(term.args[0]), n);
    return [exact, plus(exact, constant(divisor - 1n), -n)];
  });
}

/** With calls written out, a recursive one once, and each choice made by one comparison. */
function inlined(term: Term, callers: readonly Definition[], budget: { nodes: number }): Term {
  if (--budget.nodes < 0) return term;
  const again = (other: Term, above = callers): Term => inlined(other, above, budget);
  const bind = (body: Term, names: readonly Term[]): Term =>
    substitute(body, new Map(names.map((name, i) => [name, term.args[i]])));
  if (term.kind === 'let') return again(bind(term.args.at(-1) as Term, term.binders));
  if (term.kind === 'call' && !callers.includes(term.definition)) {
    const { body, parameters } = term.definition;
    const args = term.args.map((arg) => again(arg));
    const values = new Map(parameters.map((name, i) => [name as Term, args[i]]));
    return again(substitute(body, values), [...callers, term.definition]);
  }
  const [first, yes, no] = term.args;
  if (isApplicationOf(term, 'abs'))
    return again(apply('ite', [apply('<', [first, literal(0, INT)]), apply('-', [first]), first]));
  if (isApplicationOf(term, 'ite')) {
    const choice = (test: Term, a: Term, b: Term): Term => apply('ite', [test, a, b]);
    const { args } = first;
    if (isApplicationOf(first, 'not')) return again(choice(args[0], no, yes));
    if (isApplicationOf(first, 'and'))
      return again(args.reduceRight((a, test) => choice(test, a, no), yes));
    if (isApplicationOf(first, 'or'))
      return again(args.reduceRight((b, test) => choice(test, yes, b), no));
  }
  const inner = term.args.map((arg) => again(arg));
  return withArgs(term, inner);
}
