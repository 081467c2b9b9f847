import type { Hints } from '../hints.js';
import { FactContext } from '../search/context.js';
import {
  apply,
  boundOver,
  type Expression,
  isAlike,
  isUseOf,
  negation,
  priced,
  Use,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { bodiesOver, callsByKey } from './bodies.js';
import { fixedLength, numberIn } from './subjects.js';
import { combined, elementOf, ONE, TWO, viewsOf } from './views.js';

const DEEPEST = 2;
const MOST_LISTS = 3;

/** What one context knows, and what it is to describe. */
export interface Setting {
  readonly context: FactContext;
  readonly inputs: readonly Expression[];
  /** Further terms and conditions, such as the element before this one. */
  readonly extras: readonly Expression[];
  readonly outputs: readonly Expression[];
  /** Facts that need no search. */
  readonly given?: readonly Expression[];
  readonly freeSlot: number;
  readonly depth: number;
  /** From 0 to 1. */
  readonly effort: number;
}

/** One for the elements of each list among `untold`, and one for those of each list of the inputs. */
export function settingsInside(
  setting: Setting,
  untold: readonly Expression[],
  hints: Hints,
): Setting[] {
  const { context: outer, inputs, outputs, freeSlot, depth, effort } = setting;
  if (depth === DEEPEST) return [];
  const isOpen = (view: Expression) =>
    elementOf(view) &&
    !isUseOf(view, W.values, W.mapValues) &&
    fixedLength(view, outer.table) === undefined;
  const keys = combined([W.keys, W.mapKeys], untold).filter(
    (one) => !untold.some((view) => isAlike(view, one)),
  );
  const lists = [...keys, ...untold].filter(isOpen).slice(0, MOST_LISTS);
  const sources = depth === 0 && untold.length > 0 ? inputs.filter(elementOf).slice(0, 2) : [];
  return [...lists, ...sources].map((list): Setting => {
    const bound = boundOver(elementOf(list) as Expression['shape'], freeSlot);
    const { element, index } = bound;
    const context = FactContext.over({ outer, list, bound });
    const { conditions, images } = bodiesOver(list, bound, inputs, hints);
    const inner = {
      context,
      freeSlot: freeSlot + 2,
      depth: depth + 1,
      effort: (0.6 * effort) / Math.max(1, lists.length),
    };
    const kept = setting.extras.filter(({ shape }) => shape.kind === 'boolean');
    if (sources.includes(list)) {
      const values = [...viewsOf(element), ...images.slice(0, 3)];
      const asKeys = combined([W.keys], untold).length > 0 ? combined([W.numeral], values) : [];
      const known = [...inputs, ...values, ...asKeys];
      return {
        ...inner,
        inputs: known,
        extras: [...kept, ...conditions],
        outputs,
        depth: DEEPEST,
        effort: 0,
      };
    }
    if (isUseOf(list, W.keys, W.mapKeys)) {
      const values = combined([W.get, W.mapGet], list.args, [element]).map((value) =>
        priced(value, 1.25),
      );
      const numbers = numberIn(element, context.table);
      return {
        ...inner,
        inputs: [...inputs, element, ...numbers],
        extras: [
          ...kept,
          ...callsByKey(inputs, element, inputs),
          ...combined([W.count], [element], combined([W.primeFactors], inputs.slice(0, 1))),
        ],
        outputs: values,
        given: [...conditions, ...combined([W.member], numbers, inputs)],
      };
    }
    const before = combined([W.at], [list], combined([W.minus], [index], [ONE, TWO])).map((one) =>
      priced(one, 2.5),
    );
    const sequences = inputs.filter((view) => !isUseOf(view, W.characters));
    const beside = combined([W.at], sequences, [index]).map((one) => priced(one, 1.5));
    const across = combined(
      [W.at],
      beside,
      inputs.filter(({ uses }) => uses === Use.index),
    ).map((one) => priced(one, 2));
    const isLast = apply(W.below, index, apply(W.minus, apply(W.length, list), ONE));
    const next = apply(W.plus, index, ONE);
    const counts = inputs.filter(({ shape, cost }) => shape.kind === 'number' && cost === 1);
    const few = counts.length <= 3 ? counts : [];
    const spans = counts.flatMap((size) => [
      [index, apply(W.plus, index, size)],
      [index, next].map((end) => apply(W.times, end, size)),
      ...combined([W.times], [index], counts.filter((step) => step !== size).slice(0, 2)).map(
        (from) => [from, apply(W.plus, from, size)],
      ),
    ]);
    const windows = spans
      .flatMap(([from, to]) => combined([W.slice], sequences, [from], [to]))
      .map((one) => priced(one, 6));
    return {
      ...inner,
      inputs: [...inputs, index, ...beside.flatMap(viewsOf), ...across, before[0]],
      extras: [
        ...kept,
        priced(isLast, 4),
        before[1],
        ...combined([W.take], sequences, [next]),
        next,
        ...windows,
        ...combined([W.plus], few, combined([W.times], [index], few)).map((one) => priced(one, 4)),
        ...combined([W.at], sequences, [apply(W.floorQuotient, index, TWO)]),
        ...combined([W.choose], combined([W.minus], counts, [ONE]), [index]),
        ...combined([W.minus], combined([W.length], sequences), [next])
          .flatMap((place) => combined([W.at], sequences, [place]))
          .flatMap((one) => [
            one,
            ...combined(
              [W.at],
              [one],
              inputs.filter(({ uses }) => uses === Use.index),
            ),
          ]),
      ],
      outputs: [element],
      given: conditions.flatMap((one) => [one, negation(one)]),
    };
  });
}
