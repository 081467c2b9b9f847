import type { Draw } from './draw.js';
import { sizeOf } from './index.js';
import type { BuiltinKind } from './kind.js';

const DAY = 86_400_000;

/** The first date of each call, which its others are often near. */
const firstTimes = new WeakMap<Draw, number>();

export const date: BuiltinKind<Date, number> = {
  name: 'Date',
  is: (value) => value instanceof Date,
  encode: (when) => when.getTime(),
  decode: (time) => new Date(time),
  /** Often at the turn of a day, a month or a year. */
  generate(draw) {
    const { random } = draw;
    const spread = Math.round(2 + 60 * draw.scale);
    const year = 2000 + random.between(-spread, spread);
    const day = random.pick([1, 28, 29, 30, 31, random.between(1, 28), random.between(1, 28)]);
    const time = random.pick([0, 0, DAY - 1, random.between(0, DAY - 1)]);
    const fresh = Date.UTC(year, random.between(0, 11), day) + time;
    const distance = random.pick([0, 1000, 3_600_000, DAY]) * random.between(-40, 40);
    const first = firstTimes.get(draw);
    if (first === undefined) firstTimes.set(draw, fresh);
    return new Date(first !== undefined && random.chance(0.5) ? first + distance : fresh);
  },
  perturb: (when, random) => new Date(+when + random.pick([1, -1, DAY, -DAY])),
  fastCheck: ({ fc }) => `${fc}.date({ noInvalidDate: true })`,
  size: (when) => sizeOf((+when - Date.UTC(2000, 0)) / DAY || 0) / 4,
  keyCode: 'String(+v)',
  show: (when) => `new Date(${when.toJSON() ? `"${when.toJSON()}"` : 'NaN'})`,
  assumption: 'Local time is UTC.',
};
