import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkLaws } from '../../../server/check.js';
import { classLines } from '../../../server/class-summary.js';
import { proveClaims } from '../../../server/pipeline/code/class-proofs.js';
import { classResultOf } from '../../../server/pipeline/code/class-report.js';
import { holds } from '../../../server/pipeline/conclusion.js';
import { JobContext } from '../../../server/pipeline/job.js';
import { unknown } from '../../../solvers/solver.js';
import { checker, reader } from '../../support/children.js';
import { check, emit, load, solve, toJavaScript } from '../../support/code.js';

const inputOf = (name) => ({
  file: `${name}.ts`,
  source: readFileSync(new URL(`../../../benchmarks/classes/${name}.ts`, import.meta.url), 'utf8'),
});
// The search and the falsification alone, without the solvers.
const proposed = (input) => reader.ask(undefined, 'proposeLaws', { input, seed: 0 });
const examined = async (input, texts) =>
  (await reader.ask(undefined, 'examineLaws', { input, seed: 0 }, texts)).candidates;

/** Whether Node finds the line true on random sequences of calls. */
function holdsInNode(Class, { typescript, variables = {} }) {
  const isMethod = (key) =>
    typeof Object.getOwnPropertyDescriptor(Class.prototype, key).value === 'function';
  const methods = Object.getOwnPropertyNames(Class.prototype).slice(1).filter(isMethod);
  const names = Object.keys(variables).filter((name) => name !== 's');
  const law = new Function(Class.name, 's', ...names, `return ${typescript};`);
  const values = fc.array(fc.integer({ min: -2, max: 4 }), { minLength: 3, maxLength: 3 });
  const calls = fc.array(fc.tuple(fc.constantFrom(...methods), values));
  const isMet = (sequence, given) => {
    const object = new Class();
    for (const [key, args] of sequence) {
      try {
        object[key](...args);
      } catch {}
    }
    return law.call(object, Class, object, ...given);
  };
  return !fc.check(fc.property(calls, values, isMet), { seed: 1, numRuns: 200 }).failed;
}

/** The titles of the emitted tests that the code's class fails. */
function failuresOf(tests, code) {
  const failed = [];
  const run = (title, body) => {
    try {
      body();
    } catch {
      failed.push(title);
    }
  };
  const seeded = { ...fc, assert: (property) => fc.assert(property, { seed: 1 }) };
  const [[name, Class]] = Object.entries(load(code));
  const script = toJavaScript(tests.replace(/^(import|const \{ test).*/gm, ''));
  new Function('fc', 'test', name, script)(seeded, run, Class);
  return failed;
}

describe("the paper's classes", () => {
  test.each([
    [
      'stack',
      [
        'this.size ≥ 0',
        'new Stack().size = 0',
        's.push(x); s.pop() = x',
        's.push(x); s.pop(); s = old(s)',
        's.isEmpty() ⇒ s.pop() throws',
      ],
    ],
    [
      'queue',
      [
        's.enqueue(x); s.toArray() = [...old(s.toArray()), x]',
        's.size > 0 ⇒ s.dequeue() = old(s.toArray())[0]',
        's.dequeue() returns ⇒ s.toArray() = old(s.toArray()).slice(1)',
      ],
    ],
    [
      'array-list',
      [
        's.add(value); s.size() = old(s.size()) + 1',
        'index = s.size() ⇒ s.add(value); s.get(index) = value',
        'index ≠ s.size() ⇒ s.add(value); s.get(index) = old(s.get(index))',
      ],
    ],
    [
      'array-set',
      [
        '¬new ArraySet().contains(x)',
        's.add(x); s.contains(x)',
        'x ≠ y ⇒ s.remove(x); s.contains(y) = old(s.contains(y))',
        '¬s.contains(x) ⇒ s.add(x); s.size() = old(s.size()) + 1',
      ],
    ],
    [
      'hash-map',
      [
        'new HashMap().get(key) = undefined',
        's.put(key, value); s.get(key) = value',
        'key ≠ key2 ⇒ s.put(key, value); s.get(key2) = old(s.get(key2))',
      ],
    ],
  ])('%s has its laws among a few, which all hold in Node', async (name, expected) => {
    const input = inputOf(name);
    const { candidates, name: exported } = await proposed(input);
    expect(candidates.map(({ text }) => text)).toEqual(expect.arrayContaining(expected));
    expect(candidates.length).toBeLessThan(14);
    const Class = load(input.source)[exported];
    expect(candidates.filter((one) => !holdsInNode(Class, one))).toEqual([]);
    // The manual's test proves the laws of a stack, and `induction.test.ts` those of the queue.
    if (/stack|queue/.test(name)) return;
    const job = new JobContext({ checker, reader });
    const claims = candidates.map(({ claim }) => claim);
    const { statuses } = await proveClaims(job, { ...input, maxSize: 2 }, exported, claims);
    await job.end();
    expect(candidates.filter((_, i) => !holds(statuses[i]))).toEqual([]);
  });
});

test('a map whose `get` throws has the law of the other keys, in both cases', async () => {
  const source = `export class Table {
    #all = new Map<number, number>();
    put(k: number, v: number) { this.#all.set(k, v); }
    get(k: number) { if (!this.#all.has(k)) throw new Error('no key'); return this.#all.get(k); }
  }`;
  const { candidates } = await proposed({ file: 'a.ts', source });
  expect(
    candidates
      .map(({ text }) => text)
      .filter((text) => text.includes('≠'))
      .sort(),
  ).toEqual([
    'k ≠ k2 ∧ s.get(k2) returns ⇒ s.put(k, v); s.get(k2) = old(s.get(k2))',
    'k ≠ k2 ∧ s.get(k2) throws ⇒ s.put(k, v); s.get(k2) throws',
  ]);
});

test('a method is not given a node that no caller can make', async () => {
  const source = `class Link { constructor(public left: Link, public right: Link) {} }
    export class Chain {
      size = 0;
      grow() { this.size++; }
      unlink(link: Link) { this.size = -1; }
    }`;
  const { candidates, assumptions } = await proposed({ file: 'chain.ts', source });
  expect(candidates.map(({ text }) => text)).toContain('this.size ≥ 0');
  expect(assumptions).toContainEqual(expect.stringContaining('`unlink` is never called'));
});

describe('a file with only a class', () => {
  const source = `export class Counter {
    #n = 0;
    get count() { return this.#n; }
    add(step: number) { if (step < 0) throw new RangeError('down'); this.#n += step; }
    async save() {}
  }`;

  test('gets invariants, methods and laws, as text and as tests', async () => {
    const input = { file: 'counter.ts', source };
    const result = await solve(input);
    expect(result).toMatchObject({
      class: 'Counter',
      invariants: [{ text: 'this.count ≥ 0', typescript: 'this.count >= 0', soundness: 'proved' }],
      properties: [],
    });
    expect(Object.keys(result.methods)).toEqual(['add']);
    expect(result.laws).toContainEqual(
      expect.objectContaining({
        text: 's.add(step) returns ⇒ s.count = old(s.count) + step',
        variables: { s: 'Counter', step: 'number' },
        soundness: 'proved',
      }),
    );
    expect(result.assumptions).toContain('`save` is never called, since it is asynchronous.');
    expect(
      classLines(result).filter((line) => /is made by|safe range|beyond/.test(line)),
    ).toHaveLength(2);
    expect(classLines(result)[0]).toMatch(/^always +this.count ≥ 0$/);

    const tests = await emit('fast-check', input, result);
    expect(failuresOf(tests, source)).toEqual([]);
    expect(failuresOf(tests, source.replace('+= step', '= step'))).toEqual([
      's.add(step) returns ⇒ s.count = old(s.count) + step',
    ]);
  });

  test('is partial if a solver has given up on one of its lines', async () => {
    const candidates = [{ text: 'this.count ≥ 0' }, { text: 'this.count ≠ 0.5' }];
    const statuses = new Map([
      [candidates[0], { kind: 'proved' }],
      [candidates[1], unknown('too hard')],
    ]);
    const conclusion = { candidates, statuses, isRun: true, bounds: null, warnings: [] };
    const job = new JobContext({ checker, reader });
    const result = await classResultOf({ file: 'a.ts', source }, 'Counter', conclusion, job);
    expect(result).toMatchObject({ status: 'partial', reason: 'unknown', properties: [] });
  });

  test('has a method proved alone, by the name that the class is exported under', async () => {
    const input = {
      file: 'a.ts',
      function: 'C.next',
      source: `class C { next() { return 0; } }
        class D { #n = 0; next() { return ++this.#n; } }
        const TOP = 0, LOW = 1;
        export { D as C, LOW as TOP };`,
    };
    expect((await check(input, 'result > 0')).verdict).toBe('proved');
    // The driver's own `TOP` would be another one.
    expect((await check(input, 'result >= TOP')).verdict).toBe('tested');
  });

  test('loses a line of a method to the sequence of a solver, but not to an observer that throws', async () => {
    const source = `export class C {
      #xs: number[] = [];
      get size() { return this.#xs.length; }
      get top() { if (this.size === 0) throw new RangeError(); return this.#xs[0]; }
      add(x: number) { if ((x + 977) * 7 - x !== 85043) this.#xs.push(x); }
    }`;
    const input = { file: 'a.ts', function: 'C.add', source };
    const { verdict, call } = await check(input, 'after.this.size > this.size');
    expect([verdict, call]).toEqual(['false', expect.stringMatching(/x = 13034; s.add\(x\);$/)]);
    const guarded = await check(input, 'this.size === 0 || after.this.top === this.top');
    expect(guarded.verdict).toBe('tested');
  });

  test.each([
    ['class A {}\nfunction f() { return new A(); }', null],
    ['class A { x = f(); }\nfunction f() { return 1; }', 'A'],
    ['export class A {}\nexport function f() {}', null],
    ['export class A {}\nclass B {}\nfunction f(a: A) {}', 'A'],
  ])('%j is about %s', async (source, name) => {
    expect(await reader.ask(undefined, 'className', { file: 'a.ts', source })).toBe(name);
  });

  test.each([
    [{ source: 'export class A {}\nexport class B {}' }, 'choose a class with --class'],
    [{ source, class: 'Countr' }, 'did you mean `Counter`'],
    [{ source: 'export abstract class A {}' }, 'no object of A can be made'],
    [{ source, given: 'step > 0' }, '`given` does not go with a class'],
  ])('%j is refused', async (input, message) => {
    await expect(solve({ file: 'a.ts', ...input })).rejects.toThrow(message);
  });
});

describe('the law that calls leave an object as it was', () => {
  const LAW = 's.push(x); s.pop(); s = old(s)';
  // It keeps stale slots. `fault` may spoil what only a later `pop` shows.
  const stackWith = (fault = '') => `export class Stack {
    #slots: number[] = [];
    #top = 0;
    get size() { return this.#top; }
    peek() { return this.#top > 0 ? this.#slots[this.#top - 1] : undefined; }
    push(x: number) { ${fault} this.#slots[this.#top++] = x; }
    pop() { if (this.#top === 0) throw new RangeError(); return this.#slots[--this.#top]; }
  }`;
  const DEEP = 'if (this.#top > 1) this.#slots[0] = x;';
  const examinedWith = (fault) => examined({ file: 'a.ts', source: stackWith(fault) }, [LAW]);

  test('is judged by later calls, and not by the fields', async () => {
    expect((await examinedWith())[0].refutation).toBeUndefined();
    const [{ refutation }] = await examinedWith(DEEP);
    expect(refutation.call).toMatch(/^const s = new Stack\(\);( s.push\(\d\);){2} const x = \d;$/);
    expect(refutation.outcome).toMatch(/as `s.pop\(\); s.p(op|eek)\(\)` then shows$/);
  });

  test('is not judged where objects differ without any call', async () => {
    const source = `let made = 0; ${stackWith().replace('#top = 0;', '$& id = made++;')}`;
    const [{ fault }] = await examined({ file: 'a.ts', source }, [LAW]);
    expect(fault.message).toContain('made by the same calls differ');
  });

  test('is emitted as a test of two objects', async () => {
    const laws = [{ text: LAW, soundness: 'tested' }];
    const result = { class: 'Stack', laws, assumptions: [] };
    const tests = await emit('fast-check', { file: 'a.ts', source: stackWith() }, result);
    expect(failuresOf(tests, stackWith())).toEqual([]);
    expect(failuresOf(tests, stackWith(DEEP))).toEqual([LAW]);
  });
});

describe("a user's line about a class", () => {
  test('is refuted by a shortest sequence, which runs as printed', async () => {
    const input = inputOf('queue');
    const [{ refutation, typescript }] = await examined(input, ['q.enqueue(x); q.dequeue() = x']);
    expect(refutation.call).toMatch(/^const q = new Queue\(\); q.enqueue\(\d\); const x = -?\d;$/);
    const run = new Function('Queue', `${refutation.call} return ${typescript};`);
    expect(run(load(input.source).Queue)).toBe(false);
  });

  test('keeps what JavaScript means, and has its faults named', async () => {
    const lines = {
      'this.toArray() = this.toArray()': undefined,
      'this.toArray() == this.toArray()': 'makes it false',
      's.dequeue() !== 1.5': 'makes it throw RangeError: the queue is empty',
      'this.size': 'gives it no truth value',
      'this.front.length ≥ 0': 'Queue has no public member `front`',
      's.size > n': 'unknown name `n`',
      's.toArray().every((x) => old(x > 0))': '`x` has no value before the calls',
      '0 <= s.size <= 5': 'as two comparisons',
      's.size >': 'is not an expression',
    };
    const found = await examined(inputOf('queue'), Object.keys(lines));
    expect(found.map(({ refutation, fault }) => refutation?.outcome ?? fault?.message)).toEqual(
      Object.values(lines).map((part) => part && expect.stringContaining(part)),
    );
  });

  test('has a verdict, alone or among others', async () => {
    const input = { ...inputOf('stack'), class: 'Stack' };
    await expect(check(input, 'this.sise ≥ 0')).rejects.toThrow('did you mean `size`');
    const texts = ['s.push(x); s.pop() = x', 'this.size < 3', 'this.top = 0'];
    const verdicts = await checkLaws(input, texts, { checker, reader });
    expect(verdicts.map(({ verdict }) => verdict)).toEqual(['proved', 'false', 'unknown']);
  });
});

test("a method's lines are held against the class's sequences, within the contract's terms", async () => {
  const source = `export class Pile {
    #xs: number[] = [];
    #refills = 0;
    get size() { return this.#xs.length; }
    push(x: number) { if (this.size > 0 || ++this.#refills < 3) this.#xs.push(x); }
    pop(): number { return this.#xs.pop()!; }
    above(n: number): number { return n * 4096 * 4096 * 4096 + 1; }
  }`;
  const lines = [
    ['push', 'after.this.size >= this.size'],
    ['push', 'after.this.size === this.size + 1'],
    ['pop', 'after.this.size === this.size - 1'],
    ['above', 'result % 2 !== 0'],
    ['above', 'result > n'],
  ].map(([method, typescript]) => ({ method, typescript }));
  const operation = { input: { file: 'pile.ts', source }, seed: 0 };
  expect((await reader.ask(undefined, 'refutedLines', operation, lines)).sort()).toEqual([1, 4]);
});

test('a method is called on a new object, if making another can change it', async () => {
  const source = `const all: number[] = [];
    export class Log {
      constructor() { all.length = 0; }
      get size() { return all.length; }
      push(x: number) { all.push(x); }
    }`;
  const input = { file: 'log.ts', source, function: 'Log.push' };
  expect((await check(input, 'after.this.size = this.size + 1')).verdict).toBe('tested');
});

test("a result's observer is printed as a call", async () => {
  const source = `export class Box {
    constructor() { this.n = 0; }
    /** @returns {Box} */
    put(x) { this.n = x + 1; return this; }
    peek() { return this.n; }
  }`;
  const { tested } = await solve({ file: 'box.js', source, function: 'Box.put' });
  const texts = tested.flatMap(({ text, typescript }) => [text, typescript]).join('\n');
  expect(texts).toContain('result.peek()');
  expect(texts).not.toContain('["peek()"]');
});

test("a class's examples leave out chance, and outlast its representation", async () => {
  const source = `export class Tally {
    private n = 0;
    add(x: number) { if (x < 0) throw new RangeError('down'); this.n += x; }
    get total() { return this.n; }
    toss() { return Math.random() < 0.5; }
  }`;
  const input = { file: 'tally.ts', source };
  const texts = await reader.ask(undefined, 'classExamples', { input, seed: 0 });
  expect(texts.join()).toMatch(/s\.add\(-\d+\) throws/);
  expect(texts.join()).not.toContain('toss');
  const boxed = source.replace('n = 0', 'box = [0]').replaceAll('this.n', 'this.box[0]');
  const own = ['const t = new Tally(); t.add(2); t.total > 2', 'const s = new Tally()'];
  const lines = await examined({ ...input, source: boxed }, [...own, ...texts]);
  expect(lines.filter((one) => one.refutation || one.fault)).toMatchObject([
    { refutation: { call: own[0], outcome: 'returns false' } },
    { fault: { code: 'syntax' } },
  ]);
});
