import type { Hints } from '../hints.js';
import {
  apply,
  type BoundNames,
  boundOver,
  conjunction,
  type Expression,
  freeNames,
  hasUseOf,
  isAlike,
  isUseOf,
  negation,
  partsIn,
  priced,
  tryApply,
  Use,
} from '../vocabulary/expression.js';
import { appliedTo, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import type { Word } from '../vocabulary/word.js';
import { BINDERS } from '../vocabulary/words/binders.js';
import { callsOn, combined, elementOf, ONE, viewsOf, ZERO } from './views.js';

/** What can be said of one element of a list. */
export interface Bodies {
  /** Of each, only one of it and its negation is listed. */
  readonly conditions: readonly Expression[];
  readonly images: readonly Expression[];
}

/** `inputs` are the views that a body may name. Its own bodies use the slots after `bound`. */
export function bodiesOver(
  list: Expression,
  bound: BoundNames,
  inputs: readonly Expression[],
  hints: Hints,
): Bodies {
  const { element, index } = bound;
  const freeSlot = index.slot + 1;
  const callbacks = inputs.filter(({ shape }) => shape.kind === 'function');
  const lists = inputs.filter((other) => other !== list && elementOf(other));
  const scalars = inputs.filter(({ shape }) => shape.kind !== 'function' && shape.kind !== 'array');
  const parts = viewsOf(element)
    .slice(1, 6)
    .filter((part) => !isUseOf(part, W.characters));
  const called = isUseOf(list, W.keys, W.mapKeys)
    ? callsByKey(callbacks, element, inputs)
    : callsOn(callbacks, element, [index, list]);
  const own = hints.bodies(bound);
  const keys = called.filter(({ shape }) => shape.kind !== 'boolean');
  const spelled = [element, ...appliedTo(element, [W.string])];
  const plain = scalars.filter((x) => x.cost < 1.5);

  const acrossLists = lists.flatMap((other) => {
    const inner = boundOver(elementOf(other) as Expression['shape'], freeSlot);
    const over = (word: typeof W.some, body: Expression) =>
      tryApply(word, [other, body], inner) ?? [];
    const images = callsOn(callbacks, inner.element, [inner.index, other]).flatMap((image) =>
      over(W.map, image),
    );
    const matches = callsOn(callbacks, element, [inner.element]).filter((call) =>
      freeNames(call).has(inner.element),
    );
    return [
      ...combined([W.member], keys, images),
      ...matches.flatMap((match) => over(W.some, match)),
    ];
  });
  if (isUseOf(list, W.differences)) {
    const signs = combined([W.above, W.below], [element], [ZERO]);
    return { conditions: signs, images: [apply(W.abs, element), apply(W.max, element, ZERO)] };
  }
  const isRange = isUseOf(list, W.range);
  const general = isRange
    ? [
        ...combined([W.divides], [element], plain),
        apply(W.isPrime, element),
        ...combined([W.gcd], [element], plain).map((gcd) => apply(W.equal, gcd, ONE)),
      ]
    : [
        ...combined([W.equal], [...spelled, ...keys, ...parts], plain),
        ...combined(
          [W.below, W.atMost],
          [element],
          plain.filter(({ shape }) => shape.kind === 'number'),
        ),
        ...combined([W.member], [...spelled, index], lists),
        ...(lists.length === 0 ? combined([W.truthy], keys) : []),
        ...combined(
          [W.equal, W.times, W.plus, W.minus],
          [element],
          combined([W.at], lists, [index]).map((one) => priced(one, 2)),
        ),
        ...products(list, bound, inputs),
        ...presenceOf(element),
        ...(hints.hasTruthiness ? appliedTo(element, [W.truthy]) : []),
      ];
  const all = [
    ...called,
    ...own,
    ...acrossLists,
    ...general,
    ...(list.uses === Use.input && !isRange ? onOthers(list, bound, hints) : []),
    ...parts,
    ...combined(
      [W.get],
      [element, ...parts],
      scalars.flatMap((key) => [key, ...appliedTo(key, ownWords(key.shape).narrowings)]),
    ),
    ...combined([W.at, W.sliceFrom], lists, [element]).slice(0, 1),
    ...combined([W.atEitherEnd], lists, [element])
      .slice(0, 1)
      .map((one) => priced(one, one.cost + 1)),
  ].filter((body, i, bodies) => bodies.findIndex((other) => isAlike(other, body)) === i);
  const isCondition = ({ shape }: Expression) => shape.kind === 'boolean';
  return {
    conditions: [...(isCondition(element) ? [element] : []), ...all.filter(isCondition)],
    images: all.filter((body) => !isCondition(body)),
  };
}

/** That it is neither `null` nor `undefined`, if it may be. */
function presenceOf(element: Expression): Expression[] {
  const tests = appliedTo(element, ownWords(element.shape).tests).filter(({ word }) =>
    / = (null|undefined)$/.test(word.text),
  );
  return tests.length > 0 ? [priced(conjunction(tests.map(negation)), 3)] : [];
}

/** Each callback on a key and its value in a table of the inputs, in either order. */
export function callsByKey(
  callbacks: readonly Expression[],
  key: Expression,
  inputs: readonly Expression[],
): Expression[] {
  const calls = combined([W.get, W.mapGet], inputs, [key]).flatMap((value) => [
    ...callsOn(callbacks, value, [key, value.args[0]]),
    ...callsOn(callbacks, key, [value, value.args[0]]),
  ]);
  return (calls.length > 0 ? calls : callsOn(callbacks, key, [])).map((one) => priced(one, 1.25));
}

/** The terms of a polynomial, from either end, and those of a row times a column. */
function products(list: Expression, { element, index }: BoundNames, inputs: readonly Expression[]) {
  const named = (uses: number) => inputs.filter((one) => one.kind === 'name' && one.uses === uses);
  const fromEnd = combined([W.minus], combined([W.minus], appliedTo(list, [W.length]), [ONE]), [
    index,
  ]);
  const powers = combined([W.power], named(Use.input), [index, ...fromEnd]);
  const cells = combined([W.at], combined([W.at], inputs, [index]), named(Use.index).slice(-1));
  return combined([W.times], [element], [...powers.slice(0, 2), ...cells]).map((one) =>
    priced(one, 5),
  );
}

/** The code's conditions, on the sum so far or on this element and a later one. */
function onOthers(list: Expression, { element, index }: BoundNames, hints: Hints): Expression[] {
  const next = apply(W.plus, index, ONE);
  const later = boundOver(element.shape, index.slot + 1);
  const sums = combined([W.sum], combined([W.take], [list], [next]));
  const rest = priced(apply(W.drop, list, next), 3);
  return [
    ...sums
      .flatMap((sum) => hints.conditionsOn([priced(sum, 4)], later.element.slot))
      .filter((body) => !hasUseOf(body, [W.length])),
    ...hints
      .conditionsOn([element, later.element], later.index.slot + 1)
      .flatMap((body) => tryApply(W.some, [rest, body], later) ?? []),
  ];
}

const MOST_FIELDS = 4;
const BY_KEY = [W.distinctBy, W.minBy, W.maxBy];

/** A callback's value or a part of the element, as opposed to any sum that the code happens to form. */
function isKey(body: Expression): boolean {
  return body.shape.kind !== 'boolean' && (isCall(body) || body.cost < 2);
}

function isCall(body: Expression): boolean {
  return body.kind === 'application' && body.args[0]?.shape.kind === 'function';
}

/** Every word that binds, over the list, with every body that it takes. */
export function comprehensionsOver(
  list: Expression,
  bound: BoundNames,
  { conditions, images }: Bodies,
): Expression[] {
  const bodies = [
    ...conditions.flatMap((condition) => [condition, negation(condition)]),
    ...images,
  ];
  const over = (word: Word, whole: Expression, all: readonly Expression[]) =>
    all.flatMap((body) => tryApply(word, [whole, body], bound) ?? []);
  const keys = images.filter(isKey);
  const made = Object.values(BINDERS).flatMap((word) =>
    over(word, list, BY_KEY.includes(word) ? keys : bodies),
  );
  const parts = made.filter(
    (term) =>
      term.word === W.filter &&
      keys.some((key) => partsIn(term).some((part) => isAlike(part, key))),
  );
  const selections = made.filter((term) => term.word === W.filter && isCall(term.args[1]));
  return [
    ...made,
    ...parts.slice(0, 4).flatMap((part) => over(W.distinctBy, part, keys)),
    // The field of the element that is picked, and what a filter leaves as a list without gaps.
    ...made
      .filter((term) => isUseOf(term, W.minBy, W.maxBy, W.find))
      .flatMap((one) => appliedTo(one, ownWords(one.shape).parts.slice(0, MOST_FIELDS))),
    ...made
      .filter((term) => term.word === W.filter)
      .flatMap((kept) => appliedTo(kept, ownWords(kept.shape).narrowings)),
    ...selections.flatMap((part) => over(W.map, part, images.filter(isCall))),
  ];
}
