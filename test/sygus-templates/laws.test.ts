import { setImmediate } from 'node:timers/promises';
import { afterEach, describe, expect, it } from 'vitest';
import {
  apply,
  conjunctsOf,
  construct,
  Evaluator,
  freeVariables,
  listConstructors,
  type Term,
  variable,
} from '../../language/index.js';
import { product } from '../../search/lists.js';
import { Random } from '../../search/random.js';
import { ValueMaker } from '../../solvers/checker/pool/value-maker.js';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { Budget } from '../../solvers/proof/budget.js';
import { guessRankings } from '../../solvers/proof/conjectures/rankings.js';
import { Kernel } from '../../solvers/proof/kernel/kernel.js';
import { adopt, induct, schemesFor } from '../../solvers/proof/tactics/induction.js';
import { REMAINDER_LAWS } from '../../sygus-templates/induction/arithmetic.js';
import { DOMAINS, LAWS, SYNONYMS } from '../../sygus-templates/induction/lists/laws.js';
import { Theory } from '../../sygus-templates/induction/theory.js';
import { problemWith } from '../language/support.js';

// z3 blocks, and the runner takes a worker that is silent for a minute to be dead.
afterEach(() => setImmediate());

const z3 = await loadZ3();
const problem = problemWith('(import contract) (declare-var l IntList)');
const { library } = problem;
const [{ sort }] = problem.variables;
const { lists } = Theory.with(library).translator;
const read = (text: string): Term => lists.read(text, sort);

/** Whether one induction proves all the conjuncts, given that the `defined` term is. */
function proves(theory: Theory, conclusion: Term, defined?: Term, lemmas = []): boolean {
  z3.reset();
  const budget = new Budget(z3.fuel, { instances: 5000, generations: 6, effort: 400_000 });
  const whole = defined ? apply('and', [conclusion, apply('=', [defined, defined])]) : conclusion;
  const variables = [...freeVariables(whole)];
  const hints = { rankingsOf: guessRankings, allowance: budget.slight };
  const kernel = new Kernel({ ...problem, variables, queries: [] }, z3, hints, theory);
  // This also finds out which of the functions are total.
  kernel.terminates(whole);
  const setting = { kernel, rules: kernel.quantifiedRules(), budget };
  for (const lemma of lemmas) expect(adopt(lemma, setting)).toBeDefined();
  const equations = defined ? [{ variable: variable('result', defined.sort), value: defined }] : [];
  const claim = { variables, equations, premises: [], conclusion };
  if ([1, 2].some((depth) => induct(claim, setting, { depth, mayBeDirect: true }))) return true;
  const parts = conjunctsOf(conclusion).map((part) => ({ ...claim, conclusion: part }));
  return schemesFor(parts[0], setting).some(
    (scheme) => setting.rules.induction(parts, scheme, budget).theorems.length > 0,
  );
}

describe('from the definitions alone, induction proves', () => {
  const lengthIsNatural = {
    variables: lists.variablesOf(sort).slice(0, 1),
    equations: [],
    premises: [],
    conclusion: read('(>= (len l) 0)'),
    trigger: [read('(len l)')],
  };
  const provesPlainly = (conclusion: Term, defined?: Term): boolean =>
    proves(new Theory(), conclusion, defined, [lengthIsNatural]);

  it.each([...SYNONYMS.values()])('that %s is %s', (call, term) => {
    for (const side of [call, term])
      expect(provesPlainly(read(`(= ${call} ${term})`), read(side))).toBe(true);
  });

  it.each([...DOMAINS.values()])('that %s is defined just where %s', (call, domain) => {
    expect(provesPlainly(read(`(=> ${domain} (= ${call} ${call}))`))).toBe(true);
    expect(provesPlainly(read(domain), read(call))).toBe(true);
  });
});

/** They supply witnesses to the proofs here, and would only distract from any other. */
const STEPS = [
  { triggers: [['(cons x l)']], fact: '(= (nth (cons x l) 0) x)', beside: 'nth' },
  {
    triggers: [['(cons x l)', '(nth l i)']],
    fact: '(=> (<= 0 i) (< i (len l)) (= (nth (cons x l) (+ i 1)) (nth l i)))',
  },
];
const pairwise = (relation: string) =>
  `(forall-in (p i l) (forall-in (q j l) (=> (< i j) (${relation} p q))))`;
/** What a proof by index takes `sorted` and `unique` to mean. */
const MEANINGS = [
  { triggers: [['(sorted l)']], fact: `(=> (sorted l) ${pairwise('<=')})` },
  { triggers: [['(sorted l)']], fact: `(=> ${pairwise('<=')} (sorted l))` },
  { triggers: [['(is-descending l)']], fact: `(=> (is-descending l) ${pairwise('>=')})` },
  { triggers: [['(is-descending l)']], fact: `(=> ${pairwise('>=')} (is-descending l))` },
  { triggers: [['(unique l)']], fact: `(=> (unique l) ${pairwise('distinct')})` },
  { triggers: [['(unique l)']], fact: `(=> ${pairwise('distinct')} (unique l))` },
];
const ALL = [...LAWS.toSpliced(1, 0, ...STEPS), ...MEANINGS];

describe.each(ALL.map((law, i) => ({ ...law, earlier: ALL.slice(0, i) })))('$fact', (law) => {
  it('holds on samples, and follows from the laws before it', () => {
    const fact = read(law.fact);
    const names = [...freeVariables(fact)];
    const run = new Evaluator().compile(fact, names);
    const random = new Random(1);
    for (let trial = 0; trial < 200; trial++) {
      const maker = new ValueMaker(random, { magnitude: 3, sizes: [0, 4], notable: [] });
      expect(run(names.map((name) => maker.make(name.sort)))).toBe(true);
    }
    const bound = law.triggers.map(
      (terms) => new Set(terms.flatMap((term) => [...freeVariables(read(term))])),
    );
    for (const own of bound) expect(own).toEqual(new Set([...bound[0], ...names]));
    expect(proves(Theory.with(library, law.earlier), fact)).toBe(true);
  });
});

it('states only true laws of remainders', () => {
  const range = Array.from({ length: 25 }, (_, i) => i - 12);
  for (const { variables, premises, conclusion } of REMAINDER_LAWS) {
    const run = new Evaluator().compile(apply('=>', [...premises, conclusion]), variables);
    const outcomes = [...product(variables.map(() => range))].map((values) => run([...values]));
    expect(new Set(outcomes)).toEqual(new Set([true]));
  }
});

it.each([
  '(= (permutation a b) (and (= (len a) (len b)) (forall-in (e (append a b)) (= (count e a) (count e b)))))',
  '(= (= a (ascending b)) (and (permutation a b) (sorted a)))',
])('takes %s only because it is true', (text) => {
  const [, a, b] = lists.variablesOf(sort);
  const { nil, cons } = listConstructors(sort);
  const all = [construct(nil, [])];
  for (let i = 0; all.length < 121; i++)
    all.push(...[0, 1, 2].map((e) => construct(cons, [e, all[i]])));
  const run = new Evaluator().compile(read(text), [a, b]);
  expect(new Set([...product([all, all])].map((pair) => run([...pair])))).toEqual(new Set([true]));
});
