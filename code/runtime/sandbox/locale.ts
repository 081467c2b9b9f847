const LOCALE = 'en-US';

type Locales = string | string[];
type Method = (self: string, args: readonly unknown[]) => string | number;

const localesIn = (given: unknown): Locales => (given ?? LOCALE) as Locales;
const optionsIn = (given: unknown): object => ({ ...(given as object) });
const ofDate =
  (name: 'toLocaleString' | 'toLocaleDateString' | 'toLocaleTimeString'): Method =>
  (self, [locales, options]) =>
    new Date(Number(self))[name](localesIn(locales), optionsIn(options));

const METHODS = new Map<string, Method>([
  [
    'String.localeCompare',
    (self, [other, locales, options]) =>
      self.localeCompare(`${other}`, localesIn(locales), options ? optionsIn(options) : undefined),
  ],
  [
    'Number.toLocaleString',
    (self, [locales, options]) =>
      Number(self).toLocaleString(localesIn(locales), options ? optionsIn(options) : undefined),
  ],
  ['Date.toLocaleString', ofDate('toLocaleString')],
  ['Date.toLocaleDateString', ofDate('toLocaleDateString')],
  ['Date.toLocaleTimeString', ofDate('toLocaleTimeString')],
]);

/** What Node's own method gives, in a fixed locale unless one is named. `null` if it throws. */
export function localised(method: string, self: string, args: readonly unknown[]): unknown {
  try {
    return METHODS.get(method)?.(self, args) ?? null;
  } catch {
    return null;
  }
}
