import { apply, type Expression, isUseOf, partsIn, priced } from '../vocabulary/expression.js';
import { appliedTo, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { CHARACTER, isNumeric } from '../vocabulary/types.js';
import { combined, TWO } from './views.js';

export const BOUNDS = [W.atLeast, W.atMost, W.above, W.below];
const OF_ONE = [W.sorted, W.descending, W.unique, W.allEqual, W.isPrime];
const OF_TWO = [
  W.subset,
  W.permutation,
  W.subsequence,
  W.startsWith,
  W.endsWith,
  W.isRunOf,
  W.contains,
];

/** What a function that returns a boolean may be asking. */
export const RELATIONS = [
  W.below,
  W.atMost,
  W.member,
  W.divides,
  W.isPower,
  W.isInteger,
  W.matches,
  ...OF_ONE,
  ...OF_TWO,
];

/** A bound that is made of other words is seldom more than an accident. */
const PLAIN_WORDS = new Set([
  W.plus,
  W.minus,
  W.times,
  W.min,
  W.max,
  W.abs,
  W.negated,
  W.length,
  W.sum,
  W.least,
  W.greatest,
  W.joined,
  W.only,
  W.flat,
  W.lower,
  W.upper,
  W.reverse,
  W.map,
  W.filter,
]);
const DEAREST_PEER = 4.5;

function isPlain(term: Expression, leaves: ReadonlySet<Expression>): boolean {
  if (leaves.has(term) || isUseOf(term, W.divisors, W.primeFactors, W.range)) return true;
  if (isUseOf(term, W.min, W.max) && term.args.some(({ uses }) => uses === 0)) return false;
  if (isUseOf(term, W.length) || (isUseOf(term, W.negated) && term.args[0].kind !== 'name'))
    return false;
  if (isUseOf(term, W.minus) && term.args[0].uses === 0) return false;
  return (
    term.kind === 'application' &&
    PLAIN_WORDS.has(term.word) &&
    (term.bound !== undefined || term.args.every((arg) => isPlain(arg, leaves)))
  );
}

/** What may hold between a subject and small terms over the inputs, but for equations. */
export function relationsOf(
  subjects: readonly Expression[],
  leaves: readonly Expression[],
  small: readonly Expression[],
  hasFractions: boolean,
): Expression[] {
  const own = new Set(leaves);
  const peers = [
    ...new Set([
      ...leaves,
      ...small.filter((term) => term.cost <= DEAREST_PEER && isPlain(term, own)),
    ]),
  ];
  const numbers = peers.filter(({ shape }) => isNumeric(shape));
  const named = leaves.filter(({ uses }) => uses !== 0);
  const wholes = peers.filter(
    ({ uses, shape }) => (uses !== 0 || shape.kind === 'string') && !isNumeric(shape),
  );
  const bases = [
    TWO,
    ...leaves.filter((leaf) => leaf.kind === 'constant' && Number(leaf.value) > 2),
  ];
  return subjects.flatMap((subject, i) => {
    const { tests } = ownWords(subject.shape);
    const isCount = isUseOf(subject, W.length, W.mapSize, W.setSize);
    const isDerived = partsIn(subject).some((part) => isUseOf(part, W.sum, W.product, W.times));
    const others = subjects
      .slice(i + 1)
      .filter((other) => other.cost < 2 && subject.cost < 2 && !partsIn(other).includes(subject));
    const alone = [subject];
    return [
      ...(subject.shape.kind === 'boolean'
        ? [priced(subject, 2), priced(apply(W.not, subject), 2)]
        : []),
      ...appliedTo(subject, [...tests, ...tests.flatMap((test) => test.opposite?.() ?? [])]),
      ...(isNumeric(subject.shape)
        ? combined(BOUNDS, alone, [
            ...(subject.cost < 2 ||
            ownWords(subjects[0].shape).measures.some((word) => isUseOf(subject, word))
              ? numbers
              : numbers.filter((n) => own.has(n) && !(isDerived && n.uses === 0))),
            ...others,
          ])
        : []),
      ...(isCount || isDerived
        ? []
        : [
            ...appliedTo(subject, [...OF_ONE, ...(hasFractions ? [W.isInteger] : [])]),
            ...combined([W.divides], alone, named),
            ...combined([W.divides], [...named, ...bases], alone),
            ...combined([W.isPower], alone, bases),
            ...combined([W.member, W.absent], alone, named),
            ...combined(
              [W.member, W.absent],
              leaves.filter(
                (one) => (one.uses !== 0 && !isUseOf(one, W.length)) || one.shape === CHARACTER,
              ),
              alone,
            ),
            ...combined([W.unequal], alone, subject.shape === CHARACTER ? leaves : []),
            ...combined([W.matches], leaves, alone),
            ...combined(OF_TWO, alone, wholes),
            ...combined(
              OF_TWO.filter((word) => word !== W.permutation),
              wholes.filter(({ uses, cost }) => uses !== 0 || cost > 1.1),
              alone,
            ),
            ...combined([W.equal], alone, [
              ...others,
              ...appliedTo(subject, [W.reverse, W.lower, W.upper, W.trim]),
            ]),
          ]),
    ];
  });
}
