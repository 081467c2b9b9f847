// The format of a string: the text that all its values share, around the numbers that vary.
import { escapeRegExp } from '../../../language/regexp.js';

const LEAST_VALUES = 12;
const LONGEST_FORMAT = 70;
/** A minus that follows a digit or a letter is a separator. */
const WHOLE = /((?:(?<!\w)-)?\d+)/;
const DECIMAL = /((?:(?<!\w)-)?\d+(?:\.\d+)?(?:e[-+]\d+)?)/;
const HEXADECIMAL = /([0-9a-f]+)/;

/** A pattern that all the values match, if they differ only in their numbers. */
export function formatOf(values: readonly string[]): RegExp | undefined {
  const texts = [...new Set(values)];
  if (texts.length < LEAST_VALUES) return undefined;
  for (const number of [WHOLE, DECIMAL, HEXADECIMAL]) {
    const rows = texts.map((text) => text.split(number));
    const [first] = rows;
    const isAlike = (row: readonly string[]) =>
      row.length === first.length && row.every((piece, i) => i % 2 === 1 || piece === first[i]);
    if (!rows.every(isAlike)) continue;
    // One numeral is described by its length and its alphabet.
    if (first.length === 3 && first[0] + first[2] === '' && number === HEXADECIMAL) break;
    const columns = first.map((_, i) => [...new Set(rows.map((row) => row[i]))]);
    const source = columns
      .map((column, i) => (i % 2 ? patternOf(column, number) : escapeRegExp(column[0])))
      .join('');
    return source.length <= LONGEST_FORMAT ? new RegExp(`^${source}$`) : undefined;
  }
  return undefined;
}

function patternOf(numerals: readonly string[], number: RegExp): string {
  const [{ length }] = numerals;
  const has = (pattern: RegExp) => numerals.some((one) => pattern.test(one));
  // Only leading zeros show that a width is meant.
  const width = has(/^0./) && numerals.every((one) => one.length === length) ? `{${length}}` : '+';
  if (number === HEXADECIMAL) return `[0-9a-f]${width}`;
  if (has(/[.e]/)) return String.raw`-?\d[\d.e+-]*`;
  return has(/^-/) ? String.raw`-?\d+` : String.raw`\d${width}`;
}
