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
  INT,
  isRecursive,
  type Term,
  TRUE,
  variable,
} from '../../language/index.js';
import type { Conjecture } from '../../sygus-templates/induction/claim.js';
import { Experiment } from './experiments.js';

/** A predicate that tests show true of whatever a generator builds. */
export interface Invariant {
  readonly predicate: Definition;
  /** That each function of the generator keeps it true, where tests agree. */
  readonly steps: readonly Conjecture[];
  /** That it holds of every generated value. */
  readonly claim: Conjecture;
}

/** The strongest first. */
const ORDERS = ['<', '>', '<=', '>=', 'distinct'];

/** Guesses how the integers in a generated list or tree are ordered. */
export function guessInvariant(build: Definition, evaluator: Evaluator): Invariant | undefined {
  const { sort } = build;
  if (sort.kind !== 'data' || elementSort(sort) !== INT) return undefined;
  const passesTests = ({ variables, premises, conclusion }: Conjecture): boolean =>
    !new Experiment(variables, evaluator)
      .column(apply('=>', [conjunction(premises), conclusion]))
      .includes(false);

  const predicate = ORDERS.map((order) => ordered(sort, order)).find((candidate) =>
    passesTests(keeps(build, candidate)),
  );
  if (!predicate) return undefined;
  const steps = [...definitionsUsedBy(build.body)]
    .filter((used) => used !== build && used.sort === sort && isRecursive(used))
    .reverse()
    .map((used) => keeps(used, predicate))
    .filter(passesTests);
  return { predicate, steps, claim: keeps(build, predicate) };
}

/** If the predicate holds of the function's arguments, it holds of the result. */
function keeps(definition: Definition, predicate: Definition): Conjecture {
  const variables = definition.parameters.map(({ name, sort }) => variable(name, sort));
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
  const cases = datatype.constructors.map((tag) => ({
    tag,
    binders: tag.fields.map(({ name, sort }) => variable(name, sort)),
  }));
  const bodies = cases.map(({ binders }) => {
    const key = binders.find(({ sort }) => sort === INT);
    const parts = binders.filter(({ sort }) => sort === datatype);
    const comparisons = parts.flatMap((part): Term[] => {
      if (!key) return [];
      const binder = variable('element', INT);
      const body = apply(order, part === parts.at(-1) ? [key, binder] : [binder, key]);
      return [{ kind: 'forall', binder, sort: BOOL, args: [part, body] }];
    });
    return conjunction([...comparisons, ...parts.map((part) => call(predicate, [part]))]);
  });
  predicate.body = { kind: 'match', cases, sort: BOOL, args: [subject, ...bodies] };
  return predicate;
}
