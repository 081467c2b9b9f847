import type { Counters, GuestSetup } from '../protocol.js';
import type { V8 } from './v8.js';

/** Dates that are read and written as V8's are, follow the seeded clock, and note the use of local time. */
export function guestDates(setup: GuestSetup, meter: Counters, { replace, asV8 }: V8): void {
  const { apply, construct } = Reflect;
  const FIELDS = 'Year FullYear Month Date Hours Minutes'.replace(/\w+/g, 'get$& set$&');
  const LOCAL = `${FIELDS} getDay getTimezoneOffset toString toDateString toTimeString`;
  replace(Date.prototype, LOCAL, (self, args, original) => {
    meter[1] |= setup.flags.localTime;
    const value = apply(original, self, args);
    const hasZone = typeof value === 'string' && value.endsWith('GMT+0000');
    return hasZone ? `${value} (Coordinated Universal Time)` : value;
  });
  replace(Date, 'parse', (_, [text]) => {
    const time = +asV8('parseDate', [`${text}`]);
    const isAbsolute = /^\d{4}(-\d\d){0,2}$|\d(Z|:\d\d(\.\d+)? ?[+-]\d\d:?\d\d)$|GMT|UTC/.test(
      `${text}`,
    );
    if (!isAbsolute && !Number.isNaN(time)) meter[1] |= setup.flags.localTime;
    return time;
  });
  const { parse, now } = Date;
  globalThis.Date = new Proxy(Date, {
    apply: (target) => new target(now()).toString(),
    construct(target, args, maker) {
      if (args.length > 1) meter[1] |= setup.flags.localTime;
      else if (args.length === 0) args[0] = now();
      else if (typeof args[0] === 'string') args[0] = parse(args[0]);
      return construct(target, args, maker);
    },
  });
  Date.prototype.constructor = Date;
}
