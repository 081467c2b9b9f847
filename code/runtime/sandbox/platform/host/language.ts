// What V8 computes otherwise than QuickJS. Code calls these in tight loops, so they skip the bridge.
import type { HostMath } from '../../engine.js';

/** Their last bits depend on the engine's library. */
export const INEXACT_MATH =
  `acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 hypot log
  log10 log1p log2 pow sin sinh tan tanh`.split(/\s+/);

export const hostMath: HostMath = (index, x, y) => Math[INEXACT_MATH[index] as 'pow'](x, y);

const MOST_ARGUMENTS = 10_000;

const OTHERS: Record<string, (...args: string[]) => number | string> = {
  hypot: (...sides) => Math.hypot(...sides.map(Number)),
  parseDate: (text) => Date.parse(text),
  parseInt: (text, radix) => Number.parseInt(text, Number(radix)),
  toRadix: (value, radix) => Number(value).toString(Number(radix)),
  jsonError(text) {
    try {
      JSON.parse(text);
      return '';
    } catch (error) {
      return (error as Error).message;
    }
  },
};

/** Numbers pass as texts, in both directions. */
export function computeAsV8(name: string, args: readonly string[]): string {
  if (!Array.isArray(args) || args.length > MOST_ARGUMENTS) throw new RangeError('out of memory');
  return Object.hasOwn(OTHERS, name) ? `${OTHERS[name](...args.map(String))}` : '';
}
