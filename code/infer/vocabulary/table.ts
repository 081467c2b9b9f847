import { bool } from './types.js';
import type { Word } from './word.js';
import { ARRANGEMENTS } from './words/arrangements.js';
import { BINDERS } from './words/binders.js';
import { COLLECTIONS } from './words/collections.js';
import { DATES } from './words/dates.js';
import { DIVISIBILITY } from './words/divisibility.js';
import { LOGIC } from './words/logic.js';
import { NUMBERS } from './words/numbers.js';
import { SEQUENCES } from './words/sequences.js';
import { STATISTICS } from './words/statistics.js';
import { STRINGS } from './words/strings.js';

/** The vocabulary. Of two words that are spelled alike and fit, the earlier is read. */
export const W = {
  ...LOGIC,
  ...NUMBERS,
  ...DIVISIBILITY,
  ...SEQUENCES,
  ...STATISTICS,
  ...ARRANGEMENTS,
  ...STRINGS,
  ...COLLECTIONS,
  ...DATES,
  ...BINDERS,
};

export const WORDS: readonly Word[] = Object.values(W);

/** The words with a cost, which the search tries wherever their types fit. */
const SEARCHED = WORDS.filter(
  ({ cost, binds, takes }) => cost !== undefined && !binds && takes.length > 0,
);
export const FUNCTIONS = SEARCHED.filter(({ gives }) => gives !== bool);
export const PREDICATES = SEARCHED.filter(({ gives }) => gives === bool);

export const SIZES = [W.length, W.mapSize, W.setSize];
export const CONTENTS = [W.items, W.mapKeys, W.mapValues, W.keys, W.values];
export const BOUNDS = [W.atLeast, W.atMost, W.above, W.below];
/** The comparisons by size, and their chains. */
export const ORDERS = [...BOUNDS, W.within, W.fromAndBelow, W.aboveAndUpTo, W.between];
