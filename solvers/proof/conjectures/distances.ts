import {
  apply,
  call,
  conjunction,
  type Datatype,
  type Definition,
  definitionsUsedBy,
  freeVariables,
  INT,
  isStructural,
  selectTerm,
  shrinkingParameters,
  type Term,
  testTerm,
  variable,
} from '../../../language/index.js';
import type { Conjecture } from '../../../sygus-templates/induction/claim.js';
import { argumentsFor, atMost, equal, int } from './terms.js';

/** A distance, and the function that gives the size of what it compares, if the problem has one. */
export interface Metric {
  readonly distance: Definition;
  readonly size?: Definition;
}

/** Guesses of which the first that is true says most. */
type Alternatives = readonly Conjecture[];

/** How a function may stretch a distance: by a factor, and then by a constant. */
const STRETCHES = [
  [1, 0],
  [1, 1],
  [2, 0],
  [1, 2],
];

const sum = (...terms: Term[]): Term => apply('+', [int(0), ...terms]);

/** Whether the function takes apart two values of one sort, and gives an integer. */
export function isDistance(definition: Definition): boolean {
  const [a, b, other] = definition.parameters;
  const compares = definition.sort === INT && !other && a?.sort === b?.sort;
  return compares && isStructural(definition) && shrinkingParameters(definition).length === 2;
}

function law(subject: Term, conclusion: Term, premises: readonly Term[] = []): Conjecture {
  const variables = [...freeVariables(subject)];
  return { variables, equations: [], premises, conclusion, trigger: [subject] };
}

/** That each other measure of one side which the distance calls is the size under another name. */
export function sizeLaws({ distance, size }: Metric): Conjecture[] {
  return [...definitionsUsedBy(distance.body)].flatMap((other) => {
    const args = argumentsFor(other);
    const isAlike =
      other.sort === INT && args.length === 1 && args[0].sort === size?.parameters[0].sort;
    const own = call(other, args);
    return size && isAlike && other !== size ? law(own, equal(own, call(size, args))) : [];
  });
}

/** That a distance lies between the difference of the sizes and the larger one, or their sum. */
export function boundLaws({ distance, size }: Metric): Alternatives[] {
  const [a, b] = argumentsFor(distance);
  const [own, none] = [call(distance, [a, b]), call(distance, [a, a])];
  const plain = [[law(own, atMost(int(0), own))], [law(none, equal(none, int(0)))]];
  if (!size) return plain;
  const [m, n] = [call(size, [a]), call(size, [b])];
  const larger = apply('ite', [atMost(m, n), n, m]);
  return [
    ...plain,
    [law(own, conjunction([atMost(m, sum(n, own)), atMost(n, sum(m, own))]))],
    [larger, sum(m, n)].map((limit) => law(own, atMost(own, limit))),
  ];
}

export function symmetry({ distance }: Metric): Conjecture {
  const sides = argumentsFor(distance);
  const own = call(distance, sides);
  return law(own, equal(own, call(distance, sides.toReversed())));
}

/** That one constructor more on either side changes a distance by at most 1. Each rests on the others. */
export function stepLaws({ distance }: Metric): Conjecture[] {
  const sides: Term[] = argumentsFor(distance);
  const own = call(distance, sides);
  const datatype = sides[0].sort as Datatype;
  return sides.flatMap((side, position) =>
    datatype.constructors.flatMap((tag) =>
      tag.fields.flatMap(({ sort }, field) => {
        if (sort !== datatype) return [];
        const shorter = call(distance, sides.with(position, selectTerm(tag, field, side)));
        const isNear = [atMost(own, sum(shorter, int(1))), atMost(shorter, sum(own, int(1)))];
        return [law(own, conjunction(isNear), [testTerm(tag, side)])];
      }),
    ),
  );
}

/** How far the function moves a value from any other, on each side of the distance. */
export function shiftLaws({ distance, size }: Metric, mover: Definition): Alternatives[] {
  const args = argumentsFor(mover);
  const moved = args[shrinkingParameters(mover)[0]];
  if (moved?.sort !== mover.sort) return [];
  const other = variable('other', mover.sort);
  const added = args.flatMap((arg) =>
    size && arg !== moved && arg.sort === mover.sort ? [call(size, [arg])] : [],
  );
  return [0, 1].map((side) => {
    const from = (value: Term): Term => call(distance, [other as Term, other].with(side, value));
    const own = from(call(mover, args));
    return [0, 1].map((k) => law(own, atMost(own, sum(from(moved), ...added, int(k)))));
  });
}

/** How far apart two results of the function are: with the same other arguments, and with any. */
export function stretchLaws({ distance, size }: Metric, mover: Definition): Alternatives[] {
  const [left, right] = [argumentsFor(mover), argumentsFor(mover)];
  const pairs = left.map((arg, i) => [arg, right[i]]);
  const compared = pairs.filter(([{ sort }]) => sort === distance.parameters[0].sort);
  if (compared.length === 0) return [];
  const same = pairs.filter((pair) => !compared.includes(pair)).map(([a, b]) => equal(a, b));
  const own = call(distance, [call(mover, left), call(mover, right)]);
  const before = sum(...compared.map((pair) => call(distance, pair)));
  const aligned = size ? [[equal(call(size, [compared[0][0]]), call(size, [compared[0][1]]))]] : [];
  return (same.length > 0 ? [same, []] : [[]]).map((given) =>
    STRETCHES.flatMap(([factor, constant]) =>
      [[], ...aligned].map((guard) => {
        const limit = sum(apply('*', [int(factor), before]), int(constant));
        return law(own, atMost(own, limit), [...given, ...guard]);
      }),
    ),
  );
}
