import {
  apply,
  call,
  conjunction,
  constructTerm,
  type Definition,
  FALSE,
  INT,
  not,
  type Sort,
  substitute,
  type Term,
  valueTerm,
  variable,
} from '../../../language/index.js';
import { primitive, type Vector } from '../../../search/linear.js';
import { product } from '../../../search/lists.js';
import type { Decider } from '../../checker/decider.js';
import { Prover } from '../../proof/prover.js';
import { integerTerm } from '../linear/polynomial.js';
import { differencesOf, fallsAlong, POINTS } from './differences.js';
import type { Space } from './space.js';

const MOST_INPUTS = 4;
const MOST_PROOFS = 3;
const LATEST_START = 40;

/**
 * Like `RayProver`, for positive examples past the bounds: the inputs grow with a number `t`, and
 * induction proves that the program then ends, and that the features are polynomials in `t`.
 */
export function growthRay(
  form: Vector,
  excluded: Term,
  space: Space,
  decider: Decider,
): Vector | undefined {
  const { encoding, pool, z3 } = decider;
  const { problem, dataflow } = encoding;
  const isPlain = problem.hidden.length + problem.generated.length === 0 && !problem.mayDiverge;
  const [sample] = pool.positives;
  if (!isPlain || problem.primal || !sample || dataflow.inputs.length > MOST_INPUTS)
    return undefined;
  const t = variable('t', INT);
  const choices = dataflow.inputs.map((input) => [
    valueTerm(sample.example[problem.variables.indexOf(input)], input.sort),
    ...growing(input.sort, t),
  ]);
  const latest = Math.max(...pool.notable.map(Number).filter((n) => n < LATEST_START));

  let proofs = 0;
  for (const inputs of product(choices)) {
    const values = new Map<Term, Term>(dataflow.inputs.map((input, i) => [input, inputs[i]]));
    for (const { variable, value } of dataflow.equations)
      values.set(variable, substitute(value, values));
    const features = space.terms.map((term) => substitute(term, values));
    const conditions = [
      ...dataflow.assumptions,
      ...dataflow.conditions,
      ...dataflow.equations.map(({ variable }) => apply('=', [variable, variable])),
      ...(excluded === FALSE ? [] : [not(excluded)]),
    ].map((term) => substitute(term, values));
    const [isExample, ...runs] = [conjunction(conditions), ...features].map((term) =>
      pool.judge.evaluator.compile(term, [t]),
    );
    const differencesFrom = (start: number): Vector[] | undefined => {
      const times = Array.from({ length: POINTS + 1 }, (_, i) => [start + i]);
      const points = times.map((at) =>
        pool.sampler.briefly(() => isExample(at) && runs.map((run) => run(at))),
      );
      if (!points.every((point) => Array.isArray(point) && !point.includes(undefined)))
        return undefined;
      const differences = differencesOf((points as number[][]).map((point) => point.map(BigInt)));
      return differences.length <= POINTS && fallsAlong(form, differences)
        ? differences
        : undefined;
    };
    const start = [0, 1, latest].find((first) => differencesFrom(first));
    if (start === undefined) continue;
    const differences = differencesFrom(start) as Vector[];
    const elapsed = apply('-', [t, integerTerm(start)]);
    const along = (i: number): bigint[] => differences.map((difference) => difference[i]);
    const equations = features.map((term, i) => isPolynomial(term, along(i), elapsed));
    const queries = [apply('>=', [t, integerTerm(start)])];
    const claims = [...equations.slice(1), ...conditions];
    const prover = new Prover(
      { ...problem, variables: [t], assumptions: [], known: [], queries },
      z3,
    );
    if (prover.prove(claims).length === claims.length)
      return primitive(differences.at(-1) as Vector);
    if (++proofs === MOST_PROOFS) break;
  }
  return undefined;
}

/** Newton's formula, without fractions. */
function isPolynomial(term: Term, differences: readonly bigint[], elapsed: Term): Term {
  const degree = differences.findLastIndex((n) => n !== 0n);
  const factorial = (n: number): bigint => (n > 1 ? BigInt(n) * factorial(n - 1) : 1n);
  const summands = differences.slice(0, degree + 1).map((n, order) => {
    const falling = Array.from({ length: order }, (_, i) => apply('-', [elapsed, integerTerm(i)]));
    return apply('*', [integerTerm((n * factorial(degree)) / factorial(order)), ...falling]);
  });
  return apply('=', [
    apply('*', [integerTerm(factorial(degree)), term]),
    apply('+', [integerTerm(0), ...summands]),
  ]);
}

/** Values of the sort that grow with `t`: a number, or a chain of `t` nodes that hold ones or zeros. */
function growing(sort: Sort, t: Term): Term[] {
  if (sort === INT) return [t, apply('-', [t])];
  if (sort.kind !== 'data') return [];
  const end = sort.constructors.find(({ fields }) => fields.length === 0);
  const node = sort.constructors.find(({ fields }) => fields.some((field) => field.sort === sort));
  if (!end || !node?.fields.every((field) => field.sort === sort || field.sort === INT)) return [];
  const link = node.fields.findIndex((field) => field.sort === sort);
  return [1, 0].map((element) => {
    const n = variable('n', INT);
    const chain: Definition = {
      name: `chain of ${element}`,
      parameters: [n],
      sort,
      body: constructTerm(end, []),
    };
    const fields = node.fields.map((field, i) => {
      if (i === link) return call(chain, [apply('-', [n, integerTerm(1)])]);
      return field.sort === INT ? integerTerm(element) : chain.body;
    });
    chain.body = apply('ite', [
      apply('<=', [n, integerTerm(0)]),
      chain.body,
      constructTerm(node, fields),
    ]);
    return call(chain, [t]);
  });
}
