import type { Hints } from '../hints.js';
import {
  apply,
  type BoundNames,
  boundOver,
  constant,
  type Expression,
  hasUseOf,
  isAlike,
  isUseOf,
  partsIn,
  priced,
} from '../vocabulary/expression.js';
import { usesIndex } from '../vocabulary/print/binding.js';
import { appliedTo } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { CHARACTER } from '../vocabulary/types.js';
import { bodiesOver, comprehensionsOver } from './bodies.js';
import { combined, elementOf, ONE, TWO, ZERO } from './views.js';

const MOST_LISTS = 4;
const MOST_COMPREHENSIONS = 300;
const COMMON = [W.filter, W.map, W.countWhere, W.sumOf, W.some];

/** The constants of the types that occur among the views. */
export function constantsFor(views: readonly Expression[], hints: Hints): Expression[] {
  const has = (kind: string) =>
    views.some(
      ({ shape }) => shape.kind === kind || (shape.kind === 'array' && shape.element.kind === kind),
    );
  const usual = [
    ZERO,
    ONE,
    priced(TWO, 1.1),
    priced(constant(-1), 1.1),
    ...(has('bigint') ? [0n, 1n, 2n].map((n) => constant(n)) : []),
    ...(has('string') ? [constant(''), constant(' '), constant(' ', CHARACTER)] : []),
    ...views
      .filter((view) => elementOf(view) && !isUseOf(view, W.characters))
      .map(({ shape }) => constant([], shape)),
  ];
  const own = hints.constants.filter(
    ({ shape }) => shape.kind === 'number' || has(shape.kind === 'regexp' ? 'string' : shape.kind),
  );
  return [
    ...usual,
    ...own.filter(
      (one) => !usual.some((other) => isAlike(one, other) && one.shape === other.shape),
    ),
  ];
}

/** Turns of phrase that are common, though a search by size would reach them late. */
export function phrasesOver(inputs: readonly Expression[], hints: Hints): Expression[] {
  const { hasBinary, hasRemainder, hasDivision } = hints;
  const counts = inputs.filter((view) => view.shape.kind === 'number' && !isUseOf(view, W.length));
  const lists = inputs.filter((view) => !isUseOf(view, W.characters));
  const fromEnd = lists.flatMap((list) =>
    combined([W.minus], appliedTo(list, [W.length]), [...counts, ONE]).flatMap((place) => [
      place,
      ...combined([W.take, W.drop], [list], [place]),
    ]),
  );
  const digits = counts.length === inputs.length ? combined([W.digits], counts) : [];
  const [divisors, factors] = [W.divisors, W.primeFactors].map((word) =>
    inputs.length === 1 ? combined([word], counts) : [],
  );
  const binary = combined([W.parsedIn], inputs, [TWO]);
  return [
    ...fromEnd,
    ...combined(
      [W.distinctWith],
      [...lists, ...combined([W.joined], lists.slice(0, 1), lists)],
      inputs,
    ),
    ...(counts.length <= 3
      ? combined([W.within, W.fromAndBelow], [ZERO, ...counts], counts, counts)
      : []),
    ...combined(
      [W.joined],
      lists,
      combined(
        [W.only],
        inputs.filter((view) => !isUseOf(view, W.length)),
      ),
    ),
    ...combined([W.reduce], lists, inputs, inputs),
    ...combined([W.reduceFromFirst], lists, inputs),
    ...(counts.length <= 4
      ? combined(
          [W.filled],
          lists.slice(0, 1),
          inputs.filter(({ kind }) => kind === 'name'),
          counts,
          counts,
        )
      : []),
    ...(counts.length <= 2 ? combined([W.minus], counts, counts) : []).map((gap) =>
      apply(W.max, gap, ZERO),
    ),
    ...combined([W.range], counts, combined([W.minus], counts.length === 2 ? counts : [], [ONE])),
    ...combined([W.sum], divisors),
    ...combined([W.equal], combined([W.sum], divisors), combined([W.times], [TWO], counts)),
    ...divisors,
    ...factors,
    ...combined([W.unique, W.distinct], factors),
    ...combined([W.commonDivisor, W.commonMultiple], hasRemainder ? lists : []),
    ...combined([W.variance, W.sampleVariance], hasDivision ? lists : []).flatMap((spread) => [
      priced(spread, 4),
      priced(apply(W.sqrt, spread), 5),
    ]),
    ...combined([W.median], lists),
    ...(hasBinary ? binary : []),
    ...digits.flatMap((list) => appliedTo(list, [W.sum, W.length])),
    ...combined(
      [W.equal],
      digits,
      digits.map((list) => apply(W.reverse, list)),
    ),
    ...combined([W.product], combined([W.range], [ONE], counts)),
    ...combined([W.at], combined([W.sort], inputs), counts),
    ...combined([W.bitAnd], combined([W.rightShift], counts, counts), [ONE]),
  ];
}

/** The places of the first list, which a result may list in some order. */
export function indicesOf(inputs: readonly Expression[]): Expression[] {
  const lasts = combined([W.minus], combined([W.length], inputs.slice(0, 1)), [ONE]);
  return combined([W.range], [ZERO], lasts).map((one) => priced(one, 3));
}

/** What the words that bind make of the lists among the inputs, or else of ranges. */
export function comprehensionsOf(
  inputs: readonly Expression[],
  hints: Hints,
  freeSlot: number,
): Expression[] {
  const given = inputs.filter(elementOf).slice(0, MOST_LISTS);
  const counts = inputs.filter(({ shape }) => shape.kind === 'number');
  const ranges: Expression[] =
    given.length > 0 || counts.length > 2
      ? []
      : combined([W.range], [ONE], [...counts, ...combined([W.minus], counts, [ONE])]);
  const hasCallback = inputs.some(({ shape }) => shape.kind === 'function');
  const joined =
    hasCallback && given.length === 2 ? combined([W.joined], [given[0]], [given[1]]) : [];
  const gaps = given.length === 1 ? combined([W.differences], given) : [];
  return [...given, ...ranges, ...joined, ...gaps]
    .flatMap((list) => {
      const bound: BoundNames = boundOver(elementOf(list) as Expression['shape'], freeSlot);
      const made = comprehensionsOver(list, bound, bodiesOver(list, bound, inputs, hints));
      // A closed form says more than a count does, which is near to restating a loop.
      const isIdle = (term: Expression) =>
        term.kind === 'application' &&
        usesIndex(term) &&
        hasUseOf(term, [W.take, W.drop]) &&
        !isUseOf(term, W.some, W.every, W.findIndex);
      return ranges.includes(list)
        ? made.filter((term) => isUseOf(term, ...COMMON)).map((term) => priced(term, term.cost + 5))
        : made.filter((term) => !isIdle(term));
    })
    .map((term) => ({ term, rarity: rarityOf(term) }))
    .sort((a, b) => a.rarity - b.rarity)
    .map(({ term }) => term)
    .slice(0, MOST_COMPREHENSIONS);
}

function rarityOf(comprehension: Expression): number {
  if (comprehension.kind === 'application' && !comprehension.bound)
    return rarityOf(comprehension.args[0]);
  const isOfCallback =
    comprehension.kind === 'application' &&
    comprehension.args[1].cost <= 4 &&
    partsIn(comprehension).some(({ shape }) => shape.kind === 'function');
  if (isOfCallback || isTrimming(comprehension)) return Math.min(comprehension.cost, 9);
  return comprehension.cost + (isUseOf(comprehension, ...COMMON, W.every) ? 0 : 4);
}

/** A string without some characters at one end. */
function isTrimming(term: Expression): boolean {
  return (
    isUseOf(term, W.dropWhile, W.dropLastWhile) &&
    isUseOf(term.args[0], W.characters) &&
    isUseOf(term.args[1], W.equal, W.member) &&
    !usesIndex(term)
  );
}

/** Those that ask whether a list of the inputs has some element. They make cases. */
export function searchesAmong(comprehensions: readonly Expression[]): Expression[] {
  return comprehensions.filter(
    (term) =>
      isUseOf(term, W.some) && !isUseOf(term.args[0], W.range, W.differences) && !usesIndex(term),
  );
}
