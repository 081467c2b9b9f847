import { BIGINT, optionsOf } from '../../../frontend/signature/shape.js';
import {
  type BoundNames,
  type ConstantTerm,
  constant,
  type Expression,
  tryApply,
  type WordApplication,
} from '../expression.js';
import { appliedTo, ownWords } from '../scope.js';
import { W } from '../table.js';
import { CHARACTER } from '../types.js';
import type { Word } from '../word.js';

const COERCIONS = [W.characters, W.string, W.items, W.mapKeys, W.keys];

/** The expression, and then what else it may stand for, such as a string for its characters. */
export function readingsOf(
  expression: Expression,
  peers: readonly Expression[] = [],
): Expression[] {
  const narrowed = [expression, ...appliedTo(expression, ownWords(expression.shape).narrowings)];
  const readings = [...narrowed, ...narrowed.flatMap((one) => appliedTo(one, COERCIONS))];
  if (expression.kind !== 'constant') return readings;
  const { value } = expression;
  if (typeof value === 'string' && value.length === 1) readings.push(constant(value, CHARACTER));
  if (Number.isSafeInteger(value)) readings.push(constant(BigInt(value as number), BIGINT));
  if (!Array.isArray(value)) return readings;
  const others = peers.filter((peer) => peer !== expression).flatMap((peer) => readingsOf(peer));
  const shapes = others.flatMap(({ shape }) =>
    shape.kind === 'array' ? [shape, shape.element] : [],
  );
  return [
    ...readings,
    ...shapes.filter(({ kind }) => kind === 'array').map((shape) => constant(value, shape)),
  ];
}

export interface Fit {
  readonly expression: WordApplication;
  /** How far the operands are from what was written. */
  readonly distance: number;
}

/** `result = 3` is false of `null`, where a comparison of numbers would have no value. */
function comparedWhole(word: Word, args: readonly Expression[]): WordApplication | undefined {
  const union = args.find(({ shape }) => shape.kind === 'union')?.shape;
  if (!union || (word !== W.equal && word !== W.unequal)) return undefined;
  const isOption = (arg: Expression): arg is ConstantTerm =>
    arg.kind === 'constant' && optionsOf(union).includes(arg.shape);
  return tryApply(
    word,
    args.map((arg) => (isOption(arg) ? constant(arg.value, union) : arg)),
  );
}

/** The application of the word to the readings of its operands that are nearest to them. */
export function fitted(
  word: Word,
  args: readonly Expression[],
  bound?: BoundNames,
): Fit | undefined {
  const plain = tryApply(word, args, bound) ?? comparedWhole(word, args);
  if (plain || args.length > 4) return plain && { expression: plain, distance: 0 };
  const isTest = [W.not, W.and, W.or, W.choice, W.every, W.some, W.filter].includes(word);
  const options = args.map((arg) => [
    ...readingsOf(arg, args),
    ...(isTest ? appliedTo(arg, [W.truthy]) : []),
  ]);
  const choices = options.reduce<{ chosen: Expression[]; distance: number }[]>(
    (partial, readings) =>
      partial.flatMap(({ chosen, distance }) =>
        readings.map((reading, i) => ({ chosen: [...chosen, reading], distance: distance + i })),
      ),
    [{ chosen: [], distance: 0 }],
  );
  for (const { chosen, distance } of choices.sort((a, b) => a.distance - b.distance)) {
    const expression = tryApply(word, chosen, bound);
    if (expression) return { expression, distance };
  }
  return undefined;
}
