import { members } from '../../../solvers/grammar/clauses/bits.js';
import type { FactContext } from '../search/context.js';
import { Table } from '../search/table.js';
import { evaluate } from '../vocabulary/evaluate.js';
import { apply, constant, type Expression, isUseOf, priced } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';
import { combined } from './views.js';

const MOST_VALUES = 12;
const MOST_CHARACTERS = 16;
/** A value that is seen less often than this is unlikely to be a limit. */
const LEAST_SIGHTINGS = 5;

/** What the outputs are seen to keep to, though the code has no constant for it. */
export function observedFacts(
  subjects: readonly Expression[],
  { table, domain }: FactContext,
): Expression[] {
  const usual = new Table(
    table.rows.filter((row) => domain.every((one) => evaluate(one, row) === true)),
  );
  const seen = (subject: Expression, where: Table) =>
    where.column(subject).filter((value) => value !== MISSING);
  return subjects.flatMap((subject) => {
    if (subject.shape.kind === 'number') return limitsOf(subject, seen(subject, table) as number[]);
    return isUseOf(subject, W.characters)
      ? alphabetOf(subject, seen(subject, usual).flat() as string[])
      : [];
  });
}

function limitsOf(subject: Expression, values: readonly number[]): Expression[] {
  const seen = [...new Set(values)].sort((a, b) => a - b);
  const isLimit = (n: number) =>
    Number.isInteger(n) &&
    Math.abs(n) > 2 &&
    values.filter((value) => value === n).length >= LEAST_SIGHTINGS;
  if (seen.length === 1)
    return isLimit(seen[0]) ? [apply(W.equal, subject, constant(seen[0]))] : [];
  const limits = [
    [W.atLeast, seen[0]],
    [W.atMost, seen[seen.length - 1]],
  ] as const;
  return seen.length > MOST_VALUES || isUseOf(subject, W.length)
    ? []
    : limits.filter(([, n]) => isLimit(n)).map(([word, n]) => apply(word, subject, constant(n)));
}

function alphabetOf(subject: Expression, characters: readonly string[]): Expression[] {
  const alphabet = [...new Set(characters)].sort().join('');
  const isClosed = alphabet.length <= MOST_CHARACTERS && characters.length >= 20 * alphabet.length;
  return alphabet && isClosed
    ? [apply(W.subset, subject, apply(W.characters, constant(alphabet)))]
    : [];
}

/** The least and the greatest that each number is on calls that return, where that is a limit. */
export function observedCases(views: readonly Expression[], table: Table): Expression[] {
  return views.flatMap((view) => {
    const values = table.column(view).filter((value) => typeof value === 'number');
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    return Number.isInteger(least) && Math.abs(least) <= 4
      ? combined([W.atLeast], [view], [priced(constant(least), 1.5)])
      : [];
  });
}

/** The least and the greatest that each number is in the table, where either may be a threshold. */
export function observedLimits(views: readonly Expression[], table: Table): Expression[] {
  return views.flatMap((view) => {
    const values = table.column(view).filter((value) => typeof value === 'number');
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const words = least === most ? [W.equal] : [W.atLeast, W.atMost];
    return words.flatMap((word, i) => {
      const limit = i === 0 ? least : most;
      return Number.isInteger(limit)
        ? combined([word], [view], [priced(constant(limit), 2.5)])
        : [];
    });
  });
}

/** The one value of a number on which a truth value differs from what it is on all others. */
export function observedExceptions(
  subjects: readonly Expression[],
  inputs: readonly Expression[],
  table: Table,
): Expression[] {
  const numbers = inputs.filter(({ kind, shape }) => kind === 'name' && shape.kind === 'number');
  return subjects
    .filter(({ shape }) => shape.kind === 'boolean')
    .flatMap((flag) =>
      numbers.flatMap((number) =>
        [true, false].flatMap((truth) => {
          const values = new Set(
            members(table.where(flag, truth)).map((row) => table.column(number)[row]),
          );
          return values.size === 1 ? apply(W.equal, number, constant([...values][0])) : [];
        }),
      ),
    );
}
