// Node's `Intl`, with en-US and UTC in place of the machine's locale and time zone.
import { type Assume, callAllowed, type HostFunction, TooCostly, Unsupported } from './function.js';

type Options = Record<string, unknown> | undefined;
type Service = {
  new (locales: unknown, options: unknown): object;
  supportedLocalesOf(locales: unknown): string[];
};

const LOCALE = 'en-US';
const SERVICES =
  /^(Collator|DisplayNames|PluralRules|Segmenter|(DateTime|List|Number|RelativeTime)Format)$/;
const METHODS = /^(format(Range)?(ToParts)?|compare|of|select(Range)?|resolvedOptions)$/;
const MOST_KEPT = 200;
/** Node 20 copies the whole text for each of its segments. */
const LONGEST_SEGMENTED = 5000;

/** Making a formatter takes a hundred times as long as using it. */
const kept = new Map<string, { made: object; hasLocale: boolean }>();

/** An object would be read as a list of any length that it claims. */
function listOf(locales: unknown): string[] {
  if (typeof locales === 'object' && locales !== null && !Array.isArray(locales))
    throw new Unsupported();
  return (Intl as unknown as Record<string, (locales: unknown) => string[]>).getCanonicalLocales(
    locales,
  );
}

function serviceOf(name: string): Service {
  if (typeof name !== 'string' || !SERVICES.test(name)) throw new Unsupported();
  return (Intl as unknown as Record<string, Service>)[name];
}

function zoned(options: Options, assume: Assume): Options {
  if (options === null || options?.timeZone !== undefined) return options;
  assume('localTime');
  return { ...options, timeZone: 'UTC' };
}

function instanceOf(name: string, locales: unknown, given: Options, assume: Assume): object {
  const options = name === 'DateTimeFormat' ? zoned(given, assume) : given;
  const key = JSON.stringify([name, [locales], options], (_, part) =>
    typeof part === 'object' ? part : `${typeof part} ${part}`,
  );
  let known = kept.get(key);
  if (!known) {
    const [Service, list] = [serviceOf(name), listOf(locales)];
    const hasLocale = Service.supportedLocalesOf(list).length > 0;
    known = { made: new Service([...list, LOCALE], options), hasLocale };
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(key, known);
  }
  if (!known.hasLocale) assume('locale');
  return known.made;
}

export const INTL = {
  intl(name: string, locales: unknown, options: Options, method?: string, args: unknown[] = []) {
    const made = instanceOf(name, locales, options, this.assume);
    if (method === undefined) return undefined;
    // Without a date it would read the real clock.
    if (name === 'DateTimeFormat' && /^format(ToParts)?$/.test(method) && args[0] === undefined)
      throw new Unsupported();
    if (method !== 'segment') return callAllowed(made, METHODS, method, args);
    const text = `${args[0]}`;
    if (text.length > LONGEST_SEGMENTED) throw new TooCostly();
    return Array.from((made as Intl.Segmenter).segment(text), (one) => ({ ...one, input: '' }));
  },
  supportedLocales: (name: string, locales: unknown) =>
    serviceOf(name).supportedLocalesOf(listOf(locales)),
  canonicalLocales: listOf,
  supportedValues: (key: 'unit') => Intl.supportedValuesOf(key),
  locale(tag: string, options: Options, method?: string) {
    const given = new Intl.Locale(tag, options);
    const locale = method ? callAllowed(given, /^(max|min)imize$/, method, []) : given;
    const names = Object.getOwnPropertyNames(Intl.Locale.prototype);
    // Later releases of Node have methods, such as `getWeekInfo`, in place of some fields.
    const fields = names.flatMap((name) => {
      const member = Reflect.get(locale as object, name);
      if (typeof member !== 'function') return [[name, member]];
      const field = name.replace(/^get(.)/, (_, first) => first.toLowerCase());
      return field === name ? [] : [[field, member.call(locale)]];
    });
    return [`${locale}`, fields];
  },
  /** `toLocaleString` and its like, of a date or a string. */
  localised(self: Date | string, method: string, locales: unknown, options: Options) {
    const list = listOf(locales);
    const isDate = typeof self !== 'string';
    if ((isDate ? Intl.DateTimeFormat.supportedLocalesOf(list) : list).length === 0)
      this.assume('locale');
    const args = [[...list, LOCALE], isDate ? zoned(options, this.assume) : undefined];
    return callAllowed(self, /^toLocale\w+$/, method, args);
  },
} satisfies Record<string, HostFunction>;
