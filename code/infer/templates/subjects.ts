import type { Table } from '../search/table.js';
import {
  boundOver,
  constant,
  type Expression,
  isUseOf,
  priced,
  tryApply,
  Use,
} from '../vocabulary/expression.js';
import { appliedTo } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';
import { callsOn, combined, elementOf, viewsOf, ZERO } from './views.js';

const LONGEST_FIXED = 4;
const LETTERS = priced(constant(/[^a-z0-9]/g), 1);

/** The views of an output, with the items of a list whose length is fixed. */
export function subjectsOf(output: Expression, table: Table): Expression[] {
  return viewsOf(output).flatMap((view) => {
    const length = elementOf(view) && fixedLength(view, table);
    const places = Array.from({ length: length || 0 }, (_, i) => constant(i));
    return [
      view,
      ...combined([W.at], [view], places).flatMap((item) =>
        viewsOf(priced(item, view.cost + 0.25)),
      ),
    ];
  });
}

export function fixedLength(list: Expression, table: Table): number | undefined {
  const lengths = new Set(
    table.column(list).flatMap((xs) => (xs === MISSING ? [] : (xs as unknown[]).length)),
  );
  const [length] = lengths;
  return lengths.size === 1 && length <= LONGEST_FIXED ? length : undefined;
}

/** An object's keys are strings, even where the code has put in only numbers. */
export function numberIn(key: Expression, table: Table): Expression[] {
  const isNumeral = (one: unknown) => `${Number(one)}` === one;
  return combined([W.parsed], table.column(key).every(isNumeral) ? [key] : []).map((one) =>
    priced(one, 1.25),
  );
}

/** What is computed from the outputs, and often has a simpler description than they do. */
export function asidesOf(
  subjects: readonly Expression[],
  inputs: readonly Expression[],
  freeSlot: number,
): Expression[] {
  const own = subjects
    .filter((view) => !isUseOf(view, W.characters, W.length, W.mapSize, W.setSize))
    .slice(0, 6);
  const lists = own.filter(elementOf);
  const numbers = own.filter(({ shape }) => shape.kind === 'number');
  const callbacks = inputs.filter(({ shape }) => shape.kind === 'function');
  const sequences = inputs.filter((view) => !isUseOf(view, W.characters));
  const ordered = lists.filter(
    (list) => !isUseOf(list, W.items, W.keys, W.values, W.mapKeys, W.mapValues),
  );
  const ends = [...combined([W.at], ordered, [ZERO]), ...combined([W.last], ordered)];
  const places = inputs.filter(
    ({ shape, cost, uses }) => shape.kind === 'number' && cost === 1 && uses === Use.input,
  );
  return [
    ...combined([W.flat, W.sum, W.product], lists),
    ...ends,
    ...combined([W.length], ends),
    ...lists.slice(0, 1).flatMap((first) => combined([W.joined], [first], lists.slice(1))),
    ...combined([W.at], sequences, numbers),
    ...combined([W.get, W.mapGet], inputs, own),
    ...combined([W.at], ordered.slice(0, 1), places.slice(0, 2)),
    ...numbers.slice(0, 1).flatMap((number) => combined([W.times], [number], [{ ...number }])),
    ...own.flatMap((view) => callsOn(callbacks, view, [])),
    ...own.flatMap((view) => appliedTo(view, [W.lower, W.trim])),
    ...lettersOf(own),
    ...lists.flatMap((list) => {
      const bound = boundOver(elementOf(list) as Expression['shape'], freeSlot);
      const keys = callsOn(callbacks, bound.element, []).filter(
        ({ shape }) => shape.kind !== 'boolean',
      );
      return keys.flatMap((key) => tryApply(W.map, [list, key], bound) ?? []);
    }),
  ];
}

/** What is left of a string when case and punctuation are ignored. */
export function lettersOf(views: readonly Expression[]): Expression[] {
  return combined([W.replace], combined([W.lower], views), [LETTERS], [constant('')]).map((one) =>
    priced(one, 4),
  );
}
