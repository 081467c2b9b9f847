import { quoted } from '../../../../language/errors.js';
import type { Path } from '../state/path.js';
import type { Value } from '../state/value.js';
import { fieldOf, fits, homeOf } from '../types/join.js';
import { plainIn, type Type, type Variant } from '../types/types.js';
import { cast, convert } from './conversions.js';
import { classOf, keysOf } from './records.js';

/** `convert`, for a value that leaves the function: its receiver sees every property that it has. */
export function convertWhole(value: Value, type: Type, path: Path): Value {
  const key = lostProperty(value.type, type, path, new Set());
  if (key !== undefined)
    path.refuse(`an object here has ${quoted(key)} as a getter, or beyond its declared properties`);
  return convert(value, type, path);
}

function lostProperty(from: Type, to: Type, path: Path, seen: Set<string>): string | undefined {
  const { unit } = path;
  const { types } = unit;
  const pair = `${types.idOf(from)} ${types.idOf(to)}`;
  if (seen.has(pair) || fits(from, to, types)) return undefined;
  seen.add(pair);
  const inside = (ours: Type, theirs: Type | undefined): string[] => {
    const key = theirs && lostProperty(ours, theirs, path, seen);
    return key === undefined ? [] : [key];
  };
  const lostIn = (variant: Variant, target: Variant): string[] => {
    const [ours, theirs] = [variant, target].map((one) => {
      const plain = plainIn(one);
      return plain && 'element' in plain ? plain.element : undefined;
    });
    if (ours)
      return theirs ? inside(ours, theirs) : target.fields.flatMap((to) => inside(ours, to.type));
    if (variant.form !== 'object' && variant.form !== 'tuple') return [];
    const deeper = variant.fields.flatMap(({ name, type }) =>
      inside(type, theirs ?? fieldOf(target, name)),
    );
    if (variant.form !== 'object' || target.form !== 'object') return deeper;
    const type = types.unionOf([variant]);
    const sample = { term: unit.local('sample', type), type };
    if (!cast(sample, types.unionOf([target]), { unit }).term) return [];
    const [given, kept] = [keysOf(variant), keysOf(target)];
    const isVisible = (key: string): boolean => !unit.classes.has(key) && !key.startsWith('#');
    const members = (classOf(variant, path)?.members ?? []).filter((member) => 'body' in member);
    const inherited = members.flatMap(({ name }) => (name && 'text' in name ? [name.text] : []));
    return [
      ...given.filter((key) => isVisible(key) && !kept.includes(key)),
      ...inherited.filter((key) => kept.includes(key) && !given.includes(key)),
      ...deeper,
    ];
  };
  return types
    .variantsOf(from)
    .filter((variant) => !homeOf(variant, to, types))
    .flatMap((variant) => types.variantsOf(to).flatMap((target) => lostIn(variant, target)))
    .at(0);
}
