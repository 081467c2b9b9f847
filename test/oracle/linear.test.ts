// Grammars with endlessly many properties, against every property with small coefficients.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { solve } from '../../server/solve.js';
import { checker } from '../support/children.js';
import { derives, product } from './grammars.js';
import { sourceOf } from './oracle.js';
import { evaluate, integer, read } from './terms.js';

const numRuns = Number(process.env.TIGHTSPEC_ORACLE_RUNS ?? 4);
const seed = Number(process.env.TIGHTSPEC_ORACLE_SEED ?? 2023);
const SECONDS_EACH = 30;

const range = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
const ANY = '(Constant Int)';
const SUM = '(+ (+ (* C x) (* C y)) (+ (* C o) K))';
const TERMS = 'x y o 0 1 (+ I I) (- I I)';
const always = () => true;

/** `has` says which forms `[x, y, o, 1]` the grammar can compare with zero. */
const GRAMMARS = {
  'sums alone': { B: '(<= I I) (= I I)', I: 'x y o 0 1 (+ I I)', hasEquations: true },
  'sums and differences': { B: '(< I I)', I: TERMS },
  'multiples by constants': { B: '(>= I 0)', I: `x y o 1 (+ I I) (* ${ANY} I)` },
  'free coefficients': { B: `(>= ${SUM} 0)`, C: ANY, K: ANY },
  'ranged coefficients': {
    B: `(>= ${SUM} 0)`,
    C: '(Range (- 1) 2)',
    K: ANY,
    has: (form) => form.slice(0, 3).every((n) => n >= -1),
  },
  octagons: {
    B: `(<= (+ I I) ${ANY})`,
    I: '0 x y o (- x) (- y) (- o)',
    has: ([x, y, o]) => Math.abs(x) + Math.abs(y) + Math.abs(o) <= 2,
  },
  'bounds on the output': {
    B: '(<= o I) (>= o I)',
    I: 'x y 0 1 (+ I I) (- I I)',
    has: ([, , o]) => Math.abs(o) === 1,
    // Under assumptions, a steep bound can come ever closer to a side that the grammar lacks.
    domains: 1,
  },
  'two disjuncts': { B: 'A (or A A)', A: '(<= I I) (= I I)', I: TERMS, isExact: true },
  'two disjuncts with free constants': {
    B: 'A (or A A)',
    A: '(<= I I) (= I I)',
    I: `x y o ${ANY}`,
    has: ([x, y, o, k]) => {
      const weight = Math.abs(x) + Math.abs(y) + Math.abs(o);
      return weight === 1 || (weight === 2 && x + y + o === 0 && k === 0);
    },
    hasEquations: true,
    hasPairs: true,
  },
  'free nesting': {
    B: '(and B B) (not B) (<= I I)',
    I: `x y o ${ANY} (+ I I)`,
    isExact: true,
  },
  choices: { B: '(= I I) (< I I)', I: `${TERMS} (ite B I I)`, isExact: true },
};

const small = fc.integer({ min: -2, max: 2 }).map(integer);
const leaf = fc.oneof(fc.constantFrom('x', 'y'), fc.constantFrom('x', 'y'), small);
const piece = fc.oneof(leaf, fc.tuple(fc.constantFrom('+', '-'), leaf, leaf));
const test = fc.tuple(fc.constantFrom('<', '<='), leaf, leaf);
const programs = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant('ite'), test, piece, piece) },
  fc.tuple(fc.constant('abs'), piece),
  fc.tuple(fc.constant('div'), piece, fc.constantFrom('2', '3')),
);

/** The programs bend near zero, so these stand for all integers. */
const WIDE = [...range(-9, 9), -1001, -1000, -999, -60, 60, 999, 1000, 1001];
const DOMAINS = [
  { assumptions: [], inputs: WIDE, shown: range(-3, 3) },
  {
    assumptions: ['(<= 0 x)', '(<= 0 y)'],
    inputs: WIDE.filter((n) => n >= 0),
    shown: range(0, 5),
  },
  {
    assumptions: ['(<= 0 x)', '(<= x 3)', '(<= 0 y)', '(<= y 3)'],
    inputs: range(0, 3),
    shown: range(0, 3),
    isWhole: true,
  },
];
const FORMS = product([range(-2, 2), range(-2, 2), range(-2, 2), range(-6, 6)]);
const valueAt = ([a, b, c, d], { x, y, o }) => a * x + b * y + c * o + d;

function faultsIn(result, grammar, traits, program, domain) {
  const { has = always, hasEquations, hasPairs, isExact } = traits;
  const positives = product([domain.inputs, domain.inputs]).map(([x, y]) => ({
    x,
    y,
    o: evaluate(program, { x, y }),
  }));
  const examples = product([domain.shown, domain.shown, range(-14, 14)]).map(([x, y, o]) => ({
    x,
    y,
    o,
  }));
  const found = result.properties.map(({ smtlib, best }) => ({ term: read(smtlib), smtlib, best }));
  const accepted = examples.filter((one) => found.every(({ term }) => evaluate(term, one)));
  const extra = accepted.find((one) => one.o !== evaluate(program, one));
  const tests = [(n) => n >= 0, ...(hasEquations ? [(n) => n === 0] : [])];
  const atoms = FORMS.filter(has).flatMap((form) =>
    tests.map((holds) => ({ form, accepts: (one) => holds(valueAt(form, one)) })),
  );
  const pairs = product(hasPairs ? [atoms, atoms] : [[]]).map(([a, b]) => ({
    form: `${a.form} or ${b.form}`,
    accepts: (one) => a.accepts(one) || b.accepts(one),
  }));
  const sound = [...atoms, ...pairs].filter(({ accepts }) => positives.every(accepts));
  // Pairs of bounds can follow a slope for ever, one step at a time.
  const isEndless = hasPairs && /room for another/.test(result.warnings);
  const missed = !isEndless && sound.find(({ accepts }) => !accepted.every(accepts));
  const strongerThan = (term) => {
    const verdicts = examples.map((one) => evaluate(term, one));
    return sound.find(
      ({ accepts }) =>
        examples.every((one, i) => verdicts[i] || !accepts(one)) &&
        examples.some((one, i) => verdicts[i] && !accepts(one)),
    );
  };
  // Within limits, a best property can lack an end; but all that the grammar says is still there.
  const isComplete = domain.assumptions.length > 0 && /rejects more/.test(result.warnings);
  return [
    result.status !== 'best' &&
      !isComplete &&
      !isEndless &&
      `the result is partial: ${result.warnings}`,
    missed && `the form ${missed.form} is sound, and not implied`,
    (isExact || result.exact) && extra && `${JSON.stringify(extra)} is accepted`,
    isExact && !result.exact && 'the result is not exact',
    ...found.map(({ term, smtlib, best }) => {
      if (!derives(grammar, term)) return `${smtlib} is not in the grammar`;
      if (!positives.every((one) => evaluate(term, one))) return `${smtlib} is unsound`;
      const stronger = best && domain.isWhole && strongerThan(term);
      if (stronger) return `${smtlib} is weaker than the form ${stronger.form}`;
      return !best && result.status === 'best' && !result.exact && `${smtlib} is not labelled best`;
    }),
  ].filter(Boolean);
}

it.each(Object.keys(GRAMMARS).map((name, i) => [name, i]))(
  'misses no property with small coefficients, with %s',
  async (name, position) => {
    const grammar = Object.fromEntries(
      Object.entries(GRAMMARS[name])
        .filter(([head]) => /^[A-Z]$/.test(head))
        .map(([head, rules]) => [
          head,
          { sort: 'AB'.includes(head) ? 'Bool' : 'Int', rules: read(`(${rules})`) },
        ]),
    );
    const compare = async (program, domain) => {
      const source = sourceOf({
        preamble: [],
        variables: ['x', 'y', 'o'].map((name) => ({ name, sort: 'Int', limits: [] })),
        assumptions: domain.assumptions.map(read),
        queries: [['=', 'o', program]],
        known: [],
        grammar,
      });
      const result = await solve({ source }, { checker, timeoutSeconds: SECONDS_EACH });
      const answer = result.properties.map(({ text }) => text).join('\n');
      const faults = faultsIn(result, grammar, GRAMMARS[name], program, domain);
      expect(faults, `${source}\nthe answer is\n${answer}\n${faults.join('\n')}\n`).toEqual([]);
    };
    await fc.assert(
      fc.asyncProperty(
        programs,
        fc.constantFrom(...DOMAINS.slice(0, GRAMMARS[name].domains)),
        compare,
      ),
      {
        seed: seed + position,
        numRuns,
        endOnFailure: true,
      },
    );
  },
  numRuns * SECONDS_EACH * 1000,
);
