import { quoted } from '../../../../language/errors.js';
import { not } from '../logic/terms.js';
import { patternIn } from '../patterns/pattern.js';
import { byAlternative } from '../state/choose.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { invoke } from '../syntax/calls.js';
import { useMember } from '../syntax/classes.js';
import { hasProperty } from '../syntax/operators.js';
import { isInteger, mayHold, STRING } from '../types/types.js';
import { noteReceiver } from '../values/callbacks.js';
import { textIn } from '../values/comparisons.js';
import { assumeSizes } from '../values/limits.js';
import { asArray, type ListValue } from '../values/lists.js';
import { keysOf, propertyOf } from '../values/records.js';
import { hasKey, notePrototype, type TableValue } from '../values/tables.js';
import { textValue } from '../values/texts.js';
import { constantValue } from '../values/variants.js';
import { ARRAY_CHANGES } from './array-changes.js';
import { ARRAY_METHODS } from './arrays.js';
import { MAP_METHODS, SET_METHODS } from './collections.js';
import { NUMBER_METHODS } from './math.js';
import { PATTERN_METHODS, SEARCHES } from './patterns.js';
import { STRING_METHODS } from './strings.js';
import { TRAVERSALS } from './traversals.js';

/** The receiver's term may be repeated. */
export type MethodRule<Self = SymValue> = (
  self: Self,
  args: readonly SymValue[],
  path: Path,
) => SymValue;
export type MethodRules<Self = SymValue> = Readonly<Record<string, MethodRule<Self>>>;

const TAKE_SPREAD = ['push', 'unshift', 'splice', 'toSpliced'];
const GROW = ['concat', 'join', 'match', 'replace', 'replaceAll', 'split'];

/** An entry of that name hides the method. Calling it throws, unless it is a function too. */
function needInherited(table: TableValue, name: string, path: Path): void {
  const { key, value } = table.type;
  notePrototype('called', path);
  if (key === STRING && (path.unit.hasEndings || mayHold(value, 'callback')))
    path.need(not(hasKey(table, constantValue(name, path.unit), path, true)), 'gap');
}

export function callMethod(
  receiver: SymValue,
  name: string,
  args: readonly SymValue[],
  outer: Path,
): SymValue {
  if (
    args.some(
      ({ isSpread }, i) =>
        isSpread && (!TAKE_SPREAD.includes(name) || (i < 2 && /plice/.test(name))),
    )
  )
    outer.refuse(`spreading arguments into ${quoted(name)} is not translated`);
  return byAlternative(receiver, outer, (one, path) => {
    const { variant, value } = one;
    const { kind } = value.type;
    const from = <Self extends SymValue>(self: Self, ...tables: MethodRules<Self>[]): SymValue => {
      const method = tables.find((table) => Object.hasOwn(table, name))?.[name];
      if (GROW.includes(name)) assumeSizes([self], path);
      if (method) return method(path.share(self) as Self, args, path);
      return path.refuse(
        `${quoted(name)} of ${path.unit.shapes.show(self.type)} is not translated`,
        'name',
      );
    };
    const text = textIn(one);
    if (text)
      return from(textValue(text), args[0] && patternIn(args[0]) ? SEARCHES : STRING_METHODS);
    if (patternIn(value)) return from(value, PATTERN_METHODS);
    const returned = useMember(one, name, args, path);
    if (returned) return returned;
    if (name === 'hasOwnProperty' && args.length > 0 && !keysOf(variant).includes(name)) {
      if (kind === 'dictionary') needInherited(value as TableValue, name, path);
      return hasProperty(value, args[0], path, true);
    }
    if (variant.form === 'object') {
      const method = propertyOf(one, name, path);
      noteReceiver(method, path);
      return invoke(method, args, path);
    }
    if (args.length > 1 && !name.startsWith('reduce')) noteReceiver(args[0], path);
    if (kind === 'set') return from(value as ListValue, SET_METHODS);
    if (kind === 'map') return from(value as TableValue, MAP_METHODS);
    if (isInteger(value.type)) return from(value, NUMBER_METHODS);
    const array = asArray(value, path);
    return array ? from(array, ARRAY_METHODS, ARRAY_CHANGES, TRAVERSALS) : from(value);
  });
}
