import { describe, expect, test } from 'vitest';
import { classesOf, membersOf } from '../../code/frontend/program/members.js';
import { ShapeReader } from '../../code/frontend/signature/shape-reader.js';
import { reader } from '../support/children.js';
import { check, load, solve, toJavaScript } from '../support/code.js';
import { open, projectOf } from './calls-support.js';
import { passes } from './emit/support.js';

const SOURCE = `
export class Stack<T> {
  #items: T[] = [];
  push(x: T) { this.#items.push(x); }
  pop() { const top = this.peek(); this.#items.length--; return top; }
  peek() { if (this.size === 0) throw new RangeError('empty'); return this.#items[this.size - 1]; }
  get size() { return this.#items.length; }
  sorted() { const copy = [...this.#items]; copy.sort(); return copy; }
  private trim() {}
}
export class Bounded extends Stack<string> {
  constructor(private most: number) { super(); }
  set limit(n: number) { this.most = n; }
  push(x: string) { if (this.size < this.most) super.push(x); }
  static ofOne(x: string) { const made = new Bounded(1); made.push(x); return made; }
}
export function counter(start: number) {
  let n = start;
  function reset() { n = start; }
  return { next: () => ++n, reset, get value() { return n; } };
}
export abstract class Shape { area() { return 0; } }`;

function inNode(source, call) {
  const exported = load(source);
  const run = new Function(...Object.keys(exported), `return eval(${JSON.stringify(call)})`);
  return run(...Object.values(exported));
}

test('a class has its public members, and tells its observers from its changes', () => {
  const project = projectOf(SOURCE);
  const [, bounded, counter] = classesOf(project);
  const described = (owner) => {
    const shape = Object.assign(new ShapeReader(project), { owner }).read(owner.type);
    const lists = [membersOf(owner, project), shape.fields, shape.maker.methods];
    return lists.map((all) => all.map(({ name }) => name.split('.').at(-1)).join(' '));
  };
  expect(described(bounded)).toEqual([
    'constructor limit= push pop peek size sorted ofOne',
    'peek() size sorted()',
    'limit= push pop',
  ]);
  expect(described(counter)).toEqual(['constructor next reset value', 'value', 'next reset']);
});

test('each call of a member runs in Node as it is printed', async () => {
  const runner = await open(SOURCE, { name: 'Bounded.pop', isBrief: true });
  const calls = runner.varied(40);
  expect(new Set(calls.map(({ outcome }) => outcome.kind))).toEqual(new Set(['returned', 'threw']));
  for (const { args, outcome } of calls) {
    const run = () => inNode(SOURCE, runner.show(args));
    if (outcome.kind === 'threw') expect(run).toThrow('empty');
    else expect(run()).toBe(outcome.value);
  }
});

test('a class that cannot be made is refused', async () => {
  await expect(open(SOURCE, { name: 'Shape.area' })).rejects.toThrow('no `Shape` can be made');
  await expect(open(SOURCE, { name: 'Stack.trim' })).rejects.toThrow('there is no function');
});

test('a false property of a method has a shortest sequence', async () => {
  const input = { source: SOURCE, file: 'f.ts', function: 'counter.reset' };
  expect(await check(input, 'after.this = this')).toMatchObject({
    verdict: 'false',
    call: 'const it = counter(0); it.next(); it.reset()',
  });
});

test('the contract of a method speaks of `this`, and its emitted test catches a fault', async () => {
  const input = { source: SOURCE, file: 'f.ts', function: 'counter.next' };
  const { emitted } = await solve(input, { emit: 'fast-check' });
  expect(emitted).toContain('this.value + 1');
  expect(await passes(emitted, toJavaScript(SOURCE))).toBe(true);
  expect(await passes(emitted, toJavaScript(SOURCE.replace('++n', 'n++')))).toBe(false);
});

describe('two versions of a class', () => {
  const compared = (name, source, old = SOURCE, files = {}) => {
    const input = { file: 'f.ts', function: name, source, files, against: { source: old } };
    return reader.ask(undefined, 'compare', { input, seed: 0 });
  };

  test('differ by a sequence that shows it in Node', async () => {
    const source = SOURCE.replace('this.size < this.most', 'this.size <= this.most');
    const { verdict, call } = await compared('Bounded', source);
    expect(verdict).toBe('differs');
    expect(call).toBe('const b = new Bounded(0); b.push(""); b.size');
    expect([inNode(SOURCE, call), inNode(source, call)]).toEqual([0, 1]);
  });

  test('are the same if only what is private has changed', async () => {
    const version = (field) =>
      `export class Flag { private ${field} = false; flip() { this.${field} = !this.${field}; return this; } }`;
    expect(await compared('Flag', version('a'), version('b'))).toMatchObject({ verdict: 'same' });
  });

  test('are called as their tests call them', async () => {
    const version = (n) => `export class Vault { #key = 0;
      lock(key: string) { for (const c of key) this.#key = (this.#key * 31 + c.charCodeAt(0)) % 99991; }
      async open() { return this.#key === 96354 ? ${n} : 0; } }`;
    const files = {
      'f.test.ts': `import { Vault } from './f';
        it('opens', () => { const v = new Vault(); v.lock('abc'); v.open(); });`,
    };
    const { call, after } = await compared('Vault', version(2), version(1), files);
    expect([call, after]).toEqual([
      'const v = new Vault(); v.lock("abc"); v.open()',
      'resolves to 2',
    ]);
  });
});
