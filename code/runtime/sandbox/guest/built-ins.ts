/** Gives a function that names each built-in which has been replaced, added or removed since. */
export function guestBuiltIns(): () => string[] {
  const { ownKeys, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
  const { is } = Object;
  const globals = globalThis as unknown as Record<string, { prototype?: object }>;
  const CLASSES = 'Object Function Array String Number Boolean BigInt RegExp Set Map'.split(' ');
  const holders: [string, object][] = [
    ['', globals],
    ['Math.', Math],
    ...CLASSES.map((name): [string, object] => [`${name}.`, globals[name]]),
    ...CLASSES.map((name): [string, object] => [
      `${name}.prototype.`,
      globals[name].prototype ?? {},
    ]),
    ['JSON.', JSON],
    ...[[], '', new Set(), new Map()].flatMap((iterable): [string, object][] => {
      const own = getPrototypeOf(iterable[Symbol.iterator]()) as object;
      return [
        [`${iterable.constructor.name}Iterator.prototype.`, own],
        ['Iterator.prototype.', getPrototypeOf(own) as object],
      ];
    }),
  ];

  // It runs after the code has loaded, and so calls no method that the code could have replaced.
  function contents(): Record<string, unknown> {
    const found = { __proto__: null } as Record<string, unknown>;
    for (let i = 0; i < holders.length; i++) {
      const keys = ownKeys(holders[i][1]);
      found[`${holders[i][0]}__proto__`] = getPrototypeOf(holders[i][1]);
      for (let k = 0; k < keys.length; k++) {
        const key = keys[k];
        const property = getOwnPropertyDescriptor(holders[i][1], key);
        const name = typeof key === 'string' ? key : key.description;
        found[holders[i][0] + name] = property?.get ?? property?.value;
      }
    }
    return found;
  }

  const before = contents();
  return () => {
    const after = contents();
    const names: string[] = [];
    for (const name in { ...before, ...after })
      if (!is(before[name], after[name])) names[names.length] = name;
    return names;
  };
}
