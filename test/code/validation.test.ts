// Translation validation, against rules that are made wrong on purpose. The reader runs in this
// process, so that it uses the changed tables.
import { describe, expect, it } from 'vitest';
import { ARRAY_CHANGES } from '../../code/frontend/model/builtins/array-changes.js';
import { ARRAY_METHODS } from '../../code/frontend/model/builtins/arrays.js';
import { STRING_METHODS } from '../../code/frontend/model/builtins/strings.js';
import { TRAVERSALS } from '../../code/frontend/model/builtins/traversals.js';
import { HANDLERS } from '../../code/reader/handlers.js';
import { check } from '../../server/check.js';
import { solve } from '../../server/solve.js';
import { checker } from '../support/children.js';

function childrenWith(handlers = {}) {
  const all = { ...HANDLERS, ...handlers };
  return { checker, reader: { ask: async (_, name, ...args) => all[name](...args), rest() {} } };
}

function verdictOn(source, property, handlers = {}) {
  return check({ file: 'f.ts', source }, property, childrenWith(handlers));
}

const RARE = 'a * 7 === b + 91234 && a + b === 13038';
const ofNumbers = (body) => `export function f(a: number, b: number): number { ${body} }`;
const throwing = (_self, _args, path) => path.stop('throw');

/** A table, one of its rows, a wrong rule for it, and code that returns 0 but for a rare input. */
const WRONG_RULES = [
  [
    'shift',
    ARRAY_CHANGES,
    ARRAY_CHANGES.pop,
    ofNumbers(`if (${RARE}) { const xs = [0, 1]; xs.shift(); return xs[0]; } return 0;`),
  ],
  [
    'lastIndexOf',
    ARRAY_METHODS,
    ARRAY_METHODS.indexOf,
    ofNumbers(`return ${RARE} ? [a, a].lastIndexOf(a) : 0;`),
  ],
  [
    'some',
    TRAVERSALS,
    TRAVERSALS.every,
    ofNumbers(`return ${RARE} && [0, 1].some((x) => x > 0) ? 1 : 0;`),
  ],
  ['concat', ARRAY_METHODS, throwing, ofNumbers(`return ${RARE} ? [a].concat([b]).length : 0;`)],
  [
    'trimStart',
    STRING_METHODS,
    STRING_METHODS.trimEnd,
    ofNumbers(`if (!(${RARE})) return 0; return 'x '.trimStart().length - 1;`),
  ],
  [
    'includes',
    ARRAY_METHODS,
    throwing,
    `export function f(xs: number[]): number {
      let n = 0;
      for (let i = 1; i < xs.length; i++) {
        const [a, b] = [xs[i - 1], xs[i]];
        if (${RARE}) n += [a].includes(a) ? 1 : 0;
      }
      return n;
    }`,
  ],
];

describe('a wrong rule behind a rare condition', () => {
  it.each(WRONG_RULES)('for %s proves nothing false', async (name, table, wrong, source) => {
    const right = table[name];
    expect(right).toBeDefined();
    table[name] = wrong;
    try {
      const unvalidated = await verdictOn(source, 'result === 0', { validate: () => null });
      expect(unvalidated.verdict).toBe('proved');
      const { verdict, call } = await verdictOn(source, 'result === 0');
      expect({ verdict, call }).toEqual({
        verdict: 'false',
        call: expect.stringContaining('13034, 4'),
      });
    } finally {
      table[name] = right;
    }
  });

  it('in a precondition or a word proves nothing false', async () => {
    // This is true, and false by the wrong rule.
    const last = '[0, 0].lastIndexOf(0) === 1';
    const source = ofNumbers(`return ${RARE} ? 1 : 0;`);
    const words = `export const isRare = (n: number) => (n + 977) * 7 - n === 85043 && ${last};`;
    const right = ARRAY_METHODS.lastIndexOf;
    ARRAY_METHODS.lastIndexOf = ARRAY_METHODS.indexOf;
    try {
      const given = `!(${RARE}) || ${last}`;
      const verdict = await check({ file: 'f.ts', source, given }, 'result === 0', childrenWith());
      const files = { 'words.ts': words };
      const copy = { file: 'f.ts', source: 'export const f = (n: number) => n;', disjuncts: 1 };
      const answer = await solve({ ...copy, files, vocabulary: 'words.ts' }, childrenWith());
      expect([verdict.verdict, answer.status]).toEqual(['tested', 'tested']);
      expect([verdict.obstacle.kind, answer.obstacle.kind]).toEqual(Array(2).fill('disagreement'));
    } finally {
      ARRAY_METHODS.lastIndexOf = right;
    }
  });
});

describe('a branch that no call has taken', () => {
  it.each([
    ['the solver reaches it', ofNumbers(`return ${RARE} ? 2 : 1;`)],
    ['it is dead', ofNumbers('if (a > b && b > a) throw new Error(); return 1;')],
    ['only unsafe integers take it', ofNumbers('return a > Number.MAX_SAFE_INTEGER ? 2 : 1;')],
    [
      'each of many needs an input of its own',
      ofNumbers(
        `${Array.from({ length: 12 }, (_, i) => `if (a * 7 === b + ${91234 + 500 * i} && b * 3 > a + 700) return ${i + 1};`).join(' ')} return 1;`,
      ),
    ],
  ])('costs no proof if %s', async (_, source) => {
    expect((await verdictOn(source, 'result > 0')).verdict).toBe('proved');
  });

  it('leaves only a bounded proof if it lies beyond the bounds', async () => {
    const source = `export function f(xs: number[]): number {
      let n = 0;
      for (const x of xs) if (x * 7 === 91238 + 7 * n) n++;
      return n * n > 9000 ? 2 : 1;
    }`;
    expect((await verdictOn(source, 'result > 0')).verdict).toBe('bounded');
  });

  it('keeps from a proof only what speaks of it, if its input cannot be run', async () => {
    const source = ofNumbers(`return ${RARE} ? Math.sign(a * a * a * a * a) : 1;`);
    expect(await verdictOn(source, 'result > 0')).toMatchObject({
      verdict: 'tested',
      obstacle: { text: expect.stringContaining('neither run nor shown to be dead') },
    });
    expect((await verdictOn(source, 'a > 1000 || result > 0')).verdict).toBe('proved');
  });
});

describe('an input on which the sandbox gives up', () => {
  const counting = (end, step) =>
    ofNumbers(
      `const end = ${end}, step = ${step}; let n = 1; while (n < end) n += step; return n;`,
    );

  it('confirms no branch if the model only runs out of steps too', async () => {
    const source = counting(`${RARE} ? 50_000_000 : 3`, 1);
    expect((await verdictOn(source, 'result > 0')).verdict).toBe('tested');
  });

  it('confirms the branch if the model is certain not to end', async () => {
    const source = counting(3, `${RARE} ? 0 : 1`);
    expect((await verdictOn(source, 'result > 0')).verdict).toBe('proved');
  });
});

it.each([
  ['a: number', 'a * a + 1 > result', '(> (+ (* a a) 1) result)', /property computes/],
  ['xs: number[]', 'xs.every((x) => x >= x)', '(forall-in (x xs) (>= x x))', /holes/],
])('assumes the same of %s in JavaScript and in SMT-LIB', async (parameter, js, term, wanted) => {
  const source = `export function f(${parameter}): number { return 0; }`;
  const { assumptions } = await verdictOn(source, term);
  expect(assumptions).toContainEqual(expect.stringMatching(wanted));
  expect(assumptions).toEqual((await verdictOn(source, js)).assumptions);
});

describe('a bounded proof', () => {
  it('names the built-in operations that its bounds limit', async () => {
    const source = 'export function f(n: number): number { return n < 0 ? 1 : 3 ** n % 11; }';
    expect(await verdictOn(source, 'result !== 2')).toMatchObject({
      verdict: 'bounded',
      bounds: { counted: ['an exponent'] },
    });
  });

  it('needs a call within the bounds that meets the guard', async () => {
    const source = `export function f(n: number): number {
      let x = 1;
      for (let i = 0; i < n; i++) x = (x * x + i) % 1009;
      return x;
    }`;
    expect((await verdictOn(source, 'n < 40 || n > 41 || result !== 1000')).verdict).toBe('tested');
  });
});

it('takes no argument for unchanged after a gap', async () => {
  const source = `export function f(xs: number[], a: number, b: number): number {
    if (${RARE}) xs.push(xs[xs.length] + 1);
    return 0;
  }`;
  expect((await verdictOn(source, 'after.xs = xs')).verdict).toMatch(/^(false|tested)$/);
});

describe('a gap', () => {
  const source = `export function f(a: number, b: number, c: number): number {
    return ${RARE} ? c / 1000 : 0;
  }`;

  it('may return a fraction', async () => {
    const { verdict } = await verdictOn(source, 'c !== 777 || result <= 0 || result >= 1');
    expect(verdict).toBe('false');
  });

  it('costs no proof of a property whose guard keeps it out', async () => {
    const { verdict } = await verdictOn(source, 'a === 13034 || result === 0');
    expect(verdict).toBe('proved');
  });
});

it('proves nothing of a further call of a function that may change its argument', async () => {
  const source = `export function f(xs: number[], a: number, b: number): number {
    if (${RARE}) xs.push(1);
    return xs.length;
  }`;
  const { verdict } = await verdictOn(source, 'f(xs, a, b) === f(xs, a, b)');
  expect(verdict).toMatch(/^(false|tested)$/);
});
