import {
  apply,
  BOOL,
  call,
  conjunction,
  type Datatype,
  type Definition,
  definitionsUsedBy,
  type Evaluator,
  elementSort,
  type Generated,
  INT,
  isRecursive,
  selectTerm,
  substitute,
  type Term,
  TRUE,
  variable,
} from '../../../language/index.js';
import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import { Experiment, passesTests } from './experiments.js';
import { argumentsFor, atMost, byCase, isInteger, over, ZERO } from './terms.js';
import { sizeAmong } from './vocabulary.js';

/** The strongest first. */
const ORDERS = ['<', '>', '<=', '>=', 'distinct'];

/** That a fact about a generated variable holds of whatever its generator builds. */
export function builtClaim({ variable, recipe, build }: Generated, conclusion: Term): Claim {
  const equations = [{ variable, value: call(build, [recipe]) }];
  return { variables: [recipe], equations, premises: [], conclusion };
}

/** How the counters of a record and the sizes of its other fields compare, such as a fill and a capacity. */
export function guessFieldBounds(
  { variable: record, recipe, build }: Generated,
  functions: readonly Definition[],
  evaluator: Evaluator,
): Term[] {
  if (build.sort.kind !== 'data' || build.sort.constructors.length !== 1) return [];
  const [tag] = build.sort.constructors;
  const quantities = tag.fields.flatMap(({ sort }, i) => {
    const [field, size] = [selectTerm(tag, i, record), sizeAmong(functions, sort)];
    return sort === INT ? [field] : size ? [call(size, [field])] : [];
  });
  const built = new Map([[record, call(build, [recipe])]]);
  const experiment = new Experiment([recipe], evaluator);
  return [ZERO, ...quantities]
    .flatMap((a) => quantities.flatMap((b) => (a === b ? [] : [atMost(a, b)])))
    .filter((guess) => experiment.neverFails(substitute(guess, built)));
}

/**
 * How the integers in a generated list or tree are ordered. `steps` say that each function of the
 * generator keeps them so, where tests agree.
 */
export function guessOrder(
  build: Definition,
  evaluator: Evaluator,
): { predicate: Definition; steps: Conjecture[] } | undefined {
  const { sort } = build;
  if (sort.kind !== 'data' || elementSort(sort) !== INT) return undefined;
  const predicate = ORDERS.map((order) => ordered(sort, order)).find((candidate) =>
    passesTests(keeps(build, candidate), evaluator),
  );
  if (!predicate) return undefined;
  const steps = [...definitionsUsedBy(build.body)]
    .filter((used) => used !== build && used.sort === sort && isRecursive(used))
    .reverse()
    .map((used) => keeps(used, predicate))
    .filter((step) => passesTests(step, evaluator));
  return { predicate, steps };
}

/** If the predicate holds of the function's arguments, it holds of the result. */
function keeps(definition: Definition, predicate: Definition): Conjecture {
  const variables = argumentsFor(definition);
  const premises = variables
    .filter(({ sort }) => sort === definition.sort)
    .map((argument) => call(predicate, [argument]));
  const conclusion = call(predicate, [call(definition, variables)]);
  return { variables, equations: [], premises, conclusion, trigger: [conclusion] };
}

/** Each key is in this order with the keys of its node's last part, as those of the others are with it. */
function ordered(datatype: Datatype, order: string): Definition {
  const subject = variable('collection', datatype);
  const predicate: Definition = { name: 'ordered', parameters: [subject], sort: BOOL, body: TRUE };
  predicate.body = byCase(subject, (_, fields) => {
    const key = fields.find(isInteger);
    const parts = fields.filter(({ sort }) => sort === datatype);
    const comparisons = parts.flatMap((part) => {
      if (!key) return [];
      return over('forall', part, (e) => apply(order, part === parts.at(-1) ? [key, e] : [e, key]));
    });
    return conjunction([...comparisons, ...parts.map((part) => call(predicate, [part]))]);
  });
  return predicate;
}
