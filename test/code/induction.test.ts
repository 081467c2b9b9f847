import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ClassDriver } from '../../code/analysis/induction/driver.js';
import { driverOf } from '../../code/analysis/induction/proposal.js';
import { Project } from '../../code/frontend/program/project.js';
import { locationOf } from '../../code/reader/sent-files.js';
import { checkLaw } from '../../server/laws.js';
import { proveClaims } from '../../server/pipeline/code/class-proofs.js';
import { holds as isSound } from '../../server/pipeline/conclusion.js';
import { JobContext } from '../../server/pipeline/job.js';
import { ROOT } from '../support/checkout.js';
import { checker, reader } from '../support/children.js';
import { load } from '../support/code.js';

const claim = (member, steps, holds) => ({
  variables: member ? [{ name: 'x', member, index: 0 }] : [],
  steps,
  holds,
});

async function prove(source, name, claims, maxSize?) {
  const job = new JobContext({ checker, reader });
  const proofs = await proveClaims(job, { source, file: 'c.ts', maxSize }, name, claims);
  await job.end();
  return { ...proofs, kinds: proofs.statuses.map(({ kind }) => kind) };
}

describe('proofs about a class', () => {
  it('finds the invariant of private fields that the laws of a queue need', async () => {
    const source = readFileSync(join(ROOT, 'benchmarks/classes/queue.ts'), 'utf8');
    const json = (code) => `JSON.stringify(${code})`;
    const saved = 'var old = [...s.toArray()];';
    const { kinds, assumptions, bounds } = await prove(source, 'Queue', [
      claim('enqueue', [saved, 's.enqueue(x);'], '$same(s.toArray(), [...old, x])'),
      claim(null, [{ given: 's.size > 0' }, saved], 's.dequeue() === old[0]'),
      claim(null, [{ given: 's.size === 0' }, { returns: 's.dequeue();' }], 'false'),
      { method: 'dequeue', typescript: 'after.this.size === this.size - 1' },
      {
        method: 'enqueue',
        typescript: `${json('after.this.toArray()')} === ${json('this.toArray()')}`,
      },
      claim(null, [], 'JSON.stringify(s) !== ""'),
      { method: 'enqueue', typescript: `${json('after.this.toArray()')} !== ${json('[]')}` },
    ]);
    expect(kinds).toEqual([...Array(4).fill('proved'), 'refuted', 'unproved', 'unproved']);
    expect(bounds).toBeNull();
    expect(assumptions[0]).toContain('made by `new Queue`');
  });

  it('proves nothing that a rare call, a long sequence, an argument or a throw refutes', async () => {
    const source = `export class Log {
      #all: number[] = [];
      #view: number[] = [];
      #count = 0;
      constructor(private readonly step = 1) {}
      get count() { return this.#count; }
      get step2() { return this.step; }
      viewed() { return this.#view.length; }
      last() { if (this.#count > 40) throw new Error('long'); return 0; }
      add(x: number) { this.#count += x * 3 === 3702 ? -5 : 1; }
      all() { return this.#all; }
      show() { this.#view = [...this.#all]; this.#all.push(0); }
    }`;
    const { kinds, statuses } = await prove(source, 'Log', [
      claim(null, [], 's.count >= 0'),
      claim(null, [], 's.count <= 40'),
      claim(null, [], 's.last() === 0'),
      claim(null, [], 's.viewed() === 0'),
      claim(null, [], 's.step2 === 1'),
      { method: 'show', typescript: 'after.this.all().length === this.all().length' },
      claim('add', ['var old = s.viewed();', 's.add(x);'], 's.viewed() === old'),
    ]);
    expect(kinds.map((kind) => kind === 'proved')).toEqual([...Array(6).fill(false), true]);
    const { call } = statuses[0].counterexample;
    expect(call).toContain('s.add(1234);');
    expect(new Function('Log', `${call} return s.count;`)(load(source).Log)).toBeLessThan(0);
  });

  it('follows a throw to its claim, and an element from one field to another', async () => {
    const source = `export class Pipe {
      #from: number[] = [];
      #to: number[] = [];
      add(x: number) { this.#from.push(x); }
      move() { if (this.#from.length > 0) this.#to.push(this.#from.pop()!); }
      fail() { throw new Error(String(this.#to.push(0))); }
      get moved() { return this.#to.length; }
      at(i: number) { check(i < this.moved && (i + 977) * 7 - i !== -71365); return this.#to[i]; }
    }
    function check(isFit: boolean) { if (!isFit) throw new RangeError(); }
    function Number(x: number) { return 0; }`;
    const throws = '(() => { try { s.at(x); } catch { return true; } return false; })()';
    const claims = [
      claim('at', [{ given: 'x >= s.moved' }], throws),
      claim('at', [{ given: throws }], 'x >= s.moved'),
      claim(null, [], 'Number(s.moved) === 0'),
      claim(null, [{ given: '!s.move()' }, 'var $old = s.moved;'], 's.moved === $old'),
      claim(null, ['var $old = s.moved; try { s.fail(); } catch {}'], 's.moved === $old'),
      claim(null, ['var $old = s.move();', 'var $old2 = s.moved;'], 's.moved === $old2'),
    ];
    const { kinds } = await prove(source, 'Pipe', claims, 2);
    expect(kinds).toEqual(['proved', 'refuted', 'unproved', 'unproved', 'refuted', 'unproved']);
  });

  it('misses no change by making an error, by an iterator, by a hidden member or by a line itself', async () => {
    const source = `class Failure extends Error { constructor(c: C, x: number) { super(); c._drop(x); } }
    export class C {
      #n = 0;
      #rest = [1].values();
      get n() { return this.#n; }
      _drop(x: number) { if ((x + 977) * 7 - x === 85043) this.#n--; }
      private getId(x: number) { this._drop(x); return 'e'; }
      private message(x: number) { return this.getId(x); }
      _fail(x: number) { throw new Error(this.message(x)); }
      _abort(x: number) { throw new Failure(this, x); }
      _next() { return this.#n++; }
      all() { return [1, 2]; }
      left() { return [...this.#rest].length; }
    }`;
    const claims = [
      ...['_fail', '_abort'].map((key) =>
        claim(key, [`try { s.${key}(x); } catch {}`], 's.n === 0'),
      ),
      claim(null, [], 's.left() === 1'),
      { method: 'all', typescript: 'this._next() === 0 && after.this.n === 1' },
      { method: 'all', typescript: 'JSON.stringify(result) === JSON.stringify(result.reverse())' },
      claim(null, [], 's.n === 0'),
    ];
    const { statuses, assumptions } = await prove(source, 'C', claims, 2);
    expect(statuses.map(isSound)).toEqual([...Array(5).fill(false), true]);
    expect(assumptions).toContain('A member whose name starts with `_` is not public.');
  });

  it.each([
    ['const { a } = { a: this.k }; return new C(a);', true],
    ['const { a } = {} as Record<string, number>; return new C(a);', false],
    ['const c = new C(0); for (const y of new Array<number>(2)) c.set(y); return c;', false],
  ])('holds of the instances that %j makes: %s', async (body, isProved) => {
    const source = `export class C {
      constructor(private k: number) {}
      isSet() { return this.k !== undefined; }
      set(k: number) { this.k = k; }
      make() { ${body} }
    }`;
    const { statuses } = await prove(source, 'C', [claim(null, [], 's.isSet()')], 2);
    expect(statuses.map(isSound)).toEqual([isProved]);
  });

  it('follows a list of instances, and passes integers even where a fraction takes a branch', async () => {
    const source = `class Link { constructor(public value: number, public next: Link | null) {} }
    export class Chain {
      #head: Link | null = null;
      push(x: number) { if (x * 2 !== 1) this.#head = new Link(x, this.#head); }
      pop() { const x = this.#head?.value; this.#head = this.#head?.next ?? null; return x; }
    }`;
    const claims = ['s.push(x);', 's.push(x); s.pop();'].map((steps) =>
      claim('push', [steps], 's.pop() === x'),
    );
    expect((await prove(source, 'Chain', claims, 2)).kinds).toEqual(['proved', 'refuted']);
  });
});

describe('a proof that calls leave an object as it was', () => {
  const UNCHANGED = {
    ...claim('push', ['s.push(x);', 's.pop();'], '$isAsBefore(s, $again)'),
    isUnchanged: true,
  };
  const stackWith = (members, effect, around = '') => `${around}
    export class C {
      #xs: number[] = [];
      ${members}
      push(x: number) { this.#xs.push(x); ${effect} }
      pop() { return this.#xs.pop(); }
    }`;
  const RARE = 'if ((x + 977) * 7 - x === 85043)';

  it.each([
    ['', '', 'proved'],
    ['#n = 0; get next() { return this.#n++; }', `${RARE} this.next;`, 'refuted'],
    ['#ys = [1]; has() { return 0 in this.#ys; }', `${RARE} delete this.#ys[0];`, 'refuted'],
    [
      '#ys = [undefined]; has() { return 0 in this.#ys; }',
      `${RARE} delete this.#ys[0];`,
      'unproved',
    ],
    // Only `'n' in s` shows it.
    ['declare n: number;', `${RARE} this.n = this.n;`, 'unproved'],
    // The fields differ, and no call shows it.
    ['#last = 0;', 'this.#last = x;', 'unproved'],
  ])('with %j and %j is %s', async (members, effect, kind) => {
    expect((await prove(stackWith(members, effect), 'C', [UNCHANGED], 2)).kinds).toEqual([kind]);
  });

  it.each([
    ['get n() { return n; }', 'n++;', 'let n = 0;'],
    ['get n() { return all.length; }', 'all.push(x);', 'const all: number[] = [];'],
    ['static n = 0; get n() { return C.n; }', 'C.n++;'],
    ['has() { return seen.has(this); }', 'seen.add(this);', 'const seen = new WeakSet();'],
    ['#next = counter();', 'this.#next();', 'function counter() { let n = 0; return () => n++; }'],
    ['#box = { n: 0 };', 'this.#box.n++;'],
    ['#seen = new Set<number>();', 'this.#seen.add(x);'],
    ['', '(this as any).n = x;'],
    ['', 'Object.assign(this, { n: x });'],
    ['', '(this.#xs as any).n = x;'],
    ['', 'Object.freeze(this);'],
    ["declare n?: number; has() { return 'n' in this; }", 'this.n = undefined;'],
    ['', 'const me = this as unknown as number[]; me[0] = 1;'],
    ['me(): any { return this; }', 'const me: number[] = this.me(); me.length = 1;'],
    ['#n = 0; isBelow() { return 1 / this.#n < 0; }', 'this.#n *= -1;'],
    ['#n = 0; text() { return this.#n.toLocaleString(); }', 'this.#n *= -1;'],
    [
      '#ys = NONE; isNew() { return this.#ys === NONE; }',
      'this.#ys = [];',
      'const NONE: number[] = [];',
    ],
    [
      '#ys: number[] = []; is() { return this.#ys === NONE; }',
      'this.#ys = NONE;',
      'const NONE: number[] = [];',
    ],
    [
      'n = 0; m = 0; keys() { return Object.keys(this); }',
      'const { n } = this; delete this.n; this.n = n;',
    ],
  ])('is not tried with %j and %j', (members, effect, around) => {
    const input = { source: stackWith(members, effect, around), file: 'c.ts' };
    const driver = driverOf(input, 'C', [UNCHANGED], (one) => new Project(locationOf(one)));
    expect(driver.numbers ?? []).toEqual([]);
  });
});

describe('proofs of a law among functions', () => {
  const RARE = '{ return x * 7 === 91238 ? 1 : 0; }';
  const checked = (source, text) =>
    checkLaw({ source, file: 'c.ts', laws: true }, text, { checker, reader });

  it.each([
    [
      'type parameters of one name',
      `export function f<T extends 0 | 1>(a: T) { return 0; }
      export function g<T extends number>(x: T) ${RARE}`,
      'f(a) = g(x)',
    ],
    [
      'a narrow last overload',
      `export function f(x: number): number;
      export function f(x: 0): number;
      export function f(x: number) ${RARE}`,
      'f(x) = 0',
    ],
  ])('are not made over too few values, with %s', async (_, source, text) => {
    const { verdict } = await checked(source, text);
    expect(verdict.verdict).toMatch(/^(false|tested)$/);
  });

  it('speaks only of the values that meet all its guards', async () => {
    const source = 'export const f = (x: number) => (x > 0 && x < 9 ? 1 : 0);';
    const { law } = await checked(source, 'x > 0 ⇒ x < 9 ⇒ f(x) = 1');
    const holds = new Function('f', 'x', `return ${law.typescript};`);
    expect([law.soundness, holds(load(source).f, 9)]).toEqual(['proved', true]);
  });
});

describe('the classes that have a driver', () => {
  const SPOIL = 'function spoil<T extends { n: number }>(c: T) { c.n = -1; return c; }';
  const read = (members, around = '', heading = 'class C') => {
    const source = `${around}\nexport ${heading} { private xs: number[] = []; n = 0; ${members} }`;
    const projectOf = (input) => new Project(locationOf(input));
    return driverOf({ source, file: 'c.ts' }, 'C', [], projectOf);
  };

  it('calls every public member that may change the object, and no other', () => {
    const driver = read(
      `get next() { return this.n++; }
      viaHidden() { this.grow(); }
      viaHelper() { fill(this.xs); }
      viaAlias() { const ys = this.xs; ys.push(1); }
      viaCallback() { [1].forEach(() => { this.n = 2; }); }
      sorted() { return this.xs.sort((a, b) => a - b); }
      private grow() { this.n += 2; }
      size() { return this.xs.length; }
      copy() { const ys: number[] = []; for (const x of this.xs) ys.push(x); return ys; }
      each(visit: (x: number) => void) { this.xs.forEach((x) => visit(x + this.size())); }
      toString() { return JSON.stringify(this.xs); }
      [Symbol.iterator]() { return this.xs[Symbol.iterator](); }
      static of(): C { const c = new C(); c.viaHelper(); return c; }`,
      'function fill(xs: number[]) { xs.push(0); }',
    );
    expect(driver).toBeInstanceOf(ClassDriver);
    expect(driver.operations.mutators.map(({ key }) => key).join(' ')).toBe(
      'next viaHidden viaHelper viaAlias viaCallback sorted',
    );
  });

  it('has one if it gives other instances only what their types allow', () => {
    const members = `constructor(readonly k: 0 | 1, readonly j = 0) {} put(x: number) { this.n = x; }
      add(x: number) { this.xs.push(x); }
      copy() { const c = new C(0); for (const x of this.xs) c.add(x); return c; }
      next(by: number) { return new C(1, this.j + by); }
      static of(x: number): C { const c = new C(0); c.put(x); return c; }
      static from(xs: number[]): C { const c = new C(0); for (const x of xs) c.put(x); return c; }`;
    expect(read(members)).toBeInstanceOf(ClassDriver);
  });

  it.each([
    "private get drop() { return this.n--; } m() { return this['drop']; }",
    'private get drop() { return this.n--; } m() { const { drop } = this; return drop; }',
    'm() { [1].forEach(this.xs.push, this.xs); }',
    'm() { hooks.forEach((hook) => hook(this.xs)); }',
    'm(hook = hooks[0]) { hook(this.xs); }',
    'private a: A = new B(); m() { this.a.go(); }',
    "private b: Pick<Set<number>, 'has'> = new B(); m() { this.b.has(1); }",
    'private toJSON() { return this.n--; } m() { JSON.stringify(this); }',
    'm() { table.run(this.xs); }',
    'm() { [this.xs].forEach((hooks as any[])[0]); }',
    'private run(f: (xs: number[]) => void) { f = hooks[0]; f(this.xs); } m() { this.run(() => {}); }',
    'private run(f: (xs: number[]) => void) { var f = hooks[0]; f(this.xs); } m() { this.run(() => {}); }',
    'private run(f: (xs: number[]) => void) { f(this.xs); } m() { hooks.forEach(this.run, this); }',
    'private run(f: unknown) { if (typeof f === "function") f(this.xs); } m() { this.run(hooks as unknown); }',
    'private make(K: typeof Filler) { new K(this.xs); } m() { this.make([Filler][0]); }',
    'm() { wrapper.on(this.xs); }',
    'm() { [this.xs].forEach((hooks as unknown[])[0] as never); }',
    'private run(f: (xs: number[]) => void) { f(this.xs); } m() { const f = hooks[0] as never; this.run(f); }',
    'm() { replaced(this.xs); }',
    'm() { const p: P = this.xs; p.pop(); }',
  ])('does not take %s to only read', (members) => {
    const around = `const hooks = [(xs: number[]) => { xs.push(1); }];
      let table = { run: (xs: number[]) => {} }; table = { run: hooks[0] };
      class Filler { constructor(xs: number[]) { xs.push(1); } } class P { pop() {} }
      function wrap(f: (xs: number[]) => void) { return { on(xs: number[]) { f(xs); } }; }
      const wrapper = wrap(hooks[0]);
      function replaced(xs: number[]) {} replaced = hooks[0];
      class A { go() {} } class B { k = 0; go() { this.k++; } has() { return this.k++ > 0; } }`;
    const driver = read(members, around);
    const changing = driver.operations?.mutators.map(({ key }) => key);
    expect(changing ?? driver.kind).toBeOneOf([['m'], 'untranslatable']);
  });

  it.each([
    ['m() { return () => { this.n = -1; }; }', /returns a function/],
    ['ys = NONE; m() { this.ys.push(1); }', /`NONE` may be changed/, 'const NONE: number[] = [];'],
    ['set m(x: number) { this.n = x; }', /setters/],
    ['reset = () => { this.n = -1; };', /function in a field/],
    ['static broken() { const c = new C(); c.n = -1; return c; }', /another instance/],
    ['clone() { const c = new C(); const { xs } = c; xs.push(1); return c; }', /another instance/],
    ['static of() { const c = new C(); spoil(c); return c; }', /another instance/, SPOIL],
    ['static of() { return spoil(new C()); }', /another instance/, SPOIL],
    ['static of() { return Object.assign(new C(), { n: -1 }); }', /another instance/],
    ['static of<T extends C>(c: T) { c.n = -1; }', /another instance/],
    ['static reset(c: any) { c.n = -1; }', /plain data/],
    ['static fill(cs: C[]) { for (const { xs } of cs) xs.push(1); }', /plain data/],
    ...[
      'm() { return new C(-1 as 0); }',
      'static of() { return new this(-1 as any); }',
      'm() { const c = new C(0); c.put(-1 as 1); return c; }',
      'm() { return this.make(-1 as 0); } private make(k: 0) { return new C(k); }',
      'm() { let k: 0 | 1 = this.k; k--; return new C(k); }',
      'm() { return make(); }',
      'm() { return new (C as any)(); }',
      'm() { return new (C as unknown as new (k: number) => C)(-1); }',
      'm() { return Reflect.construct(C, [-1]); }',
      'static of(n: number) { return new (new C(0).constructor as any)(n); }',
      "static of(x: number) { return new C(0, x); } static all() { return ['a' as any].map(C.of); }",
      'static of() { const get = () => y; const c = new C(0, get()); var y = 1; return c; }',
      "static of(xs: number[]) { (xs as unknown[]).push('a'); for (const x of xs) return new C(0, x); }",
    ].map((members) => [
      `constructor(readonly k: 0 | 1, readonly j = 0) {} put(x: 1) { this.n = x; } ${members}`,
      /another instance/,
      'function make(): unknown { return new C(-1 as 0); }',
    ]),
    ['take(other: C) { this.n += 1; }', /plain data/],
    ['put(x: any) { this.n = x; }', /plain data/],
    ['run(f: () => number) { this.n = f(); }', /plain data/],
    ['put(x: number): void; put(x: number) { this.n = x; }', /overloaded/],
    ['put(x?: number) { this.n = arguments.length; }', /arguments/],
    ["'a-b'() { this.n = -1; }", /quoted/],
    ['*[Symbol.iterator]() { yield this.n--; }', /computed/],
    ['async later() { this.n = -1; }', /async/],
    ['m() { try { this.n--; this.xs.pop(); } catch {} }', /try/],
    ['ys: number[] = []; a() { this.ys = this.xs; } b() { this.xs.push(1); }', /share/],
    ['private constructor() {}', /public constructor/],
    [
      'm() { this.n = total; }',
      /state outside/,
      'let total = 0; export const bump = () => total++;',
    ],
    ['m() { this.n = 1; all.push(this); }', /outside|changed/, 'const all: C[] = [];'],
    ['', /extends/, 'class B { m() {} }', 'class C extends B'],
  ])('refuses %s', (members, cause, around, heading) => {
    expect(read(members, around, heading).text).toMatch(cause);
  });
});
