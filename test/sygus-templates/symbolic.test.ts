import { describe, expect, it } from 'vitest';
import { Judge, parseProblem, sameValue, showExample } from '../../language/index.js';
import { Random } from '../../search/random.js';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { unknownsOf } from '../../sygus-templates/circuit/gate.js';
import { CircuitModel } from '../../sygus-templates/circuit/model.js';
import { printAssertion } from '../../sygus-templates/circuit/print.js';
import { TableCircuit } from '../../sygus-templates/circuit/table-circuit.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { concretize } from '../../sygus-templates/symbolic/values.js';
import { GRAMMAR, outcomeOf } from '../language/support.js';
import { problem, randomTerm } from './random-terms.js';

// For a longer search: TIGHTSPEC_FUZZ_SCALE=20 TIGHTSPEC_FUZZ_SEED=7 npx vitest run test/sygus-templates
const scale = Number(process.env.TIGHTSPEC_FUZZ_SCALE ?? 1);
const seed = Number(process.env.TIGHTSPEC_FUZZ_SEED ?? 1);

const z3 = await loadZ3();

const verdictOf = (gate) => z3.check(printAssertion(gate)).verdict;

function gatesOf(value) {
  if (value.kind !== 'union') return [value];
  return value.variants.flatMap(({ guard, fields }) => [guard, ...fields.flatMap(gatesOf)]);
}

function randomScalar(random, { kind }) {
  if (kind === 'bool') return random.chance(0.35);
  if (kind === 'bitvec') return random.between(0, 15);
  return random.chance(0.05) ? random.pick([2n ** 64n, 1 - 2 ** 53, 37]) : random.between(-3, 4);
}

/** A random term as a circuit, and what the evaluator makes of it under some random models. */
function* trials(terms, modelsEach, circuitFor = () => undefined) {
  const random = new Random(seed);
  const judge = new Judge(problem);
  for (let i = 0; i < terms * scale; i++) {
    const { text, term } = randomTerm(random);
    const encoding = new Encoding(problem, undefined, undefined, undefined, circuitFor());
    const { any } = encoding;
    const unknowns = unknownsOf(problem.variables.flatMap((v) => gatesOf(any.evaluate(v).value)));
    for (let j = 0; j < modelsEach; j++) {
      const assignment = unknowns.map((unknown) => [unknown, randomScalar(random, unknown.sort)]);
      const model = new CircuitModel(assignment);
      const example = any.decode(model);
      const expected = judge.evaluate(term, example);
      const label = `${text} on ${showExample(problem, example)}`;
      yield { encoding, term, assignment, model, example, expected, label };
    }
  }
}

describe('the symbolic encoding agrees with the evaluator', () => {
  it('under a model, and on a known example', () => {
    const seen = { defined: 0, undefined: 0, exceeded: 0 };
    for (const { encoding, term, model, example, expected, label } of trials(300, 6)) {
      for (const symbolic of [encoding.any, encoding.concrete(example)]) {
        const { value, defined, exceeded } = symbolic.evaluate(term);
        if (model.get(exceeded)) {
          expect(label).toContain('steps');
          seen.exceeded++;
          continue;
        }
        const actual = model.get(defined) ? concretize(value, model) : undefined;
        expect(sameValue(actual, expected), label).toBe(true);
        seen[expected === undefined ? 'undefined' : 'defined']++;
      }
    }
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
  });

  /** Where the term differs from the evaluator's value on the trial's example, and where it does not. */
  function goalsOf({ encoding, term, assignment, expected }) {
    const { circuit, values, any } = encoding;
    const { value, defined, exceeded } = any.evaluate(term);
    const agrees =
      expected === undefined || !value
        ? circuit.equal(defined, expected === undefined ? circuit.false : circuit.true)
        : circuit.and(defined, values.equal(value, values.constant(expected, term.sort)));
    const pinned = assignment.map(([gate, v]) =>
      circuit.equal(gate, circuit.constant(v, gate.sort)),
    );
    const differs = circuit.and(circuit.not(exceeded), circuit.not(agrees));
    return [differs, circuit.not(differs)].map((goal) => circuit.all([...pinned, goal]));
  }

  it('as text in z3', () => {
    for (const trial of trials(120, 1))
      expect(verdictOf(goalsOf(trial)[0]), trial.label).toBe('unsat');
  });

  it('in the one-hot encoding, whose relaxation loses no example', () => {
    for (const trial of trials(60, 1, () => new TableCircuit())) {
      const [differs, agrees] = goalsOf(trial);
      expect(verdictOf(trial.encoding.circuit.exact(differs)), trial.label).toBe('unsat');
      expect(verdictOf(trial.encoding.circuit.relaxed(agrees)), trial.label).toBe('sat');
    }
  });
});

describe('fresh values', () => {
  const SORTS = `(import list) (import tree)
    (declare-datatype Path ((stop) (halt (code Int)) (up (a Int) (p Path)) (turn (q Path) (b Bool))))
    (declare-datatypes ((Rose 0) (Forest 0))
      (((rose (label Int) (children Forest))) ((none) (more (first Rose) (rest Forest)))))`;

  /** Each shape of value with just this many nodes, as text. */
  const splits = (n, first, second, join) =>
    Array.from({ length: n }, (_, k) =>
      first(k).flatMap((a) => second(n - 1 - k).map((b) => join(a, b))),
    ).flat();
  const lists = (n) => (n ? lists(n - 1).map((l) => `(cons ${n} ${l})`) : ['(as nil IntList)']);
  const trees = (n) =>
    n ? splits(n, trees, trees, (a, b) => `(node ${a} ${n} ${b})`) : ['(as leaf IntTree)'];
  const paths = (n) =>
    n ? paths(n - 1).flatMap((p) => [`(up ${n} ${p})`, `(turn ${p} true)`]) : ['stop', '(halt 7)'];
  const roses = (n) => (n ? forests(n - 1).map((f) => `(rose ${n} ${f})`) : []);
  const forests = (n) => (n ? splits(n, roses, forests, (a, b) => `(more ${a} ${b})`) : ['none']);
  const nested = (n) => lists(n).map((l) => `(cons (cons 0 nil) (cons ${l} nil))`);

  function admits(sort, text, size?) {
    const source = `${SORTS} (declare-var z ${sort}) (query true) (set-option :max-size 3) ${GRAMMAR}`;
    const parsed = parseProblem({ source });
    const sizes = new Map(size === undefined ? [] : [[parsed.variables[0], size]]);
    const { circuit, any } = new Encoding(parsed, undefined, sizes);
    const isIt = any.accepts(parsed.parseProperty(`(= z ${text})`));
    return verdictOf(circuit.and(any.constraint, isIt)) === 'sat';
  }

  it.each([
    ['IntList', lists],
    ['IntTree', trees],
    ['Path', paths],
    ['Rose', roses],
    ['Forest', forests],
    ['(List IntList)', nested],
  ])('of %s are just those within the bound', (sort, shapes) => {
    for (let n = 0; n <= 4; n++)
      for (const text of shapes(n).slice(0, 16)) expect(admits(sort, text), text).toBe(n <= 3);
  });

  it.each([
    ['IntList', lists],
    ['Path', paths],
  ])('of %s fall each in the one case of their size', (sort, shapes) => {
    const sizes = [0, 1, 2, 3];
    for (const n of sizes)
      for (const text of shapes(n).slice(-4))
        expect(
          sizes.filter((size) => admits(sort, text, size)),
          text,
        ).toEqual([n]);
  });
});

it('does not cut off a shallow call because the same call was once met deep down', () => {
  const definitions = `(define-funs-rec ((wait ((n Int) (x Int)) Int) (next ((x Int)) Int))
    ((ite (> n 0) (+ 1 (wait (- n 1) x)) (ite (= n 0) (next x) 7)) (wait -1 x)))`;
  const parsed = parseProblem({
    source: `${definitions} (declare-var n Int) (declare-var x Int) (query true) ${GRAMMAR}`,
  });
  const { circuit, any } = new Encoding(parsed);
  expect(outcomeOf('(wait 0 5)', definitions)).toBe(7);
  const { exceeded } = any.evaluate(parsed.parseProperty('(= (wait n x) 7)'));
  expect(verdictOf(circuit.and(exceeded, any.accepts(parsed.parseProperty('(< n 5)'))))).toBe(
    'unsat',
  );
});
