import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  apply,
  dataflowOf,
  FALSE,
  INT,
  literal,
  parseProblem,
  posed,
  TRUE,
  variable,
} from '../../../language/index.js';
import { GENEROUS } from '../../../solvers/proof/budget.js';
import { guessRankings } from '../../../solvers/proof/conjectures/rankings.js';
import { Kernel } from '../../../solvers/proof/kernel/kernel.js';
import { Prover } from '../../../solvers/proof/prover.js';
import { each } from '../../../solvers/proof/scheduler.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { claimOf } from '../../../sygus-templates/induction/claim.js';
import { GRAMMAR } from '../../language/support.js';
import { z3 } from './support.js';

const allowance = { limits: { ...GENEROUS, effort: 20_000 } };
const int = (value: number) => literal(value, INT);

function kernelOf(source: string, rankingsOf = guessRankings) {
  const problem = posed(parseProblem({ source: source + GRAMMAR }));
  const kernel = new Kernel(problem, z3, { rankingsOf, allowance });
  const dataflow = dataflowOf(kernel.lifted);
  const term = problem.parseProperty;
  const claim = (text: string, ...given: string[]) => {
    const own = claimOf(term(text), dataflow);
    return { ...own, premises: [...own.premises, ...given.map(term)] };
  };
  const rules = kernel.quantifiedRules();
  const solve = (wanted, facts?) => rules.solve(wanted, allowance, { facts });
  const induct = (claims, scheme) => rules.induction(claims, scheme, allowance).theorems;
  return { problem, kernel, dataflow, term, claim, rules, solve, induct };
}

const LENGTH = `(import list) (declare-var l IntList) (declare-var n Int) (declare-var o Int)
  (query (= o (len l)))`;
const ON_LIST = { rule: 'structural induction', position: 0 } as const;
const onIntegers = (body: string, rest = '') =>
  `(define-fun-rec f ((x Int)) Int ${body}) (declare-var n Int) (declare-var o Int)
  (query (= o (f n))) ${rest}`;
const COUNTING = onIntegers('(ite (<= x 0) 0 (+ 1 (f (- x 1))))');
const FROM_ZERO = '(ite (= x 0) 0 (+ 1 (f (- x 1))))';

/** What a tactic could make in the image of a theorem. */
const forged = (statement) => ({ statement, proof: { rule: 'solver' } }) as never;

describe('a theorem', () => {
  it('keeps its derivation, down to texts that are unsatisfiable', () => {
    const { problem, term } = kernelOf(LENGTH);
    const property = term('(>= o 0)');
    const [theorem] = new Prover(problem, z3).prove([property]);
    expect(theorem.statement).toEqual({ problem, property });
    const steps = new Set([theorem]);
    for (const { proof } of steps) for (const premise of proof.premises) steps.add(premise);
    const proofs = [...steps].map(({ proof }) => proof);
    expect(proofs.map(({ rule }) => rule)).toEqual(
      expect.arrayContaining(['soundness', 'termination', 'structural induction']),
    );
    const scripts = proofs.flatMap(({ obligations }) => obligations.map(({ script }) => script));
    expect(scripts.length).toBeGreaterThan(0);
    for (const script of scripts) expect(z3.check(script).verdict).toBe('unsat');
  });

  it('is not had from a tactic that forges one, or proves something else', () => {
    const { problem, term } = kernelOf(LENGTH);
    const tactics = [
      each((goal, state) => forged(state.claimOf(goal))),
      each((_, state) => state.rules.solve(state.claimOf(TRUE), state.budget)),
      each((goal, state) =>
        state.rules.solve({ ...state.claimOf(goal), premises: [goal] }, state.budget),
      ),
    ];
    expect(new Prover(problem, z3, tactics).prove([term('(> o 0)')])).toEqual([]);
  });

  it('is made by a kernel that imports no tactic and no conjecture', () => {
    const folder = 'solvers/proof/kernel';
    for (const file of readdirSync(folder))
      expect(readFileSync(`${folder}/${file}`, 'utf8')).not.toMatch(/from '\.\.\/[a-z]/);
  });
});

describe('the solver', () => {
  const { claim, solve, induct, rules, term } = kernelOf(LENGTH);
  const [natural] = induct([claim('(>= o 0)')], ON_LIST);

  it('proves what follows from a fact, and nothing more', () => {
    expect(solve(claim('(> o -1)'), [natural])?.proof.premises).toContain(natural);
    expect(solve(claim('(> o 0)'), [natural])).toBeUndefined();
  });

  it('takes no forged fact or lemma, and none from another kernel', () => {
    const absurd = forged({ ...claim('false'), trigger: [term('(> (len l) 0)').args[0]] });
    const other = kernelOf(LENGTH);
    expect(solve(claim('true'), [absurd])).toBeUndefined();
    expect(solve(claim('true'), [other.solve(other.claim('true'))])).toBeUndefined();
    expect(rules.addLemma(absurd)).toBe(false);
  });

  it('takes no fact about variables of other sorts', () => {
    const { variables, ...rest } = claim('true');
    expect(solve({ ...rest, variables: variables.toReversed() }, [natural])).toBeUndefined();
  });

  it('takes no claim that binds a variable twice, or not at all', () => {
    const { variables, equations, ...rest } = claim('(= n 0)');
    const again = [{ variable: variables[1], value: int(0) }];
    expect(solve({ ...rest, variables, equations: again })).toBeUndefined();
    expect(solve({ ...rest, variables: [], equations: [] })).toBeUndefined();
  });
});

describe('structural induction', () => {
  const { claim, induct } = kernelOf(LENGTH);

  it.each([
    ['a false base', ['(> o 0)'], 0],
    ['a false step', ['(< o 9)'], 0],
    ['a claim that leans on a false one', ['(>= o 0)', '(= o 0)'], 0],
    ['an integer', ['(>= o 0)'], 1],
    ['a variable that is not there', ['(>= o 0)'], 2],
  ])('refuses %s', (_, texts, position) => {
    const claims = texts.map((text) => claim(text));
    expect(induct(claims, { ...ON_LIST, position })).toEqual([]);
  });
});

describe('simultaneous induction', () => {
  const { kernel, claim, problem, term } = kernelOf(LENGTH);
  const rules = kernel.groundRules();
  const induct = (text: string, positions: number[], options?) =>
    rules.induction([claim(text)], positions, allowance, options);

  it('proves a true claim, and no false one', () => {
    expect(induct('(>= o 0)', [0])).toHaveLength(1);
    expect(induct('(< o 9)', [0])).toEqual([]);
  });

  it('does not take one variable apart twice, where the claim would be its own hypothesis', () => {
    expect(induct('(= o 0)', [0, 0])).toEqual([]);
  });

  it('does not let a hypothesis be about another value than the part', () => {
    const value = term('(= l (cons n l))').args[1];
    const instantiate = () => [{ variable: problem.variables[0], value }];
    expect(induct('(= o 0)', [0], { instantiate })).toEqual([]);
  });
});

describe('well-founded induction', () => {
  const { claim, induct, dataflow } = kernelOf(COUNTING);
  const [x] = dataflow.equations[0].value.definition.parameters;
  const by = (text: string, measure, call = 0) =>
    induct([claim(text)], { rule: 'well-founded induction', call, measure });

  it('proves a true claim by a measure that falls', () => {
    expect(by('(>= o 0)', x)).toHaveLength(1);
  });

  it.each([
    ['falls', x],
    ['rises', apply('-', [x])],
    ['stays', int(0)],
    ['has a free variable', variable('y', INT)],
    ['is no integer', TRUE],
  ])('proves no false claim by a measure that %s', (_, measure) => {
    expect(by('(= o 0)', measure)).toEqual([]);
  });

  it('refuses a call that is not there', () => {
    expect(by('(>= o 0)', x, 7)).toEqual([]);
  });
});

describe('termination', () => {
  it('admits no function whose equation is a contradiction, whatever measure is offered', () => {
    const { kernel, claim, solve, rules, term } = kernelOf(onIntegers('(+ 1 (f x))'), (f) => [
      { measure: f.parameters[0], domain: TRUE },
      { measure: f.body, domain: TRUE },
      { measure: variable('y', INT), domain: TRUE },
    ]);
    expect(kernel.terminates(TRUE)).toBeUndefined();
    expect(solve(claim('false'))).toBeUndefined();
    const trigger = [term('(= o (f n))').args[1]];
    const harmless = solve({ ...claim('true'), equations: [], trigger });
    expect(rules.addLemma(harmless)).toBe(false);
  });

  it('gives nothing for a domain that the preconditions do not keep to', () => {
    expect(
      kernelOf(onIntegers(FROM_ZERO, '(assume (>= n 0))')).kernel.terminates(TRUE),
    ).toBeDefined();
    expect(kernelOf(onIntegers(FROM_ZERO)).kernel.terminates(TRUE)).toBeUndefined();
    const { kernel, claim, solve } = kernelOf(COUNTING, () => [{ measure: int(0), domain: FALSE }]);
    expect(kernel.soundness(TRUE, solve(claim('true')))).toBeUndefined();
  });
});

describe('induction on the run', () => {
  const scheme = { rule: 'induction on the run', call: 0 } as const;
  const DIVERGING = '(import contract) (set-option :may-diverge true)';

  it('proves what holds of the runs that end, and no more', () => {
    const { claim, induct, kernel, dataflow } = kernelOf(DIVERGING + onIntegers(FROM_ZERO));
    const rules = kernel.loopRules(dataflow);
    expect(induct([claim('(>= n 0)')], scheme)).toHaveLength(1);
    expect(induct([claim('(= n 0)')], scheme)).toEqual([]);
    expect(rules.inductionOnCalls(claim('(>= n 0)'), allowance)).toBeDefined();
    expect(rules.inductionOnCalls(claim('(= n 0)'), allowance)).toBeUndefined();
  });

  it('refuses a function that is not undefined where it does not end', () => {
    const { claim, induct, kernel, dataflow } = kernelOf(
      `(import contract) ${onIntegers(FROM_ZERO)}`,
    );
    expect(induct([claim('(>= n 0)')], scheme)).toEqual([]);
    expect(
      kernel.loopRules(dataflow).inductionOnCalls(claim('(>= n 0)'), allowance),
    ).toBeUndefined();
  });
});

describe('induction on the turns of a loop', () => {
  function loop() {
    const made = kernelOf(`(import contract) (declare-var n Int) (declare-var o Int)
      (define-fun-rec up ((i Int) (n Int)) Int (ite (>= i n) i (up (+ i 1) n)))
      (query (= o (up 0 n)))`);
    const rules = made.kernel.loopRules(made.dataflow);
    const [site] = rules.sites;
    const guess = (order: string, limit: number) =>
      rules.guess(site, apply(order, [site.state[0], int(limit)]));
    return { ...made, rules, site, guess };
  }

  it('discharges an entailment only once its invariants are proved', () => {
    const { rules, guess, term } = loop();
    const natural = guess('>=', 0);
    const entailment = rules.entailment(term('(>= o 0)'), [], [natural], allowance);
    expect(rules.discharge(entailment)).toBeUndefined();
    expect(rules.induction([natural], [])).toBeUndefined();
    const step = rules.consecution([natural], [natural], allowance);
    expect(rules.induction([natural], [step])).toBeDefined();
    expect(rules.discharge(entailment)).toBeDefined();
  });

  it('refuses a guess that fails at the first turn, or at a later one', () => {
    const { rules, guess } = loop();
    for (const wrong of [guess('>=', 1), guess('<=', 5)])
      expect(rules.consecution([wrong], [wrong], allowance)).toBeUndefined();
  });

  it('refuses a step that assumes an unproved guess, and a forged one', () => {
    const { rules, guess } = loop();
    const [small, smaller] = [guess('<=', 5), guess('<=', 4)];
    const step = rules.consecution([small], [smaller], allowance);
    expect(step.statement.assumed).toEqual([smaller]);
    expect(rules.induction([small], [step])).toBeUndefined();
    expect(rules.induction([small, smaller], [step])).toBeUndefined();
    expect(
      rules.induction([small], [forged({ invariants: [small], assumed: [] })]),
    ).toBeUndefined();
  });

  it('refuses a guess about other variables, and a fact about another program', () => {
    const { rules, site, term, solve, claim } = loop();
    expect(rules.guess(site, term('(= o 0)'))).toBeUndefined();
    const conditional = solve(claim('(> n 0)', '(> n 0)'));
    expect(rules.entailment(term('(> n 0)'), [conditional], [], allowance)).toBeUndefined();
  });
});

describe('cut and soundness', () => {
  const { kernel, claim, solve, induct, term } = kernelOf(LENGTH);
  const conditional = solve(claim('(> o -1)', '(>= o 0)'));

  it('drop a hypothesis only for a lemma that supplies it', () => {
    const cut = (...lemmas) => kernel.cut(claim('(> o -1)'), conditional, lemmas);
    expect(cut()).toBeUndefined();
    expect(cut(solve(claim('(>= o 0)', '(= o 3)')))).toBeUndefined();
    expect(cut(forged(claim('(>= o 0)')))).toBeUndefined();
    const theorem = cut(...induct([claim('(>= o 0)')], ON_LIST));
    expect(kernel.soundness(term('(> o -1)'), theorem)).toBeDefined();
  });

  it('give no property that has a further hypothesis, or another conclusion', () => {
    expect(kernel.soundness(term('(> o -1)'), conditional)).toBeUndefined();
    expect(kernel.soundness(term('(> o 0)'), solve(claim('true')))).toBeUndefined();
  });
});

describe('witnesses', () => {
  const { kernel, problem, term } = kernelOf(`(set-option :goal implicants)
    (declare-var a Int) (declare-var b Int) (declare-hidden h Int) (query (and (< a h) (< h 5)))`);
  const honest = (inner: Kernel, property) =>
    new Prover(inner.problem, z3, undefined, inner).prove([property])[0];
  const implicant = term('(< a 0)');

  it('must satisfy the queries, and be terms over what is visible', () => {
    expect(kernel.byWitnesses(implicant, [[int(0)]], honest)).toBeDefined();
    for (const wrong of [[int(5)], [problem.hidden[0]], [TRUE], []])
      expect(kernel.byWitnesses(implicant, [wrong], honest)).toBeUndefined();
  });

  it('take no theorem of another goal', () => {
    expect(kernel.byWitnesses(implicant, [[int(5)]], (own) => honest(own, TRUE))).toBeUndefined();
    const forger = ({ problem }: Kernel, property) => forged({ problem, property });
    expect(kernel.byWitnesses(implicant, [[int(5)]], forger)).toBeUndefined();
  });
});

describe('an exact encoding', () => {
  const ABS = '(declare-var n Int) (declare-var o Int) (query (= o (abs n)))';

  it('gives a theorem or a counterexample', () => {
    const { kernel, problem, term } = kernelOf(ABS);
    const decide = (text: string) => kernel.byEncoding(term(text), new Encoding(problem));
    expect(decide('(>= o 0)').theorem).toBeDefined();
    expect(decide('(> o 0)')).toEqual({ counterexample: [0, 0] });
  });

  it('refuses a problem that needs bounds, and the encoding of another', () => {
    const { kernel, problem, term } = kernelOf(LENGTH);
    expect(kernel.byEncoding(term('(< o 99)'), new Encoding(problem))).toEqual({});
    expect(kernel.byEncoding(TRUE, new Encoding(kernelOf(ABS).problem))).toEqual({});
  });
});
