import type { Random } from '../../../search/random.js';
import type { Draw } from './draw.js';
import { sizeOf } from './index.js';
import type { BuiltinKind } from './kind.js';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
/** The first is no leap year by the rule of 100, and the second is one by the rule of 400. */
const CENTURIES = [2100, 2000, 1900];

/** The dates of each call so far, which its others are often near. */
const earlierTimes = new WeakMap<Draw, number[]>();

export const date: BuiltinKind<Date, number> = {
  name: 'Date',
  is: (value) => value instanceof Date,
  encode: (when) => when.getTime(),
  decode: (time) => new Date(time),
  generate(draw) {
    const { random } = draw;
    const earlier = earlierTimes.get(draw) ?? [];
    const isNear = earlier.length > 0 && random.chance(0.65);
    const time = isNear ? near(random.pick(earlier), random) : dayFor(draw) + timeOfDay(random);
    earlierTimes.set(draw, [...earlier, time]);
    return new Date(time);
  },
  mutate: (when, { random }) => new Date(near(+when || 0, random)),
  *shrink(when) {
    const time = +when || 0;
    for (const unit of [DAY, HOUR, 1000]) yield new Date(Math.floor(time / unit) * unit);
    const moved = new Date(time);
    for (const year of [2000, 2001]) yield new Date(moved.setUTCFullYear(year));
    yield new Date(Date.UTC(2000, 0));
  },
  perturb: (when, random) => new Date(+when + random.pick([1, -1, DAY, -DAY])),
  fastCheck: ({ fc }) =>
    `${fc}.date({ min: new Date('1900'), max: new Date('2100'), noInvalidDate: true })`,
  size: (when) => sizeOf((+when - Date.UTC(2000, 0)) / DAY || 0) / 4,
  keyCode: 'String(+v)',
  show: (when) => `new Date(${when.toJSON() ? `"${when.toJSON()}"` : 'NaN'})`,
  assumption: 'Local time is UTC.',
};

/** Often at the turn of a month or a year, or at the end of February. */
function dayFor({ random, scale }: Draw): number {
  const spread = Math.round(3 + 60 * scale);
  const year = random.chance(0.04)
    ? random.pick(CENTURIES)
    : 2020 + random.between(-spread, spread);
  const month = random.between(0, 11);
  const choice = random.fraction();
  if (choice < 0.08) return Date.UTC(year - (year % 4), 1, 29);
  if (choice < 0.16) return Date.UTC(year, random.pick([0, 2]), random.between(-2, 3));
  if (choice < 0.45) return Date.UTC(year, month, random.pick([1, 1, 0, 0, 0, -1]));
  return Date.UTC(year, month, random.between(1, 31));
}

function timeOfDay(random: Random): number {
  const onTheClock = random.between(0, 23) * HOUR + random.pick([0, 0, 30, 59]) * MINUTE;
  return random.pick([0, 0, 0, DAY - 1, 12 * HOUR, onTheClock, random.between(0, DAY - 1)]);
}

/** The same instant, another time of its day, or some units of the clock or the calendar away. */
function near(time: number, random: Random): number {
  const count = random.pick([1, -1, random.between(-7, 7), random.between(-60, 60)]);
  const when = new Date(time);
  const choice = random.fraction();
  if (choice < 0.1) return time;
  if (choice < 0.22) return when.setUTCHours(0, 0, 0, timeOfDay(random));
  if (choice < 0.34) return when.setUTCMonth(when.getUTCMonth() + count);
  if (choice < 0.4) return when.setUTCFullYear(when.getUTCFullYear() + count);
  const moved = time + count * random.pick([1, 1000, MINUTE, HOUR, DAY, DAY, DAY, 7 * DAY]);
  return choice < 0.55 ? new Date(moved).setUTCHours(0, 0, 0, timeOfDay(random)) : moved;
}
