// This runs inside the sandbox, as its own text.

type Callable = (...args: unknown[]) => unknown;

/**
 * Stands in for a class or a factory. For each call of a method of one of its objects, it reports
 * the sequence that has led there. `forms` are those of its first, middle and last steps.
 */
export function guestSequenceSpy(
  owner: Callable,
  [, middle, last]: readonly (readonly string[])[],
  textOf: (value: unknown) => string,
  report: (texts: string[]) => void,
): Callable {
  const MOST_STEPS = 16;

  function tracked(object: object, first: string): object {
    const steps: string[] = [];
    const spy: object = new Proxy(object, {
      // A private field can be reached only through the object itself.
      set: (_, key, value) => Reflect.set(object, key, value),
      get(_, key) {
        const member = Reflect.get(object, key);
        const form = `@.${String(key)}(`;
        if (typeof member !== 'function' || key === 'constructor') return member;
        return (...args: unknown[]) => {
          if (last.includes(form)) report([first, `[${steps}]`, textOf([form, ...args])]);
          const change = middle.find((one) => one.endsWith(form));
          if (change && steps.length < MOST_STEPS) steps.push(textOf([change, ...args]));
          const result = Reflect.apply(member, object, args);
          return result === object ? spy : result;
        };
      },
    });
    return spy;
  }

  return new Proxy(owner, {
    apply(_, self, args) {
      const first = textOf(['@(', ...args]);
      return tracked(Reflect.apply(owner, self, args) as object, first);
    },
    construct(_, args, target) {
      const first = textOf(['new @(', ...args]);
      const made = Reflect.construct(owner, args, target);
      return target.prototype === owner.prototype ? tracked(made, first) : made;
    },
  });
}
