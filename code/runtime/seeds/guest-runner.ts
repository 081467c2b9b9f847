// This runs inside the sandbox. It is sent there as its own text, so it may use nothing from outside
// its body but types and the language's globals.

type Callable = (...args: unknown[]) => unknown;

interface Suite {
  readonly outer?: Suite;
  readonly hooks: Record<'beforeAll' | 'beforeEach' | 'afterEach', Callable[]>;
}

/** A stand-in for vitest, jest, mocha and node:test that runs the tests, and checks nothing. */
export function guestRunner(onFailure: () => void) {
  const newSuite = (outer?: Suite): Suite => ({
    outer,
    hooks: { beforeAll: [], beforeEach: [], afterEach: [] },
  });
  const tests: { readonly suite: Suite; readonly body: Callable }[] = [];
  let suite = newSuite();

  /** Has every member, and can be called. Assertions such as `throws` call what they are given. */
  function inert(name: string, members: Record<string, unknown> = {}): Callable {
    const use = (first: unknown): unknown => {
      if (typeof first !== 'function') return inert('');
      if (/^(fn|hoisted)$/.test(name)) return name === 'fn' ? first : first();
      if (/^expect$|throw|reject/i.test(name) && !name.startsWith('to')) quietly(first as Callable);
      return inert('');
    };
    return new Proxy(class {}, {
      get(target, key) {
        if (key === 'prototype') return target.prototype;
        if (typeof key !== 'string' || key === 'then') return undefined;
        return Object.hasOwn(members, key)
          ? members[key]
          : inert(key, key === 'default' ? members : {});
      },
      apply: (_, __, [first]) => use(first),
      construct: () => inert(''),
    }) as unknown as Callable;
  }

  async function quietly(work: Callable, onError = () => {}): Promise<void> {
    try {
      await work();
    } catch {
      onError();
    }
  }

  /** The rows of a table that is written as a template, under a line of names. */
  function rowsOf(head: string, cells: unknown[]): unknown[] {
    const names = head.split('|').map((name) => name.trim());
    return Array.from({ length: cells.length / names.length }, (_, row) =>
      Object.fromEntries(names.map((name, i) => [name, cells[row * names.length + i]])),
    );
  }

  /** `it` or `describe`, with all their modifiers. A test that is skipped has real inputs too. */
  function declarer(add: (body: Callable) => void): Callable {
    const bodyIn = (args: unknown[]) => args.findLast((one) => typeof one === 'function');
    const declare = (...args: unknown[]) => {
      const body = bodyIn(args) as Callable | undefined;
      if (body) add(() => body.call(context, context));
    };
    const table =
      (key: string) =>
      (rows: unknown[], ...cells: unknown[]) => {
        const all = 'raw' in rows ? rowsOf(`${rows[0]}`, cells) : [...rows];
        const isSpread = key === 'each' && all.every(Array.isArray);
        return (...args: unknown[]) => {
          const body = bodyIn(args) as Callable;
          for (const row of all) add(() => body(...(isSpread ? (row as unknown[]) : [row])));
        };
      };
    const self: Callable = new Proxy(declare, {
      get(_, key) {
        if (key === 'each' || key === 'for') return table(key);
        if (typeof key !== 'string' || key === 'then') return undefined;
        if (/If$|^(if|extend)$/.test(key)) return () => self;
        return Object.hasOwn(members, key) ? members[key] : self;
      },
    });
    return self;
  }

  const test = declarer((body) => tests.push({ suite, body }));
  const describe = declarer((body) => {
    const outer = suite;
    suite = newSuite(outer);
    quietly(body, onFailure);
    suite = outer;
  });
  const hook = (kind: keyof Suite['hooks']) => (body: Callable) => suite.hooks[kind].push(body);
  const members: Record<string, unknown> = {
    ...{ test, it: test, specify: test, xit: test, fit: test, xtest: test },
    ...{ describe, suite: describe, context: describe, xdescribe: describe, fdescribe: describe },
    ...{ beforeAll: hook('beforeAll'), before: hook('beforeAll') },
    ...{ beforeEach: hook('beforeEach'), afterEach: hook('afterEach') },
  };
  for (const name of 'expect expectTypeOf assert assertType vi vitest jest after afterAll'.split(
    ' ',
  ))
    members[name] = inert(name);
  const context = inert('', { ...members, task: { name: '' } });
  Object.assign(globalThis, members);

  async function run(index: number): Promise<void> {
    const suites: Suite[] = [];
    suite = tests[index].suite;
    for (let one: Suite | undefined = suite; one; one = one.outer) suites.unshift(one);
    const all = [
      ...suites.flatMap(({ hooks }) => hooks.beforeAll.splice(0)),
      ...suites.flatMap(({ hooks }) => hooks.beforeEach),
      tests[index].body,
      ...suites.flatMap(({ hooks }) => hooks.afterEach),
    ];
    for (const step of all) await quietly(() => step.call(context, context), onFailure);
  }

  /** What a package is that cannot be loaded. A test runner's own export is `test`. */
  const moduleFor = (specifier: string): unknown =>
    /^(node:test|ava|tape?)$/.test(specifier) ? test : inert('', members);

  return { tests, run, moduleFor };
}
