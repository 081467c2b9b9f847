const LOCALE = 'en-US';
const OF_DATE = ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'] as const;

/** What Node's own method gives, in a fixed locale unless one is named. `null` if it throws. */
export function localised(method: string, self: string, args: readonly unknown[]): unknown {
  const isComparison = method === 'String.localeCompare';
  const [named, given] = isComparison ? args.slice(1) : args;
  const [locales, options] = [(named ?? LOCALE) as string, given ? { ...given } : undefined];
  try {
    if (isComparison) return self.localeCompare(`${args[0]}`, locales, options);
    if (method === 'Number.toLocaleString') return Number(self).toLocaleString(locales, options);
    const name = OF_DATE.find((one) => method === `Date.${one}`);
    return name ? new Date(Number(self))[name](locales, options) : null;
  } catch {
    return null;
  }
}
