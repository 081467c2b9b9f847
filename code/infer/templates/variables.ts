import { isBuiltin } from '../../frontend/signature/shape.js';
import type { Hints } from '../hints.js';
import type { RowTable } from '../search/table.js';
import { constant, type Expression, isAlike, isUseOf, priced } from '../vocabulary/expression.js';
import { appliedTo, ownWords } from '../vocabulary/scope.js';
import { CONTENTS, SIZES, W } from '../vocabulary/table.js';
import { CHARACTER } from '../vocabulary/types.js';
import { MISSING, type Word } from '../vocabulary/word.js';
import { isNames, isPatchy } from '../vocabulary/words/options.js';
import { combined, costing, isList, ONE, TWO, ZERO } from './template.js';

const DEEPEST = 3;
const MOST_VARIABLES = 40;
const LONGEST_FIXED = 4;

/** A value and its derived variables, as in Daikon: its parts, its contents and its size. */
export function variablesOf(root: Expression): Expression[] {
  const depths = new Map([[root, 0]]);
  for (const [one, depth] of depths) {
    if (depth === DEEPEST || depths.size > MOST_VARIABLES) continue;
    const { parts, narrowings, measures } = ownWords(one.shape);
    const isWhole = (word: Word) =>
      !isNames(one.shape) &&
      !isPatchy(one.shape) &&
      !['record', 'tuple'].includes(word.gives.shape({}).kind);
    const sizes = isUseOf(one, W.characters, ...CONTENTS) && one.word !== W.keys ? [] : SIZES;
    const inner = measures.length > 0 ? measures : [...parts, ...narrowings.filter(isWhole)];
    for (const next of appliedTo(one, [...inner, W.characters, ...CONTENTS, ...sizes, W.time]))
      depths.set(next, depth + Number(next.word.text !== '{0}'));
  }
  return [...depths.keys()];
}

/** What facts are about: an output's variables, with the items of a list whose length is fixed. */
export function subjectsOf(output: Expression, table: RowTable): Expression[] {
  return variablesOf(output).flatMap((one) => {
    const places = Array.from({ length: fixedLength(one, table) ?? 0 }, (_, i) => constant(i));
    const items = costing(one.cost + 0.25, combined([W.at], [one], places));
    return [one, ...items.flatMap(variablesOf)];
  });
}

/** The length of a short list, if it is the same on every row. */
export function fixedLength(list: Expression, table: RowTable): number | undefined {
  const values = isList(list) ? table.column(list) : [];
  const lengths = new Set(values.flatMap((xs) => (xs === MISSING ? [] : (xs as unknown[]).length)));
  const [length] = lengths;
  return lengths.size === 1 && length <= LONGEST_FIXED ? length : undefined;
}

/** The usual constants and the code's own, of the types that occur among the variables. */
export function constantsFor(variables: readonly Expression[], hints: Hints): Expression[] {
  const has = (kind: string) =>
    variables.some(
      ({ shape }) => shape.kind === kind || (shape.kind === 'array' && shape.element.kind === kind),
    );
  const usual = [
    ZERO,
    ONE,
    priced(TWO, 1.1),
    priced(constant(-1), 1.1),
    ...(has('bigint') ? [0n, 1n, 2n].map((n) => constant(n)) : []),
    ...(has('string') ? [constant(''), constant(' '), constant(' ', CHARACTER)] : []),
    ...variables
      .filter((one) => isList(one) && !isUseOf(one, W.characters))
      .map(({ shape }) => constant([], shape)),
  ];
  const own = hints.constants
    .filter(
      ({ shape }) =>
        shape.kind === 'number' || has(isBuiltin(shape, 'RegExp') ? 'string' : shape.kind),
    )
    .filter((one) => !usual.some((other) => isAlike(one, other) && one.shape === other.shape));
  return [...usual, ...own];
}

/** The fields of a record, and of the records in it. */
export function fieldsOf(record: Expression): Expression[] {
  const own = (whole: Expression) => appliedTo(whole, ownWords(whole.shape).parts);
  const fields = own(record);
  return [...fields, ...fields.flatMap(own)].slice(0, MOST_VARIABLES);
}
