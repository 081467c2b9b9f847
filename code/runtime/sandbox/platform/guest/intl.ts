import type { Bridge } from './bridge.js';

/** `Intl`, and the methods of the language that are defined by it. */
export function guestIntl({
  host,
  define,
  named,
  each,
  charge,
  lacking,
}: Bridge): Record<string, unknown> {
  const STEPS_TO_MAKE = 20;
  const tags = new WeakMap<object, string>();
  const tagOf = (locale: unknown) => tags.get(locale as object) ?? locale;
  const localesOf = (given: unknown) => (Array.isArray(given) ? given.map(tagOf) : tagOf(given));
  const isObject = (value: unknown): value is object => Object(value) === value;

  /** A copy, with the inherited ones. */
  function optionsOf(given: unknown): unknown {
    if (!isObject(given)) return given;
    const options: Record<string, unknown> = {};
    for (const key in given) options[key] = given[key as never];
    return options;
  }

  function argumentsOf(name: string, method: string, args: unknown[]): unknown[] {
    if (name === 'ListFormat') return args[0] === undefined ? [] : [[...(args[0] as string[])]];
    if (name === 'DateTimeFormat' && args[0] === undefined && /^format(ToParts)?$/.test(method))
      return [Date.now()];
    const isText = /^(Collator|DisplayNames|Segmenter)$/.test(name);
    // A bound method that is given to `map` gets the whole array too.
    const used = args.slice(0, method === 'format' && name !== 'RelativeTimeFormat' ? 1 : 2);
    return used.map((arg) => (!isObject(arg) ? arg : isText ? `${arg}` : arg.valueOf()));
  }

  function segmentsOf(input: string, found: Intl.SegmentData[]) {
    const all = found.map((one) => ({ ...one, input }));
    return define(
      {},
      {
        [Symbol.iterator]: () => all.values(),
        containing: (at = 0) =>
          at >= input.length ? undefined : all.findLast(({ index }) => index <= Math.trunc(at)),
      },
    );
  }

  /** The first three are older than classes: they need no `new`, and one method of each is bound. */
  function service(name: string, methods: string, bound?: string) {
    const label = `Intl.${name}`;
    const settings = new WeakMap<object, unknown[]>();
    function Service(this: object, locales?: unknown, options?: unknown): object {
      if (!new.target && !bound) throw new TypeError(`Constructor ${label} requires 'new'`);
      const self = new.target ? this : Object.create(Service.prototype);
      const own = [name, localesOf(locales), optionsOf(options)];
      charge(STEPS_TO_MAKE);
      host(label, 'intl', ...own);
      settings.set(self, own);
      return self;
    }
    const bridged = (method: string) =>
      function (this: object, ...given: unknown[]) {
        const own = settings.get(this);
        if (!own) throw new TypeError(`Method ${label}.prototype.${method} needs a ${label}`);
        const args = method === 'resolvedOptions' ? [] : argumentsOf(name, method, given);
        const result = host(label, 'intl', ...own, method, args);
        return method === 'segment' ? segmentsOf(`${args[0]}`, result as []) : result;
      };
    define(Service.prototype, each(`${methods} resolvedOptions`.trim(), bridged));
    if (bound) {
      Object.defineProperty(Service.prototype, bound, {
        configurable: true,
        get() {
          return bridged(bound).bind(this);
        },
      });
    }
    const supportedLocalesOf = (locales: unknown) =>
      host(label, 'supportedLocales', name, localesOf(locales));
    return define(named(Service, name, label), { supportedLocalesOf });
  }

  class Locale {
    constructor(tag: unknown, options?: unknown) {
      const request = [tagOf(tag), optionsOf(options)];
      const [own, fields] = host<[string, [string, unknown][]]>(
        'Intl.Locale',
        'locale',
        ...request,
      );
      tags.set(this, own);
      define(this, Object.fromEntries(fields));
    }
    maximize() {
      return new Locale(host<string[]>('Intl.Locale', 'locale', `${this}`, {}, 'maximize')[0]);
    }
    minimize() {
      return new Locale(host<string[]>('Intl.Locale', 'locale', `${this}`, {}, 'minimize')[0]);
    }
    toString() {
      return tags.get(this);
    }
  }
  const NEWER = `getCalendars getCollations getHourCycles getNumberingSystems getTextInfo
    getTimeZones getWeekInfo`;
  define(
    Locale.prototype,
    each(
      NEWER,
      (name) =>
        function (this: Record<string, unknown>) {
          return this[name[3].toLowerCase() + name.slice(4)];
        },
    ),
  );

  const RANGES = 'formatToParts formatRange formatRangeToParts';
  const members = {
    Collator: service('Collator', '', 'compare'),
    DateTimeFormat: service('DateTimeFormat', RANGES, 'format'),
    NumberFormat: service('NumberFormat', RANGES, 'format'),
    DisplayNames: service('DisplayNames', 'of'),
    ListFormat: service('ListFormat', 'format formatToParts'),
    PluralRules: service('PluralRules', 'select selectRange'),
    RelativeTimeFormat: service('RelativeTimeFormat', 'format formatToParts'),
    Segmenter: service('Segmenter', 'segment'),
    Locale: named(Locale, 'Locale', 'Intl.Locale'),
    DurationFormat: lacking('Intl.DurationFormat', 'function'),
    getCanonicalLocales: (given: unknown) => host('Intl', 'canonicalLocales', localesOf(given)),
    supportedValuesOf: (key: unknown) => host('Intl', 'supportedValues', `${key}`),
    [Symbol.toStringTag]: 'Intl',
  };

  function localised(self: unknown, method: string, args: unknown[]): unknown {
    const [locales, options] = method === 'localeCompare' ? args.slice(1) : args;
    const own = [localesOf(locales), optionsOf(options)];
    if (method === 'localeCompare')
      return host(method, 'intl', 'Collator', ...own, 'compare', [self, `${args[0]}`]);
    if (typeof self === 'number' || typeof self === 'bigint')
      return host(method, 'intl', 'NumberFormat', ...own, 'format', [self]);
    if (typeof self === 'string') return host(method, 'localised', self, method, ...own);
    if (self instanceof Date) {
      charge(STEPS_TO_MAKE);
      return host(method, 'localised', new Date(+self), method, ...own);
    }
    const texts = Array.from(self as Date[], (item) => item?.toLocaleString(...(args as [])));
    return texts.join();
  }

  return { Intl: define({}, members), localised };
}
