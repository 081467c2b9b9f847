import { apply, constant, type Expression, priced } from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { combined, costing, isNumber, ONE, type Operands, type Templates } from './template.js';

const [MINUTE, HOUR, DAY, WEEK] = [1, 60, 24 * 60, 7 * 24 * 60].map((n) => constant(n * 60_000));
const FIELDS = [W.year, W.month, W.dayOfMonth, W.dayOfWeek, W.hours, W.minutes];

/** The calendar fields of each date. */
export function calendarFields(variables: readonly Expression[]): Expression[] {
  return combined(FIELDS, variables);
}

/** Terms over the dates among the inputs. Times are in milliseconds. */
export const CALENDAR: Templates<Operands> = {
  calendarField: ({ all }) => calendarFields(datesAmong(all)),
  /** The first and the last moment of a date's minute, hour or day. */
  truncatedTime: ({ all }) =>
    timesAmong(all).flatMap((time) =>
      [MINUTE, HOUR, DAY].flatMap((unit) => {
        const start = apply(W.times, apply(W.floorQuotient, time, unit), unit);
        const rest = constant((unit.value as number) - 1);
        return [priced(start, 4), priced(apply(W.plus, start, rest), 5)];
      }),
    ),
  shiftedTime({ all, numbers }) {
    const counts = [
      ...numbers.filter((one) => one.kind === 'name' && isNumber(one)).slice(0, 2),
      ONE,
    ];
    const spans = counts.flatMap((count) =>
      [MINUTE, HOUR, DAY, WEEK].map((unit) => (count === ONE ? unit : apply(W.times, count, unit))),
    );
    return costing(4, combined([W.plus, W.minus], timesAmong(all), spans));
  },
  /** In whole units that have passed. */
  elapsedTime({ all }) {
    const times = timesAmong(all);
    const spans = combined([W.minus], times, times);
    return costing(5, combined([W.truncQuotient], spans, [MINUTE, HOUR, DAY, WEEK]));
  },
  /** In the days, months or years of the calendar that have begun, and whether that is none. */
  calendarDifference({ all }) {
    const [a, b] = datesAmong(all).map((date) => [
      apply(W.floorQuotient, apply(W.time, date), DAY),
      apply(W.plus, apply(W.times, constant(12), apply(W.year, date)), apply(W.month, date)),
      apply(W.year, date),
    ]);
    const pairs = b ? a.map((one, i) => [one, b[i]]) : [];
    return costing(
      5,
      pairs.flatMap((pair) => [...combined([W.minus], pair, pair), apply(W.equal, ...pair)]),
    );
  },
};

/** That a difference of two dates is at most one of the code's numbers. */
export function spanLimits(inputs: Operands): Expression[] {
  const spans = [CALENDAR.elapsedTime, CALENDAR.calendarDifference].flatMap((one) => one(inputs));
  return costing(5, combined([W.atMost], spans, inputs.hints.constants.filter(isNumber)));
}

function timesAmong(variables: readonly Expression[]) {
  return combined([W.time], variables).slice(0, 2);
}

function datesAmong(variables: readonly Expression[]): Expression[] {
  return timesAmong(variables).map(({ args: [date] }) => date);
}
