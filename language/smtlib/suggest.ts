import { closest, distance } from 'fastest-levenshtein';
import { clipped, quoted } from '../errors.js';

/** The end of a message that offers the nearest of `names`, if one is near. */
export function didYouMean(name: string, names: readonly string[]): string {
  if (names.length === 0 || name.length > 60) return '';
  const nearest = closest(name, names);
  const isNear = distance(name.toLowerCase(), nearest.toLowerCase()) <= name.length / 3;
  return isNear ? `; did you mean ${quoted(nearest)}?` : '';
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 12).map((name) => clipped(name));
  return [...shown, ...(names.length > shown.length ? ['…'] : [])].join(', ');
}
