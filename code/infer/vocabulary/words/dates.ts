import { DATE } from '../../../frontend/signature/shape.js';
import { exactly, num, str } from '../types.js';
import { MISSING, type Word, word } from '../word.js';

const date = exactly<Date>(DATE);

/** The sandbox's time zone is UTC, and a test's may not be, so there are no words for local time. */
function reading(
  name: 'getTime' | `getUTC${'FullYear' | 'Month' | 'Date' | 'Day' | 'Hours' | 'Minutes'}`,
  cost?: number,
): Word {
  return word([date], num, (when) => when[name](), { text: `{0}.${name}()`, cost });
}

export const DATES = {
  time: reading('getTime', 0.25),
  year: reading('getUTCFullYear', 1),
  month: reading('getUTCMonth', 1),
  dayOfMonth: reading('getUTCDate', 1),
  dayOfWeek: reading('getUTCDay', 1),
  hours: reading('getUTCHours'),
  minutes: reading('getUTCMinutes'),
  isoText: word([date], str, (when) => (Number.isNaN(+when) ? MISSING : when.toISOString()), {
    text: '{0}.toISOString()',
  }),
};
