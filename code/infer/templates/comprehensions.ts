import {
  type Expression,
  hasUseOf,
  isUseOf,
  negation,
  partsIn,
  priced,
  tryApply,
  type WordApplication,
} from '../vocabulary/expression.js';
import { usesIndex } from '../vocabulary/print/binding.js';
import { appliedTo, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import type { Word } from '../vocabulary/word.js';
import { BINDERS } from '../vocabulary/words/binders.js';
import { bodiesOver } from './bodies.js';
import { boundIn, combined, instances, ONE, type Operands, type Templates } from './template.js';

const MOST_LISTS = 4;
const MOST_FIELDS = 4;
const MOST_COMPREHENSIONS = 300;
const COMMON = [W.filter, W.map, W.countWhere, W.sumOf, W.some];
const BY_KEY = [W.distinctBy, W.minBy, W.maxBy];

export const COMPREHENSIONS: Templates<Operands> = {
  overList: (inputs) => over(inputs.lists.slice(0, MOST_LISTS), inputs),
  /** These are near to restating a loop, so they cost more than a closed form. */
  overRange(inputs) {
    const { lists, numbers } = inputs;
    const ends = lists.length === 0 && numbers.length <= 2 ? numbers : [];
    return over(combined([W.range], [ONE], [...ends, ...combined([W.minus], ends, [ONE])]), inputs)
      .filter((term) => isUseOf(term, ...COMMON))
      .map((term) => priced(term, term.cost + 5));
  },
};

/** As many as the search can afford, the likeliest first. */
export function comprehensionsOf(inputs: Operands): Expression[] {
  return instances(COMPREHENSIONS, inputs)
    .map((term) => ({ term, rarity: rarityOf(term) }))
    .sort((a, b) => a.rarity - b.rarity)
    .map(({ term }) => term)
    .slice(0, MOST_COMPREHENSIONS);
}

/** Those that ask whether a list of the inputs has some element. They make guards. */
export function searchesAmong(comprehensions: readonly Expression[]): Expression[] {
  return comprehensions.filter(
    (term) => isUseOf(term, W.some) && !isUseOf(term.args[0], W.range) && !usesIndex(term),
  );
}

function over(lists: readonly Expression[], inputs: Operands): Expression[] {
  // A body about the elements before or after this one is only for asking whether there is one.
  const restatesLoop = (term: WordApplication) =>
    usesIndex(term) &&
    hasUseOf(term, [W.take, W.drop]) &&
    !isUseOf(term, W.some, W.every, W.findIndex);
  return lists
    .flatMap((list) => withEachBinder(list, inputs))
    .filter((term) => !restatesLoop(term));
}

/** Every word that binds, with every body that it takes, and the usual second steps. */
function withEachBinder(list: Expression, inputs: Operands) {
  const bound = boundIn(list, inputs.freeSlot);
  const { conditions, images } = bodiesOver(list, bound, inputs);
  const bodies = [...conditions.flatMap((one) => [one, negation(one)]), ...images];
  const bind = (word: Word, whole: Expression, all: readonly Expression[]) =>
    all.flatMap((body) => tryApply(word, [whole, body], bound) ?? []);
  // A callback's value or a part of the element, as opposed to any sum that the code forms.
  const keys = images.filter((body) => isCall(body) || body.cost < 2);
  const made = Object.values(BINDERS).flatMap((word) =>
    bind(word, list, BY_KEY.includes(word) ? keys : bodies),
  );
  const filters = made.filter(({ word }) => word === W.filter);
  return [
    ...made,
    // The field of the element that is picked, and what a filter leaves as a list without `null`.
    ...made
      .filter((term) => isUseOf(term, W.minBy, W.maxBy, W.find))
      .flatMap((one) => appliedTo(one, ownWords(one.shape).parts.slice(0, MOST_FIELDS))),
    ...filters.flatMap((kept) => appliedTo(kept, ownWords(kept.shape).narrowings)),
    ...filters
      .filter(({ args }) => isCall(args[1]))
      .flatMap((kept) => bind(W.map, kept, images.filter(isCall))),
  ];
}

function isCall(body: Expression): boolean {
  return body.kind === 'application' && body.args[0]?.shape.kind === 'function';
}

function rarityOf(term: Expression): number {
  if (term.kind !== 'application') return term.cost;
  if (!term.bound) return rarityOf(term.args[0]);
  if (term.args[1].cost <= 4 && partsIn(term).some(isCall)) return Math.min(term.cost, 9);
  return term.cost + (isUseOf(term, ...COMMON, W.every) ? 0 : 4);
}
