// What JavaScript's own functions do with an object. One that is not listed may do anything.

function table<Effect extends string>(rows: Record<Effect, string>): Map<string, Effect> {
  return new Map(
    (Object.entries(rows) as [Effect, string][]).flatMap(([effect, names]) =>
      names.split(/\s+/).map((name) => [name, effect] as const),
    ),
  );
}

/**
 * It `reads` the object, `changes` it, or gives it back as the `same`. Or it gives a `part`, a
 * shallow `copy`, or the parts `rearranged` at other depths.
 */
export type Effect = 'reads' | 'changes' | 'same' | 'part' | 'copy' | 'rearranged';

/** The effect of a method on its receiver. */
export const ON_RECEIVER = table<Effect>({
  reads: `includes indexOf lastIndexOf has join toString hasOwnProperty some every forEach map
    flatMap findIndex findLastIndex test exec`,
  changes:
    'push pop shift unshift splice sort reverse fill copyWithin add set delete clear compile',
  same: 'valueOf',
  part: 'at get find findLast',
  copy: 'slice filter concat keys values toSorted toReversed toSpliced with',
  rearranged: 'entries flat reduce reduceRight',
});

/** The effect of a global function on its first argument. */
export const ON_FIRST_ARGUMENT = table<Effect>({
  reads: `Object.keys Object.hasOwn Object.is Object.isFrozen Object.getOwnPropertyNames
    Object.getPrototypeOf Object.prototype.hasOwnProperty.call Object.prototype.toString.call
    Reflect.has Reflect.ownKeys Array.isArray JSON.stringify String Number Boolean structuredClone`,
  changes: `Object.assign Object.defineProperty Object.defineProperties Object.setPrototypeOf
    Reflect.set Reflect.defineProperty Reflect.deleteProperty Reflect.setPrototypeOf`,
  same: 'Object.freeze Object.seal Object.preventExtensions RegExp',
  part: 'Reflect.get',
  copy: 'Array.from Object.values Object.create Set',
  rearranged: 'Object.entries Object.fromEntries Object.getOwnPropertyDescriptor Map',
});

/** Global functions that only read all their arguments. */
export const READS_ARGUMENTS = /^(Math|console|Number)\.\w+$|^(String|Number|Boolean|BigInt)$/;

/** Methods that only read their arguments. */
export const SEARCHES =
  /^(includes|indexOf|lastIndexOf|has|get|delete|replace(All)?|match(All)?|search|split)$/;

/** Methods that call their first argument with elements, and then with the receiver itself. */
export const ITERATES =
  /^(some|every|forEach|map|flatMap|filter|find(Last)?(Index)?|reduce(Right)?|sort|toSorted)$/;
