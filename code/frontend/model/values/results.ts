import { quoted } from '../../../../language/errors.js';
import type { Sexp } from '../../../../language/print/sexp.js';
import type { Reason } from '../logic/code.js';
import { not } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { fieldOf, fits, homeOf, inheritedIn } from '../types/join.js';
import {
  admitsUndefined,
  HOLE,
  NEVER,
  plainIn,
  type Type,
  type TypeTable,
  type TypeVariant,
} from '../types/types.js';
import { cast, convert } from './conversions.js';
import { whole } from './numbers.js';
import { classOf, keysOf } from './records.js';
import { hasForm } from './variants.js';

/** A call that returns `undefined`, `null` or `NaN` against its type ends as `mistyped` says. */
export function asResult(given: SymValue, type: Type, mistyped: Reason, path: Path): SymValue {
  const { types, shapes } = path.unit;
  const value = path.share(whole(given, path));
  const needTyped = (test: Sexp): void => {
    // Such a call does not throw, so a proof that passes over it has to say so.
    if (mistyped === 'throw' && !path.knows(test)) path.unit.assumptions.add('typed');
    path.need(test, mistyped);
  };
  const isOutside = hasForm(
    value,
    path,
    ({ variant }) => isNothing(variant) && !homeOf(variant, type, types),
  );
  needTyped(not(isOutside));
  if (value.type.kind !== 'union' && !cast(value, type, path).term)
    path.refuse(
      `this returns ${shapes.show(value.type)}, but its type says ${shapes.show(type)}`,
      'sort',
    );
  if (!value.present && isOnlyMistyped(value.type, type, types))
    needTyped(cast(value, type, path).test);
  return convertWhole(value, type, path);
}

/** Whether a list can miss the type only by elements that are missing, `null` or `NaN`. */
function isOnlyMistyped(from: Type, to: Type, types: TypeTable): boolean {
  if (from.kind !== 'array' || to.kind !== 'array') return false;
  return types.variantsOf(from.element).every((variant) => {
    if (homeOf(variant, to.element, types)) return true;
    if (variant === HOLE) return !admitsUndefined(to.element);
    return isNothing(variant) || isOnlyMistyped(plainIn(variant) ?? NEVER, to.element, types);
  });
}

function isNothing({ form, constant }: TypeVariant): boolean {
  return form === 'constant' && (constant == null || Number.isNaN(constant));
}

/** `convert`, for a value that leaves the function: its receiver sees every property that it has. */
export function convertWhole(value: SymValue, type: Type, path: Path): SymValue {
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
  const lostIn = (variant: TypeVariant, target: TypeVariant): string[] => {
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
    const isPrivate = (key: string): boolean => key.startsWith('#') && !!classOf(variant, path);
    const members = (classOf(variant, path)?.members ?? []).filter((member) => 'body' in member);
    const inherited = members.flatMap(({ name }) => (name && 'text' in name ? [name.text] : []));
    return [
      ...given.filter((key) => !unit.classes.has(key) && isPrivate(key) === kept.includes(key)),
      ...[...inherited, ...inheritedIn(variant)].filter(
        (key) => kept.includes(key) && !given.includes(key),
      ),
      ...deeper,
    ];
  };
  return types
    .variantsOf(from)
    .filter((variant) => !homeOf(variant, to, types))
    .flatMap((variant) => types.variantsOf(to).flatMap((target) => lostIn(variant, target)))
    .at(0);
}
