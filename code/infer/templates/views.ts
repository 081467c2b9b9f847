import {
  constant,
  type Expression,
  tryApply,
  type WordApplication,
} from '../vocabulary/expression.js';
import { appliedTo, callWords, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { sameType } from '../vocabulary/types.js';
import type { Word } from '../vocabulary/word.js';
import { isNames, isPatchy } from '../vocabulary/words/options.js';

const DEEPEST = 3;
const MOST_VIEWS = 40;
const CONTENTS = [W.characters, W.items, W.mapKeys, W.mapValues, W.keys, W.values];

/** A value, and what can be read off it at a glance: its parts, its contents and its length. */
export function viewsOf(root: Expression): Expression[] {
  const views = [root];
  const depths = new Map([[root, 0]]);
  for (const view of views) {
    const depth = depths.get(view) as number;
    if (depth === DEEPEST || views.length > MOST_VIEWS) continue;
    const { parts, narrowings, measures } = ownWords(view.shape);
    const isWhole = (word: Word) =>
      !isNames(view.shape) &&
      !isPatchy(view.shape) &&
      !['record', 'tuple'].includes(word.gives.shape({}).kind);
    const isContent = view.kind === 'application' && CONTENTS.includes(view.word);
    const sizes = isContent && view.word !== W.keys ? [] : [W.length, W.setSize, W.mapSize];
    const inner = measures.length > 0 ? measures : [...parts, ...narrowings.filter(isWhole)];
    for (const next of appliedTo(view, [...inner, ...CONTENTS, ...sizes, W.time])) {
      views.push(next);
      depths.set(next, depth + Number(next.word.text !== '{0}'));
    }
  }
  return views;
}

export function elementOf({ shape }: Expression) {
  return shape.kind === 'array' ? shape.element : undefined;
}

/** The word on each choice of one operand from each list, where it fits. */
export function combined(
  words: readonly Word[],
  ...lists: (readonly Expression[])[]
): WordApplication[] {
  const choices = lists.reduce<Expression[][]>(
    (partial, list) =>
      partial.flatMap((chosen) =>
        list.filter((next) => !chosen.includes(next)).map((next) => [...chosen, next]),
      ),
    [[]],
  );
  return words.flatMap((word) => choices.flatMap((args) => tryApply(word, args) ?? []));
}

/** Each callback on `first`, and on those of `others` that fit its further parameters. */
export function callsOn(
  callbacks: readonly Expression[],
  first: Expression,
  others: readonly Expression[],
): WordApplication[] {
  return callbacks.flatMap((callback) => {
    if (callback.shape.kind !== 'function') return [];
    const [word] = callWords(callback.shape, false);
    if (!word) return [];
    const rest = word.takes
      .slice(2)
      .map((type) => others.find(({ shape }) => sameType(shape, type.shape({}))));
    return (
      (rest.every((arg) => arg !== undefined) && tryApply(word, [callback, first, ...rest])) || []
    );
  });
}

export const [ZERO, ONE, TWO] = [0, 1, 2].map((n) => constant(n));
