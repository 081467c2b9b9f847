import { quoted } from '../../../../language/errors.js';
import { compare, listOf, not, numeral, TEXT } from '../logic/terms.js';
import { byAlternative } from '../state/choose.js';
import type { Path } from '../state/path.js';
import { copyOf, referenceTo, tokensOf } from '../state/references.js';
import type { SymValue } from '../state/value.js';
import { demandFunction, invoke } from '../syntax/calls.js';
import { isPlainData } from '../syntax/constants.js';
import { functionValue } from '../syntax/names.js';
import { hasProperty, isOfKind } from '../syntax/operators.js';
import { BIGINT, holdsMutable, mayHold, NUMBER } from '../types/types.js';
import { noteReceiver } from '../values/callbacks.js';
import { equal, textIn } from '../values/comparisons.js';
import { needArrayLength } from '../values/limits.js';
import { arrayValue, gathered, holes, itemsOf, type ListValue } from '../values/lists.js';
import { memberOf } from '../values/members.js';
import {
  countOf,
  integer,
  isWhole,
  readingsOf,
  whole,
  withoutBigInt,
  writtenInteger,
} from '../values/numbers.js';
import { keysOf } from '../values/records.js';
import { emptyTable, notePrototype } from '../values/tables.js';
import { isText, textOfValue, textValue } from '../values/texts.js';
import {
  constantOf,
  constantValue,
  demand,
  integerValue,
  refined,
  truthOf,
  truthValue,
} from '../values/variants.js';
import { mapped } from './arrays.js';
import { COLLECTION_FUNCTIONS } from './collections.js';
import { isSafe, MATH_FUNCTIONS } from './math.js';

export type FunctionRule = (args: readonly SymValue[], path: Path) => SymValue;

const CONSTANTS = new Map<string, number | undefined>([
  ['undefined', undefined],
  ['NaN', Number.NaN],
  ['Infinity', Infinity],
  ['Number.NaN', Number.NaN],
  ['Number.POSITIVE_INFINITY', Infinity],
  ['Number.NEGATIVE_INFINITY', -Infinity],
  ['Number.MAX_SAFE_INTEGER', Number.MAX_SAFE_INTEGER],
  ['Number.MIN_SAFE_INTEGER', Number.MIN_SAFE_INTEGER],
]);

/** What `Number(value)` gives. A string of anything but a few digits is a gap. */
export function numberOf(value: SymValue, outer: Path): SymValue {
  return byAlternative(value, outer, (one, path) => {
    const text = textIn(one);
    if (text) return digitsIn(textValue(text), path);
    // The value of a constant's alternative still has the type of the whole union.
    const { form, constant } = one.variant;
    const own = form === 'constant' ? constantValue(constant, path.unit) : one.value;
    const [{ number }] = readingsOf(own, path);
    if (typeof number === 'number') return constantValue(number, path.unit);
    if (number.type !== BIGINT) return number;
    const { term } = path.share(number);
    path.need(isSafe(term), 'gap');
    return integerValue(term);
  });
}

function digitsIn(text: SymValue, path: Path): SymValue {
  const { term } = path.share(text);
  path.unit.readsCodeUnits = true;
  path.need(['is-numeral', term], 'gap');
  return integerValue(['numeral-value', term, '0']);
}

const array: FunctionRule = (args, path) => {
  if (args.length !== 1) return gathered(args, path);
  return byAlternative(args[0], path, ({ variant, value }, inner) => {
    if (typeof variant.constant === 'number') inner.stop('throw');
    if (value.type !== NUMBER) return gathered([value], inner);
    inner.need(isWhole(value), 'throw');
    return holes(whole(value, inner).term, inner);
  });
};

const arrayFrom: FunctionRule = ([given, callback, receiver], path) => {
  const source = demand(given ?? path.stop('throw'), path);
  const isCounted =
    source.type.kind === 'union' &&
    source.type.variants.every(
      (variant) => variant.form === 'object' && keysOf(variant).join() === 'length',
    );
  const missing = constantValue(undefined, path.unit);
  let items: ListValue;
  if (isCounted) {
    const length = countOf(memberOf(source, constantValue('length', path.unit), path), '0', path);
    const count = path.knows(compare('>=', length, '0'))
      ? length
      : path.name(integerValue(['max', length, '0']), 'size').term;
    needArrayLength(count, path);
    items = arrayValue(['replicate', count, missing.term], missing.type, path);
  } else items = itemsOf(source, path);
  const isPlain = callback ? equal(callback, missing, path) : 'true';
  if (isPlain === 'true') return { ...items, reference: copyOf(items) };
  path.need(not(isPlain), 'gap');
  const mapper = demandFunction(callback, path);
  if (receiver) noteReceiver(mapper, path);
  const image = (element: SymValue, index: SymValue, inner: Path) =>
    invoke(mapper, [element, index], inner);
  return mapped(items, path, image, source);
};

const parseInteger: FunctionRule = ([value, radix], path) => {
  if (!value || (radix && constantOf(radix, path)?.is !== 10))
    return path.refuse('`parseInt` is translated only in base 10');
  if (isText(value, path)) return digitsIn(textValue(textOfValue(value, path)), path);
  const { term } = path.share(integerValue(writtenInteger(value, path)));
  if (value.type !== NUMBER) path.need(isSafe(term), 'gap');
  return integerValue(term);
};

const first =
  (convert: (value: SymValue, path: Path) => SymValue): FunctionRule =>
  ([value], path) =>
    convert(value ?? path.refuse('this call needs an argument', 'arity'), path);

/** Formats such as `%s` and `%j` call the methods of what is logged. */
const logging: FunctionRule = (args, path) =>
  args.every(({ type }) => isPlainData(type, path))
    ? constantValue(undefined, path.unit)
    : path.refuse('logging what is more than data may run its code');

function builtinNamed(name: string): FunctionRule | undefined {
  const table = [FUNCTIONS, MATH_FUNCTIONS, COLLECTION_FUNCTIONS].find((one) =>
    Object.hasOwn(one, name),
  );
  return (
    table?.[name] ?? (/^console\.(log|info|warn|error|debug)$/.test(name) ? logging : undefined)
  );
}

const FUNCTIONS: Readonly<Record<string, FunctionRule>> = {
  Array: array,
  'new Array': array,
  'Array.of': (args, path) => gathered(args, path),
  'Array.from': arrayFrom,
  'Array.isArray': first((value, path) => isOfKind(value, 'array', path)),
  Boolean: first((value, path) => truthValue(truthOf(value, path))),
  String: first((value, path) => textValue(textOfValue(value, path))),
  Number: first(numberOf),
  BigInt: first((given, path) => {
    const value = demand(given, path);
    const number =
      value.type === BIGINT && !value.present ? value : refined(numberOf(value, path), path);
    return { term: integer(number, path), type: BIGINT };
  }),
  parseInt: parseInteger,
  'Number.parseInt': parseInteger,
  isNaN: first((value, path) =>
    MATH_FUNCTIONS['Number.isNaN']([numberOf(withoutBigInt(value, path), path)], path),
  ),
  isFinite: first((value, path) =>
    MATH_FUNCTIONS['Number.isFinite']([numberOf(withoutBigInt(value, path), path)], path),
  ),
  'String.fromCharCode'(args, path) {
    path.unit.readsCodeUnits = true;
    const units = args.map((arg) => ['mod', countOf(arg, '0', path), numeral(2 ** 16)]);
    return textValue(units.length === 1 ? ['only', units[0]] : listOf(units, TEXT));
  },
  'Object.hasOwn': ([object, key], path) =>
    hasProperty(object, key ?? path.refuse('this call needs a key', 'arity'), path, true),
  // What such an object does not inherit is a gap all the same.
  'Object.create'([parent, properties], path) {
    if (!parent || properties || constantOf(parent, path)?.is !== null)
      path.refuse('`Object.create` is translated only with `null`');
    notePrototype('dropped', path);
    return emptyTable('dictionary', path);
  },
  structuredClone: first((value, path) => {
    const copy = referenceTo(value.type, {}, {});
    if (value.callee || mayHold(value.type, 'callback') || mayHold(value.type, 'iterable'))
      path.refuse('this cannot be cloned');
    if (path.unit.classes.size > 0)
      path.refuse('cloning what may hold an instance is not translated');
    // An object that occurs twice in an argument does so in the clone, which may then be changed.
    if (holdsMutable(value.type) && tokensOf(value.reference).some(({ isFixed }) => isFixed))
      path.unit.assumptions.add('apart');
    const { isTree: seemsTree = true, inner = [] } = value.reference ?? {};
    const isTree = seemsTree && !inner.some(({ mayBeShared }) => mayBeShared);
    return { ...value, reference: copy && { ...copy, isTree } };
  }),
};

export function readGlobal(name: string, path: Path): SymValue {
  if (CONSTANTS.has(name)) return constantValue(CONSTANTS.get(name), path.unit);
  if (name === 'Number.MAX_VALUE') {
    path.unit.mayOverflow = true;
    return constantValue(Number.MAX_VALUE, path.unit);
  }
  if (builtinNamed(name)) return functionValue(name);
  if (name === 'Math.random') path.refuse('`Math.random` gives another result each time');
  const isKnown = name.replace(/^new |\..*/g, '') in globalThis || name === 'arguments';
  return path.refuse(`${quoted(name)} is not ${isKnown ? 'translated' : 'defined'}`, 'name');
}

export function callGlobal(name: string, args: readonly SymValue[], path: Path): SymValue {
  if (
    args.some(({ isSpread }) => isSpread) &&
    !/^(Math\.m(in|ax)|Array\.of|console\..*)$/.test(name)
  )
    path.refuse(`spreading arguments into ${quoted(name)} is not translated`);
  return (builtinNamed(name) as FunctionRule)(args, path);
}
