// What a template is, and the helpers that templates are written with.
import type { Shape } from '../../frontend/signature/shape.js';
import type { Hints } from '../hints.js';
import {
  type BoundNames,
  boundOver,
  constant,
  type Expression,
  IllTypedError,
  isUseOf,
  priced,
  tryApply,
  type WordApplication,
} from '../vocabulary/expression.js';
import { callWords } from '../vocabulary/scope.js';
import { SIZES, W } from '../vocabulary/table.js';
import { isNumeric, isSequence, sameType } from '../vocabulary/types.js';
import type { Word } from '../vocabulary/word.js';

/** Templates by name. Each gives its instances, which are guesses: the search tests every one. */
export type Templates<Given> = Record<string, (given: Given) => readonly Expression[]>;

/** A template has no instance for operands of a type that its words do not take. */
export function instances<Given>(templates: Templates<Given>, given: Given): Expression[] {
  return Object.values(templates).flatMap((template) => {
    try {
      return template(given);
    } catch (error) {
      if (error instanceof IllTypedError) return [];
      throw error;
    }
  });
}

export const [ZERO, ONE, TWO] = [0, 1, 2].map((n) => constant(n));

/** The variables that a template may name, sorted by type. Its quantifiers bind `freeSlot`. */
export function operandsOf(all: readonly Expression[], hints: Hints, freeSlot: number) {
  const values = all.filter((one) => !isUseOf(one, W.characters));
  return {
    all,
    hints,
    freeSlot,
    /** Without the lengths and sizes. */
    numbers: all.filter((one) => isNumeric(one.shape) && !isUseOf(one, ...SIZES)),
    /** Arrays and strings. */
    sequences: values.filter(({ shape }) => isSequence(shape)),
    arrays: values.filter(isList),
    /** Arrays, and the characters of strings. */
    lists: all.filter(isList),
    callbacks: all.filter(({ shape }) => shape.kind === 'function'),
  };
}

export type Operands = Readonly<ReturnType<typeof operandsOf>>;

export function isList({ shape }: Expression): boolean {
  return shape.kind === 'array';
}

export function isCondition({ shape }: Expression): boolean {
  return shape.kind === 'boolean';
}

export function isNumber({ shape }: Expression): boolean {
  return shape.kind === 'number';
}

/** Each word on each choice of different operands, one from each list, where the types fit. */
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

/** An idiom reads more easily than its size suggests, so it is given a cost of its own. */
export function costing<E extends Expression>(cost: number, terms: readonly E[]): E[] {
  return terms.map((term) => priced(term, cost));
}

/** The variables of a quantifier over the list. */
export function boundIn({ shape }: Expression, slot: number): BoundNames {
  return boundOver((shape as Shape & { kind: 'array' }).element, slot);
}

/** A word that binds, over each list and with each body that fits. */
export function quantified(
  word: Word,
  lists: readonly Expression[],
  slot: number,
  bodies: (bound: BoundNames, list: Expression) => readonly Expression[],
): WordApplication[] {
  return lists.flatMap((list) => {
    const bound = boundIn(list, slot);
    return bodies(bound, list).flatMap((body) => tryApply(word, [list, body], bound) ?? []);
  });
}

/** Each callback on `first`, and on those of `others` that fit its further parameters. */
export function callsOn(
  callbacks: readonly Expression[],
  first: Expression,
  others: readonly Expression[] = [],
): WordApplication[] {
  return callbacks.flatMap((callback) => {
    const [word] = callback.shape.kind === 'function' ? callWords(callback.shape, false) : [];
    if (!word) return [];
    const rest = word.takes
      .slice(2)
      .map((type) => others.find(({ shape }) => sameType(shape, type.shape({}))));
    return (
      (rest.every((arg) => arg !== undefined) && tryApply(word, [callback, first, ...rest])) || []
    );
  });
}
